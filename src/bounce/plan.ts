import { ALL_SAMPLES, LINKED_X, LINKED_Z } from "./lattice.ts";

/** A plan covers so many cells along each side. A cell is the square between four probes. */
export const PLAN_BITS = 4;
export const PLAN_CELLS: number = 1 << PLAN_BITS;
/** The probes along each side. The last of them are also the next plan's first. */
export const PLAN_PROBES: number = PLAN_CELLS + 1;

/** Numbers in a cell's header: where its walls start, where its lids start and end, and its ceiling. */
export const HEADER = 4;
/** Numbers in a wall: x and z of each end. */
export const WALL = 4;
/**
 * Numbers in a lid. Its outline is four lines `a·x + b·z + c ≥ 0`, as four a, four b and four c.
 * Then comes its height, as one a, b and c.
 */
export const LID = 16;
/** Steps. The ceiling of a cell that has none, as a number that float32 holds. */
const NO_CEILING = 1e30;

/** Added to each factor of a probe's weight, so that the only probe that a point sees has one. */
export const LEAST_WEIGHT = 1e-6;

/** The bits of a cell's corners: 1 and 2 along x at its least z, then 4 and 8. */
const ALL_CORNERS = 15;
/** From `findCornersSeen`: the point is on a wall or under a lid's edge, so it has two sides. */
export const ON_AN_EDGE = 16;

/**
 * What stands in the bounced light's way over one square of a floor.
 *
 * - A *wall* is where an opaque level or `Box` cuts the plane in which the light travels.
 * - A *lid* is a face that can lie between that plane and a point above or below it.
 *
 * The shaders read `cells` as it is: the headers row by row, and then the walls and lids, each
 * measured from the least corner of its cell.
 */
export class Plan {
  cells: Float32Array = new Float32Array(HEADER * PLAN_CELLS ** 2);
  /** By probe: the floor samples that it sees. */
  readonly samples: Uint16Array = new Uint16Array(PLAN_PROBES ** 2).fill(ALL_SAMPLES);
  readonly links: Uint8Array = new Uint8Array(PLAN_PROBES ** 2).fill(LINKED_X | LINKED_Z);
  /** By probe: 0 if it is in a solid, on a wall or off the floor. */
  readonly isLive: Uint8Array = new Uint8Array(PLAN_PROBES ** 2).fill(1);
  /** Steps. The greatest of its walls and lids. */
  allowance = 0;
  /** The height at which the light travels. It is never so low as to be in the floor. */
  travelY = 0;

  constructor() {
    for (let at = 0; at < this.cells.length; at += HEADER) this.cells[at + 3] = NO_CEILING;
  }

  get byteLength(): number {
    return this.cells.byteLength + 4 * PLAN_PROBES ** 2;
  }

  /** The corners that a point sees, as bits. `point` is measured from its cell's least corner. */
  findCornersSeen(cell: number, point: Float64Array): number {
    const { cells, allowance, travelY } = this, x = point[0], y = point[1], z = point[2];
    if (y > cells[HEADER * cell + 3]) return 0;
    const firstLid = cells[HEADER * cell + 1] | 0, end = cells[HEADER * cell + 2] | 0;
    let seen = ALL_CORNERS;
    for (let at = cells[HEADER * cell] | 0; at < firstLid; at += WALL) {
      const ax = cells[at] - x, az = cells[at + 1] - z;
      const bx = cells[at + 2] - x, bz = cells[at + 3] - z;
      const side = ax * bz - az * bx, squared = (bx - ax) ** 2 + (bz - az) ** 2;
      if (side * side <= allowance * allowance * squared && ax * bx + az * bz <= 0) {
        return ON_AN_EDGE;
      }
      for (let corner = 0; corner < 4; corner++) {
        if (crosses(ax, az, bx, bz, (corner & 1) - x, (corner >> 1) - z)) seen &= ~(1 << corner);
      }
    }
    for (let at = firstLid; at < end; at += LID) {
      const height = cells[at + 12] * x + cells[at + 13] * z + cells[at + 14];
      if ((height - y) * (height - travelY) >= 0) continue;
      let depth = Infinity;
      for (let i = at; i < at + 4; i++) {
        depth = Math.min(depth, cells[i] * x + cells[i + 4] * z + cells[i + 8]);
      }
      if (depth >= 0) return depth > 2 * allowance ? 0 : ON_AN_EDGE;
    }
    return seen;
  }
}

/** Whether the wall from a to b crosses the line from the origin to (x, z). */
export function crosses(
  ax: number,
  az: number,
  bx: number,
  bz: number,
  x: number,
  z: number,
): boolean {
  const toA = x * az - z * ax, toB = x * bz - z * bx, side = ax * bz - az * bx;
  return toA * toB <= 0 && side * (side + toA - toB) < 0;
}
