import { vec3 } from "gl-matrix";
import { LIFT, ROUNDING } from "../../constants.ts";
import type { IdList } from "../../id-list.ts";
import { buries, Caster } from "../../scene/caster.ts";
import type { Receiver } from "../../scene/receiver.ts";
import type { Source } from "../../scene/source.ts";
import type { Context } from "../context.ts";
import { LEAST_RUN } from "../shaders/occluders.ts";
import { clampBox, createBox, padBox } from "../surfaces/boxes.ts";
import { FaceReader } from "../surfaces/faces.ts";
import type { Ground } from "../surfaces/ground.ts";
import type { Grounds } from "../surfaces/grounds.ts";
import { isFlat } from "../surfaces/shape-records.ts";
import { type FaceShadow, FaceShadows } from "./face-shadows.ts";
import { familyOnGrounds, isListedByFaces, isWall, walksBlocks } from "./families.ts";
import { type Kinship, OccluderLists } from "./lists/occluder-lists.ts";
import { OccluderSearch } from "./occluder-search.ts";
import { LitPieces } from "./polygons/lit-pieces.ts";
import type { PieceBlock } from "./polygons/piece-block.ts";
import { RowStamps } from "./polygons/row-stamps.ts";
import { ALL_LISTS, SHAPE_LISTS, type ShownLight } from "./shown-light.ts";

/** In units of a shader's rounding: how near to a plane a lamp counts as in it. Off a face, it moves twice that. */
const IN_A_PLANE = 4;

/** Works out what hides one light from the points in view, and redoes only the part that has changed. */
export class Shadows {
  private readonly context: Context;
  private readonly grounds: Grounds;
  private readonly showsScenery: boolean;
  private readonly search: OccluderSearch;
  private readonly faceShadows: FaceShadows;
  private readonly lists: OccluderLists;
  private readonly pieces: LitPieces;
  private readonly stamps: RowStamps;
  private readonly faces = new FaceReader();
  private readonly caster = new Caster();
  /** The points in view that the present light reaches. */
  private readonly region = createBox();
  private readonly box = createBox();

  /** With `showsScenery` the view lights walls, and only the side of a surface that shows. */
  constructor(context: Context, grounds: Grounds, showsScenery: boolean, kinship?: Kinship) {
    this.context = context;
    this.grounds = grounds;
    this.showsScenery = showsScenery;
    this.search = new OccluderSearch(context.scene);
    this.faceShadows = new FaceShadows(context, this.search);
    this.lists = new OccluderLists(context, this.faceShadows, kinship);
    this.pieces = new LitPieces(context.screen);
    this.stamps = new RowStamps(context, grounds, showsScenery);
  }

  /**
   * `shown` holds all points in view. With `isStale`, nothing that the light has kept still holds.
   * Returns whether it was stale, or its structure has changed.
   */
  update(light: ShownLight, shown: Float64Array, isStale: boolean): boolean {
    const { scene } = this.context, { region } = this, { source } = light;
    region.set(shown);
    if (source.range < Infinity) clampBox(region, reachOf(source, this.box));
    this.findCasters(light);
    const hasStructureChanged = light.structure.takeChange(scene) || isStale;
    const haveBodiesChanged = light.bodies.takeChange(scene);
    if (!hasStructureChanged && !haveBodiesChanged) return false;
    // Pieces also follow a soft light's penumbras of bodies, and the shadows of translucent ones.
    const hadGlassBodies = light.hasGlassBodies;
    light.hasGlassBodies = this.hasGlass(light.bodies);
    const redoesPieces = hasStructureChanged || source.radius > 0 || hadGlassBodies ||
      light.hasGlassBodies;
    if (redoesPieces) this.findFaces(light);
    if (light.hasLists) this.lists.writeShapesAndGlass(light, region);
    if (redoesPieces) this.cutPieces(light);
    light.rowStamps.clear();
    const needsStamps = familyOnGrounds(light) === "polygons" && light.pieces.some(hasPieces);
    if (needsStamps && !source.isEye) this.stamps.write(light, source);
    return hasStructureChanged;
  }

  private findCasters(light: ShownLight): void {
    const { context } = this, { scene } = context, { source, structure, bodies } = light;
    const { ids, count } = this.search.find(source, this.region);
    structure.clear();
    bodies.clear();
    for (let i = 0; i < count; i++) {
      const id = ids[i];
      if (!scene.mayHide(id, source)) continue;
      const hasFaces = scene.casters.isStructure(id) || isListedByFaces(context, light, id);
      (hasFaces ? structure : bodies).push(id);
    }
  }

