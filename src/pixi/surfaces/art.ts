import * as PIXI from "pixi.js";
import { ROUNDING } from "../../constants.ts";
import { magnitude } from "../../geometry/vector.ts";
import type { Context } from "../context.ts";
import type { Image } from "../gpu/device.ts";
import type { Pass } from "../gpu/pass.ts";
import type { PixelGrid } from "../pixel-grid.ts";
import { Rectangle, TILE } from "../rectangle.ts";
import { artShading, findArt, paintArt } from "../shaders/art.ts";
import type { LitArt, LitPiece } from "../sprites/lit-art.ts";
import { ArtBatches } from "./art-batches.ts";
import { ArtOrder } from "./art-order.ts";
import { Family } from "./family.ts";
import { TileRegions } from "./tile-regions.ts";

/** Alphas. From the first a pixel takes some of the art's light, and from the second it hides other art. */
const FRINGE = 0.004;
const BODY = 0.5;

/** Finds the attached art that each pixel shows, and writes it to the image `standing`. */
export class Art {
  readonly regions: TileRegions = new TileRegions(artShading);
  readonly family: Family;
  hasNormals = false;
  private readonly context: Context;
  private readonly grid: PixelGrid;
  private readonly source: LitArt;
  private readonly batches: ArtBatches;
  private readonly order = new ArtOrder();
  private readonly plain: Pass;
  private readonly mapped: Pass;
  private readonly paintPass: Pass;
  /** The camera's level direction to the right, then the least alpha that is drawn. */
  private readonly right = new Float32Array(4);
  /** The present piece: its four corners, and the rows from an offset from the first to the sheet. */
  private readonly corners = new Float64Array(8);
  private readonly toSheet = new Float64Array(6);
  private readonly point = new PIXI.Point();
  private readonly tiles = new Rectangle();
  private readonly tile = new Rectangle();
  private readonly box = new Float64Array(6);

  constructor(context: Context, grid: PixelGrid, source: LitArt) {
    const { device } = context;
    this.context = context;
    this.grid = grid;
    this.source = source;
    this.family = new Family(context.scene);
    this.batches = new ArtBatches(device);
    device.uniforms.uRight = this.right;
    this.plain = device.createPass(findArt(false));
    this.mapped = device.createPass(findArt(true), this.plain.quads);
    this.paintPass = device.createPass(paintArt(), this.plain.quads);
  }

  find(): void {
    const { family, source, order } = this, { screen } = this.context;
    const { minX, minY, maxX, maxY } = this.grid.window;
    const count = source.collect(minX, minY, maxX, maxY), { pieces } = source;
    this.right.set(screen.lens.right);
    this.regions.clear(screen.tiles);
    this.batches.clear();
    this.hasNormals = false;
    family.clear();
    for (let i = 0; i < count; i++) family.add(pieces[i].owner.entity);
    family.number();
    order.sort(pieces, count, screen.lens.right);
    for (let i = 0; i < count; i++) {
      const piece = pieces[order.order[i]];
      if (this.place(piece)) this.add(piece);
    }
  }

  /** The solids' depth has to be in `image` still. Bodies come second, to win over fringes in front. */
  draw(image: Image): void {
    const pass = this.hasNormals ? this.mapped : this.plain;
    this.context.device.drawTo(image, PIXI.CLEAR.COLOR);
    this.right[3] = FRINGE;
    this.batches.draw(pass, 0);
    this.right[3] = BODY;
    this.batches.draw(pass, 1);
  }

  /** Mixes the art's brightness into the image that is bound. */
  paint(): void {
    this.batches.draw(this.paintPass);
    this.batches.clear();
  }

