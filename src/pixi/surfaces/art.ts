import * as PIXI from "pixi.js";
import { ROUNDING } from "../../constants.ts";
import { magnitude } from "../../geometry/vector.ts";
import type { Context } from "../context.ts";
import type { Image } from "../gpu/device.ts";
import type { Pass } from "../gpu/pass.ts";
import type { Quads } from "../gpu/quads.ts";
import type { PixelGrid } from "../pixel-grid.ts";
import { Rectangle, TILE } from "../rectangle.ts";
import { ART_SLOTS, artShading, FEW_SLOTS, findArt, paintArt, PIECE } from "../shaders/art.ts";
import { ALPHA, FACET, ROUNDS, type Sheet, type SheetSource, UVS } from "../sprites/sheet.ts";
import { ArtBatches } from "./art-batches.ts";
import { ArtOrder } from "./art-order.ts";
import { Family } from "./family.ts";
import { TileRegions } from "./tile-regions.ts";

/** Alphas. From the first a pixel takes some of the art's light, and from the second it hides other art. */
const FRINGE = 0.004;
const BODY = 0.5;
/** In tiles: the longest side of a piece whose region is not worth working out tile by tile. */
const SMALL = 2;

/** One facet of a billboard, with maps from its corners to the layer and to the sheet. */
interface LitPiece {
  owner: Sheet;
  facet: number;
  quad: Float64Array;
  sheet: Float64Array;
  origin: Float64Array;
  roundPixels: boolean;
}

/** Finds the attached art that each pixel shows, and writes it to the image `standing`. */
export class Art {
  readonly regions: TileRegions = new TileRegions(artShading);
  readonly family: Family;
  hasNormals = false;
  private readonly context: Context;
  private readonly grid: PixelGrid;
  private readonly source: SheetSource;
  private readonly batches: ArtBatches;
  private readonly order = new ArtOrder();
  private readonly quads: Quads;
  /** By the number of slots. */
  private readonly passes = new Map<number, { find: Pass; findNormals: Pass; paint: Pass }>();
  /** The camera's level direction to the right, then the least alpha that is drawn. */
  private readonly right = new Float32Array(4);
  /** The present piece: its four corners, and the rows from an offset from the first to the sheet. */
  private readonly corners = new Float64Array(8);
  private readonly toSheet = new Float64Array(6);
  private readonly point = new PIXI.Point();
  private readonly pixels = new Rectangle();
  private readonly tiles = new Rectangle();
  private readonly tile = new Rectangle();
  /** A part of the sheet, across and up: its `top` is the least height. */
  private readonly part = new Rectangle();
  private readonly box = new Float64Array(6);

  constructor(context: Context, grid: PixelGrid, source: SheetSource) {
    const { device } = context;
    this.context = context;
    this.grid = grid;
    this.source = source;
    this.family = new Family(context.scene);
    this.batches = new ArtBatches(device);
    device.uniforms.uRight = this.right;
    this.quads = device.createQuads(PIECE.length);
    for (const slots of [FEW_SLOTS, ART_SLOTS]) {
      this.passes.set(slots, {
        find: device.createPass(findArt(slots, false), this.quads),
        findNormals: device.createPass(findArt(slots, true), this.quads),
        paint: device.createPass(paintArt(slots), this.quads),
      });
    }
  }

  find(): void {
    const { family, source } = this, { screen } = this.context;
    const sheets = source.collect(this.grid.window), count = sheets.length;
    this.right.set(screen.lens.right);
    this.regions.clear(screen.tiles);
    this.batches.clear();
    this.hasNormals = false;
    family.clear();
    for (let i = 0; i < count; i++) family.add(sheets[i].entity);
    family.number();
    // From back to front. Between equals Pixi's order stays.
    const { right } = this;
    const forwards = Float64Array.from(
      sheets,
      ({ x, z }) => right[0] * z - right[2] * x,
    );
    const order = this.order.sort(forwards, count);
    for (let i = 0; i < count; i++) {
      const owner = sheets[order[i]], { facets: f } = owner.figure;
      const m = new Float64Array(6), w = new Float64Array(9);
      owner.writeToLayer(m);
      source.writeToWorld(w, owner);
      const across = w[0] * right[0] + w[2] * right[2], origin = w.slice(6);
      for (let facet = 0, at = 0; facet < owner.figure.facetCount; facet++, at += FACET) {
        if (f[at + ALPHA] * owner.alpha < BODY) continue;
        const x = f[at], y = f[at + 1];
        const o = [f[at + 2] - x, f[at + 3] - y, f[at + 6] - x, f[at + 7] - y, x, y];
        const quad = Float64Array.from(
          o,
          (_, k) => m[k & 1] * o[k & 6] + m[2 + (k & 1)] * o[k | 1] + (k > 3 ? m[k] : 0),
        );
        const sheet = Float64Array.from(o, (value, k) => value * (k & 1 ? w[4] : across));
        const piece = { owner, facet, quad, sheet, origin, roundPixels: f[at + ROUNDS] > 0 };
        if (this.place(piece)) this.add(piece);
      }
    }
  }

