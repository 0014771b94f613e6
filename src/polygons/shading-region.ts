import { type Region, WHOLE_CUBE } from "../assets/level-faces.ts";
import type { PairProjection } from "../frame/pair-projection.ts";
import { Clipper, CORNER, MOST_LINES } from "./clipper.ts";

/** Doubles in a plane (a, b, c, d), with a·x + b·y + c·z + d ≥ 0 inside. */
const PLANE = 4;

/**
 * Finds the part of a level's plan that can shade a window on a receiver, so that a shadow costs by
 * what is lit or in view, and not by the size of the level.
 *
 * Each of the window's lines is a plane through the light. With the receiver's plane and the cube's
 * top and bottom, they bound all that can cast into the window. Seen from above that is a convex
 * polygon, which has an edge for each pair of an upper and a lower plane (Fourier and Motzkin).
 */
export class ShadingRegion {
  private readonly planes = new Float64Array(PLANE * (MOST_LINES + 3));
  private readonly region: Region = { ...WHOLE_CUBE };
  /** It cuts that polygon, whose corners have x and z in place of U and V. */
  private readonly plan = new Clipper();
  private readonly line = new Float64Array(CORNER + 1);

  /** For the level that entered the projection. Valid until the next call; none if it is empty. */
  find(projection: PairProjection, window: Readonly<Clipper>): Region | undefined {
    const { region } = this, { caster, light } = projection, place = caster.placeOf(light);
    const rangeX = light.range * caster.perLength[0], rangeZ = light.range * caster.perLength[2];
    region.left = Math.max(-1, place[0] - rangeX);
    region.right = Math.min(1, place[0] + rangeX);
    region.back = Math.max(-1, place[2] - rangeZ);
    region.front = Math.min(1, place[2] + rangeZ);
    if (!(region.left <= region.right && region.back <= region.front)) return undefined;
    // An open window has one line, and a level that stands on its receiver casts into it whole.
    if (window.lineCount === 1) return region;
    return this.cutRegion(this.findPlanes(projection, window)) ? region : undefined;
  }

  /** Returns the end of what it wrote into `planes`. */
  private findPlanes(projection: PairProjection, { lines, lineCount }: Readonly<Clipper>): number {
    const { planes } = this,
      { caster, light, receiver, local } = projection,
      { perLength } = caster;
    const { ux, uy, uz, u0, vx, vy, vz, v0, hx, hy, hz, h0, convergence } = local;
    const padding = Math.max(caster.greatestAllowance, light.allowance, receiver.allowance);
    let at = 0;
    for (let i = 0; i <= lineCount; i++, at += PLANE) {
      // A line is a·U + b·V + c·W with W = 1 - H·convergence. After the lines comes H itself.
      const isLine = i < lineCount,
        a = isLine ? lines[3 * i] : 0,
        b = isLine ? lines[3 * i + 1] : 0;
      const c = isLine ? lines[3 * i + 2] : 0, perHeight = isLine ? -c * convergence : 1;
      const x = planes[at] = a * ux + b * vx + perHeight * hx;
      const y = planes[at + 1] = a * uy + b * vy + perHeight * hy;
      const z = planes[at + 2] = a * uz + b * vz + perHeight * hz;
      planes[at + 3] = a * u0 + b * v0 + perHeight * h0 + c + padding *
          (Math.abs(x) * perLength[0] + Math.abs(y) * perLength[1] + Math.abs(z) * perLength[2]);
    }
    for (let up = -1; up <= 1; up += 2, at += PLANE) {
      planes[at] = planes[at + 2] = 0;
      planes[at + 1] = up;
      planes[at + 3] = 1;
    }
    return at;
  }

  /** Shrinks `region` to the bounds of its part that is inside the planes. False if none is. */
  private cutRegion(end: number): boolean {
    const { planes, region, plan, line } = this, rectangle = plan.startPolygon(4 + end);
    for (let i = 0; i < 4; i++) {
      rectangle[CORNER * i] = i === 0 || i === 3 ? region.left : region.right;
      rectangle[CORNER * i + 1] = i < 2 ? region.back : region.front;
    }
    let count = 4;
    for (let lower = 0; lower < end; lower += PLANE) {
      for (let upper = 0; upper < end && planes[lower + 1] >= 0; upper += PLANE) {
        // Weighted so that y drops out of their sum. An upright plane needs no partner.
        const isUpright = planes[lower + 1] === 0;
        if (isUpright ? upper !== lower : planes[upper + 1] >= 0) continue;
        const ofLower = isUpright ? 1 : -planes[upper + 1], ofUpper = planes[lower + 1];
        line[0] = ofLower * planes[lower] + ofUpper * planes[upper];
        line[1] = ofLower * planes[lower + 2] + ofUpper * planes[upper + 2];
        line[4] = ofLower * planes[lower + 3] + ofUpper * planes[upper + 3];
        count = plan.cut(count, line);
        if (count === 0) return false;
      }
    }
    const { corners } = plan;
    region.left = region.back = Infinity;
    region.right = region.front = -Infinity;
    for (let at = 0; at < CORNER * count; at += CORNER) {
      region.left = Math.min(region.left, corners[at]);
      region.right = Math.max(region.right, corners[at]);
      region.back = Math.min(region.back, corners[at + 1]);
      region.front = Math.max(region.front, corners[at + 1]);
    }
    return true;
  }
}
