import { buries, Caster, INSIDE, isEdgeOnTo } from "../../../scene/caster.ts";
import type { Context } from "../../context.ts";
import { NO_KIN } from "../../shaders/surface.ts";
import { createBox } from "../../surfaces/boxes.ts";
import { isFlat, ShapeRecords } from "../../surfaces/shape-records.ts";
import type { FaceShadow, FaceShadows } from "../face-shadows.ts";
import { isListedByFaces } from "../families.ts";
import type { ShownLight } from "../shown-light.ts";
import { LightSpace } from "./light-space.ts";
import type { OccluderBlock } from "./occluder-block.ts";
import { OccluderGrid } from "./occluder-grid.ts";

/** Says which surfaces a caster does not shade. */
export interface Kinship {
  /** Rises when any caster's answer may have changed, though the caster has not. */
  readonly version: number;
  /** Writes a range of numbers, which overlaps those surfaces' own. */
  kinOf(caster: number, out: Int32Array): void;
}

const NO_OCCLUDER = -1;

/** Writes a light's three grids of occluders, for the points of a region. */
export class OccluderLists {
  private readonly context: Context;
  private readonly faceShadows: FaceShadows;
  private readonly kinship: Kinship | undefined;
  private readonly space: LightSpace;
  private readonly shapeRecords: ShapeRecords;
  private readonly grid = new OccluderGrid();
  private readonly caster = new Caster();
  private readonly kin = new Int32Array(2).fill(NO_KIN);
  private readonly corners = new Float64Array(12);
  private readonly box = createBox();
  private light!: ShownLight;
  private region!: Float64Array;
  private isWalledOff = false;

  constructor(context: Context, faceShadows: FaceShadows, kinship: Kinship | undefined) {
    this.context = context;
    this.faceShadows = faceShadows;
    this.kinship = kinship;
    this.shapeRecords = new ShapeRecords(context);
    this.space = new LightSpace(context.screen);
  }

  /** The opaque faces follow, and then `finishFaces`. */
  startFaces(light: ShownLight, region: Float64Array): void {
    this.start(light, region, light.faces);
    this.isWalledOff = false;
  }

  /** Structure that reaches into a lamp's disc also walls off the part that is in its hard shadow. */
  addOpaqueFace(shadow: FaceShadow, id: number): void {
    const { grid, kin } = this, { position, faces, source: { radius } } = this.light;
    this.kinship?.kinOf(id, kin);
    const address = this.addFace(faces, shadow);
    if (address !== NO_OCCLUDER) grid.add(address, kin);
    const isNear = position[3] > 0 && shadow.height > 0 && shadow.height < radius;
    if (
      !isNear || !this.context.scene.casters.isStructure(id) || !shadow.isUnder(position, radius)
    ) return;
    this.isWalledOff = this.space.boundEverywhere();
    grid.add(this.addSoftFace(faces, shadow), kin);
    faces.softFace.wallsOff(true);
  }

  /** Returns whether a part of the disc is walled off, which dims every point. */
  finishFaces(): boolean {
    this.grid.finish();
    return this.isWalledOff;
  }

  /** Writes the opaque shapes, and all that is translucent. */
  writeShapesAndGlass(light: ShownLight, region: Float64Array): void {
    const { context, grid } = this, { casters } = context.scene, glass: number[] = [];
    this.start(light, region, light.shapes);
    for (const { ids, count } of [light.structure, light.bodies]) {
      for (let i = 0; i < count; i++) {
        const id = ids[i];
        if (casters.isTranslucent(id)) glass.push(id);
        else if (!isListedByFaces(context, light, id)) {
          const address = this.addShape(light.shapes, id);
          if (address !== NO_OCCLUDER) grid.add(address, this.kin);
        }
      }
    }
    grid.finish();
    grid.start(light.glass, this.space);
    for (const id of glass.sort((a, b) => casters.entities[a] - casters.entities[b])) {
      this.addGlass(id);
    }
    grid.finish(true);
  }

  private start(light: ShownLight, region: Float64Array, out: OccluderBlock): void {
    this.light = light;
    this.region = region;
    this.space.set(light, region);
    this.grid.start(out, this.space);
  }

  private addGlass(id: number): void {
    const { context, light, caster } = this, { casters } = context.scene, out = light.glass;
    const list = (address: number, isFace: boolean): void => {
      if (address === NO_OCCLUDER) return;
      const { transmittances: passes } = casters;
      this.grid.add(out.glass.add(), this.kin);
      out.glass.passes(passes[3 * id], passes[3 * id + 1], passes[3 * id + 2])
        .entity(casters.entities[id]).address(address).isFace(isFace);
    };
    const listFace = (shadow: FaceShadow): void => list(this.addFace(out, shadow), true);
    this.kinship?.kinOf(id, this.kin);
    caster.load(casters, id);
    if (buries(caster, light.source)) list(this.addShadowEverywhere(out), true);
    else if (!isListedByFaces(context, light, id)) list(this.addShape(out, id), false);
    else this.faceShadows.forEach(light, id, this.region, listFace);
  }

