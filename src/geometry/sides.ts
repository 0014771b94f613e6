import { IdList } from "../id-list.ts";
import type { Vector } from "./vector.ts";

/**
 * Goes through some of a path's edges, and measures a way against each, as seen from above. Lengths
 * are counted in the way's `slack`, which is as long in the world along x as along z.
 */
export class Sides {
  /** The edges that are left. */
  readonly edges: IdList = new IdList();
  /** The present one's middle and outward normal, in the cube. */
  readonly middle: number[] = [0, 0, 0];
  readonly normal: number[] = [0, 0, 0];
  /** Of the way's start over its plane, and what one step adds. NaN if the edge is a point. */
  height = 0;
  climb = 0;
  // The same along the edge, from its middle.
  private along = 0;
  private run = 0;
  private halfLength = 0;
  private readonly points: Float64Array;

  constructor(points: Float64Array) {
    this.points = points;
  }

  /** False if none is left. The last edge closes the path. */
  next(closed: boolean, start: Vector, step: Vector, slack: Vector): boolean {
    const { edges, points, middle, normal } = this;
    while (edges.count > 0) {
      const at = 2 * edges.ids[--edges.count], to = at + 2;
      if (!closed && to + 2 === points.length) continue;
      middle[0] = (points[at] + points[to]) / 2;
      middle[2] = (points[at + 1] + points[to + 1]) / 2;
      normal[0] = points[at + 1] - points[to + 1];
      normal[2] = points[to] - points[at];
      const alongX = normal[2] / slack[0], alongZ = -normal[0] / slack[2];
      const length = Math.sqrt(alongX * alongX + alongZ * alongZ);
      const x = (start[0] - middle[0]) / slack[0], z = (start[2] - middle[2]) / slack[2];
      const dx = step[0] / slack[0], dz = step[2] / slack[2];
      this.height = (alongX * z - alongZ * x) / length;
      this.climb = (alongX * dz - alongZ * dx) / length;
      this.along = (alongX * x + alongZ * z) / length;
      this.run = (alongX * dx + alongZ * dz) / length;
      this.halfLength = length / 2;
      return true;
    }
    return false;
  }

  /** Whether the way is between the edge's ends after `t` steps, give or take `margin`. */
  isBeside(t: number, margin: number): boolean {
    return Math.abs(this.along + t * this.run) <= this.halfLength + margin;
  }

  /** Whether it is on the edge then. */
  isOn(t: number, margin: number): boolean {
    return Math.abs(this.height + t * this.climb) <= margin && this.isBeside(t, margin);
  }
}
