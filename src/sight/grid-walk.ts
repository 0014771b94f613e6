import type { Grid } from "../assets/grid.ts";
import { LIFT, ROUNDING } from "../constants.ts";
import type { Ray } from "../geometry/ray.ts";
import type { Caster } from "../scene/caster.ts";

// What a walk finds.
export const CLEAR = 0;
export const BLOCKED = 1;
/** The ray comes within the padding of a solid cell, but goes no deeper into any. */
export const UNSURE = 2;

/** In allowances: more than a cell swells and a ray is lifted off the three faces at a corner. */
const PADDING = 2 * LIFT;
/** In cells. With more padding, an end of the ray could be near more than four cells. */
const MOST_PADDING = 1 / 8;

/**
 * Follows a line of sight through one `Blocks`, and settles the clear-cut cases: it misses every solid
 * cell by more than the padding, or passes through a face further than that from its edges. No rule
 * about touching can change those, so the answer is the probe's, in a fraction of the time.
 */
export class GridWalk {
  /** The caster, and the scene's version in which it last changed. */
  id = -1;
  changedAt = -1;
  private grid!: Grid;
  /** From the world to the grid: four numbers each for the column, the height and the row. */
  private readonly toGrid = new Float64Array(12);
  private allowance = 0;
  private cellsPerLength = 0;
  private heightPerLength = 0;
  /** Whether its underside faces straight down, so that nothing is ever mounted there. */
  private standsUpright = false;
  /** The ray's two ends in the grid, and its padding there along the ground and in height. */
  private readonly ends = new Float64Array(6);
  private padding = 0;
  private heightPadding = 0;

  load(
    { asset, inverse, pose, perLength, allowance }: Caster,
    id: number,
    changedAt: number,
  ): void {
    const { columns, top, rows } = this.grid = asset as Grid, { toGrid } = this;
    for (let axis = 0; axis < 3; axis++) {
      const half = (axis === 0 ? columns : axis === 1 ? top : rows) / 2;
      toGrid[4 * axis + 3] = half;
      for (let i = 0; i < 3; i++) {
        toGrid[4 * axis + i] = half * inverse[3 * axis + i];
        toGrid[4 * axis + 3] -= half * inverse[3 * axis + i] * pose[9 + i];
      }
    }
    this.allowance = allowance;
    this.cellsPerLength = Math.max(perLength[0] * columns, perLength[2] * rows) / 2;
    this.heightPerLength = perLength[1] * top / 2;
    this.standsUpright = pose[1] === 0 && pose[7] === 0 && pose[4] > 0;
    this.id = id;
    this.changedAt = changedAt;
  }

