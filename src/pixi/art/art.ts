import * as PIXI from "pixi.js";
import { ROUNDING } from "../../constants.ts";
import { magnitude } from "../../geometry/vector.ts";
import type { Context } from "../context.ts";
import { type Pass, TRANSPARENT } from "../gpu/pass.ts";
import { viewportOf } from "../gpu/pixi-internals.ts";
import type { RecordWriter } from "../gpu/record.ts";
import type { Table } from "../gpu/table.ts";
import type { Target } from "../gpu/target.ts";
import { FACET, type FacetList, type Sheet, type SheetSource } from "../sprites/sheet.ts";
import { ArtBatches } from "./art-batches.ts";
import { ArtOrder } from "./art-order.ts";
import { Family } from "./family.ts";
import { WITH_THE_TARGET } from "./fine-picture.ts";
import { FACET_RECORD, PLANE, SHEET } from "./records.ts";
import { artDrawing, rankDrawing } from "./shading.ts";
import { SheetLights } from "./sheet-lights.ts";
import { SheetRecords } from "./sheet-records.ts";

/** In the target's pixels. Art that is wider or taller lists its lights by tiles, and culls its facets. */
const LARGE = 384;

/** Turns the attached art in view into quads, from back to front. */
export class Art {
  readonly draw: ArtBatches;
  readonly family: Family;
  readonly lights: SheetLights;
  /**
   * Of two billboards the one further forward is lit, and that one meets flat and upright art in
   * Pixi's order. Where no one order of drawing gives that, this pass finds each pixel's winner first.
   */
  readonly rankPass: Pass;
  readonly ranks: Target;
  private readonly context: Context;
  private readonly source: SheetSource;
  private readonly table: Table;
  private readonly sheet: RecordWriter<typeof SHEET>;
  private readonly records: SheetRecords;
  private readonly rankDraw: ArtBatches;
  private readonly order = new ArtOrder();
  private readonly uniforms: Record<"uArt" | "uHasRanks", Float32Array>;
  // What the quads were made from.
  private readonly placedBy = new PIXI.Matrix();
  private width = 0;
  private height = 0;
  private version = -1;
  // The present sheet's.
  private readonly toLayer = new Float64Array(6);
  private readonly toWorld = new Float64Array(9);
  private readonly toTarget = new PIXI.Matrix();
  private readonly kin = new Int32Array(2);

  constructor(context: Context, source: SheetSource) {
    const { device, features, scene } = context;
    const sheets = this.table = device.createTable("attached art");
    this.context = context;
    this.source = source;
    this.sheet = SHEET.writer(sheets);
    this.records = new SheetRecords(context, sheets);
    this.family = new Family(scene);
    this.lights = new SheetLights(context, sheets);
    this.uniforms = {
      uArt: device.createUniform("uArt"),
      uHasRanks: device.createUniform("uHasRanks"),
    };
    this.ranks = device.createTarget("ranks", "bgra8unorm", WITH_THE_TARGET);
    this.draw = new ArtBatches(device, device.createDraw(() => artDrawing(features), { sheets }));
    this.rankDraw = new ArtBatches(device, device.createDraw(rankDrawing, { sheets }));
    this.rankDraw.isPossible = () => source.hasPlanes;
    this.rankPass = {
      name: "ranks of billboards",
      reads: [],
      writes: this.ranks,
      clear: TRANSPARENT,
      draws: [this.rankDraw],
    };
  }

  find(): void {
    const { source, order, context: { device, grid, screen } } = this,
      { uArt, uHasRanks } = this.uniforms;
    const sheets = source.collect(grid.bounds), { width, height } = viewportOf(device.renderer);
    this.family.update(sheets);
    const version = source.version + screen.version + this.family.version;
    const isPlaced = grid.toTarget.equals(this.placedBy) && width === this.width &&
      height === this.height;
    if (version === this.version && isPlaced) return;
    this.width = width;
    this.height = height;
    this.version = version;
    this.placedBy.copyFrom(grid.toTarget);
    uArt[0] = ROUNDING * magnitude(screen.centre);
    uArt[1] = this.lights.columns;
    uArt[2] = +device.renderer.roundPixels;
    uArt[3] = device.isWebGpu ? -1 : 1;
    // The address 0 would have no sign.
    this.table.clear().extend(1);
    this.records.forget();
    this.lights.clear();
    this.draw.clear();
    this.rankDraw.clear();

    const inOrder = order.sort(sheets, screen.lens.right);
    for (let i = 0; i < sheets.length; i++) this.addSheet(this.draw, sheets, inOrder[i]);
    uHasRanks[0] = +order.isAtOdds;
    if (!order.isAtOdds) return;
    this.ranks.width = width;
    this.ranks.height = height;
    for (const index of order.sortBillboards()) this.addSheet(this.rankDraw, sheets, index);
  }

