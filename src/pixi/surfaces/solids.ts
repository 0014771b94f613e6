import { vec3 } from "gl-matrix";
import { ROUNDING } from "../../constants.ts";
import { magnitude, vector } from "../../geometry/vector.ts";
import { IdList } from "../../id-list.ts";
import { AMBIENT, DIFFUSE, MATERIAL, SHININESS, SPECULAR } from "../../render/materials.ts";
import { Caster } from "../../scene/caster.ts";
import type { Receiver } from "../../scene/receiver.ts";
import { Span } from "../../shapes/shape.ts";
import type { Context } from "../context.ts";
import { Block } from "../gpu/block.ts";
import type { Draw } from "../gpu/draw.ts";
import type { RecordWriter } from "../gpu/record.ts";
import type { Table } from "../gpu/table.ts";
import type { Target } from "../gpu/target.ts";
import { MadeFrom } from "../made-from.ts";
import { Rectangle } from "../rectangle.ts";
import {
  faceDrawing,
  type GBufferStyle,
  OWNER,
  RECEIVER_BACK,
  RECEIVER_FRONT,
  SHAPE_QUAD,
  shapeDrawing,
  SIDE,
  TOP,
  WALKED_BLOCKS,
} from "../shaders/g-buffer.ts";
import { SHAPE, testOf } from "../shaders/shapes.ts";
import { createBox, isEmptyBox, leastAlong } from "./boxes.ts";
import { CasterSet } from "./caster-set.ts";
import { FaceQuads } from "./face-quads.ts";
import { FaceReader } from "./faces.ts";
import type { Grounds } from "./grounds.ts";
import { cutToView, tighten } from "./on-screen.ts";
import { isCoarseMesh, ShapeRecords } from "./shape-records.ts";
import { ShownReceiver } from "./shown-receiver.ts";
import { Tiles } from "./tiles.ts";

/** With more cells than this in view, rays walk through `Blocks`, and the CPU lists no faces. */
const MOST_CELLS_SHOWN = 2 ** 16;
/** How large a mesh's triangles have to be on screen to be drawn as faces. */
const PIXELS_TO_SHOW_FACES = 16;

/** Finds the caster that each pixel shows, for the G-buffer. */
export class Solids {
  /** Rises when any of this changes. */
  version = 0;
  readonly gBuffer: Target;
  /** They fill the G-buffer: one for faces, and one for each kind of shape that has been seen. */
  readonly draws: Draw[];
  readonly tiles: Tiles = new Tiles();
  /** The levels in view that are drawn face by face. */
  readonly levels: IdList = new IdList();
  private readonly context: Context;
  private readonly style: GBufferStyle;
  private readonly shows: (caster: number) => boolean;
  private readonly owners: Table;
  private readonly owner: RecordWriter<typeof OWNER>;
  private readonly shape: RecordWriter<typeof SHAPE>;
  private readonly shapeRecords: ShapeRecords;
  private readonly shapeQuads = new Map<string, RecordWriter<typeof SHAPE_QUAD>>();
  private readonly faceBlock = new Block();
  private readonly receiverBlock = new Block();
  private readonly faceQuads: FaceQuads;
  private readonly receiverQuads: FaceQuads;
  private readonly depthRange: Float32Array;
  private readonly hasGBuffer: Float32Array;
  private readonly shown = new CasterSet();
  private readonly found = new IdList();
  private readonly caster = new Caster();
  private readonly faces = new FaceReader();
  private readonly span = new Span();
  private readonly box = createBox();
  private readonly pixels = new Rectangle();
  private readonly area = new Rectangle();
  private readonly material = new Float32Array(MATERIAL);
  private readonly madeFrom = new MadeFrom();
  private readonly foundFrom = new MadeFrom();
  private readonly receiversMadeFrom = new MadeFrom();

  /** `suffix` ends the names of its target, table and uniforms. A receiver that it `shows` is one more solid. */
  constructor(
    context: Context,
    style: GBufferStyle,
    shows: (caster: number) => boolean,
    suffix = "",
  ) {
    const { device, screen } = context;
    this.context = context;
    this.style = style;
    this.shows = shows;
    this.gBuffer = device.createTarget(`gBuffer${suffix}`, "rgba32float");
    this.owners = device.createTable("solids in view", `owners${suffix}`);
    this.owner = OWNER.writer(this.owners);
    this.shape = SHAPE.writer(this.owners);
    this.shapeRecords = new ShapeRecords(context);
    this.depthRange = device.createUniform(`uDepthRange${suffix}`);
    this.hasGBuffer = device.createUniform(`uHasGBuffer${suffix}`);
    this.draws = [device.createDraw(faceDrawing(style))];
    this.faceQuads = new FaceQuads(screen, this.faceBlock);
    this.receiverQuads = new FaceQuads(screen, this.receiverBlock);
  }

