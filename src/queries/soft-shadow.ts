import { EntitySet } from "../components/entity-set.ts";
import { DiscFraction } from "../geometry/disc-areas.ts";
import { DiscCover, WORDS } from "../geometry/disc-cover.ts";
import { IdList } from "../id-list.ts";
import { INSIDE } from "../scene/caster.ts";
import { BOUND, NO_CASTER } from "../scene/casters.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";
import type { Source } from "../scene/source.ts";
import { DiscFilter } from "./disc-filter.ts";
import { DiscSampler } from "./disc-sampler.ts";
import { Horizon } from "./horizon.ts";
import { CONE_PLANES, LightCone } from "./light-cone.ts";
import type { Probe } from "./probe.ts";

/** Up to this radius over distance, a ball's outline on the source is a circle to within 0.01. */
const NARROW_SOURCE = 0.2;
/** In radii from its centre. From nearer, a ball fills half of the sky, and that outline is no circle. */
const OFF_BALL = 1.001;

/**
 * Finds the mean transmittance over a light's disc, by 512 samples of it. Levels, `Box`es and whole
 * planes cover their samples at once, face by face. For other shapes, rays are followed one by one.
 */
export class SoftShadow {
  private readonly scene: Scene;
  private readonly probe: Probe;
  private readonly cone = new LightCone();
  private readonly sampler: DiscSampler;
  /** What all that is opaque covers, and what one translucent entity does. */
  private readonly opaque = new DiscCover();
  private readonly tinted = new DiscCover();
  private readonly filter = new DiscFilter();
  // What may reach into the cone: opaque casters that are left to the rays, those that may wall off
  // a part of a lamp's disc from its centre, and translucent entities.
  private readonly sampled = new IdList();
  private readonly walls = new IdList();
  private readonly translucent = new EntitySet();
  /** The whole plane that covered the first piece, if one did. */
  private plane: Receiver | undefined = undefined;
  private readonly near = new IdList();
  private readonly horizon = new Horizon();
  private readonly disc = new DiscFraction();

  constructor(scene: Scene, probe: Probe) {
    this.scene = scene;
    this.probe = probe;
    this.sampler = new DiscSampler(scene, probe, this.cone);
  }

  /** Writes red, green and blue. The probe's ray is aimed at the light. */
  measure(light: Source, out: Float64Array): void {
    const { cone, opaque, sampled, translucent, filter } = this, { ray } = this.probe;
    out[0] = out[1] = out[2] = 1;
    if (!cone.set(ray, light)) return;
    this.findOccluders(light);
    this.coverWalledOff(light);
    if (opaque.isWhole) out[0] = out[1] = out[2] = 0;
    else if (!this.solve(light, out)) {
      for (let i = 0; i < sampled.count && !opaque.isWhole; i++) this.sample(sampled.ids[i], light);
      const open = opaque.openSamples();
      filter.clear();
      for (let i = 0; i < translucent.count && !opaque.isWhole; i++) {
        this.tint(translucent.entities[i], light, open);
      }
      filter.average(open, out);
    }
    cone.aimAtCentre(ray);
  }

  /** Covers what can be covered at once, and lists the rest. It stops when all is covered. */
  private findOccluders(light: Source): void {
    const { scene, probe, cone, opaque, sampled, walls, translucent } = this, { casters } = scene;
    opaque.clear();
    translucent.clear();
    sampled.count = walls.count = 0;
    this.plane = undefined;
    for (let i = 0; i < scene.endlessReceivers.length; i++) {
      this.addReceiver(scene.endlessReceivers[i], light);
    }
    const { ids, count } = scene.tree().collect(cone.planes, CONE_PLANES, this.near, cone.box);
    for (let i = 0; i < count && !opaque.isWhole; i++) {
      const id = ids[i], receiver = casters.receiverOf(id);
      if (receiver) this.addReceiver(receiver, light);
      else if (!this.isOccluder(id, light)) continue;
      else if (casters.isTranslucent(id)) translucent.add(casters.entities[id]);
      else if (!casters.isStructure(id)) sampled.push(id);
      else if (!this.holds(id, light)) {
        const before = opaque.pieceCount, rays = probe.raysOf(id, light);
        const isDone = rays.cover(probe.ray, cone, light, opaque);
        if (!isDone) sampled.push(id);
        // A solid that cuts the disc covers some of it. A sheet may be edge-on to the point.
        const mayCut = !isDone || opaque.pieceCount > before || !rays.shape.solid;
        if (mayCut && cone.touchesDisc(casters.bounds, id)) walls.push(id);
      }
    }
  }

