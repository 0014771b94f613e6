import type { Grid } from "../assets/grid.ts";
import { LIFT, ROUNDING } from "../constants.ts";
import type { Ray } from "../geometry/ray.ts";
import { vector } from "../geometry/vector.ts";
import type { Caster } from "../scene/caster.ts";
import type { Eye } from "../scene/eye.ts";

/**
 * A line is `unsure` if it comes within the padding of a solid cell, but goes no deeper into any.
 */
export type Verdict = "clear" | "blocked" | "unsure";

/** In allowances: more than a cell swells and a ray is lifted off the three faces at a corner. */
const PADDING = 2 * LIFT;
/** In cells. With more padding, an end of the line could be near more than four cells. */
const MOST_PADDING = 1 / 8;
/**
 * In cells. A line carries more rounding the longer it is, and a longer one is left to the probe.
 */
const LONGEST_LINE = 256;
/** The quick walk counts in whole numbers, with so many bits for a cell, in grids up to so wide. */
const BITS = 16;
const CELL = 1 << BITS;
const WIDEST_QUICK = 1 << 14;

/** The vector whose dot product with a world offset gives the change along one of a grid's axes. */
class Axis {
  x = 0;
  y = 0;
  z = 0;
  length = 0;

  /** For an axis of the caster's cube that is `size` long in the grid. */
  set({ inverse, perLength }: Caster, axis: number, size: number): void {
    this.x = inverse[3 * axis] * size / 2;
    this.y = inverse[3 * axis + 1] * size / 2;
    this.z = inverse[3 * axis + 2] * size / 2;
    this.length = perLength[axis] * size / 2;
  }

  dot(x: number, y: number, z: number): number {
    return this.x * x + this.y * y + this.z * z;
  }
}

/**
 * Follows lines of sight through one `Blocks`, and settles the clear-cut cases: a line misses every
 * solid cell by more than the padding, or passes through a face further than that from its edges.
 * No rule about touching can change those, so the answer is the probe's, in a fraction of the time.
 *
 * A walk steps along the line's longer axis, from one border between cells to the next. The line
 * moves at most one cell sideways on the way, so each cell that it passes lies at such a crossing
 * or holds an end.
 */
export class GridWalk {
  /** The caster, and the scene's version in which it last changed. */
  id = -1;
  changedAt = -1;
  private grid!: Grid;
  private readonly toColumn = new Axis();
  private readonly toHeight = new Axis();
  private readonly toRow = new Axis();
  private readonly middle = vector();
  private allowance = 0;
  /** Whether its underside faces straight down, so that nothing is ever mounted there. */
  private standsUpright = false;
  /** The eye that the fields below are for, and the scene's version in which it last changed. */
  private eye: Eye | undefined = undefined;
  private movedAt = 0;
  // The eye in the grid, and the padding of a line from there, along the ground and in height.
  private x = 0;
  private y = 0;
  private z = 0;
  private padding = 0;
  private heightPadding = 0;
  /** The world length, summed over the axes, up to which that padding holds. */
  private longest = 0;
  /**
   * A line that stays this high cannot pass under the grid, even in a game that leaves every y at
   * 0.
   */
  private floor = 0;
  /** The present line cannot touch a cell that is no higher than this. */
  private lowest = 0;
  // For the quick walk: whether it can start at the eye, the eye, and how near a border is too
  // near.
  private startsQuickly = false;
  private wholeX = 0;
  private wholeZ = 0;
  private near = 0;

  load(caster: Caster, id: number, changedAt: number): void {
    const { columns, top, rows } = this.grid = caster.asset as Grid, { pose } = caster;
    this.toColumn.set(caster, 0, columns);
    this.toHeight.set(caster, 1, top);
    this.toRow.set(caster, 2, rows);
    for (let i = 0; i < 3; i++) this.middle[i] = pose[9 + i];
    this.allowance = caster.allowance;
    this.standsUpright = pose[1] === 0 && pose[7] === 0 && pose[4] > 0;
    this.eye = undefined;
    this.id = id;
    this.changedAt = changedAt;
  }

  lookFrom(eye: Eye): this {
    if (eye === this.eye && eye.movedAt === this.movedAt) return this;
    this.eye = eye;
    this.movedAt = eye.movedAt;
    const { position, range, allowance } = eye;
    const { middle, toColumn, toHeight, toRow } = this, { columns, top, rows } = this.grid;
    const x = position[0] - middle[0], y = position[1] - middle[1], z = position[2] - middle[2];
    const cellsPerLength = Math.max(toColumn.length, toRow.length);
    this.x = toColumn.dot(x, y, z) + columns / 2;
    this.y = toHeight.dot(x, y, z) + top / 2;
    this.z = toRow.dot(x, y, z) + rows / 2;
    this.longest = Math.min(2 * range, LONGEST_LINE / cellsPerLength);
    const padding = PADDING * (this.allowance + allowance + ROUNDING * this.longest);
    this.padding = padding * cellsPerLength;
    this.heightPadding = padding * toHeight.length;
    this.floor = (this.standsUpright ? -ROUNDING : 1) * this.heightPadding;
    if (!(this.padding < MOST_PADDING)) this.longest = -1;
    // Each step of the quick walk can be off by one.
    this.near = CELL * 2 * this.padding + this.longest * cellsPerLength + 4 | 0;
    this.wholeX = CELL * this.x | 0;
    this.wholeZ = CELL * this.z | 0;
    this.startsQuickly =
      Math.max(columns, rows, Math.abs(this.x), Math.abs(this.z)) < WIDEST_QUICK &&
      this.isWellInCell(this.wholeX, this.wholeZ);
    return this;
  }

