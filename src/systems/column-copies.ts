import type { Store } from "../components/store.ts";
import { grow, type NumberArray } from "../grow.ts";
import { IdList } from "../id-list.ts";

/** Where changes go. It has room for every entity that is watched, and the rest of its block. */
export interface ChangeList {
  /** By entity id: the flags of its columns that differ. */
  readonly flags: Uint8Array;
  /** Those with any flag. */
  readonly entities: IdList;
  /** Gives the flag to all entities from `first` up to `end`. */
  markRange(first: number, end: number, flag: number): void;
}

/** Ids are watched in blocks of so many, so that shapes spawned in turn still make one run. */
export const BLOCK = 8;
/** So many pairs in a row that each hold a change are a crowd, in which all count as changed. */
const CROWD = 32;

/** One field's values in the last run. */
class ColumnCopy {
  private readonly store: Store;
  private readonly field: string;
  private readonly flag: number;
  private column: NumberArray = new Uint8Array(0);
  private copy: Float32Array | Float64Array = new Float32Array(0);
  // Two float32s read as one double halve the loop, which is most of what a quiet frame costs.
  private columnPairs: Float64Array = new Float64Array(0);
  private copyPairs: Float64Array = new Float64Array(0);

  constructor(store: Store, field: string, flag: number) {
    this.store = store;
    this.field = field;
    this.flag = flag;
  }

  /** Takes the present values of the block that starts with this entity. */
  take(first: number): void {
    const column = this.followColumn(), end = Math.min(first + BLOCK, column.length);
    for (let entity = first; entity < end; entity++) this.copy[entity] = column[entity];
  }

  compare({ ids, count }: IdList, changes: ChangeList): void {
    const { length } = this.followColumn(), paired = 2 * this.columnPairs.length;
    for (let run = 0; run < count; run += 2) {
      const first = ids[run], end = Math.min(ids[run + 1], length);
      const middle = Math.max(first, Math.min(end, paired));
      this.comparePairs(first >> 1, middle >> 1, changes);
      if (middle < end) this.compareEach(middle, end, changes);
    }
  }

  private comparePairs(first: number, end: number, changes: ChangeList): void {
    const now = this.columnPairs, before = this.copyPairs;
    for (let pair = skipSame(now, before, first, end); pair < end;) {
      const start = pair;
      pair = skipDifferent(now, before, start, end);
      if (pair - start < CROWD) this.compareEach(2 * start, 2 * pair, changes);
      else {
        // Its two ends may be no part of it.
        this.compareEach(2 * start, 2 * start + 1, changes);
        this.compareEach(2 * pair - 1, 2 * pair, changes);
        changes.markRange(2 * start + 1, 2 * pair - 1, this.flag);
        before.set(now.subarray(start, pair), start);
      }
      pair = skipSame(now, before, pair, end);
    }
  }

  private compareEach(first: number, end: number, { flags, entities }: ChangeList): void {
    const { column, copy, flag } = this, { ids } = entities;
    let { count } = entities;
    for (let entity = first; entity < end; entity++) {
      const now = column[entity], before = copy[entity], known = flags[entity];
      if (now === before || (now !== now && before !== before)) continue;
      copy[entity] = now;
      flags[entity] = known | flag;
      if (known === 0) ids[count++] = entity;
    }
    entities.count = count;
  }

  /** A column is replaced when it grows. */
  private followColumn(): NumberArray {
    const column = this.store.columns[this.field];
    if (column === this.column) return column;
    const isFloats = column instanceof Float32Array && column.byteOffset % 8 === 0;
    const copy = new (isFloats ? Float32Array : Float64Array)(column.length);
    copy.set(this.copy.subarray(0, column.length));
    this.column = column;
    this.copy = copy;
    this.columnPairs = isFloats ? asPairs(column) : new Float64Array(0);
    this.copyPairs = asPairs(copy);
    return column;
  }
}

/** The first place from `at` on where two arrays differ, or `end`. Four a turn save a third. */
function skipSame(a: Float64Array, b: Float64Array, at: number, end: number): number {
  while (
    at + 4 <= end && a[at] === b[at] && a[at + 1] === b[at + 1] && a[at + 2] === b[at + 2] &&
    a[at + 3] === b[at + 3]
  ) at += 4;
  while (at < end && a[at] === b[at]) at++;
  return at;
}

/** The end of a stretch where they differ. Once it is long, a look at every eighth place will do. */
function skipDifferent(a: Float64Array, b: Float64Array, at: number, end: number): number {
  const first = at;
  while (at < end && a[at] !== b[at]) {
    at += at - first >= CROWD && at + 8 < end && a[at + 8] !== b[at + 8] ? 8 : 1;
  }
  return at;
}

function asPairs({ buffer, byteOffset, length }: NumberArray): Float64Array {
  return new Float64Array(buffer, byteOffset, length >> 1);
}

/**
 * Finds a game's writes to one component, by comparing its columns with copies. Only entities that
 * were named to `watch` are looked at, with their neighbours, as runs of ids.
 */
export class ColumnCopies {
  private readonly columns: ColumnCopy[];
  /** By block. */
  private watched: Uint8Array = new Uint8Array(0);
  /** Each run's first id and its end. */
  private readonly runs = new IdList();
  private lengthWhenJoined = 0;

  constructor(store: Store, flagOf: (field: string) => number) {
    this.columns = store.schema.fields.filter(({ written }) => !written)
      .map(({ name }) => new ColumnCopy(store, name, flagOf(name)));
  }

  watch(entity: number): void {
    const block = Math.floor(entity / BLOCK), first = BLOCK * block, { runs } = this;
    this.watched = grow(this.watched, block + 1);
    if (this.watched[block]) return;
    this.watched[block] = 1;
    for (const column of this.columns) column.take(first);
    if (runs.count > 0 && runs.ids[runs.count - 1] === first) runs.ids[runs.count - 1] += BLOCK;
    else this.addRun(block, block + 1);
  }

  compare(changes: ChangeList): void {
    if (this.runs.count === 0) return;
    if (this.runs.count > 2 * this.lengthWhenJoined + 16) this.joinRuns();
    for (const column of this.columns) column.compare(this.runs, changes);
  }

  /** Ids that came out of order have left short runs side by side. */
  private joinRuns(): void {
    const { watched } = this;
    this.runs.clear();
    for (let end = 0; end < watched.length; end++) {
      const first = end;
      while (end < watched.length && watched[end]) end++;
      if (end > first) this.addRun(first, end);
    }
    this.lengthWhenJoined = this.runs.count;
  }

  private addRun(firstBlock: number, endBlock: number): void {
    this.runs.push(BLOCK * firstBlock);
    this.runs.push(BLOCK * endBlock);
  }
}
