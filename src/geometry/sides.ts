import { IdList } from "../id-list.ts";
import type { Beam } from "./beam.ts";
import type { DiscCover } from "./disc-cover.ts";
import type { Vector } from "./vector.ts";

/**
 * Goes through some of a path's edges, and measures a way against each, as seen from above. Lengths
 * are counted in the way's allowance, which is as long in the world along x as along z.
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
  // The edge's unit direction.
  private unitX = 0;
  private unitZ = 0;
  private readonly points: Float64Array;

  constructor(points: Float64Array) {
    this.points = points;
  }

  /** False if none is left. The last edge closes the path. */
  next(closed: boolean, start: Vector, step: Vector, allowances: Vector): boolean {
    const { edges, points, middle, normal } = this;
    while (edges.count > 0) {
      const at = 2 * edges.ids[--edges.count], to = at + 2;
      if (!closed && to + 2 === points.length) continue;
      middle[0] = (points[at] + points[to]) / 2;
      middle[2] = (points[at + 1] + points[to + 1]) / 2;
      normal[0] = points[at + 1] - points[to + 1];
      normal[2] = points[to] - points[at];
      const perX = 1 / allowances[0], perZ = 1 / allowances[2];
      const alongX = normal[2] * perX, alongZ = -normal[0] * perZ;
      const length = Math.sqrt(alongX * alongX + alongZ * alongZ);
      const unitX = this.unitX = alongX / length, unitZ = this.unitZ = alongZ / length;
      const x = (start[0] - middle[0]) * perX, z = (start[2] - middle[2]) * perZ;
      const dx = step[0] * perX, dz = step[2] * perZ;
      this.height = unitX * z - unitZ * x;
      this.climb = unitX * dz - unitZ * dx;
      this.along = unitX * x + unitZ * z;
      this.run = unitX * dx + unitZ * dz;
      this.halfLength = length / 2;
      return true;
    }
    return false;
  }

  /** Whether the way is between the edge's ends after `t` steps, give or take `allowance`. */
  isBeside(t: number, allowance: number): boolean {
    return Math.abs(this.along + t * this.run) <= this.halfLength + allowance;
  }

  /** Whether it is on the edge then. */
  isOn(t: number, allowance: number): boolean {
    return Math.abs(this.height + t * this.climb) <= allowance && this.isBeside(t, allowance);
  }

  /** Whether a part of the way is beside the edge, and not just at one end of both. */
  runsAlong(enter: number, leave: number): boolean {
    const middle = Math.abs(this.along + (enter + leave) / 2 * this.run);
    const half = Math.abs((leave - enter) / 2 * this.run);
    return middle <= this.halfLength + Math.max(1, half - 2);
  }

  /**
   * Covers the samples that the upright side on this edge hides. With c its approach to the side in
   * one step, a way arrives after height / c steps. It is hidden if it does so before its end, and
   * has not passed any of the side's four borders by then.
   */
  cover(beam: Beam, out: DiscCover): void {
    const { way, planes } = beam, { start, startAllowance, swell } = way, { unitX, unitZ } = this;
    const height = Math.abs(this.height), overlap = swell[0] / startAllowance[0];
    if (!(height > overlap)) return;
    // The dot products of a step with these are c, and its run along the edge.
    const perX = 1 / startAllowance[0], perZ = 1 / startAllowance[2], sign = Math.sign(this.height);
    const approachX = sign * unitZ * perX, approachZ = -sign * unitX * perZ;
    const runX = unitX * perX, runZ = unitZ * perZ;
    planes[0] = approachX;
    planes[1] = 0;
    planes[2] = approachZ;
    planes[3] = way.endless ? 0 : height;
    for (let outwards = -1, at = 4; outwards <= 1; outwards += 2, at += 8) {
      const toEnd = this.halfLength + overlap - outwards * this.along;
      planes[at] = toEnd * approachX - outwards * height * runX;
      planes[at + 2] = toEnd * approachZ - outwards * height * runZ;
      planes[at + 1] = planes[at + 3] = 0;
      // From the plane of the top or the bottom, only a way that clearly leaves it passes.
      const toLid = 1 - outwards * start[1], startsOnLid = Math.abs(toLid) <= startAllowance[1];
      const room = startsOnLid ? 0 : toLid + swell[1];
      planes[at + 4] = room * approachX;
      planes[at + 5] = -outwards * height;
      planes[at + 6] = room * approachZ;
      planes[at + 7] = startsOnLid ? -height * way.clearance[1] : 0;
    }
    out.add(beam, 5);
  }
}
