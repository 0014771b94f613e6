import { ROUNDING, THIN } from "../constants.ts";
import { transformPoint } from "../geometry/pose.ts";
import type { Ray } from "../geometry/ray.ts";
import { CUBE } from "../geometry/cube.ts";
import { swellOf, Way } from "../geometry/way.ts";
import { Caster } from "../scene/caster.ts";
import type { Casters } from "../scene/casters.ts";
import type { Source } from "../scene/source.ts";
import type { Level } from "../shapes/shape.ts";

/** Holds one caster at a time, and tests world rays against it. It is swollen, so seams are shut. */
export class CasterRays extends Caster {
  /** Where `isHitBy` met it. */
  distance = 0;
  private readonly way = new Way();
  private id = -1;
  private changedAt = 0;

  /** `load`, unless it is here already: in a level, most rays meet the same caster. */
  hold(casters: Casters, id: number, light?: Source): this {
    if (id !== this.id || casters.changedAt[id] !== this.changedAt || this.shape.hinged) {
      this.id = id;
      this.changedAt = casters.changedAt[id];
      this.load(casters, id, light);
    }
    return this;
  }

  /** Whether it lies on a ray that reaches the light at t = 1, or has no end. */
  blocks(ray: Ray, light: Source): boolean {
    const { shape } = this;
    if (shape.isLevel) return shape.hides(this.follow(ray, light), this);
    return this.isCrossedBy(ray, light) &&
      (this.goesDeep(ray, light) || !this.follow(ray, light).departsFrom(CUBE));
  }

  /**
   * For a level and the beam from the ray's start to a soft light. With `side` 1 it says whether the
   * level may reach into the beam, and with -1 whether it is sure to hide all of it.
   */
  meetsBeam(ray: Ray, light: Source, side: number): boolean {
    const { start, step, endless } = this.follow(ray, light), { radius } = light;
    // A sun's beam widens until all of it is over or under the level.
    const leastRise = Math.abs(step[1]) - radius * this.perLength[1];
    const width = endless ? radius * (1 + Math.abs(start[1])) / leastRise : radius;
    if (!(width > 0 && width < Infinity)) return side > 0;
    return (this.shape as Level).hides(this.follow(ray, light, side * width), this);
  }

  /** Finds its `distance` along a ray of unit speed, with `normal` and `climb` there. */
  isHitBy(ray: Ray): boolean {
    const { local, shrink } = this;
    if (this.shape.isLevel) return this.isLevelHitBy(ray);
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

  /**
   * A crossing counts if both ends of the ray are further from its tangent plane than rounding
   * allows. Unlike a bias along the ray, that holds at any angle.
   */
  private isCrossedBy(ray: Ray, light: Source): boolean {
    const { local, allowance } = this, { solid } = this.shape;
    this.aim(ray, this.swellsFor(ray, light));
    const start = local.tMin, end = ray.tMax - this.shift;
    const size = ray.magnitude();
    const nearPoint = Math.max(allowance, ROUNDING * size) + allowance / 2;
    const nearLight = Math.max(allowance, light.allowance) + allowance / 2;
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
  private swellsFor(ray: Ray, light?: Source): boolean {
    if (!this.asset) return true;
    const way = this.follow(ray, light), { box } = way, { perLength, swell } = this;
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
  private goesDeep(ray: Ray, light: Source): boolean {
    const { local: { ox, oy, oz }, shift, perLength } = this;
    const size = 3 * ray.magnitude();
    const depth = 2 * (this.allowance + light.allowance + ROUNDING * size);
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

  /** Writes the middle of the part that was hit: the whole shape, or a level's cell or face. */
  findMiddle(out: Float64Array): Float64Array {
    const { middle } = this.way;
    return transformPoint(out, this.pose, this.shape.isLevel ? middle : middle.fill(0));
  }

  private isLevelHitBy(ray: Ray): boolean {
    const { normal } = this, way = this.follow(ray), { nearest } = way;
    nearest.found = false;
    nearest.tMin = -1;
    nearest.tMax = ray.tMax;
    (this.shape as Level).cast(way, this);
    if (!nearest.found) return false;
    normal[0] = nearest.nx;
    normal[1] = nearest.ny;
    normal[2] = nearest.nz;
    this.normalToWorld();
    this.climb = normal[0] * ray.dx + normal[1] * ray.dy + normal[2] * ray.dz;
    this.distance = Math.abs(nearest.tMax);
    return true;
  }

  /** The ray as a way in the cube. With no light it has no end. */
  private follow(ray: Ray, light?: Source, width = 0): Way {
    const { way, pose, inverse: m, perLength, allowance } = this, { ox, oy, oz, dx, dy, dz } = ray;
    const x = ox - pose[9], y = oy - pose[10], z = oz - pose[11], { isLevel } = this.shape;
    const size = ray.magnitude();
    const nearStart = Math.max(allowance, ROUNDING * size);
    const endless = way.endless = light === undefined || ray.tMax === Infinity;
    const nearEnd = endless ? +ROUNDING : Math.max(allowance, light.allowance);
    const rounding = Math.min(nearStart, this.greatestAllowance);
    const margin = swellOf(rounding, rounding, this.grain) + (way.width = width);
    const { start, step, startSlack, endSlack, swell } = way;
    for (let axis = 0; axis < 3; axis++) {
      const a = m[3 * axis], b = m[3 * axis + 1], c = m[3 * axis + 2], per = perLength[axis];
      start[axis] = a * x + b * y + c * z;
      step[axis] = a * dx + b * dy + c * dz;
      startSlack[axis] = nearStart * per;
      endSlack[axis] = nearEnd * per;
      swell[axis] = isLevel ? margin * per : this.swell[axis];
    }
    return way;
  }
}