  private addSheet(batches: ArtBatches, sheets: readonly Sheet[], index: number): void {
    const { toLayer: m, toWorld: w, toTarget, kin, table, source } = this, sheet = sheets[index];
    const { figure, plane: { normal: n, orientation } } = sheet, { grid, screen } = this.context;
    if (table.room < SHEET.texels + PLANE.texels + FACET_RECORD.texels * figure.facetCount) return;
    sheet.writeToLayer(m);
    source.writeToWorld(w, sheet);
    const { a, b, c, d, tx, ty } = toTarget.set(m[0], m[1], m[2], m[3], m[4], m[5]).prepend(
      grid.toTarget,
    );
    const area = Math.abs(a * d - b * c), { centre } = screen;
    if (!(area > 0)) return;
    const plane = this.records.addPlane(sheet, m, toTarget, w), firstStop = table.length;
    this.records.addStops(source.stopsOf(sheet, w), w[6], w[8]);
    this.family.rangeOf(sheet.entity, kin);

    const address = this.sheet.add();
    const x = sheet.x - centre[0], y = sheet.y - centre[1], z = sheet.z - centre[2];
    this.sheet.origin(tx, ty).kin(kin[0], kin[1]).alpha(sheet.alpha).backlight(sheet.backlight)
      .glow(sheet.glow).stops(firstStop, address).rank(this.order.ranks[index]);
    if (orientation === "billboard") {
      this.sheet.foot(x, y, z).front((w[6] - sheet.x) * n[0] + (w[8] - sheet.z) * n[2]);
    } else {
      // The entity may be far away, and the plane's nearest point loses no digits.
      const height = x * n[0] + y * n[1] + z * n[2];
      this.sheet.foot(height * n[0], height * n[1], height * n[2]);
    }

    const width = figure.right - figure.left, height = figure.bottom - figure.top;
    const isLarge = Math.max(width * width, height * height) * area > LARGE * LARGE;
    if (isLarge) this.lights.addTiles(address, sheet, w, m);
    else this.lights.addWhole(address, sheet, w, this.cellSide / Math.sqrt(area));
    for (let facet = 0; facet < figure.facetCount; facet++) {
      const texture = figure.sources[facet], normals = source.normalsOf(texture);
      if (texture.destroyed || (isLarge && !this.mayShow(figure, facet))) continue;
      const record = this.records.addFacet(figure, facet, normals !== undefined);
      batches.add(address, record, plane, texture, normals);
    }
  }

  /** In the target's pixels. A point that takes light lies within this of its pixel. */
  private get cellSide(): number {
    const { hasCells, cellSize, toTarget: { a, b, c, d } } = this.context.grid;
    return hasCells ? cellSize * Math.sqrt(Math.abs(a * d - b * c)) : 1;
  }

  /** False if all of a facet's corners lie beyond one side of the image. */
  private mayShow({ facets }: FacetList, facet: number): boolean {
    const { toLayer: m } = this, { minX, minY, maxX, maxY } = this.context.grid.bounds;
    let sides = 15;
    for (let at = FACET * facet, end = at + 8; at < end; at += 2) {
      const x = m[0] * facets[at] + m[2] * facets[at + 1] + m[4];
      const y = m[1] * facets[at] + m[3] * facets[at + 1] + m[5];
      sides &= +(x < minX) | +(x > maxX) << 1 | +(y < minY) << 2 | +(y > maxY) << 3;
    }
    return sides === 0;
  }
}
