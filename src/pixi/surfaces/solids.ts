import { vec3 } from "gl-matrix";
import * as PIXI from "pixi.js";
import { ROUNDING } from "../../constants.ts";
import { magnitude, vector } from "../../geometry/vector.ts";
import { IdList } from "../../id-list.ts";
import { MATERIAL } from "../../render/materials.ts";
import { Caster } from "../../scene/caster.ts";
import type { Shape } from "../../shapes/shape.ts";
import type { Context } from "../context.ts";
import type { Image } from "../gpu/device.ts";
import type { Pass } from "../gpu/pass.ts";
import type { Quads } from "../gpu/quads.ts";
import { Rectangle, TILE } from "../rectangle.ts";
import type { Shading } from "../shaders/add-light.ts";
import { findFaces, findShapes } from "../shaders/find-surfaces.ts";
import { Faces } from "./faces.ts";
import { facingOf } from "./facing.ts";
import { Footprint } from "./footprint.ts";
import { clampBox, emptyBox, includeBox, includePoint, NO_KIN, NO_TILE } from "./region.ts";
import { ShapeBounds } from "./shape-bounds.ts";
import { addShapeTexels } from "./shape-texels.ts";
import type { ShownReceiver } from "./shown-receiver.ts";
import { TileRegions } from "./tile-regions.ts";

/** What sets one view's solids apart. */
export interface SolidsKind {
  shading: Shading;
  shows(caster: number): boolean;
  hasMaterials: boolean;
  /** Is told of each solid level in view, with the address of its tops' record. */
  noteLevel?(caster: Caster, inView: Float64Array, tops: number): void;
}

/** Finds the caster that each pixel shows, and writes it to the image `standing`. */
export class Solids {
  readonly regions: TileRegions;
  readonly image: Image;
  readonly faceQuads: Quads;
  private readonly context: Context;
  private readonly kind: SolidsKind;
  private readonly facePass: Pass;
  private readonly shapePasses = new Map<string, Pass>();
  private readonly depthRange = new Float32Array(4);
  private readonly found = new IdList();
  private readonly caster = new Caster();
  private readonly faces = new Faces();
  private readonly outline = new ShapeBounds();
  private readonly footprint: Footprint;
  private readonly box = new Float64Array(6);
  private readonly part = new Float64Array(6);
  private readonly middle = vector();
  private readonly tiles = new Rectangle();
  private readonly tile = new Rectangle();

  constructor(context: Context, kind: SolidsKind) {
    const { device } = context;
    this.context = context;
    this.kind = kind;
    this.regions = new TileRegions(kind.shading);
    this.footprint = new Footprint(context.screen);
    this.image = device.createImage("standing", "rgba32float", true);
    device.uniforms.uDepth = this.depthRange;
    this.facePass = device.createPass(findFaces);
    this.faceQuads = this.facePass.quads;
  }

  /** A shape that cannot shade itself is its own kin. */
  readonly kinOf = (id: number, out: Int32Array): void => {
    const shape = this.context.scene.casters.shapes[id]!;
    out[0] =
      out[1] =
        (shape.convex || shape.hinged) && !this.goesByFaces(shape) && this.kind.shows(id)
          ? id
          : NO_KIN;
  };

  find(): void {
    const { scene, screen } = this.context, { casters } = scene, { box, footprint } = this;
    const { ids, count } = scene.findCasters(screen.planes, 4, this.found);
    this.regions.clear(screen.tiles);
    for (let i = 0; i < count; i++) {
      const id = ids[i];
      if (casters.receiverOf(id) || !this.kind.shows(id)) continue;
      casters.writeBox(id, box, 0);
      screen.boundBox(footprint.pixels, box);
      if (!footprint.pixels.snapInto(screen.whole)) continue;
      this.caster.load(casters, id);
      if (this.goesByFaces(this.caster.shape)) this.addFaces(id);
      else this.addShape(id);
    }
  }

  /** Adds the receivers that may hide solids, or the art that is drawn into the same image. */
  hideBehind(receivers: readonly ShownReceiver[], art?: TileRegions): void {
    const { box, middle, regions, depthRange } = this, { screen } = this.context;
    box.set(regions.box);
    if (art && !art.isEmpty) includeBox(box, art.box);
    if (box[0] > box[3]) return;
    for (let i = 0; i < 3; i++) middle[i] = (box[i] + box[3 + i]) / 2 - screen.centre[i];
    const span = screen.isParallel
      ? screen.rounding / ROUNDING
      : vec3.length(middle) + box[4] - box[1];
    depthRange[0] = screen.isParallel ? -vec3.dot(middle, screen.lens.eye) : 0;
    depthRange[1] = 1 / span;
    for (const shown of receivers) {
      const { normal, offset, isFront, receiver } = shown;
      let lowest = (isFront ? 1 : -1) * (vec3.dot(normal, middle) + offset);
      for (let i = 0; i < 3; i++) lowest -= Math.abs(normal[i]) * (box[3 + i] - box[i]) / 2;
      // What lies flat on a receiver is seen on top of it.
      const setBack = receiver.allowance + 4 * ROUNDING * span;
      if (lowest < -4 * setBack) this.addRows(shown, 0, setBack, art);
    }
  }