  /** Gives the faces of its structure to its lists, if it has any, and to its pieces. */
  private findFaces(light: ShownLight): void {
    const { context, pieces, region, showsScenery } = this, { casters } = context.scene;
    this.place(light);
    light.walksBlocks = this.hasTooManyCells(light);
    context.features.walksBlocks ||= light.walksBlocks;
    light.hasLists ||= familyOnGrounds(light) === "lists";
    pieces.start(light);
    if (light.hasLists) this.lists.startFaces(light, region);
    const { ids, count } = light.structure;
    for (let i = 0; i < count; i++) {
      const id = ids[i];
      if (casters.isTranslucent(id) || !isListedByFaces(context, light, id)) continue;
      const cuts = casters.isStructure(id) && isWall(context, light, id, showsScenery);
      if (!cuts && !light.hasLists) continue;
      this.faceShadows.forEach(light, id, region, (shadow) => {
        if (light.hasLists) this.lists.addOpaqueFace(shadow, id);
        if (cuts) pieces.addWall(shadow);
        if (light.source.radius > 0) pieces.addPenumbra(shadow, ALL_LISTS);
      });
    }
    if (light.position[3] > 0) light.umbras.settle(light.position, context.screen.centre);
    if (light.hasLists && this.lists.finishFaces()) pieces.needEverywhere(ALL_LISTS);
  }

  private hasGlass({ ids, count }: IdList): boolean {
    const { casters } = this.context.scene;
    for (let i = 0; i < count && casters.translucentCount > 0; i++) {
      if (casters.isTranslucent(ids[i])) return true;
    }
    return false;
  }

  private cutPieces(light: ShownLight): void {
    const { context, pieces, region } = this, { casters } = context.scene, { source } = light;
    if (light.walksBlocks) pieces.needEverywhere(SHAPE_LISTS);
    const addPenumbra = (shadow: FaceShadow): void => pieces.addPenumbra(shadow, SHAPE_LISTS);
    for (const set of [light.structure, light.bodies]) {
      const hasPenumbras = set === light.bodies && source.radius > 0;
      for (let i = 0; i < set.count && pieces.cuts(SHAPE_LISTS); i++) {
        const id = set.ids[i];
        if (!hasPenumbras && !casters.isTranslucent(id)) continue;
        const hasFaces = isFlat(casters.shapes[id]!.name) ||
          (isListedByFaces(context, light, id) && !buries(this.caster.hold(casters, id), source));
        if (hasFaces) this.faceShadows.forEach(light, id, region, addPenumbra);
        else pieces.needEverywhere(SHAPE_LISTS);
      }
    }
    for (const ground of this.grounds.all) if (this.lights(light, ground)) pieces.addGround(ground);
  }

  /** Unlike a light, an eye on a receiver sees it. */
  private lights({ source, isBuried }: ShownLight, { plane }: Ground): boolean {
    const height = plane.receiver.heightOf(source), allowance = plane.receiver.allowanceFor(source);
    const isInFront = source.isEye ? height >= -allowance : height > allowance - source.radius;
    return isInFront && !isBuried && (plane.isFront || !this.showsScenery);
  }

  /** A lamp that lies on a face or a receiver counts as a little in front of it. */
  private place(light: ShownLight): void {
    const { scene, screen } = this.context, { source, position, heading } = light;
    const x = source.position[0] + LEAST_RUN, z = source.position[2], run = Math.hypot(x, z);
    position.set(source.position);
    heading[0] = x / run;
    heading[1] = z / run;
    light.allowance = ROUNDING;
    light.isBuried = false;
    if (position[3] === 0) return;

    const rounding = IN_A_PLANE *
      (screen.rounding + ROUNDING * vec3.distance(position, screen.centre));
    const { normals, isBuried, allowance } = scene.mountOf(source),
      { ids, count } = light.structure;
    const lift = (normal: Float64Array | number[], by: number): void =>
      void vec3.scaleAndAdd(position, position, normal, LIFT * by + 2 * rounding);
    for (const normal of normals) lift(normal, allowance);
    for (let i = 0; i < count; i++) {
      const receiver = scene.casters.receiverOf(ids[i]);
      if (receiver && liesOn(source, receiver)) {
        lift(receiver.normal, receiver.allowanceFor(source));
      }
    }
    light.allowance = allowance + rounding;
    light.isBuried = isBuried;
  }

  private hasTooManyCells(light: ShownLight): boolean {
    const { casters } = this.context.scene, { caster, faces, region } = this;
    const { ids, count } = light.structure;
    let cells = 0, cellsShown = 0;
    for (let i = 0; i < count; i++) {
      if (!casters.isLevel(ids[i])) continue;
      caster.load(casters, ids[i]);
      cells += faces.countCells(caster, this.search.partOf(ids[i], light.source, region));
      cellsShown += faces.countCells(caster, region);
    }
    return walksBlocks(light, cells, cellsShown);
  }
}

/** Writes the box round a lamp's range. */
export function reachOf({ position, range }: Source, out: Float64Array): Float64Array {
  for (let i = 0; i < 6; i++) out[i] = position[i % 3];
  return padBox(out, range);
}

function hasPieces(block: PieceBlock): boolean {
  return block.length > 0;
}

function liesOn(source: Source, receiver: Receiver): boolean {
  const { origin, toX, toZ, halfWidth, halfDepth } = receiver,
    allowance = receiver.allowanceFor(source);
  const isWithin = (axis: Float64Array, half: number): boolean =>
    Math.abs(vec3.dot(axis, source.position) - vec3.dot(axis, origin)) <=
      half + allowance * vec3.length(axis);
  return Math.abs(receiver.heightOf(source)) <= allowance && isWithin(toX, halfWidth) &&
    isWithin(toZ, halfDepth);
}
