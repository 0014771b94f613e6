import { ROUNDING } from "../constants.ts";
import { BOX } from "../geometry/box-tree.ts";
import { INSIDE } from "../scene/caster.ts";
import { NO_CASTER } from "../scene/casters.ts";
import type { Light } from "../scene/light.ts";
import type { Scene } from "../scene/scene.ts";
import { Beam } from "./beam.ts";
import { type Face, FaceReader, type FaceVisitor } from "./faces.ts";
import { Glass } from "./glass.ts";
import { ALL_SAMPLES, type Area, type Lattice, SAMPLES } from "./lattice.ts";
import { LightPoints } from "./light-points.ts";
import type { Patch } from "./patch.ts";
import { heightOver, SampleMasks, ShadowStamp } from "./shadow-stamp.ts";

/**
 * Finds the floor samples that a light reaches past structure. The answer is that of a ray from each
 * sample, but it stamps each face's shadow, which costs by the rows of samples that this covers.
 */
export class FloorShadows implements FaceVisitor {
  private readonly scene: Scene;
  private readonly lattice: Lattice;
  private readonly reader: FaceReader;
  private readonly beam: Beam;
  private readonly source = new LightPoints();
  private readonly stamp = new ShadowStamp();
  private readonly opaque = new SampleMasks();
  private readonly glass = new Glass();
  private readonly bounds = new Float64Array(BOX);
  private readonly moved = new Float64Array(4);
  // For `visit`: where it stamps, and from which point. With none, from each point of a soft lamp.
  private target = this.opaque;
  private samples = 0;
  private point: Float64Array | undefined = undefined;
  private lightAllowance = 0;
  /** The samples whose points of the light give none. */
  private blocked = 0;

  /** Under a low sun, the nearest walls mostly hide all that the far ones would. */
  private readonly isAllDark = (): boolean => this.opaque.holdsAll(this.samples);

  constructor(scene: Scene, lattice: Lattice) {
    this.scene = scene;
    this.lattice = lattice;
    this.reader = new FaceReader(scene, lattice, this);
    this.beam = new Beam(scene, lattice);
  }

  /** Writes the patch's shadows `within` the light's range. `seen` has each probe's samples. */
  cast(patch: Patch, light: Light, within: Area, seen: Uint16Array): void {
    const { source, opaque, glass } = this, { area, lit } = patch;
    const hasGlass = this.scene.casters.translucentCount > 0;
    source.set(light, this.lattice);
    opaque.reset(area, within);
    const { masks } = opaque, { count } = area;
    for (let i = 0; i < count; i++) masks[i] = ~seen[i];
    if (hasGlass) glass.reset(area, within);
    this.lightAllowance = light.allowance / this.lattice.step;
    this.blocked = within.count > 0 ? source.sunken : ALL_SAMPLES;
    if (this.blocked !== ALL_SAMPLES) {
      if (light.radius > 0 && light.position[3] === 0) {
        // A wide sun's rays come from all over the sky, so each has a beam of its own.
        source.points.forEach((point, k) => this.castBeam(patch, light, point, 1 << k));
      } else this.castBeam(patch, light, source.centre, ALL_SAMPLES);
    }
    const { blocked } = this;
    for (let i = 0; i < count; i++) lit[i] = ~(masks[i] | blocked);
    patch.weight = source.weight;
    patch.tints = hasGlass ? glass.findTints(lit) : undefined;
  }

  visit(face: Face): void {
    const { point, source } = this;
    if (point) return this.stampFace(face, point, this.samples);
    if (this.target === this.opaque) this.wallOffPoints(face);
    for (let k = 0; k < SAMPLES; k++) this.stampFace(face, source.points[k], 1 << k);
  }

