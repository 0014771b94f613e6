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
  private column: NumberArray | undefined = undefined;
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

  /** A tuned loop. A block is four pairs. */
  compare({ ids: blocks, count }: IdList, sink: ChangeSink): void {
    const column = this.followColumn(), { columnPairs: now, copyPairs: before, copy } = this;
    const wholeBlocks = now.length >> 2;
    for (let place = 0, streak = 0, last = -1; place < count; place++) {
      const block = blocks[place], at = 4 * block, to = 4 * place;
      if (block < wholeBlocks) {
        const a = now[at], b = now[at + 1], c = now[at + 2], d = now[at + 3];
        const a0 = before[to], b0 = before[to + 1], c0 = before[to + 2], d0 = before[to + 3];
        if (a === a0 && b === b0 && c === c0 && d === d0) continue;
        // The last entity has to differ itself, or what was spawned after a crowd would join it.
        const isFull = a !== a0 && b !== b0 && c !== c0 && column[2 * at + 7] !== copy[2 * to + 7];
        streak = isFull && place === last + 1 ? streak + 1 : 0;
        last = place;
        if (streak > CROWD) {
          before[to] = a;
          before[to + 1] = b;
          before[to + 2] = c;
          before[to + 3] = d;
          sink.markBlock(block, this.flag);
          continue;
        }
      }
      this.compareEach(block, place, sink);
    }
  }

  private compareEach(block: number, place: number, sink: ChangeSink): void {
    const { copy } = this, column = this.column!, first = BLOCK * block;
    const end = Math.min(first + BLOCK, column.length);
    for (let entity = first, to = BLOCK * place; entity < end; entity++, to++) {
      const now = column[entity], before = copy[to];
      if (now === before || (Number.isNaN(now) && Number.isNaN(before))) continue;
      copy[to] = now;
      sink.mark(entity, this.flag);
    }
  }

  /** A column is replaced when it grows. */
  private followColumn(): NumberArray {
    const column = this.store.columns[this.field];
    if (column === this.column) return column;
    const pairsUp = column instanceof Float32Array && column.byteOffset % 8 === 0;
    this.columnPairs = pairsUp ? asPairs(column) : new Float64Array(0);
    return this.column = column;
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

  constructor(store: Store, flagOf: (field: string) => number) {
    this.columns = store.schema.fields.filter(({ written }) => !written)
      .map(({ name }) => new ColumnCopy(store, name, flagOf(name)));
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
