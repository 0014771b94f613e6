import { vec3 } from "gl-matrix";
import { ROUNDING, SWOLLEN_BOUND } from "../constants.ts";
import { BOX } from "../geometry/box-tree.ts";
import { Ray } from "../geometry/ray.ts";
import { IdList } from "../id-list.ts";
import { INSIDE } from "../scene/caster.ts";
import { BOUND } from "../scene/casters.ts";
import { Mounts } from "../scene/mounts.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";
import type { Source } from "../scene/source.ts";
import { LevelRays } from "./level-rays.ts";
import { PrimitiveRays } from "./primitive-rays.ts";

/** A point that asks for light, and the rules for what stands in its way. */
export class Probe {
  /** From the point. It reaches the light at t = 1; a directional light's has no end. */
  readonly ray: Ray = new Ray();
  readonly mounts: Mounts;
  /** Only this light counts, if not 0. */
  onlyLight = 0;
  /** This entity and its descendants hide nothing, if not 0. */
  ignored = 0;
  /** What carries this entity hides nothing, if not 0. */
  carried = 0;
  /** The shapes and art of these entities hide nothing, though their levels and receivers do. */
  readonly carriers: IdList = new IdList();
  /** A further rule, by which a caster does not hide a source. */
  spares: ((id: number, source: Source) => boolean) | undefined = undefined;
  /** If there are any: only what has one of these groups is in the way. */
  groups: number | undefined = undefined;
  /** The id of a flat caster that the point lies on, which cannot shade itself. */
  ownCaster = -1;
  /** The receiver that the point is known to lie on. */
  ground: Receiver | undefined = undefined;
  private readonly scene: Scene;
  private readonly levels: LevelRays;
  private readonly primitives: PrimitiveRays;
  private readonly box = new Float64Array(BOX);
  private readonly near = new IdList();

  constructor(scene: Scene) {
    this.scene = scene;
    this.mounts = new Mounts(scene);
    this.levels = new LevelRays(this.mounts);
    this.primitives = new PrimitiveRays(this.mounts);
  }

  reset(): this {
    this.onlyLight = this.ignored = this.carried = 0;
    this.carriers.count = 0;
    this.ownCaster = -1;
    this.ground = this.groups = this.spares = undefined;
    return this;
  }

  moveTo(x: number, y: number, z: number): void {
    const { ray } = this;
    ray.ox = x;
    ray.oy = y;
    ray.oz = z;
  }

  aimAt({ position }: Source): void {
    const { ray } = this, w = position[3];
    ray.dx = position[0] - w * ray.ox;
    ray.dy = position[1] - w * ray.oy;
    ray.dz = position[2] - w * ray.oz;
    ray.tMin = 0;
    ray.tMax = w === 0 ? Infinity : 1;
  }

  /** How far the point may be off through rounding. */
  allowance(): number {
    return ROUNDING * this.ray.magnitude();
  }

  /** Whether a caster can be in the way at all: of any ray, or of one to a light. */
  heeds(id: number, light?: Source): boolean {
    const { scene, groups } = this, { casters } = scene;
    return id !== this.ownCaster && (groups === undefined || (casters.groups[id] & groups) !== 0) &&
      (light === undefined || (scene.mayHide(id, light) && !this.spares?.(id, light))) &&
      (this.ignored === 0 || !scene.hierarchy.isUnder(casters.entities[id], this.ignored)) &&
      (this.carried === 0 || !scene.isCarrierOf(id, this.carried)) &&
      (this.carriers.count === 0 || !this.isOfCarrier(id));
  }

  /** A caster that is no receiver, ready for rays. Valid until the next call, or `isHiddenBy`. */
  raysOf(id: number, light?: Source): LevelRays | PrimitiveRays {
    const { casters } = this.scene;
    return (casters.isLevel(id) ? this.levels : this.primitives).hold(casters, id, light);
  }