  /** Sets `corners`, `toSheet` and `tiles`. False if the piece has no pixels. */
  private place({ quad, sheet, roundPixels }: LitPiece): boolean {
    const { corners, toSheet, point, tiles } = this, { screen, device } = this.context;
    const rounds = roundPixels || device.renderer.roundPixels;
    tiles.setEmpty();
    for (let i = 0; i < 4; i++) {
      const s = (i + 1) >> 1 & 1, t = i >> 1;
      point.x = quad[0] * s + quad[2] * t + quad[4];
      point.y = quad[1] * s + quad[3] * t + quad[5];
      if (rounds) this.roundOnTarget(point);
      screen.toPixels.apply(point, point);
      corners[2 * i] = point.x;
      corners[2 * i + 1] = point.y;
      tiles.include(point.x, point.y);
    }
    const a = corners[2] - corners[0], b = corners[3] - corners[1];
    const c = corners[6] - corners[0], d = corners[7] - corners[1], area = a * d - b * c;
    if (!(Math.abs(area) > 1e-6) || !tiles.snapInto(screen.whole)) return false;
    tiles.setTilesOf(tiles);
    for (let row = 0; row < 2; row++) {
      toSheet[3 * row] = (sheet[row] * d - sheet[2 + row] * b) / area;
      toSheet[3 * row + 1] = (sheet[2 + row] * a - sheet[row] * c) / area;
      toSheet[3 * row + 2] = sheet[4 + row];
    }
    return true;
  }

  /** Pixi rounds in clip space, whose y runs against the rows on WebGPU. */
  private roundOnTarget(point: PIXI.Point): void {
    const { toTarget } = this.grid, down = this.context.device.isWebGpu ? -1 : 1;
    toTarget.apply(point, point);
    point.x = Math.round(point.x);
    point.y = down * Math.round(down * point.y);
    toTarget.applyInverse(point, point);
  }

  private add(piece: LitPiece): void {
    const { corners, toSheet, batches } = this,
      { records, screen: { centre, lens } } = this.context;
    const { texture: { source, uvs }, normals, normalAxes: axes, owner } = piece;
    const { entity, origin, position } = owner;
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
    const table = this.plain.quads.open(batches.count - 1), at = table.extend(2);
    table.data.set(corners, at);
    table.push(uvs.x0, uvs.y0, uvs.x1, uvs.y1);
    table.push(uvs.x2, uvs.y2, uvs.x3, uvs.y3);
    table.push(toSheet[0], toSheet[1], toSheet[2], batches.slotOf(source));
    table.push(toSheet[3], toSheet[4], toSheet[5], normals ? batches.slotOf(normals) : -1);
    table.push(axes[0], axes[1], axes[2], axes[3]);
    table.push(forward + slack, position[1] - centre[1] + slack, address, owner.glow);
    this.addRegions(piece, first, last);
  }

  /** Bounds the part of the sheet that each tile shows. */
  private addRegions({ sheet, owner: { origin } }: LitPiece, first: number, last: number): void {
    const { tiles, tile, box, corners, toSheet: m } = this, { right } = this.context.screen.lens;
    for (let row = tiles.top; row < tiles.bottom; row++) {
      for (let column = tiles.left; column < tiles.right; column++) {
        const x = TILE * (column + 0.5) - corners[0], y = TILE * (row + 0.5) - corners[1];
        const across = m[0] * x + m[1] * y + m[2],
          wide = TILE / 2 * (Math.abs(m[0]) + Math.abs(m[1]));
        const up = m[3] * x + m[4] * y + m[5], tall = TILE / 2 * (Math.abs(m[3]) + Math.abs(m[4]));
        const left = Math.max(
          across - wide,
          sheet[4] + Math.min(0, sheet[0]) + Math.min(0, sheet[2]),
        );
        const end = Math.min(
          across + wide,
          sheet[4] + Math.max(0, sheet[0]) + Math.max(0, sheet[2]),
        );
        const low = Math.max(up - tall, sheet[5] + Math.min(0, sheet[1]) + Math.min(0, sheet[3]));
        const high = Math.min(up + tall, sheet[5] + Math.max(0, sheet[1]) + Math.max(0, sheet[3]));
        // What is below the anchor lies level with it, in front.
        const near = Math.max(0, -high), far = Math.max(0, -low);
        for (let i = 0; i < 3; i += 2) {
          const forward = i === 0 ? -right[2] : right[0];
          box[i] = origin[i] + Math.min(left * right[i], end * right[i]) +
            Math.min(near * forward, far * forward);
          box[3 + i] = origin[i] + Math.max(left * right[i], end * right[i]) +
            Math.max(near * forward, far * forward);
        }
        box[1] = origin[1] + Math.max(0, low);
        box[4] = origin[1] + Math.max(0, high);
        tile.set(column, row, column + 1, row + 1);
        this.regions.add(tile, box, first, last);
      }
    }
  }
}
