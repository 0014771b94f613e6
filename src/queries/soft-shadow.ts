import { ROUNDING } from "../constants.ts";
import { DiscShare, sunflower } from "../geometry/disc-areas.ts";
import { perpendiculars, vector } from "../geometry/vector.ts";
import { IdList } from "../id-list.ts";
import { INSIDE } from "../scene/caster.ts";
import { BOUND } from "../scene/casters.ts";
import type { Source } from "../scene/source.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";
import { box } from "../shapes/box.ts";
import type { Probe } from "./probe.ts";

/** Points on a source's disc. A straight edge is then measured to about 0.01. */
const SAMPLES = 512;
/** Up to this radius over distance, a ball's outline on the source is a circle to within 0.01. */
const NARROW_SOURCE = 0.2;

// What a caster does to the cone from a point to the disc. The last may also cut the disc itself.
const ALL_CLEAR = 0;
const ALL_HIDDEN = 1;
const IN_PART = 2;
const CUTS_SOURCE = 3;

/** Finds how much of a light's disc a point sees. */
export class SoftShadow {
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
  private readonly walls = new IdList();
  private pattern: Float64Array | undefined;
  /** The samples that no caster has hidden yet. */
  private readonly open = new Uint16Array(SAMPLES);

  constructor(scene: Scene, probe: Probe) {
    this.scene = scene;
    this.probe = probe;
  }

  /** The probe's ray is aimed at the light, and is left aimed elsewhere. */
  measure(light: Source, out: { visible: number }): void {
    const { dx, dy, dz } = this.probe.ray, { axis, occluders, walls } = this;
    const distance = this.distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
    out.visible = 1;
    if (distance === 0) return;
    axis[0] = dx / distance;
    axis[1] = dy / distance;
    axis[2] = dz / distance;
    perpendiculars(axis, this.right, this.up);
    this.slope = light.radius / distance;
    if (!this.findOccluders(light)) out.visible = 0;
    else if (occluders.count > 0) {
      const isLone = occluders.count === 1 && walls.count === 0;
      if (isLone && this.solve(occluders.ids[0], light, out)) return;
      out.visible = this.countOpenSamples(light) / SAMPLES;
    }
  }

  /**
   * Lists the casters that may reach into the cone, and those of them that may wall off a part of a
   * lamp's disc from its centre. False if one is known to hide it all.
   */
  private findOccluders(light: Source): boolean {
    const { scene, probe, planes, axis, right, up, slope } = this;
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
    let count = this.walls.count = 0;
    for (let i = 0; i < found.count; i++) {
      const id = found.ids[i], effect = this.effectOf(id, light);
      if (effect === ALL_HIDDEN) return false;
      if (effect !== ALL_CLEAR) found.ids[count++] = id;
      if (effect === CUTS_SOURCE && tMax === 1) this.walls.push(id);
    }
    found.count = count;
    return true;
  }

  private effectOf(id: number, light: Source): number {
    const { probe } = this, { casters } = this.scene, receiver = casters.receiverOf(id);
    if (!(receiver && receiver.area === Infinity) && !this.touchesCone(id)) return ALL_CLEAR;
    if ((receiver && this.isAllInFrontOf(receiver, light)) || !probe.heeds(id, light)) {
      return ALL_CLEAR;
    }
    if (receiver) return this.isCutBy(receiver, light) ? CUTS_SOURCE : IN_PART;
    const shape = casters.shapes[id]!;
    if (!shape.isLevel) {
      return shape === box && this.mayTouchDisc(id, light) ? CUTS_SOURCE : IN_PART;
    }
    // A level's bounds hold every cone, yet most cones are far from its edges.
    const caster = probe.caster.hold(casters, id);
    if (!caster.meetsBeam(probe.ray, light, 1)) return ALL_CLEAR;
    return caster.meetsBeam(probe.ray, light, -1) ? ALL_HIDDEN : CUTS_SOURCE;
  }

  private mayTouchDisc(id: number, { position, radius }: Source): boolean {
    const { bounds } = this.scene.casters, at = BOUND * id;
    return (bounds[at] - position[0]) ** 2 + (bounds[at + 1] - position[1]) ** 2 +
        (bounds[at + 2] - position[2]) ** 2 < (bounds[at + 3] + radius) ** 2;
  }

