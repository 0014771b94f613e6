import { ANGLE_EPSILON, DOUBLE_EPSILON, ROUNDING, SWOLLEN_BOUND } from "../constants.ts";
import { vector } from "../geometry/vector.ts";
import { areAlike } from "../geometry/wedges.ts";
import { BOUND } from "../scene/casters.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";
import { LevelRays } from "./level-rays.ts";
import type { Probe } from "./probe.ts";
import { RayPoint } from "./ray-point.ts";

/** Faces that a ray meets at slopes up to this far apart can still tie at a seam. */
const WIDEST_TIE = 16;

/** Finds the first surface along the probe's ray, whose direction is of unit length. */
export class NearestHit {
  /** The caster that was hit, or -1. */
  id = -1;
  receiver: Receiver | undefined = undefined;
  distance = 0;
  /** A solid's points outwards. Any other's points back along the ray. */
  readonly normal: Float64Array = vector();
  private readonly scene: Scene;
  private readonly probe: Probe;
  // Of that hit: how far its surface may be off, and how steeply the ray meets it.
  private allowance = 0;
  private speed = 0;
  /** The middles of what was hit, and of what ties with it. */
  private readonly middle = vector();
  private readonly other = vector();
  /** The ray's origin, and a hit on a level. */
  private readonly start: RayPoint;
  private readonly hit: RayPoint;
  private startsOnLevel = false;
  private levelCount = 0;
  /** Up to this distance, the ray has met only seams of the levels. */
  private passed = -1;

  constructor(scene: Scene, probe: Probe) {
    this.scene = scene;
    this.probe = probe;
    this.start = new RayPoint(scene, probe);
    this.hit = new RayPoint(scene, probe);
  }

  /** What is further than `maxDistance` is not met. */
  find(maxDistance = Infinity): boolean {
    const { start } = this;
    start.moveTo(0).mount.clear(start);
    this.startsOnLevel = false;
    this.levelCount = 0;
    this.passed = -1;
    this.search(maxDistance);
    if (this.startsOnLevel) {
      // Other levels may have been tried before that was known.
      const isAlone = this.levelCount === 1, { isOnOpaque, isBuried } = start.mount;
      if (!isAlone) this.search(maxDistance);
      // From inside, a level offers only its own outer faces.
      if (isOnOpaque && !(isAlone && isBuried)) this.passSeams(maxDistance);
    }
    return this.id >= 0 && this.distance <= maxDistance;
  }

  private search(maxDistance: number): void {
    const { scene, probe } = this, { casters, endlessReceivers } = scene, { ray } = probe;
    const tree = scene.tree();
    this.id = -1;
    this.receiver = undefined;
    this.allowance = this.speed = ray.tMin = 0;
    this.distance = Infinity;
    ray.tMax = maxDistance + WIDEST_TIE * ROUNDING * Math.max(1, maxDistance, ray.magnitude());
    for (const receiver of endlessReceivers) this.tryReceiver(receiver);
    tree.startWalk();
    for (let id = tree.nextItem(ray); id >= 0; id = tree.nextItem(ray)) {
      const receiver = casters.receiverOf(id);
      if (receiver) this.tryReceiver(receiver);
      else this.tryCaster(id);
    }
  }

  /**
   * Opaque levels that touch are one solid, so a ray that starts in or on one meets no face between
   * them. The search goes on beyond each such seam, until it meets an outer face or something else.
   */
  private passSeams(maxDistance: number): void {
    const { casters } = this.scene, { normal } = this, { dx, dy, dz } = this.probe.ray;
    const outwards = this.start.mount.isBuried ? 1 : -1;
    const isCrossed = (face: readonly number[]): boolean =>
      outwards * (face[0] * dx + face[1] * dy + face[2] * dz) > ANGLE_EPSILON;
    const isJoined = (id: number): boolean =>
      casters.isLevel(id) && casters.shapes[id]!.solid && !casters.isTranslucent(id);
    while (this.id >= 0 && isJoined(this.id)) {
      const { faces, isOnOpaque, allowance } = this.hit.moveTo(this.distance).findMount();
      const crossed = faces.filter(isCrossed);
      if (!isOnOpaque || crossed.some((face) => areAlike(face, normal))) return;
      // At a seam's edge, it may have met the buried face in place of the outer one.
      if (crossed.length > 0) return normal.set(crossed[0]);
      this.passed = this.distance + allowance;
      this.search(maxDistance);
    }
  }