  private castBeam(patch: Patch, light: Light, point: Float64Array, samples: number): void {
    const { beam } = this, { casters } = this.scene;
    this.point = light.radius > 0 && point[3] === 1 ? undefined : point;
    this.samples = samples;
    beam.set(this.opaque.within, point, light.radius);
    const { ids, count } = beam.findCasters();
    for (let i = 0; i < count; i++) {
      const id = ids[i];
      if (!casters.isStructure(id)) continue;
      if (!casters.isTranslucent(id)) this.stampCaster(id, light, this.opaque);
      else this.stampGlass(id, light, ids, i);
    }
    beam.addTo(patch.lowBeam);
    beam.addTo(patch.highBeam);
  }

  /** An entity counts once, so all its shapes are stamped with the first of them in the list. */
  private stampGlass(id: number, light: Light, list: Uint32Array, index: number): void {
    const { casters } = this.scene, first = casters.firstOf(casters.entities[id]);
    const isGlass = (other: number): boolean =>
      casters.isStructure(other) && casters.isTranslucent(other);
    for (let other = first; other !== NO_CASTER; other = casters.nextOf(other)) {
      if (other !== id && isGlass(other) && list.lastIndexOf(other, index) >= 0) return;
    }
    for (let other = first; other !== NO_CASTER; other = casters.nextOf(other)) {
      if (isGlass(other)) this.stampCaster(other, light, this.glass.shadow);
    }
    this.glass.tint(casters.transmittances, 3 * id);
  }

  private stampCaster(id: number, light: Light, target: SampleMasks): void {
    const { scene, reader, beam, bounds } = this, { casters } = scene;
    if (!scene.mayHide(id, light)) return;
    this.target = target;
    reader.load(id, beam.foot);
    if (casters.isLevel(id)) {
      // `stampFace` would pass them over. A sun's direction is the same in the world.
      const { point } = this;
      if (point && target === this.opaque) {
        reader.skipFacing(point[3] === 0 ? point : light.position);
      }
      casters.writeBox(id, bounds, 0);
      beam.readLevel(reader, bounds, this.isAllDark);
    } else if (casters.receiverOf(id) || reader.caster.locate(light) !== INSIDE) {
      reader.read(beam.foot);
    }
  }

  /** A part of a soft lamp that a face walls off from its centre gives no light. */
  private wallOffPoints(face: Face): void {
    const { stamp, source } = this, { centre, points } = source;
    const height = heightOver(face, centre);
    if (Math.abs(height) > source.radius || face.highest <= face.allowance) return;
    const isOn = Math.abs(height) <= this.allowanceOf(face, centre);
    if (isOn && !face.isOfSolid && !face.isReceiver) return;
    stamp.set(face, isOn ? this.moveInFront(face, centre) : centre);
    for (let k = 0; k < SAMPLES; k++) if (stamp.holds(points[k])) this.blocked |= 1 << k;
  }

  private stampFace(face: Face, point: Float64Array, samples: number): void {
    const { stamp, target } = this, height = heightOver(face, point);
    const isEdgeOn = Math.abs(height) <= this.allowanceOf(face, point);
    if (face.highest <= face.allowance) {
      // A light in a receiver's plane does not light it.
      if (!(face.isReceiver && isEdgeOn && face.lowest >= -face.allowance)) return;
      stamp.setFootprint(face);
    } else if (isEdgeOn) {
      if (!face.isReceiver) return;
      stamp.set(face, this.moveInFront(face, point));
    } else {
      // No probe sees a sample in an opaque solid. The light leaves that solid to reach any other.
      if (face.isOfSolid && target === this.opaque && height > 0) return;
      stamp.set(face, point);
    }
    stamp.stamp(samples, target);
  }

  private allowanceOf(face: Face, point: Float64Array): number {
    return point[3] === 0 ? +ROUNDING : Math.max(face.allowance, this.lightAllowance);
  }

  /** A light on a face belongs to its front. */
  private moveInFront(face: Face, point: Float64Array): Float64Array {
    const { moved } = this, distance = 2 * this.allowanceOf(face, point);
    moved[0] = point[0] + distance * face.nx;
    moved[1] = point[1] + distance * face.ny;
    moved[2] = point[2] + distance * face.nz;
    moved[3] = point[3];
    return moved;
  }
}
