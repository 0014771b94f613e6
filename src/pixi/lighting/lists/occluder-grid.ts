import { FULL_TURN } from "../../../geometry/bearing.ts";
import { grow } from "../../../grow.ts";
import { ENTRY } from "../../shaders/occluders.ts";
import type { LightSpace } from "./light-space.ts";
import type { OccluderBlock } from "./occluder-block.ts";

// The doubles that are noted for each occluder.
const FIRST = 0;
const LAST = 1;
const NEAR = 2;
const FAR = 3;
const ADDRESS = 4;
const KIN = 5;
const OCCLUDER = 7;

const CELLS_PER_OCCLUDER = 4;
/** A lamp's cells are this many times as fine round it as away from it. */
const COLUMNS_PER_ROW = 12;
const LONGEST_SIDE = 1024;
/** Where shadows are so wide that each would be in more columns than this, there are fewer columns. */
const MOST_ENTRIES_EACH = 16;
/** Stands for Infinity, which a shader need not handle. */
const ENDLESS = 1e30;

/**
 * Sorts occluders into cells of light space. Each column has one list, from near the light to far,
 * and each of its cells names a part of that. So a long shadow takes no more room than a short one.
 */
export class OccluderGrid {
  private out!: OccluderBlock;
  private space!: LightSpace;
  private occluders: Float64Array = new Float64Array(0);
  private count = 0;
  /** By occluder: its first column, how many it covers, and its first and last row. */
  private spans: Int32Array = new Int32Array(0);
  private order: Int32Array = new Int32Array(0);
  /** By column or by row: a count, and then where the next one goes. */
  private readonly cursors = new Int32Array(LONGEST_SIDE + 1);
  private columns = 0;
  private rows = 0;

  /** The caller adds its records to `out`, and says of each where its shadow lies. */
  start(out: OccluderBlock, space: LightSpace): void {
    this.out = out;
    this.space = space;
    this.count = 0;
    out.clear().grid.add();
  }

  /** Its shadow is the one that the light space has bounded last. */
  add(address: number, kin: Int32Array): void {
    const at = OCCLUDER * this.count++, { first, last, near, far } = this.space;
    if (at + OCCLUDER > this.occluders.length) this.occluders = grow(this.occluders, at + OCCLUDER);
    const { occluders } = this;
    occluders[at + FIRST] = first;
    occluders[at + LAST] = last;
    occluders[at + NEAR] = near;
    occluders[at + FAR] = Math.min(far, ENDLESS);
    occluders[at + ADDRESS] = address;
    occluders[at + KIN] = kin[0];
    occluders[at + KIN + 1] = kin[1];
  }

  /** With `keepsOrder` the lists have the occluders as they were added, and cells name more of them. */
  finish(keepsOrder = false): void {
    if (this.count === 0) return void this.out.clear();
    this.layCells();
    this.sortByRow(keepsOrder);
    this.writeLists();
  }

  private layCells(): void {
    const { occluders, count, space: { isLamp } } = this;
    let left = Infinity, right = -Infinity, start = Infinity, end = -Infinity, widths = 0;
    for (let at = 0; at < OCCLUDER * count; at += OCCLUDER) {
      left = Math.min(left, occluders[at + FIRST]);
      right = Math.max(right, occluders[at + LAST]);
      start = Math.min(start, occluders[at + NEAR]);
      end = Math.max(end, occluders[at + NEAR]);
      widths += occluders[at + LAST] - occluders[at + FIRST];
    }
    if (isLamp) left = 0;
    const width = isLamp ? FULL_TURN : right - left, depth = end - start;
    const cells = CELLS_PER_OCCLUDER * count, ratio = isLamp ? COLUMNS_PER_ROW : width / depth;
    const mostColumns = MOST_ENTRIES_EACH * count * width / widths;
    const columns = this.columns = sideOf(Math.min(Math.sqrt(cells * ratio), cells, mostColumns));
    const rows = this.rows = sideOf(cells / columns);
    const perColumn = width > 0 ? columns / width : 0, perRow = depth > 0 ? (rows - 1) / depth : 0;
    this.out.grid.origin(left, start).cellsPerUnit(perColumn, perRow).size(columns, rows)
      .firstCell(this.out.length);

    const spans = this.spans = grow(this.spans, 4 * count),
      lastColumn = isLamp ? Infinity : columns - 1;
    for (let i = 0, at = 0; i < count; i++, at += OCCLUDER) {
      const first = Math.min((occluders[at + FIRST] - left) * perColumn, columns - 1) | 0;
      const last = Math.min((occluders[at + LAST] - left) * perColumn, lastColumn) | 0;
      spans[4 * i] = first;
      spans[4 * i + 1] = Math.min(last - first + 1, columns);
      spans[4 * i + 2] = Math.min((occluders[at + NEAR] - start) * perRow, rows - 1);
      spans[4 * i + 3] = Math.min((occluders[at + FAR] - start) * perRow, rows - 1);
    }
  }

  private sortByRow(keepsOrder: boolean): void {
    const { spans, count, cursors, rows } = this, order = this.order = grow(this.order, count);
    cursors.fill(0, 0, rows + 1);
    for (let i = 0; i < count; i++) cursors[spans[4 * i + 2] + 1]++;
    for (let row = 1; row < rows; row++) cursors[row] += cursors[row - 1];
    for (let i = 0; i < count; i++) order[keepsOrder ? i : cursors[spans[4 * i + 2]]++] = i;
  }

  /** A cell's part starts with the first shadow that reaches it, and ends with the last that starts by it. */
  private writeLists(): void {
    const { out, occluders, spans, order, count, cursors, columns, rows } = this, { entry } = out;
    const cells = out.extend(columns * rows);
    cursors.fill(0, 0, columns + 1);
    for (let i = 0; i < count; i++) {
      for (let left = spans[4 * i + 1], column = spans[4 * i]; left > 0; left--) {
        cursors[++column]++;
        if (column === columns) column = 0;
      }
    }
    cursors[0] = out.length;
    for (let i = 1; i <= columns; i++) cursors[i] = cursors[i - 1] + ENTRY.texels * cursors[i];
    out.extend(cursors[columns] - out.length);
    const { data, length } = out, end = cells + 4 * columns * rows;
    for (let at = cells; at < end; at += 4) data[at] = length;
    for (let place = 0; place < count; place++) {
      const i = order[place], at = OCCLUDER * i;
      const firstRow = spans[4 * i + 2], lastRow = spans[4 * i + 3];
      for (let left = spans[4 * i + 1], column = spans[4 * i]; left > 0; left--) {
        const address = cursors[column], cell = cells + 4 * column * rows;
        entry.moveTo(address);
        entry.address(occluders[at + ADDRESS]).far(occluders[at + FAR])
          .kin(occluders[at + KIN], occluders[at + KIN + 1]);
        if (address < data[cell + 4 * lastRow]) data[cell + 4 * lastRow] = address;
        data[cell + 4 * firstRow + 1] = cursors[column] += ENTRY.texels;
        if (++column === columns) column = 0;
      }
    }
    for (let first = cells; first < end; first += 4 * rows) {
      const last = first + 4 * (rows - 1);
      for (let step = 0, least = length, most = 0; step < 4 * rows; step += 4) {
        data[last - step] = least = Math.min(least, data[last - step] | 0);
        data[first + step + 1] = most = Math.max(most, data[first + step + 1] | 0);
      }
    }
  }
}

function sideOf(cells: number): number {
  return Math.min(Math.ceil(cells) || 1, LONGEST_SIDE) | 0;
}