  /**
   * For a ray that ends at the eye. This is the quick walk, a tuned twin of `walk` at half its
   * cost. It hands over each line that leaves the grid, passes near a corner, ends near a border,
   * or may pass over a cell.
   */
  judge(ray: Ray): Verdict {
    const { dx, dy, dz } = ray;
    if (!(Math.abs(dx) + Math.abs(dy) + Math.abs(dz) <= this.longest)) return "unsure";
    const { wholeX, wholeZ, near } = this, { cells, columns } = this.grid;
    const stepX = -CELL * this.toColumn.dot(dx, dy, dz) | 0;
    const stepZ = -CELL * this.toRow.dot(dx, dy, dz) | 0;
    const endX = wholeX + stepX | 0;
    const endZ = wholeZ + stepZ | 0;
    const rise = -this.toHeight.dot(dx, dy, dz);
    const bottom = this.y + 0.5 * (rise - Math.abs(rise)), lowest = bottom - this.heightPadding;
    if (!this.startsQuickly || !this.isWellInCell(endX, endZ) || bottom < this.floor) {
      return this.walk(ray);
    }
    const clear = 0.5 * (lowest + Math.abs(lowest));

    // Masks pick the longer axis and the lower end, since a branch on either would be a coin toss.
    const alongZ = (stepX ^ stepX >> 31) - (stepZ ^ stepZ >> 31) >> 31;
    const swap = (wholeX ^ wholeZ) & alongZ, stepSwap = (stepX ^ stepZ) & alongZ;
    const start = wholeX ^ swap, run = stepX ^ stepSwap, slope = (stepZ ^ stepSwap) / (run || 1);
    const perBorder = 1 + (alongZ & columns - 1) | 0, perPlace = columns + 1 - perBorder | 0;
    const low = start + (run & run >> 31) | 0;
    const last = low + (run ^ run >> 31) >> BITS;
    const step = slope * CELL | 0;
    let border = (low >> BITS) + 1 | 0;
    let sideways = (wholeZ ^ swap) + near + (((border << BITS) - start | 0) * slope | 0) | 0;
    for (; border <= last; border = border + 1 | 0, sideways = sideways + step | 0) {
      if ((sideways & CELL - 1) <= near << 1) return this.walk(ray);
      const cell = Math.imul(border, perBorder) + Math.imul(sideways >> BITS, perPlace) | 0;
      const before = cells[cell - perBorder | 0], after = cells[cell];
      if (before + after <= clear) continue;
      const height = 0.5 * (before + after + Math.abs(before - after));
      return height > bottom + Math.abs(rise) + this.heightPadding ? "blocked" : this.walk(ray);
    }
    const ends = cells[(wholeZ >> BITS) * columns + (wholeX >> BITS)] +
      cells[(endZ >> BITS) * columns + (endX >> BITS)];
    return ends <= clear ? "clear" : this.walk(ray);
  }

  private isWellInCell(x: number, z: number): boolean {
    const { near, grid } = this;
    return x > 0 && z > 0 && x >> BITS < grid.columns && z >> BITS < grid.rows &&
      (x + near & CELL - 1) > near << 1 && (z + near & CELL - 1) > near << 1;
  }

  private walk(ray: Ray): Verdict {
    const { grid, padding, heightPadding } = this;
    const dx = -this.toColumn.dot(ray.dx, ray.dy, ray.dz);
    const dz = -this.toRow.dot(ray.dx, ray.dy, ray.dz);
    const dy = -this.toHeight.dot(ray.dx, ray.dy, ray.dz), bottom = Math.min(this.y, this.y + dy);
    const lowest = this.lowest = Math.max(0, bottom - heightPadding);
    if (lowest > grid.top || bottom + Math.abs(dy) < -heightPadding) return "clear";
    const alongZ = Math.abs(dz) > Math.abs(dx);
    const start = alongZ ? this.z : this.x;
    const run = alongZ ? dz : dx;
    const offset = alongZ ? this.x : this.z, slope = (alongZ ? dx : dz) / run, climb = dy / run;
    const first = Math.max(0, Math.ceil(Math.min(start, start + run) + padding));
    const last = Math.min(
      alongZ ? grid.rows : grid.columns,
      Math.max(start, start + run) - padding,
    );
    let isUnsure = false;
    for (let border = first | 0; border <= last; border++) {
      const crossing = offset + (border - start) * slope;
      const place = Math.floor(crossing + 2 * padding) | 0;
      const column = alongZ ? place : border, row = alongZ ? border : place;
      if (crossing - place < 2 * padding) {
        isUnsure ||= this.reaches(column - 1, row - 1, column, row);
        continue;
      }
      const height = Math.max(grid.at(column, row), grid.at(column - +!alongZ, row - +alongZ));
      if (height <= lowest) continue;
      const y = this.y + (border - start) * climb, spread = Math.abs(climb) + heightPadding;
      if (y < height - heightPadding && (y > heightPadding || bottom >= this.floor)) {
        return "blocked";
      }
      isUnsure ||= y - spread <= height && y + spread >= 0;
    }
    // The cells round each end also cover any crossing that was too near it to count.
    for (let end = 0, near = 4 * padding; end < 2; end++) {
      const x = this.x + end * dx, z = this.z + end * dz;
      isUnsure ||= this.reaches(
        Math.floor(x - near) | 0,
        Math.floor(z - near) | 0,
        Math.floor(x + near) | 0,
        Math.floor(z + near) | 0,
      );
    }
    return isUnsure ? "unsure" : "clear";
  }

  /** Whether the line could touch any of up to four cells, given by their columns and rows. */
  private reaches(left: number, back: number, right: number, front: number): boolean {
    const { grid, lowest } = this;
    return grid.at(left, back) > lowest || grid.at(right, back) > lowest ||
      grid.at(left, front) > lowest || grid.at(right, front) > lowest;
  }
}
