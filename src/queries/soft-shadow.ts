import { DiscShare, sunflower } from "../geometry/disc-areas.ts";
import { perpendiculars, vector } from "../geometry/vector.ts";
import { IdList } from "../id-list.ts";
import { INSIDE } from "../scene/caster.ts";
import { BOUND } from "../scene/casters.ts";
import type { Light } from "../scene/light.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";
import type { Probe } from "./probe.ts";

/** Points on a source's disc. A straight edge is then measured to about 0.01. */
const SAMPLES = 512;
/** Up to this radius over distance, a ball's outline on the source is a circle to within 0.01. */
const NARROW_SOURCE = 0.2;

/** Finds how much of a light's disc a point sees. */
export class SoftShadow {
  /** The result of `measure`. */
  visible = 0;
  private readonly scene: Scene;
  private readonly probe: Probe;
  // The cone from the point to the disc: its unit axis, two directions across it, and its shape.
  private readonly axis = vector();
  private readonly right = vector();
  private readonly up = vector();
  private distance = 0;
  private slope = 0;
  // Along a receiver's normal: the height of the disc's centre, and how far the disc reaches from it.
  private height = 0;
  private rise = 0;
  private readonly planes = new Float64Array(4 * 5);
  private readonly disc = new DiscShare();
  private readonly occluders = new IdList();
  private pattern: Float64Array | undefined;
  /** The samples that no caster has hidden yet. */
  private readonly open = new Uint16Array(SAMPLES);

  constructor(scene: Scene, probe: Probe) {
    this.scene = scene;
    this.probe = probe;
  }

  /** The probe's ray is aimed at the light, and is left aimed elsewhere. */
  measure(light: Light): void {
    const { dx, dy, dz } = this.probe.ray, { axis } = this;
    const distance = this.distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
    this.visible = 1;
    if (distance === 0) return;
    axis[0] = dx / distance, axis[1] = dy / distance, axis[2] = dz / distance;
    perpendiculars(axis, this.right, this.up);
    this.slope = light.radius / distance;
    const count = this.findOccluders(light);
    if (count > 1 || (count === 1 && !this.solve(this.occluders.ids[0], light))) {
      this.sample(count, light);
    }
  }

  /** Lists the casters that may reach into the cone. */
  private findOccluders(light: Light): number {
    const { scene, probe, planes, axis, right, up, slope } = this, { casters } = scene;
    const { ox, oy, oz, tMax } = probe.ray;
    for (let side = 0; side < 5; side++) {
      const across = side < 2 ? right : up, sign = side & 1 ? 1 : -1, at = 4 * side;
      for (let i = 0; i < 3; i++) {
        planes[at + i] = side < 4 ? slope * axis[i] + sign * across[i] : -axis[i];
      }
      planes[at + 3] = (side < 4 ? 0 : this.distance * tMax) -
        (planes[at] * ox + planes[at + 1] * oy + planes[at + 2] * oz);
    }
    const found = scene.tree().collect(planes, 5, this.occluders);
    for (const { panel } of scene.endlessReceivers) found.push(panel);
    let count = 0;
    for (let i = 0; i < found.count; i++) {
      const id = found.ids[i], receiver = casters.receiverOf(id);
      if (receiver?.area !== Infinity && !this.touchesCone(id)) continue;
      if (receiver && this.isAllInFrontOf(receiver, light)) continue;
      if (!probe.overlooks(id)) found.ids[count++] = id;
    }
    return count;
  }

  private touchesCone(id: number): boolean {
    const { bounds } = this.scene.casters, { ray } = this.probe, { axis, slope } = this;
    const x = bounds[BOUND * id] - ray.ox, y = bounds[BOUND * id + 1] - ray.oy;
    const z = bounds[BOUND * id + 2] - ray.oz, radius = bounds[BOUND * id + 3];
    const along = x * axis[0] + y * axis[1] + z * axis[2];
    const across = Math.sqrt(
      (x - along * axis[0]) ** 2 + (y - along * axis[1]) ** 2 + (z - along * axis[2]) ** 2,
    );
    return along > -radius && across - slope * along < radius * Math.sqrt(1 + slope * slope);
  }