  update(): void {
    const { scene, screen, epoch } = this.context, { shown, box } = this;
    const isStale = this.madeFrom.takeChange(epoch, scene.paintedAt);
    if (!this.foundFrom.takeChange(scene.castersChangedAt) && !isStale) return;
    const { ids, count } = scene.findCasters(screen.planes, 4, this.found);
    shown.clear();
    for (let i = 0; i < count; i++) if (this.shows(ids[i])) shown.push(ids[i]);
    for (const { panel } of scene.endlessReceivers) if (this.shows(panel)) shown.push(panel);
    if (!shown.takeChange(scene) && !isStale) return;

    this.clear();
    const walksBlocks =
      this.countCells(shown, (limits) => cutToView(limits, screen)) > MOST_CELLS_SHOWN;
    for (let i = 0; i < shown.count; i++) {
      const id = shown.ids[i], receiver = scene.casters.receiverOf(id);
      if (receiver) {
        this.addReceiver(receiver);
        continue;
      }
      this.caster.load(scene.casters, id);
      scene.casters.writeBox(id, box, 0);
      if (this.caster.shape.isLevel) cutToView(box, screen);
      if (this.goesByFaces(id, walksBlocks)) this.addFaces(id);
      else this.addShape(id);
    }
  }

  /** Adds the receivers that may hide something in `region`, a box whose `version` is given. */
  hideBehind(grounds: Grounds, region: Float64Array, version: number): void {
    const { receiverBlock, draws, receiversMadeFrom } = this, isEmpty = isEmptyBox(region);
    if (!receiversMadeFrom.takeChange(this.version, grounds.version, version, +isEmpty)) return;
    receiverBlock.clear();
    const span = this.setDepthRange();
    for (const shown of isEmpty ? [] : grounds.receivers) {
      const { normal: n, receiver } = shown, sign = shown.isFront ? 1 : -1;
      const lowest = leastAlong(region, 0, sign * n[0], sign * n[1], sign * n[2]) -
        sign * vec3.dot(n, receiver.origin);
      // What lies flat on a receiver is seen on top of it.
      const setBack = receiver.allowance + 4 * ROUNDING * span;
      if (lowest < -4 * setBack) this.receiverQuads.addReceiver(shown, setBack, this.tiles);
    }
    draws[0].quads.restart().append(this.faceBlock);
    draws[0].quads.append(receiverBlock);
    this.hasGBuffer[0] = +draws.some((draw) => !draw.isEmpty);
  }

  /** Makes the draws for all that the scene could show. */
  prepareForScene(shows: (caster: number) => boolean = this.shows): void {
    const { casters } = this.context.scene, all = casters.listAll();
    const walksBlocks = this.countCells(all, (limits) => limits) > MOST_CELLS_SHOWN;
    for (const id of all.ids.subarray(0, all.count)) {
      const { name } = casters.shapes[id]!;
      const needsRays = name === "triangleMesh" || !this.alwaysGoesByFaces(id, walksBlocks);
      if (shows(id) && needsRays && !casters.receiverOf(id)) this.quadsFor(name);
    }
  }

  /** Only faces mark their edges. A box's ray test costs the CPU less, where none are marked. */
  private alwaysGoesByFaces(id: number, walksBlocks: boolean): boolean {
    const { isLevel, name } = this.context.scene.casters.shapes[id]!;
    return name === "blocks" ? !walksBlocks : isLevel || (name === "box" && this.style.marksEdges);
  }

  private goesByFaces(id: number, walksBlocks: boolean): boolean {
    return this.alwaysGoesByFaces(id, walksBlocks) ||
      isCoarseMesh(this.context, id, PIXELS_TO_SHOW_FACES);
  }

  private countCells({ ids, count }: IdList, cut: (box: Float64Array) => Float64Array): number {
    const { casters } = this.context.scene, { caster, box } = this;
    let cells = 0;
    for (let i = 0; i < count; i++) {
      if (!casters.isLevel(ids[i])) continue;
      caster.load(casters, ids[i]);
      casters.writeBox(ids[i], box, 0);
      cells += this.faces.countCells(caster, cut(box));
    }
    return cells;
  }

