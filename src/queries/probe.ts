import { ROUNDING } from "../constants.ts";
import { Ray } from "../geometry/ray.ts";
import { Caster, INSIDE } from "../scene/caster.ts";
import { BOUND } from "../scene/casters.ts";
import type { Light } from "../scene/light.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";

/** A point that asks for light, and the rules for what stands in its way. */
export class Probe {
  /** From the point. It reaches the light at t = 1; a directional light's has no end. */
  readonly ray: Ray = new Ray();
  readonly caster: Caster = new Caster();
  /** Only this light counts, if not 0. */
  onlyLight = 0;
  /** This entity and its descendants hide nothing, if not 0. */
  ignored = 0;
  /** The shapes of this entity's ancestors hide nothing, if not 0. */
  carried = 0;
  /** The id of a flat caster that the point lies on, which cannot shade itself. */
  ownCaster = -1;
  /** The receiver that the point is known to lie on. */
  ground: Receiver | undefined = undefined;
  private readonly scene: Scene;

  constructor(scene: Scene) {
    this.scene = scene;
  }

  reset(): this {
    this.onlyLight = this.ignored = this.carried = 0;
    this.ownCaster = -1;
    this.ground = undefined;
    return this;
  }

  moveTo(x: number, y: number, z: number): void {
    const { ray } = this;
    ray.ox = x;
    ray.oy = y;
    ray.oz = z;
  }

  aimAt({ position }: Light): void {
    const { ray } = this, w = position[3];
    ray.dx = position[0] - w * ray.ox;
    ray.dy = position[1] - w * ray.oy;
    ray.dz = position[2] - w * ray.oz;
    ray.tMin = 0;
    ray.tMax = w === 0 ? Infinity : 1;
  }

  /** How far the point may be off through rounding. */
  allowance(): number {
    const { ray } = this;
    return ROUNDING * Math.max(Math.abs(ray.ox), Math.abs(ray.oy), Math.abs(ray.oz));
  }

  overlooks(id: number): boolean {
    if (id === this.ownCaster) return true;
    if (this.ignored === 0) return false;
    const { casters, hierarchy } = this.scene, entity = casters.entities[id];
    return hierarchy.isUnder(entity, this.ignored) ||
      (!casters.receiverOf(id) && hierarchy.isUnder(this.carried, entity));
  }

  /** Whether a caster hides the centre of the light that the ray is aimed at. */
  isHiddenBy(id: number, light: Light): boolean {
    const { ray } = this, { casters } = this.scene, receiver = casters.receiverOf(id);
    if (receiver) return this.isBehind(receiver, light) && !this.overlooks(id);
    // Most casters that get here are missed by far, and most balls are hit beyond doubt.
    const { bounds } = casters, { dx, dy, dz } = ray, radius = bounds[BOUND * id + 3];
    const x = bounds[BOUND * id] - ray.ox, y = bounds[BOUND * id + 1] - ray.oy;
    const z = bounds[BOUND * id + 2] - ray.oz, squared = dx * dx + dy * dy + dz * dz;
    const t = (x * dx + y * dy + z * dz) / squared;
    const miss = (x - t * dx) ** 2 + (y - t * dy) ** 2 + (z - t * dz) ** 2;
    if (miss > radius * radius || this.overlooks(id)) return false;
    const clear = 1.01 * radius * radius - miss, left = ray.tMax - t;
    if (t * t * squared > clear && left * left * squared > clear) {
      if (t < 0 || left < 0) return false;
      if (casters.isBall(id)) return true;
    }
    this.caster.load(casters, id, light);
    return this.isBlockedByLoaded(light) && this.caster.locate(light) !== INSIDE;
  }

  /**
   * Whether `caster` lies on the ray. A crossing counts if both ends of the ray are further from
   * its tangent plane than rounding allows. Unlike a bias along the ray, that holds at any angle.
   */
  isBlockedByLoaded(light: Light): boolean {
    const { caster, ray } = this, { local } = caster, { solid } = caster.shape;
    caster.aim(ray);
    const start = local.tMin, end = ray.tMax - caster.shift;
    // This is `allowance`. After `aim` and `cross` it may not be inlined, and its result is boxed.
    const size = Math.max(Math.abs(ray.ox), Math.abs(ray.oy), Math.abs(ray.oz));
    const nearPoint = Math.max(caster.allowance, ROUNDING * size);
    const nearLight = Math.max(caster.allowance, light.allowance);
    local.anyWillDo = !solid;
    for (;;) {
      // A way that starts and ends inside a solid only leaves it beyond the light.
      local.tMax = solid ? Infinity : end;
      if (!caster.cross()) return false;
      const t = local.tMax, speed = Math.abs(caster.climb), leaving = solid && caster.climb > 0;
      const shortOfLight = leaving || (end - t) * speed > nearLight;
      if (shortOfLight && (t - start) * speed > nearPoint) return true;
      if (solid && !shortOfLight) return false;
      if (!local.anyWillDo) local.tMin = t;
      local.anyWillDo = false;
    }
  }

  /** Whether a receiver lies on the ray. A point or a light in its plane belongs to its front. */
  isBehind(receiver: Receiver, light: Light): boolean {
    const { ray } = this, height = receiver.heightAt(ray), climb = receiver.climbOf(ray);
    const endless = ray.tMax === Infinity, endHeight = endless ? climb : height + climb;
    const nearLight = receiver.allowanceFor(light);
    if (height >= 0 && endHeight > nearLight) return false;
    if (Math.abs(height) <= Math.max(receiver.allowance, this.allowance())) {
      return endHeight <= nearLight && receiver.covers(ray, 0) &&
        !this.isOnFlipSide(receiver, light);
    }
    const crosses = height > 0
      ? endHeight < -nearLight
      : endHeight > (endless ? nearLight : -nearLight);
    if (!crosses || !receiver.covers(ray, Math.min(-height / climb, ray.tMax))) return false;
    // A lamp on the very edge shines down past it.
    return endless || Math.abs(endHeight) > nearLight || !receiver.isEnteredAtEdge(ray);
  }

  /** Two receivers back to back make a wall with two fronts. A point in it takes the lit one. */
  private isOnFlipSide(dark: Receiver, light: Light): boolean {
    if (this.ground) return this.ground !== dark && this.ground.faces(light);
    const { receivers } = this.scene, { ray } = this, { normal } = dark;
    for (let i = 0; i < receivers.length; i++) {
      const other = receivers[i], n = other.normal;
      if (n[0] * normal[0] + n[1] * normal[1] + n[2] * normal[2] > ROUNDING - 1) continue;
      const inPlane = Math.abs(other.heightAt(ray)) <= Math.max(other.allowance, this.allowance());
      if (inPlane && other.faces(light) && other.covers(ray, 0)) return true;
    }
    return false;
  }
}