  private isOccluder(id: number, light: Source): boolean {
    const { casters } = this.scene;
    // A level's bounds hold nearly every cone.
    return (casters.isLevel(id) || this.cone.touches(casters.bounds, id)) &&
      this.probe.heeds(id, light);
  }

  /** A solid that holds a light does not exist for it. */
  private holds(id: number, light: Source): boolean {
    return this.probe.raysOf(id, light).locate(light) === INSIDE;
  }

  private addReceiver(receiver: Receiver, light: Source): void {
    const { cone, probe, horizon, opaque } = this, { panel: id, area } = receiver;
    if (horizon.measure(receiver, light, probe.ray, cone).isClear || !probe.heeds(id, light)) {
      return;
    }
    if (area < Infinity && !cone.touches(this.scene.casters.bounds, id)) return;
    if (horizon.mayCutDisc) this.walls.push(id);
    if (!horizon.isStraight) return this.sampled.push(id);
    horizon.cover(receiver, cone, opaque);
    if (opaque.pieceCount === 1) this.plane ??= receiver;
  }

  private coverWalledOff(light: Source): void {
    const { probe, cone, opaque, walls } = this, { casters } = this.scene;
    for (let i = 0; i < walls.count && !opaque.isWhole; i++) {
      const id = walls.ids[i], ray = cone.startAtCentre(probe.ray);
      if (casters.receiverOf(id) || !probe.raysOf(id, light).cover(ray, cone, light, opaque)) {
        this.sampler.dropWalledOff(id, light, opaque.openSamples());
      }
    }
    cone.aimAtCentre(probe.ray);
  }

  private sample(id: number, light: Source): void {
    if (this.scene.casters.receiverOf(id) || !this.holds(id, light)) {
      this.sampler.dropHidden(id, light, this.opaque.openSamples());
    }
  }

  /** Multiplies each open sample that any of a translucent entity's shapes hides, once. */
  private tint(entity: number, light: Source, open: Int32Array): void {
    const { probe, cone, tinted } = this, { casters } = this.scene;
    let shown = NO_CASTER;
    tinted.clear();
    for (let id = casters.firstOf(entity); id !== NO_CASTER; id = casters.nextOf(id)) {
      if (!casters.isTranslucent(id) || !this.isOccluder(id, light)) continue;
      shown = id;
      if (this.holds(id, light)) continue;
      if (probe.raysOf(id, light).cover(cone.aimAtCentre(probe.ray), cone, light, tinted)) continue;
      const missed = tinted.openSamples();
      for (let word = 0; word < WORDS; word++) missed[word] &= open[word];
      this.sampler.dropHidden(id, light, missed);
    }
    this.filter.multiply(open, tinted.openSamples(), casters.transmittances, 3 * shown);
  }

  /** Uses a closed form, if there is one: for no occluder, a lone horizon, or a lone ball. */
  private solve(light: Source, out: Float64Array): boolean {
    const { sampled, opaque, plane, disc } = this, count = sampled.count + opaque.pieceCount;
    if (count > 1 || opaque.isSampled || this.translucent.count > 0) return false;
    if (count === 0) return true;
    const isSolved = plane
      ? this.horizon.measure(plane, light, this.probe.ray, this.cone).solve(disc)
      : sampled.count === 1 && this.solveBall(sampled.ids[0]);
    if (isSolved) out[0] = out[1] = out[2] = 1 - disc.fraction;
    return isSolved;
  }

  private solveBall(id: number): boolean {
    const { casters } = this.scene, { cone, disc } = this, { point, axis, slope } = cone;
    if (!casters.isBall(id) || slope > NARROW_SOURCE) return false;
    const { bounds } = casters, at = BOUND * id, radius = bounds[at + 3];
    const x = bounds[at] - point[0], y = bounds[at + 1] - point[1], z = bounds[at + 2] - point[2];
    const distance = Math.sqrt(x * x + y * y + z * z);
    if (distance < OFF_BALL * radius || (!cone.endless && distance + radius > cone.distance)) {
      return false;
    }
    // On the source's plane, take the circle with the outline's curvature at its nearest point.
    const size = Math.asin(radius / distance);
    const apart = Math.acos(Math.min(1, (x * axis[0] + y * axis[1] + z * axis[2]) / distance));
    disc.radius = Math.tan(size) / slope;
    disc.distance = disc.radius + Math.tan(apart - size) / slope;
    disc.underDisc();
    return true;
  }
}
