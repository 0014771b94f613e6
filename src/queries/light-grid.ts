import { GOLDEN_SECTION } from "../constants.ts";
import type { Ray } from "../geometry/ray.ts";
import { grow } from "../grow.ts";
import type { IdList } from "../id-list.ts";
import type { Casters } from "../scene/casters.ts";
import type { Source } from "../scene/source.ts";
import { FULL_TURN, LightView, VIEWED } from "./light-view.ts";

/** With more casters than this to test for every point, the tree is faster. */
export const MOST_EVERYWHERE = 24;
/** A caster that covers more cells than this, and than there are casters, is one of those. */
const MOST_CELLS = 1024;
/** For each caster: the most cells to lay out, and the most entries to make before giving up. */
const CELLS_EACH = 4;
const ENTRIES_EACH = 32;
/** So many casters decide the size of a cell and the grid's extent. */
const SAMPLES = 256;

/**
 * A light's view, cut into cells, so that a point has only the casters near its cell to test. The
 * cells at the rim reach to infinity.
 *
 * Casters are listed by the cells' corners: a corner stands for the four cells round it. Most
 * casters then need one entry, and a point looks at the four corners of its cell.
 */
export class LightGrid {
  /** Corner `c` holds `casters[starts[c]]` up to `casters[starts[c + 1]]`. */
  starts: Uint32Array = new Uint32Array(0);
  casters: Uint32Array = new Uint32Array(0);
  /** Casters that no cell can stand for: huge ones, and those that the view cannot show. */
  readonly everywhere: Uint32Array = new Uint32Array(MOST_EVERYWHERE);
  everywhereCount = 0;
  /** Corners in a row. */
  stride = 0;

  private readonly view = new LightView();
  /** Pairs of a corner and a caster, not yet sorted. */
  private entries: Int32Array = new Int32Array(0);
  private columns = 0;
  private rows = 0;
  private left = 0;
  private top = 0;
  private cellsPerUnit = 0;

  /** False if the casters overlap too much, as this light sees them, for a grid to pay. */
  build(casters: Casters, list: IdList, light: Source): boolean {
    this.view.look(casters, list, light);
    return this.layOut(list.count) && this.fill(list);
  }

  /** The top left corner of the cell of the ray's origin. */
  cornerOf(ray: Ray): number {
    const { view, columns, cellsPerUnit } = this;
    view.locate(ray);
    const row = clampToCell((view.v - this.top) * cellsPerUnit, this.rows);
    return row * this.stride + clampToCell((view.u - this.left) * cellsPerUnit, columns);
  }

  private layOut(count: number): boolean {
    const { rectangles } = this.view, samples = Math.min(count, SAMPLES);
    let left = Infinity, top = Infinity, right = -Infinity, bottom = -Infinity, sizes = 0, seen = 0;
    for (let i = 0; i < samples; i++) {
      // Even steps could all fall into one column of a level that was spawned row by row.
      const at = VIEWED * (samples === count ? i : Math.floor(i * GOLDEN_SECTION % 1 * count));
      if (rectangles[at + 3] === Infinity) continue;
      left = Math.min(left, rectangles[at]);
      right = Math.max(right, rectangles[at]);
      top = Math.min(top, rectangles[at + 1]);
      bottom = Math.max(bottom, rectangles[at + 1]);
      // The mean of roots, squared: a few huge casters hardly move it.
      sizes += Math.sqrt(rectangles[at + 3]);
      seen++;
    }
    if (seen === 0) return false;
    const width = right - left, height = bottom - top, most = CELLS_EACH * count;
    const cell = Math.max(
      2.5 * (sizes / seen) ** 2,
      Math.sqrt(width * height / most),
      (width + height) / most,
    );
    this.left = left;
    this.top = top;
    this.cellsPerUnit = 1 / cell;
    this.columns = Math.floor(width / cell) + 1;
    this.stride = this.columns + 1;
    this.rows = Math.floor(height / cell) + 1;
    return true;
  }

  /** Enters each caster at enough corners to stand for every cell that it touches. */
  private fill({ ids, count }: IdList): boolean {
    const { columns, rows, stride, left, top, cellsPerUnit } = this,
      { rectangles, isPanorama } = this.view;
    const corners = stride * (rows + 1);
    const starts = this.starts = grow(this.starts, corners + 1).fill(0, 0, corners + 1);
    const mostCells = Math.max(MOST_CELLS, count);
    let { entries } = this, next = 0, turned = false;
    this.everywhereCount = 0;
    for (let i = 0; i < count; i++) {
      const at = VIEWED * i, u = rectangles[at], v = rectangles[at + 1];
      const halfU = rectangles[at + 2], halfV = rectangles[at + 3];
      const x0 = clampToCell((u - halfU - left) * cellsPerUnit, columns);
      const x1 = clampToCell((u + halfU - left) * cellsPerUnit, columns);
      const y0 = clampToCell((v - halfV - top) * cellsPerUnit, rows);
      const y1 = clampToCell((v + halfV - top) * cellsPerUnit, rows);
      const across = x1 - x0 + +(x1 === x0), down = y1 - y0 + +(y1 === y0), cells = across * down;
      if (halfV === Infinity || cells > mostCells) {
        if (this.everywhereCount === MOST_EVERYWHERE) return false;
        this.everywhere[this.everywhereCount++] = ids[i];
        turned = false;
        continue;
      }
      if (next + 2 * cells > entries.length) {
        if (next > 2 * ENTRIES_EACH * mostCells) return false;
        entries = this.entries = grow(entries, next + 2 * cells);
      }
      for (let y = y0 + 1, lastY = y0 + down; y <= lastY; y++) {
        for (let corner = y * stride + x0 + 1, end = corner + across; corner < end; corner++) {
          entries[next++] = corner;
          entries[next++] = ids[i];
          starts[corner]++;
        }
      }
      // A caster on a panorama's seam is entered once more, at the other end.
      turned = isPanorama && !turned && Math.abs(u - 1) + halfU > FULL_TURN / 2;
      if (turned) rectangles[VIEWED * i--] += u < 1 ? FULL_TURN : -FULL_TURN;
    }
    this.sort(next, corners);
    return true;
  }

  /** The rest of a counting sort of the entries by corner. */
  private sort(end: number, corners: number): void {
    const { starts, entries } = this;
    const casters = this.casters = grow(this.casters, end / 2);
    for (let i = 0, sum = 0; i <= corners; i++) starts[i] = sum = sum + starts[i] | 0;
    for (let at = 0; at < end; at += 2) casters[--starts[entries[at]]] = entries[at + 1];
  }
}

function clampToCell(place: number, count: number): number {
  return place >= count ? count - 1 : place > 0 ? place | 0 : 0;
}