  private isAllInFrontOf(receiver: Receiver, light: Light): boolean {
    this.measureAgainst(receiver, light);
    return this.height > this.rise + receiver.allowanceFor(light) && this.isInFrontOf(receiver);
  }

  private isInFrontOf(receiver: Receiver): boolean {
    const { probe } = this;
    return receiver.isBelow(probe.ray) ||
      receiver.heightAt(probe.ray) >= -Math.max(receiver.allowance, probe.allowance());
  }

  private measureAgainst({ normal, origin }: Receiver, { position, radius }: Light): void {
    let height = 0, cos = 0;
    for (let i = 0; i < 3; i++) {
      height += normal[i] * (position[i] - position[3] * origin[i]);
      cos += normal[i] * this.axis[i];
    }
    this.height = height;
    this.rise = radius * Math.sqrt(Math.max(0, 1 - cos * cos));
  }

  /** Uses a closed form for a lone occluder, if it has one: a horizon, or a ball. */
  private solve(id: number, light: Light): boolean {
    const { casters } = this.scene, { ray } = this.probe, { axis, slope, disc } = this;
    const plane = casters.receiverOf(id);
    if (plane?.area === Infinity) {
      this.measureAgainst(plane, light);
      if (Math.min(plane.halfWidth, plane.halfDepth) < Infinity || this.rise === 0) return false;
      if (!this.isInFrontOf(plane)) return false;
      disc.distance = this.height / this.rise;
      disc.beforeLine();
      this.visible = disc.share;
      return true;
    }
    if (!casters.isBall(id) || slope > NARROW_SOURCE) return false;
    const { bounds } = casters, radius = bounds[BOUND * id + 3];
    const x = bounds[BOUND * id] - ray.ox, y = bounds[BOUND * id + 1] - ray.oy;
    const z = bounds[BOUND * id + 2] - ray.oz, distance = Math.sqrt(x * x + y * y + z * z);
    if (distance < 1.001 * radius || distance + radius > this.distance * ray.tMax) return false;
    // On the source's plane, take the circle with the outline's curvature at its nearest point.
    const size = Math.asin(radius / distance);
    const apart = Math.acos(Math.min(1, (x * axis[0] + y * axis[1] + z * axis[2]) / distance));
    disc.radius = Math.tan(size) / slope;
    disc.distance = disc.radius + Math.tan(apart - size) / slope;
    disc.underDisc();
    this.visible = 1 - disc.share;
    return true;
  }

  /** Tests each sample against the occluders, so that what two of them hide counts once. */
  private sample(count: number, light: Light): void {
    const { probe, open, right, up } = this,
      { ids } = this.occluders,
      { ray, caster } = probe,
      { dx, dy, dz } = ray;
    const { casters } = this.scene, pattern = this.pattern ??= sunflower(SAMPLES);
    let openCount = SAMPLES;
    for (let i = 0; i < SAMPLES; i++) open[i] = i;
    for (let k = 0; k < count && openCount > 0; k++) {
      const receiver = casters.receiverOf(ids[k]);
      if (!receiver) {
        caster.load(casters, ids[k], light);
        if (caster.locate(light) === INSIDE) continue;
      }
      let stillOpen = 0;
      for (let i = 0; i < openCount; i++) {
        const a = light.radius * pattern[2 * open[i]], b = light.radius * pattern[2 * open[i] + 1];
        ray.dx = dx + a * right[0] + b * up[0];
        ray.dy = dy + a * right[1] + b * up[1];
        ray.dz = dz + a * right[2] + b * up[2];
        const hidden = receiver ? probe.isBehind(receiver, light) : probe.isBlockedByLoaded(light);
        if (!hidden) open[stillOpen++] = open[i];
      }
      openCount = stillOpen;
    }
    this.visible = openCount / SAMPLES;
  }
}
