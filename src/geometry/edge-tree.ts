import { SEAM } from "../constants.ts";
import type { IdList } from "../id-list.ts";

export const EDGES_IN_LEAF = 4;
/** Doubles in a rectangle: the least x and z, then the greatest. */
export const RECTANGLE = 4;

/**
 * All that is within `padX` and `padZ` of the segment from (x, z) by (dx, dz). Its numbers travel in
 * fields, as a `Ray`'s do.
 */
export class Sweep {
  x = 0;
  z = 0;
  dx = 0;
  dz = 0;
  padX = 0;
  padZ = 0;

  /** Makes it a rectangle round a point. */
  around(x: number, z: number, padX: number, padZ: number): this {
    this.x = x;
    this.z = z;
    this.dx = this.dz = 0;
    this.padX = padX;
    this.padZ = padZ;
    return this;
  }
}

/**
 * Finds the edges of a polyline in the cube that are near a segment. Edges that follow each other
 * lie together, so no sorting is needed: it is a binary heap of rectangles round spans of edges,
 * in which node n has the children 2n and 2n + 1.
 */
export class EdgeTree {
  private readonly points: Float64Array;
  private readonly edgeCount: number;
  readonly rectangles: Float64Array;
  readonly firstLeaf: number;

  /** `points` are x, z pairs, and edge `i` runs from point `i` to the next. */
  constructor(points: Float64Array) {
    const edgeCount = this.edgeCount = points.length / 2 - 1;
    let firstLeaf = 1;
    while (firstLeaf * EDGES_IN_LEAF < edgeCount) firstLeaf *= 2;
    this.points = points;
    this.firstLeaf = firstLeaf;
    const rectangles = this.rectangles = new Float64Array(RECTANGLE * 2 * firstLeaf);
    for (let node = 2 * firstLeaf - 1; node > 0; node--) {
      for (let axis = 0; axis < 2; axis++) {
        let least = Infinity, most = -Infinity;
        if (node < firstLeaf) {
          const first = RECTANGLE * 2 * node + axis, second = first + RECTANGLE;
          least = Math.min(rectangles[first], rectangles[second]);
          most = Math.max(rectangles[first + 2], rectangles[second + 2]);
        } else {
          const first = (node - firstLeaf) * EDGES_IN_LEAF;
          for (let i = first; i <= Math.min(first + EDGES_IN_LEAF, edgeCount); i++) {
            least = Math.min(least, points[2 * i + axis]);
            most = Math.max(most, points[2 * i + axis]);
          }
        }
        rectangles[RECTANGLE * node + axis] = least;
        rectangles[RECTANGLE * node + 2 + axis] = most;
      }
    }
  }

  /**
   * Lists, in order, the edges that may reach into a sweep. The others are apart from it along x,
   * along z, or across its line.
   */
  collect({ x, z, dx, dz, padX, padZ }: Sweep, out: IdList): IdList {
    const { points, rectangles, firstLeaf, edgeCount } = this;
    const reachX = padX + SEAM, reachZ = padZ + SEAM;
    const left = x + Math.min(0, dx) - reachX, right = x + Math.max(0, dx) + reachX;
    const back = z + Math.min(0, dz) - reachZ, front = z + Math.max(0, dz) + reachZ;
    // A point's offset across the line is dz·x - dx·z. The padded segment spans these offsets.
    const across = Math.abs(dz) * reachX + Math.abs(dx) * reachZ;
    const least = dz * x - dx * z - across, most = least + 2 * across;
    const leastX = dz < 0 ? 2 : 0, leastZ = dx < 0 ? 1 : 3;
    out.clear();
    for (let node = 1;;) {
      const at = RECTANGLE * node;
      const isNear = rectangles[at] <= right && rectangles[at + 2] >= left &&
        rectangles[at + 1] <= front && rectangles[at + 3] >= back &&
        dz * rectangles[at + leastX] - dx * rectangles[at + leastZ] <= most &&
        dz * rectangles[at + 2 - leastX] - dx * rectangles[at + 4 - leastZ] >= least;
      if (isNear && node < firstLeaf) {
        node *= 2;
        continue;
      }
      const first = (node - firstLeaf) * EDGES_IN_LEAF;
      for (let edge = first; isNear && edge < Math.min(first + EDGES_IN_LEAF, edgeCount); edge++) {
        const ax = points[2 * edge], az = points[2 * edge + 1];
        const bx = points[2 * edge + 2], bz = points[2 * edge + 3];
        const a = dz * ax - dx * az, b = dz * bx - dx * bz;
        const isApart = (a < least && b < least) || (a > most && b > most) ||
          (ax < left && bx < left) || (ax > right && bx > right) ||
          (az < back && bz < back) || (az > front && bz > front);
        if (!isApart) out.push(edge);
      }
      // Up past each second child, and on to the sibling. Past the root nothing is left.
      while (node & 1) node >>= 1;
      if (node++ === 0) return out;
    }
  }
}
