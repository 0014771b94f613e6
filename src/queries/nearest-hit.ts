import { ROUNDING } from "../constants.ts";
import { vector } from "../geometry/vector.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";
import type { Probe } from "./probe.ts";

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
  /** Hits that differ by less than this along the ray are in one plane. */
  private tie = 0;

  constructor(scene: Scene, probe: Probe) {
    this.scene = scene;
    this.probe = probe;
  }

  find(): boolean {
    const { casters, endlessReceivers } = this.scene,
      { ray } = this.probe,
      tree = this.scene.tree();
    this.id = -1;
    this.receiver = undefined;
    this.tie = ray.tMin = 0;
    this.distance = ray.tMax = Infinity;
    for (const receiver of endlessReceivers) this.tryReceiver(receiver);
    tree.startWalk();
    for (let id = tree.nextItem(ray); id >= 0; id = tree.nextItem(ray)) {
      const receiver = casters.receiverOf(id);
      if (receiver) this.tryReceiver(receiver);
      else this.tryCaster(id);
    }
    return this.id >= 0;
  }

  private tryCaster(id: number): void {
    const { probe } = this, { ray, caster } = probe, { local } = caster;
    if (probe.overlooks(id)) return;
    caster.load(this.scene.casters, id);
    caster.aim(ray);
    const { solid } = caster.shape, allowance = Math.max(caster.allowance, probe.allowance());
    local.anyWillDo = false;
    local.tMin -= allowance;
    // A surface that the ray starts on only counts if the ray goes into a solid there.
    for (;; local.tMin = local.tMax) {
      local.tMax = ray.tMax - caster.shift;
      if (!caster.cross()) return;
      const depth = (local.tMax + caster.shift) * Math.abs(caster.climb);
      if (depth > allowance || (solid && caster.climb < 0)) break;
    }
    const distance = Math.max(0, local.tMax + caster.shift);
    // What lies flat on a receiver is seen on top of it.
    if (!this.receiver && distance >= this.distance) return;
    this.keep(id, undefined, caster.normal, !solid && caster.climb > 0);
    this.tie = caster.allowance / Math.abs(caster.climb);
    this.distance = distance;
    ray.tMax = distance;
  }

  private tryReceiver(receiver: Receiver): void {
    const { probe } = this, { ray } = probe, id = receiver.panel;
    const height = receiver.heightAt(ray), climb = receiver.climbOf(ray);
    // A ray that starts on a receiver starts on its front.
    const startsOn = Math.abs(height) <= Math.max(receiver.allowance, probe.allowance());
    const distance = startsOn ? 0 : -height / climb;
    if (startsOn ? climb >= 0 : !(distance > 0 && distance < Infinity)) return;
    if (!receiver.covers(ray, distance) || probe.overlooks(id)) return;
    const size = Math.max(
      Math.abs(ray.ox + distance * ray.dx),
      Math.abs(ray.oy + distance * ray.dy),
      Math.abs(ray.oz + distance * ray.dz),
    );
    const tie = Math.max(receiver.allowance, ROUNDING * size) / Math.abs(climb);
    const level = Math.abs(distance - this.distance) <= Math.max(tie, this.tie);
    if (level ? !this.winsTie(receiver, climb < 0) : distance > this.distance) return;
    this.keep(id, receiver, receiver.normal, climb > 0);
    this.tie = tie;
    this.distance = distance;
    ray.tMax = distance + tie;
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