  private clear(): void {
    this.version++;
    this.tiles.clear(this.context.screen.tiles);
    this.levels.clear();
    this.faceBlock.clear();
    for (let i = 1; i < this.draws.length; i++) this.draws[i].quads.clear();
    // The address 0 stands for nothing.
    this.owners.clear();
    this.owner.add();
  }

  /** The depth buffer is finest round the solids. Returns the length that it tells apart well. */
  private setDepthRange(): number {
    const { screen } = this.context, { box } = this.tiles, middle = vector();
    const hasSolids = !isEmptyBox(box);
    for (let i = 0; i < 3 && hasSolids; i++) {
      middle[i] = (box[i] + box[3 + i]) / 2 - screen.centre[i];
    }
    const inPerspective = hasSolids
      ? vec3.length(middle) + box[4] - box[1]
      : magnitude(screen.centre);
    const span = screen.isParallel ? screen.rounding / ROUNDING : inPerspective || 1;
    this.depthRange[0] = screen.isParallel ? -vec3.dot(middle, screen.lens.eye) : 0;
    this.depthRange[1] = 1 / span;
    return span;
  }

  private addOwner(id: number, allowance: number): number {
    const { scene } = this.context, { owner, material: m } = this, address = owner.add();
    scene.readMaterial(m, 0, scene.casters.entities[id]);
    owner.caster(-1).allowance(allowance).colour(m[0], m[1], m[2]).ambient(m[AMBIENT])
      .diffuse(m[DIFFUSE]).specular(m[SPECULAR]).shininess(m[SHININESS])
      .alpha(scene.casters.alphas[id]).isTranslucent(scene.casters.isTranslucent(id));
    return address;
  }

  private addFaces(id: number): void {
    const { caster, owner } = this, { screen } = this.context, { solid, isLevel } = caster.shape;
    const allowance = ROUNDING * magnitude(screen.centre), sides = this.addOwner(id, allowance);
    owner.isClosedFace(solid);
    const tops = this.addOwner(id, allowance);
    owner.isClosedFace(solid).part(solid && isLevel ? TOP : SIDE);
    if (isLevel) this.levels.push(id);
    const isOpaque = !this.context.scene.casters.isTranslucent(id);
    this.faces.forEach(caster, this.box, (face) => {
      if (face.heightOf(screen.lens.eye) < 0) {
        if (solid) return;
        face.flip();
      }
      this.faceQuads.addFace(face, face.rise > 0 ? tops : sides, this.tiles, isOpaque);
    });
  }

  private addReceiver(receiver: Receiver): void {
    const { screen } = this.context, shown = new ShownReceiver(screen);
    if (!shown.show(receiver, screen)) return;
    const address = this.addOwner(receiver.panel, receiver.allowance);
    this.owner.isClosedFace(true).part(shown.isFront ? RECEIVER_FRONT : RECEIVER_BACK);
    this.faceQuads.addFootprint(shown, receiver.normal, address, this.tiles);
  }

  private addShape(id: number): void {
    const { caster, context, pixels, owner } = this, { screen } = context;
    const { name, solid, convex, hinged, isLevel } = caster.shape;
    screen.boundBox(pixels, this.box);
    if (!pixels.snapInto(screen.whole)) return;
    tighten(pixels, caster, screen, this.span);
    pixels.pad(0.5);
    if (!pixels.snapInto(screen.whole)) return;
    const quad = this.quadsFor(name), address = this.addOwner(id, caster.allowance);
    // Light from behind is filtered on its way through a translucent solid.
    const shadesItself = context.scene.casters.isTranslucent(id) || !(convex || hinged);
    owner.caster(shadesItself ? -1 : id).isClosedFace(isLevel).part(isLevel ? WALKED_BLOCKS : SIDE);
    quad.add();
    quad.rectangle(pixels.left, pixels.top, pixels.right, pixels.bottom).owner(address)
      .shape(this.shapeRecords.add(this.shape, id, caster, false)).isSolid(solid);
    this.area.setTilesOf(pixels);
    this.tiles.add(this.area, pixels, this.box);
  }

  private quadsFor(shape: string): RecordWriter<typeof SHAPE_QUAD> {
    const name = testOf(shape);
    let quads = this.shapeQuads.get(name);
    if (quads) return quads;
    const draw = this.context.device.createDraw(shapeDrawing(name, this.style));
    this.draws.push(draw);
    this.shapeQuads.set(name, quads = SHAPE_QUAD.writer(draw.quads));
    return quads;
  }
}
