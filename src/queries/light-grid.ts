import { vec3 } from "gl-matrix";
import { ROUNDING } from "../constants.ts";
import type { Ray } from "../geometry/ray.ts";
import { perpendiculars, vector } from "../geometry/vector.ts";
import { grow } from "../grow.ts";
import { BOUND, type Casters } from "../scene/casters.ts";
import type { Light } from "../scene/light.ts";

/** A longer list than this is slower to go through than the tree. */
export const LONGEST_LIST = 24;
/** A caster that covers more cells is tested for every point instead. */
const MOST_CELLS = 1024;

/**
 * The casters as a light sees them, sorted into a grid. A whole ray from the light falls into one
 * cell, so a point has only that cell's casters to test. The cells at the rim reach to infinity.
 */
export class LightGrid {
  /** Cell `c` holds `slots[starts[c]]` up to `slots[starts[c + 1]]`. */
  starts: Uint32Array = new Uint32Array(0);
  slots: Uint32Array = new Uint32Array(0);
  /** Casters that no cell can stand for: huge ones, and those beside or behind the light. */
  readonly everywhere: Uint32Array = new Uint32Array(LONGEST_LIST);
  everywhereCount = 0;

  private readonly eye = new Float64Array(4);
  private readonly forward = vector();
  private readonly right = vector();
  private readonly down = vector();
  private columns = 0;
  private rows = 0;
  private left = 0;
  private top = 0;
  private cellsPerUnit = 0;
  /** For each caster: its rectangle in the light's view, and then the same in cells. */
  private views: Float64Array = new Float64Array(0);
  private ranges: Int32Array = new Int32Array(0);

  /** False if the light is too much in the midst of things to see them all from one side. */
  build(casters: Casters, { position }: Light): boolean {
    const { eye, forward } = this, { bounds, boundedCount } = casters;
    eye.set(position);
    if (position[3] === 0) vec3.negate(forward, position);
    else vec3.set(forward, 0, -1, 0);
    if (this.look(casters)) return this.sort(boundedCount);
    vec3.scale(forward, position, -boundedCount);
    for (let at = 0; at < BOUND * boundedCount; at += BOUND) {
      for (let i = 0; i < 3; i++) forward[i] += bounds[at + i];
    }
    return vec3.length(vec3.normalize(forward, forward)) > 0 && this.look(casters) &&
      this.sort(boundedCount);
  }

  /** The cell of the ray's origin. Behind the light any cell will do: nothing in one is there. */
  cellOf({ ox, oy, oz }: Ray): number {
    const { eye, forward, right, down, columns, rows } = this, w = eye[3];
    const x = ox - w * eye[0], y = oy - w * eye[1], z = oz - w * eye[2];
    const scale = w === 0 ? 1 : 1 / (forward[0] * x + forward[1] * y + forward[2] * z);
    const column = ((right[0] * x + right[1] * y + right[2] * z) * scale - this.left) *
      this.cellsPerUnit;
    const row = ((down[0] * x + down[1] * y + down[2] * z) * scale - this.top) * this.cellsPerUnit;
    return clampToCell(row, rows) * columns + clampToCell(column, columns);
  }

