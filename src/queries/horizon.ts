import { ROUNDING } from "../constants.ts";
import { Beam } from "../geometry/beam.ts";
import type { DiscFraction } from "../geometry/disc-areas.ts";
import type { DiscCover } from "../geometry/disc-cover.ts";
import type { Ray } from "../geometry/ray.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Source } from "../scene/source.ts";
import type { LightCone } from "./light-cone.ts";

/** How a receiver's plane lies to a light's disc, and to the point that looks at it. */
export class Horizon {
  /** The point and all of the disc are in front of the plane. Then nothing below is measured. */
  isClear = false;
  /** The receiver is a whole plane with the point in front, so it hides just what is behind it. */
  isStraight = false;
  /** It may wall off from the disc's centre a part that it does not hide from the point. */
  mayCutDisc = false;
  // Along the normal: the height of the disc's centre, how far the disc reaches from that, and the
  // height up to which a sample is hidden.
  private height = 0;
  private rise = 0;
  private least = 0;
  /** The cone in the world's own space. Its step stays 0, and the plane allows for that. */
  private readonly beam = new Beam();

  /** The ray starts at the point. */
  measure(receiver: Receiver, light: Source, ray: Ray, cone: LightCone): this {
    const { normal, halfWidth, halfDepth } = receiver, { axis } = cone;
    const cos = normal[0] * axis[0] + normal[1] * axis[1] + normal[2] * axis[2];
    const height = this.height = receiver.heightOf(light), nearLight = receiver.allowanceFor(light);
    const rise = this.rise = light.radius * Math.sqrt(Math.max(0, 1 - cos * cos));
    const pointHeight = receiver.heightAt(ray), isOver = height > rise + nearLight;
    // The usual case, a floor under both, needs no more.
    this.isClear = isOver && pointHeight >= 0;
    if (this.isClear) return this;
    const nearPoint = Math.max(receiver.allowance, ROUNDING * ray.magnitude());
    const isInFront = pointHeight >= -nearPoint;
    // A point on a receiver is not lit from its plane, and a point above it is.
    this.least = pointHeight > nearPoint ? -nearLight : nearLight;
    this.isClear = isInFront && isOver;
    this.isStraight = isInFront && halfWidth === Infinity && halfDepth === Infinity;
    this.mayCutDisc = !cone.endless && Math.abs(height) < rise + nearLight &&
      !(this.isStraight && height >= -nearLight);
    return this;
  }

  /** For one that is straight: covers the samples under it. */
  cover({ normal }: Receiver, { right, up }: LightCone, out: DiscCover): void {
    const { beam } = this;
    for (let i = 0; i < 3; i++) {
      beam.right[i] = right[i];
      beam.up[i] = up[i];
      beam.planes[i] = -normal[i];
    }
    beam.planes[3] = this.height - this.least;
    out.add(beam, 1);
  }

  /** The same by a closed form. False if the disc lies along the plane. */
  solve(out: DiscFraction): boolean {
    if (this.rise === 0) return false;
    out.distance = -this.height / this.rise;
    out.beforeLine();
    return true;
  }
}
