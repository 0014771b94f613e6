import { GOLDEN_SECTION } from "../constants.ts";
import { grow } from "../grow.ts";

/** Cells are numbered up to here in each direction, so that their numbers stay small integers. */
const LAST_CELL = 2 ** 29;
/** So many items tell what size is typical. */
const SAMPLES = 16;

/**
 * Sorts items by the square cells of an endless grid on the ground. Its rows wrap round one table,
 * so the items of a run of cells lie side by side, and no world is too wide for it. Cells that are
 * far apart can share a slot of the table.
 */
export class CellTable {
  cellsPerLength = 0;
  /** The number of slots, which is a power of two. */
  size = 0;
  count = 0;
  /** By item: its place in the order. */
  places: Int32Array = new Int32Array(0);
  /** The places that `findRun` found. After the last place they go on from 0. */
  first = 0;
  length = 0;
  /** Slot `s` holds the places from `starts[s]` up to `starts[s + 1]`. */
  private starts: Int32Array = new Int32Array(0);
  private rowStep = 0;

  /** A counting sort of the items, each of which has an x and a z in `points`. */
  sort(points: Float64Array, count: number): void {
    const size = this.size = 4 << 32 - Math.clz32(count), { cellsPerLength } = this;
    const starts = this.starts = grow(this.starts, size + 1).fill(0, 0, size + 1);
    const places = this.places = grow(this.places, count);
    this.count = count;
    this.rowStep = size * GOLDEN_SECTION | 1;
    for (let i = 0; i < count; i++) {
      const column = cellAt(points[2 * i] * cellsPerLength);
      starts[places[i] = this.slotOf(column, cellAt(points[2 * i + 1] * cellsPerLength))]++;
    }
    for (let slot = 1; slot <= size; slot++) starts[slot] += starts[slot - 1];
    for (let i = 0; i < count; i++) places[i] = --starts[places[i]];
  }

  /** Finds the items in a row's cells from `left` to `right`, and those that share their slots. */
  findRun(row: number, left: number, right: number): void {
    const { starts, size, count } = this, slot = this.slotOf(left, row);
    const end = slot + Math.min(size, right - left + 1);
    this.first = starts[slot];
    this.length = (end > size ? count + starts[end - size] : starts[end]) - starts[slot];
  }

  private slotOf(column: number, row: number): number {
    return Math.imul(row, this.rowStep) + column & this.size - 1;
  }
}

/** The number of the row or column at a coordinate that is measured in cells. */
export function cellAt(place: number): number {
  return place > -LAST_CELL ? place < LAST_CELL ? Math.floor(place) | 0 : LAST_CELL : -LAST_CELL;
}

/** The geometric mean of some of the items' sizes, which a few huge ones hardly move; else 1. */
export function typicalSize(count: number, sizeOf: (item: number) => number): number {
  let sum = 0, taken = 0;
  for (let i = 0; i < SAMPLES && count > 0; i++) {
    const size = sizeOf(Math.floor(i * GOLDEN_SECTION % 1 * count));
    if (!(size > 0 && size < Infinity)) continue;
    sum += Math.log(size);
    taken++;
  }
  return taken > 0 ? Math.exp(sum / taken) : 1;
}