  /** Finds each caster's rectangle, and a size of cell that suits them. */
  private look({ bounds, boundedCount }: Casters): boolean {
    const { eye, forward, right, down } = this, w = eye[3];
    perpendiculars(forward, right, down);
    const views = this.views = grow(this.views, 4 * boundedCount);
    const ex = w * eye[0], ey = w * eye[1], ez = w * eye[2];
    const fx = w * forward[0], fy = w * forward[1], fz = w * forward[2];
    const rx = right[0], ry = right[1], rz = right[2], dx = down[0], dy = down[1], dz = down[2];
    const margin = 4 * ROUNDING * (Math.abs(ex) + Math.abs(ey) + Math.abs(ez));
    let left = Infinity, top = Infinity, rightmost = -Infinity, bottom = -Infinity;
    let sizes = 0, unseen = 0;
    for (let slot = 0, at = 0; slot < boundedCount; slot++, at += 4) {
      const x = bounds[at] - ex, y = bounds[at + 1] - ey, z = bounds[at + 2] - ez;
      const radius = bounds[at + 3] * (1 + 4 * ROUNDING) + margin +
        4 * ROUNDING * (Math.abs(x) + Math.abs(y) + Math.abs(z));
      const depth = fx * x + fy * y + fz * z + (1 - w), nearest = depth - w * radius;
      if (!(nearest > 0.1 * depth && depth > 0)) {
        if (++unseen > LONGEST_LIST) return false;
        views[at + 2] = Infinity;
        continue;
      }
      const u = (rx * x + ry * y + rz * z) / depth, v = (dx * x + dy * y + dz * z) / depth;
      // Moving by r changes u = x / depth by at most r·√(1 + u²) / (depth - r).
      const size = radius / nearest;
      views[at] = u;
      views[at + 1] = v;
      views[at + 2] = size * Math.sqrt(1 + w * u * u);
      views[at + 3] = size * Math.sqrt(1 + w * v * v);
      if (u < left) left = u;
      if (u > rightmost) rightmost = u;
      if (v < top) top = v;
      if (v > bottom) bottom = v;
      // The mean of roots, squared: a few huge casters hardly move it.
      sizes += Math.sqrt(size);
    }
    const seen = boundedCount - unseen, width = rightmost - left, height = bottom - top;
    if (seen === 0) return false;
    const cell = Math.max(
      3 * (sizes / seen) ** 2,
      Math.sqrt(width * height / seen),
      (width + height) / seen,
    );
    this.left = left;
    this.top = top;
    this.cellsPerUnit = 1 / cell;
    this.columns = Math.floor(width / cell) + 1;
    this.rows = Math.floor(height / cell) + 1;
    return true;
  }

  /** A counting sort of the casters into every cell that they touch. */
  private sort(count: number): boolean {
    const { views, columns, rows, left, top, cellsPerUnit } = this, cells = columns * rows;
    const ranges = this.ranges = grow(this.ranges, 4 * count);
    const starts = this.starts = grow(this.starts, cells + 1).fill(0, 0, cells + 1);
    this.everywhereCount = 0;
    for (let slot = 0, at = 0; slot < count; slot++, at += 4) {
      const u = views[at] - left,
        v = views[at + 1] - top,
        halfU = views[at + 2],
        halfV = views[at + 3];
      const x0 = clampToCell((u - halfU) * cellsPerUnit, columns);
      const x1 = clampToCell((u + halfU) * cellsPerUnit, columns);
      const y0 = clampToCell((v - halfV) * cellsPerUnit, rows);
      let y1 = clampToCell((v + halfV) * cellsPerUnit, rows);
      if (halfU === Infinity || (x1 - x0 + 1) * (y1 - y0 + 1) > MOST_CELLS) {
        if (this.everywhereCount === LONGEST_LIST) return false;
        this.everywhere[this.everywhereCount++] = slot;
        y1 = -1;
      }
      ranges[at] = x0, ranges[at + 1] = x1, ranges[at + 2] = y0, ranges[at + 3] = y1;
      for (let y = y0; y <= y1; y++) for (let x = x0; x <= x1; x++) starts[y * columns + x]++;
    }
    for (let cell = 1; cell <= cells; cell++) starts[cell] += starts[cell - 1];
    const slots = this.slots = grow(this.slots, starts[cells]);
    for (let slot = 0, at = 0; slot < count; slot++, at += 4) {
      const x0 = ranges[at], x1 = ranges[at + 1], y1 = ranges[at + 3];
      for (let y = ranges[at + 2]; y <= y1; y++) {
        for (let x = x0; x <= x1; x++) slots[--starts[y * columns + x]] = slot;
      }
    }
    return true;
  }
}

function clampToCell(place: number, count: number): number {
  return place >= count ? count - 1 : place > 0 ? place | 0 : 0;
}