  /** Whether a caster, opaque or not, lies on the ray, which is aimed at the light. */
  isHiddenBy(id: number, light: Source): boolean {
    const { ray } = this, { casters } = this.scene, receiver = casters.receiverOf(id);
    if (receiver) return this.isBehind(receiver, light) && this.heeds(id, light);
    if (casters.isLevel(id)) {
      // A game with one level has it loaded, and its bounds hold nearly every ray.
      return (this.levels.id === id || this.mayMeetBox(id)) && this.heeds(id, light) &&
        this.levels.hold(casters, id).blocks(ray, light);
    }
    // Most casters that get here are missed by far, and most balls are hit beyond doubt.
    const { bounds } = casters, { dx, dy, dz } = ray, radius = bounds[BOUND * id + 3];
    const x = bounds[BOUND * id] - ray.ox, y = bounds[BOUND * id + 1] - ray.oy;
    const z = bounds[BOUND * id + 2] - ray.oz, squared = dx * dx + dy * dy + dz * dz;
    const t = (x * dx + y * dy + z * dz) / squared, inner = radius * radius;
    const miss = (x - t * dx) ** 2 + (y - t * dy) ** 2 + (z - t * dz) ** 2;
    if (miss > SWOLLEN_BOUND * inner || !this.heeds(id, light)) return false;
    const clear = SWOLLEN_BOUND * inner - miss, left = ray.tMax - t;
    if (t * t * squared > clear && left * left * squared > clear) {
      if (t < 0 || left < 0) return false;
      if (miss <= inner && casters.isBall(id)) return true;
    }
    const caster = this.primitives.hold(casters, id, light);
    return caster.blocks(ray, light) && caster.locate(light) !== INSIDE;
  }

  /** Whether a receiver lies on the ray. A point or a light in its plane belongs to its front. */
  isBehind(receiver: Receiver, light: Source): boolean {
    const { ray } = this, height = receiver.heightAt(ray), climb = receiver.climbOf(ray);
    const endless = ray.tMax === Infinity, endHeight = endless ? climb : height + climb;
    const nearLight = receiver.allowanceFor(light);
    if (height >= 0 && endHeight > nearLight) return false;
    if (Math.abs(height) <= Math.max(receiver.allowance, this.allowance())) {
      // An eye sees the receiver that it stands on.
      return (light.isEye ? endHeight < -nearLight : endHeight <= nearLight) &&
        receiver.covers(ray, 0) &&
        !this.isOnFlipSide(receiver, light);
    }
    const endsInFront = endless ? endHeight > nearLight : endHeight >= -nearLight;
    const crosses = height > 0 ? endHeight < -nearLight : endsInFront;
    if (!crosses || !receiver.covers(ray, Math.min(-height / climb, ray.tMax))) return false;
    // A lamp on the very edge shines down past it.
    return endless || Math.abs(endHeight) > nearLight || !receiver.isEnteredAtEdge(ray);
  }

  /** Whether the box round the ray touches the one round a caster. */
  private mayMeetBox(id: number): boolean {
    const { box } = this, { ox, oy, oz, dx, dy, dz, tMax } = this.ray;
    this.scene.casters.writeBox(id, box, 0);
    // An end is NaN where an endless ray does not move, and then only the start counts.
    const x = ox + tMax * dx, y = oy + tMax * dy, z = oz + tMax * dz;
    return (ox >= box[0] || x >= box[0]) && (ox <= box[3] || x <= box[3]) &&
      (oz >= box[2] || z >= box[2]) && (oz <= box[5] || z <= box[5]) &&
      (oy >= box[1] || y >= box[1]) && (oy <= box[4] || y <= box[4]);
  }

  private isOfCarrier(id: number): boolean {
    const { ids, count } = this.carriers, { casters } = this.scene;
    for (let i = 0; i < count; i++) if (ids[i] === casters.entities[id]) return casters.isBody(id);
    return false;
  }

  /** Two receivers back to back make a wall with two fronts. A point in it takes the lit one. */
  private isOnFlipSide(dark: Receiver, light: Source): boolean {
    if (this.ground) return this.ground !== dark && this.ground.faces(light);
    const { scene, ray, box } = this;
    const found = scene.tree().collectInBox(ray.originAsBox(box), this.near);
    for (const { panel } of scene.endlessReceivers) found.push(panel);
    for (let i = 0; i < found.count; i++) {
      const other = scene.casters.receiverOf(found.ids[i]);
      if (!other || vec3.dot(other.normal, dark.normal) > ROUNDING - 1) continue;
      const inPlane = Math.abs(other.heightAt(ray)) <= Math.max(other.allowance, this.allowance());
      if (inPlane && other.faces(light) && other.covers(ray, 0)) return true;
    }
    return false;
  }
}