  /** A whole plane that both ends are in front of hides from the point all that it walls off. */
  private isCutBy(receiver: Receiver, light: Source): boolean {
    this.measureAgainst(receiver, light);
    const near = receiver.allowanceFor(light);
    return Math.abs(this.height) < this.rise + near &&
      !(isPlane(receiver) && this.height >= -near && this.isInFrontOf(receiver));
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

  private isAllInFrontOf(receiver: Receiver, light: Source): boolean {
    this.measureAgainst(receiver, light);
    return this.height > this.rise + receiver.allowanceFor(light) && this.isInFrontOf(receiver);
  }

  private isInFrontOf(receiver: Receiver): boolean {
    const { probe } = this;
    return receiver.heightAt(probe.ray) >= -Math.max(receiver.allowance, probe.allowance());
  }

  private measureAgainst({ normal, origin }: Receiver, { position, radius }: Source): void {
    let height = 0, cos = 0;
    for (let i = 0; i < 3; i++) {
      height += normal[i] * (position[i] - position[3] * origin[i]);
      cos += normal[i] * this.axis[i];
    }
    this.height = height;
    this.rise = radius * Math.sqrt(Math.max(0, 1 - cos * cos));
  }

  /** Uses a closed form for a lone occluder, if it has one: a horizon, or a ball. */
  private solve(id: number, light: Source, out: { visible: number }): boolean {
    const { casters } = this.scene, { ray } = this.probe, { axis, slope, disc } = this;
    const plane = casters.receiverOf(id);
    if (plane && plane.area === Infinity) {
      this.measureAgainst(plane, light);
      if (!isPlane(plane) || this.rise === 0 || !this.isInFrontOf(plane)) return false;
      disc.distance = this.height / this.rise;
      disc.beforeLine();
      out.visible = disc.share;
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
    out.visible = 1 - disc.share;
    return true;
  }

  /** Tests each sample against all in its way, so that what two of them hide counts once. */
  private countOpenSamples(light: Source): number {
    const { probe, open, right, up, axis, occluders, walls } = this, { ray, caster } = probe;
    const { ox, oy, oz, dx, dy, dz } = ray, { casters } = this.scene, { radius } = light;
    const pattern = this.pattern ??= sunflower(SAMPLES);
    let openCount = SAMPLES;
    for (let i = 0; i < SAMPLES; i++) open[i] = i;
    for (let k = 0; k < occluders.count + walls.count && openCount > 0; k++) {
      const isWall = k >= occluders.count;
      const id = isWall ? walls.ids[k - occluders.count] : occluders.ids[k];
      const receiver = casters.receiverOf(id);
      if (!receiver && caster.hold(casters, id, light).locate(light) === INSIDE) continue;
      // A disc that lies flat on a wall is lifted off it, towards the point.
      const own = receiver ? receiver.allowance : caster.allowance;
      const lift = 4 * (Math.max(own, light.allowance) + ROUNDING * radius);
      let stillOpen = 0;
      for (let i = 0; i < openCount; i++) {
        const a = radius * pattern[2 * open[i]], b = radius * pattern[2 * open[i] + 1];
        const x = a * right[0] + b * up[0], y = a * right[1] + b * up[1];
        const z = a * right[2] + b * up[2];
        // From the point to the sample, or from the sample to the centre.
        ray.dx = isWall ? lift * axis[0] - x : dx + x;
        ray.dy = isWall ? lift * axis[1] - y : dy + y;
        ray.dz = isWall ? lift * axis[2] - z : dz + z;
        if (isWall) {
          ray.ox = ox + dx - ray.dx;
          ray.oy = oy + dy - ray.dy;
          ray.oz = oz + dz - ray.dz;
        }
        const hidden = receiver ? probe.isBehind(receiver, light) : caster.blocks(ray, light);
        if (!hidden) open[stillOpen++] = open[i];
      }
      openCount = stillOpen;
    }
    ray.ox = ox;
    ray.oy = oy;
    ray.oz = oz;
    return openCount;
  }
}

function isPlane({ halfWidth, halfDepth }: Receiver): boolean {
  return halfWidth === Infinity && halfDepth === Infinity;
}
