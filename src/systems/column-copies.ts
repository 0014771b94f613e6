import type { Store } from "../components/store.ts";
import { grow, type NumberArray } from "../grow.ts";
import { IdList } from "../id-list.ts";

/** Is told of each entity whose value in a column differs from the copy, with the column's flag. */
export interface ChangeSink {
  mark(entity: number, flag: number): void;
}

/** One field's values in the last run. */
class ColumnCopy {
  private readonly store: Store;
  private readonly field: string;
  private readonly flag: number;
  private column: NumberArray = new Uint8Array(0);
  private copy: Float32Array | Float64Array = new Float32Array(0);
  // Two float32s read as one double halve the loop, which is most of what a quiet frame costs.
  private columnPairs: Float64Array | undefined = undefined;
  private copyPairs: Float64Array = new Float64Array(0);

  constructor(store: Store, field: string, flag: number) {
    this.store = store;
    this.field = field;
    this.flag = flag;
  }

  /** Takes the present values of the two entities of a pair. */
  take(pair: number): void {
    const column = this.followColumn();
    this.copy[2 * pair] = column[2 * pair];
    if (2 * pair + 1 < column.length) this.copy[2 * pair + 1] = column[2 * pair + 1];
  }

  compare({ ids, count }: IdList, sink: ChangeSink): void {
    const { length } = this.followColumn(), { columnPairs } = this;
    for (let run = 0; run < count; run += 2) {
      const first = ids[run], end = ids[run + 1];
      if (columnPairs && end <= columnPairs.length) this.comparePairs(first, end, sink);
      else this.compareEach(2 * first, Math.min(2 * end, length), sink);
    }
  }

  private comparePairs(first: number, end: number, sink: ChangeSink): void {
    const now = this.columnPairs!, before = this.copyPairs, { flag } = this;
    const column = this.column as Float32Array, copy = this.copy as Float32Array;
    for (let pair = first; pair < end; pair++) {
      while (
        pair + 4 < end && now[pair] === before[pair] && now[pair + 1] === before[pair + 1] &&
        now[pair + 2] === before[pair + 2] && now[pair + 3] === before[pair + 3]
      ) pair += 4;
      if (now[pair] === before[pair]) continue;
      for (let entity = 2 * pair; entity < 2 * pair + 2; entity++) {
        if (areSame(column[entity], copy[entity])) continue;
        copy[entity] = column[entity];
        sink.mark(entity, flag);
      }
    }
  }

  private compareEach(first: number, end: number, sink: ChangeSink): void {
    const { column, copy } = this;
    for (let entity = first; entity < end; entity++) {
      if (areSame(column[entity], copy[entity])) continue;
      copy[entity] = column[entity];
      sink.mark(entity, this.flag);
    }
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
    this.columnPairs = isFloats ? asPairs(column) : undefined;
    this.copyPairs = asPairs(copy);
    return column;
  }
}

function asPairs({ buffer, byteOffset, length }: NumberArray): Float64Array {
  return new Float64Array(buffer, byteOffset, length >> 1);
}

function areSame(a: number, b: number): boolean {
  return a === b || (a !== a && b !== b);
}

/**
 * Finds a game's writes to one component, by comparing its columns with copies. Only entities that
 * were named to `watch` are looked at, as runs of ids that are taken two by two.
 */
export class ColumnCopies {
  private readonly columns: ColumnCopy[];
  /** By pair of ids. */
  private watched: Uint8Array = new Uint8Array(0);
  /** Each run's first pair and its end. */
  private readonly runs = new IdList();
  private lengthWhenJoined = 0;

  constructor(store: Store, flagOf: (field: string) => number) {
    this.columns = store.schema.fields.filter(({ written }) => !written)
      .map(({ name }) => new ColumnCopy(store, name, flagOf(name)));
  }

  watch(entity: number): void {
    const pair = entity >> 1, { runs } = this;
    this.watched = grow(this.watched, pair + 1);
    if (this.watched[pair]) return;
    this.watched[pair] = 1;
    for (const column of this.columns) column.take(pair);
    if (runs.count > 0 && runs.ids[runs.count - 1] === pair) runs.ids[runs.count - 1]++;
    else this.addRun(pair, pair + 1);
  }

  compare(sink: ChangeSink): void {
    if (this.runs.count === 0) return;
    if (this.runs.count > 2 * this.lengthWhenJoined + 16) this.joinRuns();
    for (const column of this.columns) column.compare(this.runs, sink);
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

  private addRun(first: number, end: number): void {
    this.runs.push(first);
    this.runs.push(end);
  }
}