  /** The solids' depth has to be in `image` still. Bodies come second, to win over fringes in front. */
  draw(image: Image): void {
    const pass = this.passes.get(this.batches.slots)![this.hasNormals ? "findNormals" : "find"];
    this.context.device.drawTo(image, PIXI.CLEAR.COLOR);
    this.right[3] = FRINGE;
    this.batches.draw(pass, 0);
    this.right[3] = BODY;
    this.batches.draw(pass, 1);
  }

  /** Mixes the art's brightness into the image that is bound. */
  paint(): void {
    this.batches.draw(this.passes.get(this.batches.slots)!.paint);
    this.batches.clear();
  }

  /** Sets `corners`, `toSheet` and `pixels`. False if the piece has no pixels. */
  private place({ quad, sheet, roundPixels }: Readonly<LitPiece>): boolean {
    const { corners, toSheet, pixels } = this, { screen, device } = this.context;
    if (roundPixels || device.renderer.roundPixels) this.placeRounded(quad);
    else {
      const m = screen.toPixels;
      const x = corners[0] = m.a * quad[4] + m.c * quad[5] + m.tx;
      const y = corners[1] = m.b * quad[4] + m.d * quad[5] + m.ty;
      const downX = m.a * quad[2] + m.c * quad[3], downY = m.b * quad[2] + m.d * quad[3];
      corners[2] = x + m.a * quad[0] + m.c * quad[1];
      corners[3] = y + m.b * quad[0] + m.d * quad[1];
      corners[4] = corners[2] + downX;
      corners[5] = corners[3] + downY;
      corners[6] = x + downX;
      corners[7] = y + downY;
    }
    pixels.set(corners[0], corners[1], corners[0], corners[1]);
    for (let at = 2; at < 8; at += 2) pixels.include(corners[at], corners[at + 1]);
    const a = corners[2] - corners[0], b = corners[3] - corners[1];
    const c = corners[6] - corners[0], d = corners[7] - corners[1], area = a * d - b * c;
    if (!(Math.abs(area) > 1e-6) || !pixels.snapInto(screen.whole)) return false;
    for (let row = 0; row < 2; row++) {
      toSheet[3 * row] = (sheet[row] * d - sheet[2 + row] * b) / area;
      toSheet[3 * row + 1] = (sheet[2 + row] * a - sheet[row] * c) / area;
      toSheet[3 * row + 2] = sheet[4 + row];
    }
    return true;
  }

  /** Pixi rounds in clip space, whose y runs against the rows on WebGPU. */
  private placeRounded(quad: Float64Array): void {
    const { corners, point, grid: { toTarget } } = this, { screen, device } = this.context;
    const down = device.isWebGpu ? -1 : 1;
    for (let i = 0; i < 4; i++) {
      const s = (i + 1) >> 1 & 1, t = i >> 1;
      point.x = quad[0] * s + quad[2] * t + quad[4];
      point.y = quad[1] * s + quad[3] * t + quad[5];
      toTarget.apply(point, point);
      point.x = Math.round(point.x);
      point.y = down * Math.round(down * point.y);
      toTarget.applyInverse(point, point);
      screen.toPixels.apply(point, point);
      corners[2 * i] = point.x;
      corners[2 * i + 1] = point.y;
    }
  }

