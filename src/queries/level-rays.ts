import { transformPoint } from "../geometry/pose.ts";
import type { Ray } from "../geometry/ray.ts";
import { swellOf, type Way } from "../geometry/way.ts";
import type { Mount } from "../scene/mounts.ts";
import type { Source } from "../scene/source.ts";
import type { Level } from "../shapes/shape.ts";
import { CasterRays } from "./caster-rays.ts";

/** Tests rays against a level, which follows them through its own cells or sides. */
export class LevelRays extends CasterRays {
  declare shape: Level;

  blocks(ray: Ray, source: Source): boolean {
    if (!this.shape.hides(this.follow(ray, source), this)) return false;
    const lifted = this.followLifted(ray, source);
    return !lifted || this.shape.hides(lifted, this);
  }

  /**
   * Finds its first `distance` over `least`. `start` is how the ray's origin lies on the levels. A ray
   * that starts inside the solid of which this one is a part also meets the faces that it leaves by.
   */
  isHitBy(ray: Ray, start: Mount, startsInside: boolean, least: number): boolean {
    const { normal } = this, way = this.follow(ray), { nearest } = way;
    const lift = start.liftOf(ray, way);
    nearest.found = false;
    nearest.tMin = least;
    nearest.tMax = ray.tMax;
    this.shape.cast(lift ? this.lift(way, lift) : way, this, startsInside);
    if (!nearest.found) return false;
    normal[0] = nearest.nx;
    normal[1] = nearest.ny;
    normal[2] = nearest.nz;
    this.normalToWorld();
    this.climb = normal[0] * ray.dx + normal[1] * ray.dy + normal[2] * ray.dz;
    this.distance = Math.abs(nearest.tMax);
    return true;
  }

  findMiddle(out: Float64Array): Float64Array {
    return transformPoint(out, this.pose, this.way.middle);
  }

  /** A level's rounding grows along it, so its swell goes by where the way starts. */
  protected swellWay({ swell, nearStart }: Way): void {
    const rounding = Math.min(nearStart, this.greatestAllowance);
    const length = swellOf(rounding, rounding, this.grain);
    for (let axis = 0; axis < 3; axis++) swell[axis] = length * this.perLength[axis];
  }
}
