import type { Effect } from "../components/schemas.ts";
import type { Store } from "../components/store.ts";
import { grow, type NumberArray } from "../grow.ts";
import { IdList } from "../id-list.ts";

/** Entities are watched in blocks of so many ids in a row. */
export const BLOCK = 8;
/** After so many blocks in a row that are full of changes, the next is taken to be all changes. */
const CROWD = 8;

/** Is told what differs, with the column's flag. */
export interface ChangeSink {
  mark(entity: number, flag: number): void;
  markBlock(block: number, flag: number): void;
}

/** One field's values in the last run, block after block in the order of watching. */
class ColumnCopy {
  private readonly store: Store;
  private readonly field: string;
  private readonly flag: number;
  private copy: Float32Array | Float64Array;
  private column: NumberArray = new Float32Array(0);
  // Two float32s read as one double halve the loop, which is most of what a quiet frame costs.
  private columnPairs: Float64Array = new Float64Array(0);
  private copyPairs: Float64Array = new Float64Array(0);

  constructor(store: Store, field: string, flag: number) {
    this.store = store;
    this.field = field;
    this.flag = flag;
    this.copy = new (store.columns[field] instanceof Float32Array ? Float32Array : Float64Array)(0);
  }

  take(block: number, place: number): void {
    const column = this.store.columns[this.field], copy = grow(this.copy, BLOCK * (place + 1));
    if (copy !== this.copy) this.copyPairs = asPairs(this.copy = copy);
    const first = BLOCK * block, end = Math.min(first + BLOCK, column.length);
    for (let entity = first; entity < end; entity++) {
      copy[BLOCK * place + entity - first] = column[entity];
    }
  }

  compare(blocks: IdList, sink: ChangeSink): void {
    this.followColumn();
    let place = this.skipSame(blocks, 0);
    while (place < blocks.count) {
      const first = place;
      do this.compareEach(blocks.ids[place], place++, sink); while (
        place - first < CROWD && this.isFull(blocks, place)
      );
      if (place - first === CROWD) place = this.takeCrowd(blocks, place, sink);
      place = this.skipSame(blocks, place);
    }
  }

  /** A tuned loop: the first place from this one on whose block may differ. A block is four pairs. */
  private skipSame({ ids, count }: IdList, place: number): number {
    const { columnPairs: now, copyPairs: before } = this, end = now.length - 3;
    for (; place < count; place++) {
      const at = ids[place] << 2, to = place << 2;
      if (
        at >= end || now[at] !== before[to] || now[at + 1 | 0] !== before[to + 1 | 0] ||
        now[at + 2 | 0] !== before[to + 2 | 0] || now[at + 3 | 0] !== before[to + 3 | 0]
      ) break;
    }
    return place;
  }

  /** Whether a block's ends both differ. So what was spawned after a crowd does not join it. */
  private isFull({ ids, count }: IdList, place: number): boolean {
    if (place >= count || 4 * ids[place] + 3 >= this.columnPairs.length) return false;
    const { column, copy } = this, at = BLOCK * ids[place], to = BLOCK * place;
    return column[at] !== copy[to] && column[at + BLOCK - 1] !== copy[to + BLOCK - 1];
  }

  private takeCrowd(blocks: IdList, place: number, sink: ChangeSink): number {
    const { columnPairs: now, copyPairs: before, flag } = this;
    for (; this.isFull(blocks, place); place++) {
      const block = blocks.ids[place];
      for (let i = 0; i < 4; i++) before[4 * place + i] = now[4 * block + i];
      sink.markBlock(block, flag);
    }
    return place;
  }

  private compareEach(block: number, place: number, sink: ChangeSink): void {
    const { copy, column } = this, first = BLOCK * block;
    const end = Math.min(first + BLOCK, column.length);
    for (let entity = first, to = BLOCK * place; entity < end; entity++, to++) {
      const now = column[entity], before = copy[to];
      if (now === before || (Number.isNaN(now) && Number.isNaN(before))) continue;
      copy[to] = now;
      sink.mark(entity, this.flag);
    }
  }

  /** A column is replaced when it grows. */
  private followColumn(): void {
    const column = this.store.columns[this.field];
    if (column === this.column) return;
    const pairsUp = column instanceof Float32Array && column.byteOffset % 8 === 0;
    this.columnPairs = pairsUp ? asPairs(column) : new Float64Array(0);
    this.column = column;
  }
}

function asPairs({ buffer, byteOffset, length }: NumberArray): Float64Array {
  return new Float64Array(buffer, byteOffset, length >> 1);
}

/**
 * Finds a game's writes to one component, by comparing its columns with copies. Only the blocks of
 * entities that were named to `watch` are looked at.
 */
export class ColumnCopies {
  private readonly columns: ColumnCopy[];
  private readonly blocks = new IdList();
  /** By block. */
  private isWatched: Uint8Array = new Uint8Array(0);

  constructor(store: Store, flags: Record<Effect, number>) {
    this.columns = store.schema.fields.filter(({ effect }) => flags[effect] !== 0)
      .map(({ name, effect }) => new ColumnCopy(store, name, flags[effect]));
  }

  watch(entity: number): void {
    const block = Math.floor(entity / BLOCK);
    this.isWatched = grow(this.isWatched, block + 1);
    if (this.isWatched[block]) return;
    this.isWatched[block] = 1;
    for (const column of this.columns) column.take(block, this.blocks.count);
    this.blocks.push(block);
  }

  compare(sink: ChangeSink): void {
    if (this.blocks.count === 0) return;
    for (const column of this.columns) column.compare(this.blocks, sink);
  }
}
