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
import { Rectangle, TILE } from "../rectangle.ts";
import type { Shading } from "../shaders/add-light.ts";
import { findFaces, findShapes } from "../shaders/find-surfaces.ts";
import { Faces } from "./faces.ts";
import { facingOf } from "./facing.ts";
import { Footprint } from "./footprint.ts";
import { clampBox, emptyBox, includeBox, includePoint, NO_KIN, NO_TILE } from "./region.ts";
import { MeshDetail, TO_SHOW } from "./mesh-detail.ts";
import { ShapeBounds } from "./shape-bounds.ts";
import { addShapeTexels } from "./shape-texels.ts";
import type { ShownReceiver } from "./shown-receiver.ts";
import { TileRegions } from "./tile-regions.ts";

// The groups, by the tag that their records carry.
const SHAPE = 0;
const TOP = 1;
const SIDE = 2;

/** What sets one view's solids apart. */
export interface SolidsKind {
  shading: Shading;
  shows(caster: number): boolean;
  /** As in `SceneView`: records have materials, and each of a pixel's samples has a round. */
  isShaded: boolean;
  /** Is told of each solid level in view, with the address of its tops' record. */
  noteLevel?(caster: Caster, inView: Float64Array, tops: number): void;
}

/** Finds the caster that each pixel shows, and writes it to the image `standing`. */
export class Solids {
  /** Shapes, tops and other faces lie far apart in one tile, so each have regions of their own. */
  readonly groups: TileRegions[];
  readonly all: TileRegions;
  readonly image: Image;
  private readonly context: Context;
  private readonly kind: SolidsKind;
  private readonly facePass: Pass;
  private readonly shapePasses = new Map<string, Pass>();
  private readonly depthRange = new Float32Array(4);
  private readonly found = new IdList();
  private readonly caster = new Caster();
  private readonly faces = new Faces();
  private readonly outline: ShapeBounds;
  private readonly meshes: MeshDetail;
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
    this.groups = [SHAPE, TOP, SIDE].map((tag) => new TileRegions(kind.shading, tag));
    this.all = new TileRegions(kind.shading);
    this.outline = new ShapeBounds(context.screen);
    this.meshes = new MeshDetail(context.screen);
    this.footprint = new Footprint(context.screen);
    this.image = device.createExactImage("standing");
    device.uniforms.uDepth = this.depthRange;
    this.facePass = device.createPass(findFaces(kind.isShaded));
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
    this.all.clear(screen.tiles);
    for (const group of this.groups) group.clear(screen.tiles);
    for (let i = 0; i < count; i++) {
      const id = ids[i];
      if (casters.receiverOf(id) || !this.kind.shows(id)) continue;
      casters.writeBox(id, box, 0);
      screen.boundBox(footprint.pixels, box);
      if (!footprint.pixels.snapInto(screen.whole)) continue;
      this.caster.load(casters, id);
      if (this.goesByFaces(this.caster.shape) || this.meshes.isCoarse(this.caster, TO_SHOW)) {
        this.addFaces(id);
      } else this.addShape(id);
    }
  }

  /** Adds the receivers that may hide solids, or the art that is drawn into the same image. */
  hideBehind(receivers: readonly ShownReceiver[], art?: TileRegions): void {
    const { box, middle, depthRange } = this, { screen } = this.context;
    box.set(this.all.box);
    if (art && !art.isEmpty) includeBox(box, art.box);
    if (box[0] > box[3]) return;
    for (let i = 0; i < 3; i++) middle[i] = (box[i] + box[3 + i]) / 2 - screen.centre[i];
    const span = screen.isParallel
      ? screen.rounding / ROUNDING
      : vec3.length(middle) + box[4] - box[1];
    depthRange[0] = screen.isParallel ? -vec3.dot(middle, screen.lens.eye) : 0;
    depthRange[1] = 1 / span;
    for (const shown of receivers) {
      const { normal, isFront, receiver } = shown, sign = isFront ? 1 : -1;
      let lowest = -sign * vec3.dot(normal, receiver.origin);
      for (let i = 0; i < 3; i++) {
        lowest += sign * normal[i] * box[sign * normal[i] > 0 ? i : 3 + i];
      }
      // What lies flat on a receiver is seen on top of it.
      const setBack = receiver.allowance + 4 * ROUNDING * span;
      if (lowest < -4 * setBack) this.addHider(shown, setBack, art);
    }
  }

  /** A `round` has its own `uJitter`. */
  draw(round = 0): void {
    this.context.device.drawTo(this.image, PIXI.CLEAR.ALL);
    this.facePass.draw(0, round);
    for (const pass of this.shapePasses.values()) pass.draw(0, round);
  }

  /** Only faces mark their edges. A box's ray test costs the CPU less, where each sample has its own round. */
  private goesByFaces({ isLevel: level, name }: Shape): boolean {
    return level || (name === "box" && !this.kind.isShaded);
  }

  private addRecord(id: number, kin: number, allowance: number, tag: number): number {
    const { records, scene } = this.context, address = records.length;
    records.push(kin, kin, allowance, tag);
    if (this.kind.isShaded) {
      const at = records.extend(Math.ceil(MATERIAL / 4));
      scene.readMaterial(records.data, at, scene.casters.entities[id]);
      records.data[at + MATERIAL] = tag;
    }
    return address;
  }

  private addShape(id: number): void {
    const { caster, context, outline, tile } = this, { name, solid, convex, hinged } = caster.shape;
    const { pixels } = this.footprint, kin = convex || hinged ? id : NO_KIN - 1;
    outline.tighten(pixels, caster);
    if (!pixels.snapInto(context.screen.whole)) return;
    let pass = this.shapePasses.get(name);
    if (!pass) {
      this.shapePasses.set(
        name,
        pass = context.device.createPass(findShapes(name, this.kind.isShaded)),
      );
    }
    const table = pass.quads.open(), address = this.addRecord(id, kin, caster.allowance, SHAPE);
    for (let top = pixels.top; top < pixels.bottom; top = tile.bottom) {
      tile.set(
        pixels.left,
        top,
        pixels.right,
        outline.hasCorners ? top - top % TILE + TILE : pixels.bottom,
      );
      if (outline.hasCorners) outline.narrow(tile);
      if (!tile.snapInto(pixels)) continue;
      table.push(tile.left, tile.top, tile.right, tile.bottom);
      addShapeTexels(table, caster, context);
      table.push(address, +solid, 0, 0);
      this.groups[SHAPE].add(tile, this.box, kin, kin);
      this.all.add(tile, this.box, kin, kin);
    }
  }

  private addFaces(id: number): void {
    const { caster, faces, footprint, box } = this, { screen } = this.context;
    const allowance = ROUNDING * magnitude(screen.centre);
    const sides = this.addRecord(id, NO_KIN - 1, allowance, SIDE);
    const tops = this.addRecord(id, NO_KIN - 1, allowance, TOP);
    if (caster.shape.isLevel) this.cutToView(box);
    if (caster.shape.isLevel && caster.shape.solid) this.kind.noteLevel?.(caster, box, tops);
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
      if (faces.rise > 0) this.addFace(tops, this.groups[TOP]);
      else this.addFace(sides, this.groups[SIDE]);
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

  /** Adds a quad for each row of the tiles that `footprint` touches. */
  private addFace(owner: number, group: TileRegions): void {
    const { footprint: face, tiles, tile, part } = this, facing = facingOf(face.normal);
    tiles.setTilesOf(face.pixels);
    for (let row = tiles.top; row < tiles.bottom; row++) {
      for (let end = tiles.left; end < tiles.right; end++) {
        const first = end;
        for (; end < tiles.right && face.classify(end, row, end + 1, row + 1) !== NO_TILE; end++) {
          tile.set(end, row, end + 1, row + 1);
          face.bound(part, face.box, tile);
          this.cutPixels(face, end, end + 1, row);
          group.add(tile, part, NO_KIN - 1, NO_KIN - 1, facing);
          this.all.add(tile, part, NO_KIN - 1, NO_KIN - 1);
        }
        if (this.cutPixels(face, first, end, row)) this.addQuad(face, owner, 0);
      }
    }
  }

  /** Adds a receiver in those tiles in which something may lie behind it. */
  private addHider(shown: ShownReceiver, setBack: number, art: TileRegions | undefined): void {
    const { tiles, middle: towards } = this;
    vec3.scale(towards, shown.normal, shown.isFront ? 1 : -1);
    const level = vec3.dot(towards, shown.receiver.origin) - 4 * setBack;
    tiles.setTilesOf(shown.pixels);
    for (let row = tiles.top; row < tiles.bottom; row++) {
      for (let end = tiles.left; end < tiles.right; end++) {
        const first = end;
        for (; end < tiles.right; end++) {
          const lowest = Math.min(
            art?.lowestAlong(towards, end, row) ?? Infinity,
            this.all.lowestAlong(towards, end, row),
          );
          if (lowest >= level) break;
        }
        if (this.cutPixels(shown, first, end, row)) this.addQuad(shown, 0, setBack);
      }
    }
  }

  /** Sets `tile` to a face's pixels in a run of tiles. False if there are none. */
  private cutPixels(face: Footprint, first: number, end: number, row: number): boolean {
    this.tile.set(TILE * first, TILE * row, TILE * end, TILE * (row + 1));
    return this.tile.snapInto(face.pixels);
  }

  private addQuad(face: Footprint, owner: number, setBack: number): void {
    const { tile } = this;
    const { normal } = face;
    const table = this.facePass.quads.open();
    const at = table.extend(4);
    tile.write(table.data, at);
    face.writeLines(table.data, at + 4, tile.left, tile.top);
    table.push(normal[0], normal[1], normal[2], face.offset);
    table.push(owner, setBack, 0, 0);
  }
}
