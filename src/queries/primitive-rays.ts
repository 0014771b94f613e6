import { ROUNDING, THIN } from "../constants.ts";
import { CUBE } from "../geometry/cube.ts";
import type { Ray } from "../geometry/ray.ts";
import type { Way } from "../geometry/way.ts";
import type { Source } from "../scene/source.ts";
import type { Primitive } from "../shapes/shape.ts";
import { CasterRays } from "./caster-rays.ts";

/** Tests rays against a primitive, by their crossings with its surface. */
export class PrimitiveRays extends CasterRays {
  declare shape: Primitive;

  blocks(ray: Ray, source: Source): boolean {
    if (!this.isCrossedBy(ray, source)) return false;
    if (this.goesDeep(ray, source)) return true;
    if (this.follow(ray, source).departsFrom(CUBE)) return false;
    const lifted = this.followLifted(ray, source);
    return !lifted || (lifted.meets(CUBE) && !lifted.departsFrom(CUBE));
  }

  /** Finds its `distance`. */
  isHitBy(ray: Ray): boolean {
    const { local, shrink } = this;
    if (!this.swellsFor(ray)) return this.findFirst(ray, false);
    if (!this.findFirst(ray, true) || this.follow(ray).departsFrom(CUBE)) return false;
    if (this.findFirst(ray, false)) return true;
    // It only meets the swelling, and may be in a seam. Go on to the plane of the true surface.
    if (!this.findFirst(ray, true) || (this.shape.solid && this.climb > 0)) return false;
    const { ox, oy, oz, dx, dy, dz, nx, ny, nz, tMax: t } = local;
    const depth = nx * (ox + t * dx) * (1 - shrink[0]) + ny * (oy + t * dy) * (1 - shrink[1]) +
      nz * (oz + t * dz) * (1 - shrink[2]);
    const further = -depth / (nx * dx + ny * dy + nz * dz);
    if (Math.abs(further) < this.allowance / ROUNDING) {
      this.distance = Math.max(0, t + this.shift + further);
    }
    return true;
  }

  findMiddle(out: Float64Array): Float64Array {
    for (let i = 0; i < 3; i++) out[i] = this.pose[9 + i];
    return out;
  }

  protected swellWay({ swell }: Way): void {
    for (let axis = 0; axis < 3; axis++) swell[axis] = this.swell[axis];
  }

  /**
   * A crossing counts if both ends of the ray are further from its tangent plane than rounding
   * allows. Unlike a bias along the ray, that holds at any angle.
   */
  private isCrossedBy(ray: Ray, source: Source): boolean {
    const { local, allowance } = this, { solid } = this.shape;
    this.aim(ray, this.swellsFor(ray, source));
    const start = local.tMin, end = ray.tMax - this.shift;
    const size = ray.magnitude();
    const nearPoint = Math.max(allowance, ROUNDING * size) + allowance / 2;
    const nearLight = Math.max(allowance, source.allowance) + allowance / 2;
    local.anyWillDo = !solid;
    for (;;) {
      // A way that starts and ends inside a solid only leaves it beyond the light.
      local.tMax = solid ? Infinity : end;
      if (!this.cross()) return false;
      const t = local.tMax, speed = Math.abs(this.climb), leaving = solid && this.climb > 0;
      const shortOfLight = leaving || (end - t) * speed > nearLight;
      if (shortOfLight && (t - start) * speed > nearPoint) return true;
      if (solid && !shortOfLight) return false;
      if (!local.anyWillDo) local.tMin = t;
      local.anyWillDo = false;
    }
  }

  /** Swelling could open a mesh's or a mask's inner edges, so they swell only for rays at the rim. */
  private swellsFor(ray: Ray, source?: Source): boolean {
    if (!this.asset) return true;
    const way = this.follow(ray, source), { box } = way, { perLength, swell } = this;
    for (let axis = 0; axis < 3; axis++) {
      // A slanting ray may cross a sheet's plane outside it, yet pass through its thin cube.
      const isFlat =
        perLength[axis] * THIN * 10 > Math.min(perLength[0], perLength[1], perLength[2]);
      box[axis + 3] = isFlat ? -swell[axis] : Math.max(0, 1 - 3 * swell[axis]);
      box[axis] = -box[axis + 3];
    }
    return !way.meets(box);
  }

  /** Whether the ray that was aimed passes well inside the cube. Most do, and cannot depart from it. */
  private goesDeep(ray: Ray, source: Source): boolean {
    const { local: { ox, oy, oz }, shift, perLength } = this;
    const size = 3 * ray.magnitude();
    const depth = 2 * (this.allowance + source.allowance + ROUNDING * size);
    return shift > 0 && shift < ray.tMax && Math.abs(ox) < 1 - depth * perLength[0] &&
      Math.abs(oy) < 1 - depth * perLength[1] && Math.abs(oz) < 1 - depth * perLength[2];
  }

  /** A surface that the ray starts on only counts if the ray goes into a solid there. */
  private findFirst(ray: Ray, swollen: boolean): boolean {
    const { local } = this, { solid } = this.shape;
    const size = ray.magnitude();
    const near = Math.max(this.allowance, ROUNDING * size) + (swollen ? this.allowance / 2 : 0);
    this.aim(ray, swollen);
    local.anyWillDo = false;
    for (local.tMin -= near;; local.tMin = local.tMax) {
      // From inside, the swelling comes after the surface, and may be out of the ray's reach.
      local.tMax = (swollen && solid ? Infinity : ray.tMax) - this.shift;
      if (!this.cross()) return false;
      const distance = local.tMax + this.shift;
      this.distance = Math.max(0, distance);
      if (distance * Math.abs(this.climb) > near || (solid && this.climb < 0)) return true;
    }
  }
}