  private add(piece: Readonly<LitPiece>): void {
    const { corners, toSheet, batches } = this,
      { records, screen: { centre, lens } } = this.context;
    const { owner, origin, facet } = piece, source = owner.figure.sources[facet];
    const normals = this.source.normalsOf(source);
    const { entity, x, y, z } = owner, position = [x, y, z];
    const first = this.family.firsts[entity], last = this.family.lasts[entity];
    const address = records.length, allowance = ROUNDING * magnitude(origin);
    const pixel = Math.sqrt(Math.abs(toSheet[0] * toSheet[4] - toSheet[1] * toSheet[3]));
    records.push(first, last, allowance, owner.backlight);
    records.push(origin[0] - centre[0], origin[1] - centre[1], origin[2] - centre[2], pixel);

    // What is level with the art, within rounding, lies behind it.
    const slack = allowance + 4 * this.context.screen.rounding;
    const forward = lens.right[0] * (position[2] - centre[2]) -
      lens.right[2] * (position[0] - centre[0]);
    batches.makeRoom(source, normals);
    this.hasNormals ||= normals !== undefined;
    const table = this.quads.open(batches.count - 1), at = table.extend(8), { data } = table;
    for (let i = 0; i < 8; i++) data[at + i] = corners[i];
    for (let i = 0; i < 8; i++) data[at + 8 + i] = owner.figure.facets[FACET * facet + UVS + i];
    for (let i = 0; i < 3; i++) {
      data[at + 16 + i] = toSheet[i];
      data[at + 20 + i] = toSheet[3 + i];
    }
    data[at + 19] = batches.slotOf(source);
    data[at + 23] = normals ? batches.slotOf(normals) : -1;
    this.source.writeNormalAxes(data, at + 24, owner, facet);
    data[at + 28] = forward + slack;
    data[at + 29] = position[1] - centre[1] + slack;
    data[at + 30] = address;
    data[at + 31] = owner.glow;
    this.addRegions(piece, first, last);
  }

  /** Bounds the part of the sheet that each tile shows. A small piece is bounded once for all. */
  private addRegions({ sheet, origin }: Readonly<LitPiece>, first: number, last: number): void {
    const { pixels, tiles, tile, part, corners, toSheet: m } = this;
    const middle = sheet[4] + (sheet[0] + sheet[2]) / 2,
      level = sheet[5] + (sheet[1] + sheet[3]) / 2;
    const halfWidth = (Math.abs(sheet[0]) + Math.abs(sheet[2])) / 2;
    const halfHeight = (Math.abs(sheet[1]) + Math.abs(sheet[3])) / 2;
    const wide = TILE / 2 * (Math.abs(m[0]) + Math.abs(m[1]));
    const tall = TILE / 2 * (Math.abs(m[3]) + Math.abs(m[4]));
    if (halfWidth <= SMALL * wide && halfHeight <= SMALL * tall) {
      part.set(middle - halfWidth, level - halfHeight, middle + halfWidth, level + halfHeight);
      return this.regions.add(pixels, this.boundPart(origin), first, last);
    }
    tiles.setTilesOf(pixels);
    for (let row = tiles.top; row < tiles.bottom; row++) {
      for (let column = tiles.left; column < tiles.right; column++) {
        const x = TILE * (column + 0.5) - corners[0], y = TILE * (row + 0.5) - corners[1];
        const across = m[0] * x + m[1] * y + m[2], up = m[3] * x + m[4] * y + m[5];
        part.left = Math.max(across - wide, middle - halfWidth);
        part.right = Math.min(across + wide, middle + halfWidth);
        part.top = Math.max(up - tall, level - halfHeight);
        part.bottom = Math.min(up + tall, level + halfHeight);
        tile.set(TILE * column, TILE * row, TILE * (column + 1), TILE * (row + 1));
        tile.snapInto(pixels);
        this.regions.add(tile, this.boundPart(origin), first, last);
      }
    }
  }

  /** The box in the world round `part`. */
  private boundPart(origin: Float64Array): Float64Array {
    const { box, part: { left, right, top: low, bottom: high } } = this;
    const axis = this.context.screen.lens.right;
    // What is below the anchor lies level with it, in front.
    const near = high < 0 ? -high : 0, far = low < 0 ? -low : 0;
    const across = (left + right) / 2, wide = Math.abs(right - left) / 2;
    const ahead = (near + far) / 2, deep = Math.abs(far - near) / 2;
    const x = origin[0] + across * axis[0] - ahead * axis[2];
    const z = origin[2] + across * axis[2] + ahead * axis[0];
    const halfX = wide * Math.abs(axis[0]) + deep * Math.abs(axis[2]);
    const halfZ = wide * Math.abs(axis[2]) + deep * Math.abs(axis[0]);
    box[0] = x - halfX;
    box[1] = origin[1] + low + far;
    box[2] = z - halfZ;
    box[3] = x + halfX;
    box[4] = origin[1] + high + near;
    box[5] = z + halfZ;
    return box;
  }
}