  private tryCaster(id: number): void {
    const { probe } = this, { ray } = probe;
    const { bounds } = this.scene.casters, from = BOUND * id, radius = bounds[from + 3];
    const x = bounds[from] - ray.ox, y = bounds[from + 1] - ray.oy, z = bounds[from + 2] - ray.oz;
    const along = x * ray.dx + y * ray.dy + z * ray.dz;
    // Most casters of a leaf are missed by far. This is the test of `HardShadow.anyHides`.
    const tangent = (x * x + y * y + z * z) * (1 - DOUBLE_EPSILON) -
      SWOLLEN_BOUND * radius * radius;
    if (tangent > along * along || !probe.heeds(id)) return;
    const caster = probe.raysOf(id);
    if (!(caster instanceof LevelRays ? this.hitsLevel(caster, id) : caster.isHitBy(ray))) return;
    const { distance, climb, normal } = caster, speed = Math.abs(climb);
    const allowance = Math.max(caster.allowance, this.roundingAt(distance));
    const apart = Math.abs(distance - this.distance), near = Math.max(allowance, this.allowance);
    const steeper = Math.max(speed, this.speed), flatter = Math.min(speed, this.speed);
    const facing = !caster.shape.solid && climb > 0 ? -1 : 1;
    let wins = distance < this.distance;
    // What lies flat on a receiver is seen on top of it.
    if (this.receiver) wins ||= apart * steeper <= near;
    else if (apart * Math.max(flatter, steeper / WIDEST_TIE) <= near) {
      // Between two tiles, only a buried face has the other tile in front of it.
      const isBuried = facing * this.heightOf(this.middle, normal) > near;
      const buries = this.heightOf(caster.findMiddle(this.other), this.normal) > near;
      if (isBuried !== buries) wins = buries;
    }
    if (!wins) return;
    this.keep(id, undefined, normal, facing < 0);
    this.reachTo(distance, allowance, speed);
    caster.findMiddle(this.middle);
  }

  private hitsLevel(level: LevelRays, id: number): boolean {
    const { start } = this, { mount } = start, isOpaque = !this.scene.casters.isTranslucent(id);
    const wedges = level.wedgesAt(start), isInside = wedges?.[0].length === 0;
    if (wedges && !this.startsOnLevel) {
      this.startsOnLevel = true;
      if (isInside && isOpaque) mount.bury();
      else start.findMount();
    }
    this.levelCount++;
    return level.isHitBy(this.probe.ray, mount, isOpaque ? mount.isBuried : isInside, this.passed);
  }

  /** Of a point, over a plane through the nearest hit. */
  private heightOf(point: Float64Array, normal: Float64Array): number {
    const { ox, oy, oz, dx, dy, dz } = this.probe.ray, t = this.distance;
    return normal[0] * (point[0] - ox - t * dx) + normal[1] * (point[1] - oy - t * dy) +
      normal[2] * (point[2] - oz - t * dz);
  }

  private tryReceiver(receiver: Receiver): void {
    const { probe } = this, { ray } = probe, id = receiver.panel;
    const height = receiver.heightAt(ray), climb = receiver.climbOf(ray), speed = Math.abs(climb);
    // A ray that starts on a receiver starts on its front.
    const startsOn = Math.abs(height) <= Math.max(receiver.allowance, probe.allowance());
    const distance = startsOn ? 0 : -height / climb;
    if (startsOn ? climb >= 0 : !(distance > 0 && distance < Infinity)) return;
    if (!receiver.covers(ray, distance) || !probe.heeds(id)) return;
    const allowance = Math.max(receiver.allowance, this.roundingAt(distance));
    // By the steeper of the two, since a surface that the ray grazes would tie with anything.
    const isTie = Math.abs(distance - this.distance) * Math.max(speed, this.speed) <=
      Math.max(allowance, this.allowance);
    if (isTie ? !this.winsTie(receiver, climb < 0) : distance > this.distance) return;
    this.keep(id, receiver, receiver.normal, climb > 0);
    this.reachTo(distance, allowance, speed);
  }

  private roundingAt(t: number): number {
    const { ox, oy, oz, dx, dy, dz } = this.probe.ray;
    return ROUNDING * Math.max(Math.abs(ox + t * dx), Math.abs(oy + t * dy), Math.abs(oz + t * dz));
  }

  /** Ends the ray just beyond whatever could still tie with this hit. */
  private reachTo(distance: number, allowance: number, speed: number): void {
    this.distance = distance;
    this.allowance = allowance;
    this.speed = speed;
    this.probe.ray.tMax = distance + WIDEST_TIE * allowance / (speed || 1);
  }

  private winsTie(receiver: Receiver, showsFront: boolean): boolean {
    const other = this.receiver;
    if (!other) return false;
    return showsFront === other.climbOf(this.probe.ray) < 0 ? receiver.liesOver(other) : showsFront;
  }

  private keep(
    id: number,
    receiver: Receiver | undefined,
    normal: Float64Array,
    flip: boolean,
  ): void {
    this.id = id;
    this.receiver = receiver;
    // Adding 0 turns -0 into 0.
    for (let i = 0; i < 3; i++) this.normal[i] = (flip ? -normal[i] : normal[i]) + 0;
  }
}