  /** A `round` has its own `uJitter`. */
  draw(round = 0): void {
    this.context.device.drawTo(this.image, PIXI.CLEAR.ALL);
    this.facePass.draw(0, round);
    for (const pass of this.shapePasses.values()) pass.draw(0, round);
  }

  /** Only faces have `edges`. A box's ray test costs the CPU less, where each sample has its own round. */
  private goesByFaces({ level, name }: Shape): boolean {
    return level !== undefined || (name === "box" && !this.kind.hasMaterials);
  }

  private addRecord(id: number, kin: number, allowance: number): number {
    const { records, scene } = this.context, address = records.length;
    records.push(kin, kin, allowance, 0);
    if (this.kind.hasMaterials) {
      const at = records.extend(Math.ceil(MATERIAL / 4));
      scene.readMaterial(records.data, at, scene.casters.entities[id]);
    }
    return address;
  }

  private addShape(id: number): void {
    const { caster, tiles, context } = this, { name, solid, convex, hinged } = caster.shape;
    const { pixels } = this.footprint, kin = convex || hinged ? id : NO_KIN - 1;
    if (!caster.asset) this.outline.tighten(pixels, caster, context.screen);
    if (!pixels.snapInto(context.screen.whole)) return;
    let pass = this.shapePasses.get(name);
    if (!pass) this.shapePasses.set(name, pass = context.device.createPass(findShapes(name)));
    const table = pass.quads.open();
    table.push(pixels.left, pixels.top, pixels.right, pixels.bottom);
    addShapeTexels(table, caster, context);
    table.push(this.addRecord(id, kin, caster.allowance), +solid, 0, 0);
    tiles.setTilesOf(pixels);
    this.regions.add(tiles, this.box, kin, kin);
  }

  private addFaces(id: number): void {
    const { caster, faces, footprint, box } = this, { screen } = this.context;
    const allowance = ROUNDING * magnitude(screen.centre);
    const sides = this.addRecord(id, NO_KIN - 1, allowance);
    const tops = this.addRecord(id, NO_KIN - 1, allowance);
    if (caster.shape.level) this.cutToView(box);
    if (caster.shape.level && caster.shape.solid) this.kind.noteLevel?.(caster, box, tops);
    for (faces.start(caster, box); faces.next();) {
      const { corners, normal } = faces;
      if (Faces.distance(normal, corners[0], screen.lens.eye) < 0) {
        if (caster.shape.solid) continue;
        faces.flip();
      }
      emptyBox(footprint.box);
      for (let i = 0; i < faces.count; i++) {
        includePoint(footprint.box, corners[i][0], corners[i][1], corners[i][2]);
      }
      screen.boundBox(footprint.pixels, footprint.box);
      if (!footprint.pixels.snapInto(screen.whole) || !footprint.setPlane(normal, corners[0])) {
        continue;
      }
      for (let edge = 0; edge < faces.count; edge++) {
        faces.readEdge(edge);
        footprint.addSide(faces.inward, corners[edge], 0);
      }
      this.addRows(footprint, faces.rise > 0 ? tops : sides, 0);
    }
  }

  /** Shrinks a box to where the rays at the screen's corners pass its top and its bottom. */
  private cutToView(box: Float64Array): void {
    const { corner, perX, perY, whole, isParallel, lens: { eye } } = this.context.screen;
    const { part, middle: v } = this;
    emptyBox(part);
    for (let i = 0; i < 8; i++) {
      vec3.scaleAndAdd(v, corner, perX, i & 1 ? whole.right : 0);
      vec3.scaleAndAdd(v, v, perY, i & 2 ? whole.bottom : 0);
      const start = isParallel ? v : eye, heading = isParallel ? eye : v, y = box[i & 4 ? 4 : 1];
      if (!isParallel && !(heading[1] < 0)) return;
      const along = (y - start[1]) / heading[1], t = isParallel ? along : Math.max(0, along);
      includePoint(part, start[0] + t * heading[0], y, start[2] + t * heading[2]);
    }
    clampBox(box, part);
  }

  /** Adds a quad for each row of tiles. An `owner` of 0 only hides, and so needs only tiles in use. */
  private addRows(face: Footprint, owner: number, setBack: number, art?: TileRegions): void {
    const { tiles, tile, part, regions } = this, { pixels, normal } = face;
    const table = this.facePass.quads.open();
    tiles.setTilesOf(pixels);
    for (let row = tiles.top; row < tiles.bottom; row++) {
      for (let end = tiles.left; end < tiles.right; end++) {
        const first = end;
        for (; end < tiles.right && face.classify(end, row, end + 1, row + 1) !== NO_TILE; end++) {
          if (owner === 0) {
            if (regions.has(end, row) || art?.has(end, row)) continue;
            break;
          }
          tile.set(end, row, end + 1, row + 1);
          face.bound(part, face.box, tile);
          regions.add(tile, part, NO_KIN - 1, NO_KIN - 1, facingOf(normal));
        }
        tile.set(TILE * first, TILE * row, TILE * end, TILE * (row + 1));
        if (!tile.snapInto(pixels)) continue;
        const at = table.extend(4);
        tile.write(table.data, at);
        face.writeLines(table.data, at + 4, tile.left, tile.top);
        table.push(normal[0], normal[1], normal[2], face.offset);
        table.push(owner, setBack, 0, 0);
      }
    }
  }
}