  /**
   * The ray ends at t = 1. It steps along its longer axis from one line between cells to the next.
   * Since it moves at most one cell sideways on the way, every cell that it passes lies next to one of
   * those crossings or holds an end.
   */
  judge(ray: Ray): number {
    this.placeEnds(ray);
    const { ends, padding, heightPadding } = this, { cells, columns, rows, top } = this.grid;
    const lowest = Math.max(0, Math.min(ends[1], ends[4]) - heightPadding);
    if (lowest > top || Math.max(ends[1], ends[4]) < -heightPadding) return CLEAR;
    if (!(padding < MOST_PADDING)) return UNSURE;
    // Arithmetic picks the axes and the first end, since a branch on either would be a coin toss.
    const alongZ = +(Math.abs(ends[5] - ends[2]) > Math.abs(ends[3] - ends[0]));
    const along = 2 * alongZ, across = 2 - along;
    const from = 3 * +(ends[along] > ends[3 + along]), to = 3 - from;
    const lines = columns + alongZ * (rows - columns), places = columns + rows - lines;
    const perLine = 1 + alongZ * (columns - 1), perPlace = columns + 1 - perLine;
    const start = ends[from + along], end = ends[to + along], offset = ends[from + across];
    const slope = (ends[to + across] - offset) / (end - start), safe = 0.5 - 2 * padding;
    const last = Math.floor(Math.max(-1, Math.min(lines, end - padding))) | 0;
    let isUnsure = false;
    for (
      let line = Math.ceil(Math.min(lines + 1, Math.max(0, start + padding))) | 0;
      line <= last;
      line++
    ) {
      const crossing = offset + (line - start) * slope;
      if (!(crossing > -1 && crossing < places + 1)) continue;
      const place = (crossing + 1 | 0) - 1, at = line * perLine + place * perPlace;
      if (Math.abs(crossing - place - 0.5) > safe) {
        const corner = crossing + 0.5 | 0;
        isUnsure ||= alongZ ? this.reachesCorner(corner, line) : this.reachesCorner(line, corner);
        continue;
      }
      if (place < 0 || place >= places) continue;
      const before = line > 0 ? cells[at - perLine] : 0, after = line < lines ? cells[at] : 0;
      if (before + after <= lowest) continue;
      const height = Math.max(before, after);
      const climb = (ends[to + 1] - ends[from + 1]) / (end - start);
      const y = ends[from + 1] + (line - start) * climb, spread = Math.abs(climb) + heightPadding;
      if (y < height - heightPadding && (y > heightPadding || this.staysOnFloor())) return BLOCKED;
      isUnsure ||= height > lowest && y - spread <= height && y + spread >= 0;
    }
    return isUnsure || this.reachesEnd(0) || this.reachesEnd(3) ? UNSURE : CLEAR;
  }

  private placeEnds({ ox, oy, oz, dx, dy, dz }: Ray): void {
    const { toGrid: m, ends } = this;
    ends[3] = (ends[0] = m[0] * ox + m[1] * oy + m[2] * oz + m[3]) + m[0] * dx + m[1] * dy +
      m[2] * dz;
    ends[4] = (ends[1] = m[4] * ox + m[5] * oy + m[6] * oz + m[7]) + m[4] * dx + m[5] * dy +
      m[6] * dz;
    ends[5] = (ends[2] = m[8] * ox + m[9] * oy + m[10] * oz + m[11]) + m[8] * dx + m[9] * dy +
      m[10] * dz;
    const size = Math.abs(ox) + Math.abs(oy) + Math.abs(oz) + Math.abs(dx) + Math.abs(dy) +
      Math.abs(dz);
    const padding = PADDING * (this.allowance + ROUNDING * size);
    this.padding = padding * this.cellsPerLength;
    this.heightPadding = padding * this.heightPerLength;
  }

  /** Whether neither end is under the floor, as in a game that leaves every y at 0. */
  private staysOnFloor(): boolean {
    const { ends } = this;
    return this.standsUpright && Math.min(ends[1], ends[4]) >= -ROUNDING * this.heightPadding;
  }

  /** Whether one of the four cells round a corner is high enough for the ray to touch it. */
  private reachesCorner(column: number, row: number): boolean {
    return this.reaches(column - 1, row - 1) || this.reaches(column, row - 1) ||
      this.reaches(column - 1, row) || this.reaches(column, row);
  }

  /** The same for the cells near an end, which cover any crossing that is too near it to count. */
  private reachesEnd(end: number): boolean {
    const x = this.ends[end], z = this.ends[end + 2], near = 4 * this.padding;
    const { columns, rows } = this.grid;
    if (!(x > -1 && x < columns + 1 && z > -1 && z < rows + 1)) return false;
    const left = (x - near + 2 | 0) - 2, right = (x + near + 2 | 0) - 2;
    const back = (z - near + 2 | 0) - 2, front = (z + near + 2 | 0) - 2;
    return this.reaches(left, back) || ((left !== right || back !== front) &&
      (this.reaches(right, back) || this.reaches(left, front) || this.reaches(right, front)));
  }

  private reaches(column: number, row: number): boolean {
    const { ends } = this, height = this.grid.at(column, row);
    return height > 0 && height + this.heightPadding >= Math.min(ends[1], ends[4]);
  }
}