  /** A face that has no edges, and whose plane holds every point. */
  private addShadowEverywhere({ hardFace, softFace }: OccluderBlock): number {
    const isSoft = this.light.source.radius > 0, address = (isSoft ? softFace : hardFace).add();
    this.space.boundEverywhere();
    if (isSoft) softFace.missingEdges(0b1111);
    return address;
  }

  /** Adds a face's record and bounds its shadow. Returns its address, or `NO_OCCLUDER`. */
  private addFace(out: OccluderBlock, shadow: FaceShadow): number {
    const { space } = this, { face } = shadow;
    const falls = face.isEndless
      ? space.boundEverywhere()
      : space.bound(face.corners, 2 * shadow.swell);
    if (!falls) return NO_OCCLUDER;
    return this.light.source.radius > 0
      ? this.addSoftFace(out, shadow)
      : this.addHardFace(out, shadow);
  }

  /** One that is edge-on hides nothing, but pixels that it cuts through still have to go by their centres. */
  private addHardFace({ hardFace }: OccluderBlock, shadow: FaceShadow): number {
    const { planes: p } = shadow, address = hardFace.add();
    hardFace.behind(p[0], p[1], p[2], p[3]).edgesW(-1, -1, -1, -1);
    if (shadow.isEdgeOn) return address;
    shadow.findEdgePlanes(this.light.position, this.context.screen.centre, 0);
    hardFace.edgesX(p[4], p[8], p[12], p[16]).edgesY(p[5], p[9], p[13], p[17])
      .edgesZ(p[6], p[10], p[14], p[18]).edgesW(p[7], p[11], p[15], p[19]);
    return address;
  }

  private addSoftFace({ softFace }: OccluderBlock, { face, planes: p, swell }: FaceShadow): number {
    const { corners: c } = this,
      { centre } = this.context.screen,
      { edges, missingEdges } = face;
    // Each corner moves out along both its edges.
    for (let at = 0; at < 12; at++) {
      c[at] = face.corners[at] - centre[at % 3] + swell * (edges[(at + 9) % 12] - edges[at]);
    }
    const address = softFace.add();
    softFace.behind(p[0], p[1], p[2], p[3]).missingEdges(missingEdges);
    softFace.cornersX(c[0], c[3], c[6], c[9]).cornersY(c[1], c[4], c[7], c[10]);
    softFace.cornersZ(c[2], c[5], c[8], c[11]);
    return address;
  }

  /** The same as `addFace`, for a shape. It also sets its kin. */
  private addShape(out: OccluderBlock, id: number): number {
    const { context, caster } = this, { casters } = context.scene, { source } = this.light;
    const isSheet = isFlat(casters.shapes[id]!.name);
    if (isSheet) caster.loadPose(casters, id, source);
    else caster.load(casters, id, source);
    if (!isSheet && caster.locate(source) === INSIDE) return NO_OCCLUDER;
    if (isSheet && source.radius === 0 && isEdgeOnTo(caster, source)) return NO_OCCLUDER;
    if (!isSheet) casters.writeBox(id, this.box, 0);
    const corners = isSheet ? this.cornersOfSheet(caster.pose) : this.cornersOfTop(this.box);
    if (!this.space.bound(corners, 4 * caster.greatestAllowance)) return NO_OCCLUDER;
    this.kinship?.kinOf(id, this.kin);
    return this.shapeRecords.add(out.shape, id, caster, source.radius > 0);
  }

  private cornersOfSheet(pose: Float64Array): Float64Array {
    const { corners } = this;
    for (let i = 0; i < 3; i++) {
      corners[i] = pose[9 + i] - pose[i] - pose[6 + i];
      corners[3 + i] = pose[9 + i] + pose[i] - pose[6 + i];
      corners[6 + i] = pose[9 + i] + pose[i] + pose[6 + i];
      corners[9 + i] = pose[9 + i] - pose[i] + pose[6 + i];
    }
    return corners;
  }

  private cornersOfTop(box: Float64Array): Float64Array {
    const { corners } = this;
    for (let corner = 0; corner < 4; corner++) {
      corners[3 * corner] = box[corner + 1 & 2 ? 3 : 0];
      corners[3 * corner + 1] = box[4];
      corners[3 * corner + 2] = box[corner & 2 ? 5 : 2];
    }
    return corners;
  }
}
