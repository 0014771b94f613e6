import * as PIXI from "pixi.js";
import { ROUNDING } from "../../constants.ts";
import { magnitude } from "../../geometry/vector.ts";
import { grow } from "../../grow.ts";
import type { Context } from "../context.ts";
import { type Pass, TRANSPARENT } from "../gpu/pass.ts";
import { viewportOf } from "../gpu/pixi-internals.ts";
import type { Table } from "../gpu/table.ts";
import type { Target } from "../gpu/target.ts";
import { MadeFrom } from "../made-from.ts";
import { FACET, type Sheet, type SheetSource } from "../sprites/sheet.ts";
import { ArtBatches } from "./art-batches.ts";
import { ArtOrder } from "./art-order.ts";
import { FacetRecords } from "./facet-records.ts";
import { Family } from "./family.ts";
import { WITH_THE_TARGET } from "./fine-picture.ts";
import { FACET_RECORD, PLANE, SHEET } from "./records.ts";
import { artDrawing, rankDrawing } from "./shading.ts";
import { isLarge, SheetLights } from "./sheet-lights.ts";
import { SheetRecords } from "./sheet-records.ts";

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
  private readonly records: SheetRecords;
  private readonly facets: FacetRecords;
  private readonly rankDraw: ArtBatches;
  private readonly order = new ArtOrder();
  private readonly allowance: Float32Array;
  private readonly roundsPixels: Float32Array;
  private readonly hasRanks: Float32Array;
  // What the quads were made from.
  private readonly placedBy = new PIXI.Matrix();
  private readonly madeFrom = new MadeFrom();
  /** By sheet: the address of its record or 0, that of its plane, and 1 if it is large. */
  private placed: Int32Array = new Int32Array(0);
  private readonly kin = new Int32Array(2);

  constructor(context: Context, source: SheetSource) {
    const { device, features, scene } = context;
    const sheets = this.table = device.createTable("attached art");
    this.context = context;
    this.source = source;
    this.records = new SheetRecords(context, source, sheets);
    this.facets = new FacetRecords(sheets);
    this.family = new Family(scene);
    this.lights = new SheetLights(context, sheets);
    this.allowance = device.createUniform("uArtAllowance");
    this.roundsPixels = device.createUniform("uRoundsPixels");
    this.hasRanks = device.createUniform("uHasRanks");
    context.constants.uRowSign = [device.isWebGpu ? -1 : 1];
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
    const { source, order, context: { device, grid, screen } } = this;
    const sheets = source.collect(grid.bounds), { width, height } = viewportOf(device.renderer);
    this.family.update(sheets);
    const version = source.version + screen.version + this.family.version;
    const hasChanged = this.madeFrom.takeChange(version, width, height);
    if (!hasChanged && grid.toTarget.equals(this.placedBy)) return;
    this.placedBy.copyFrom(grid.toTarget);
    this.allowance[0] = ROUNDING * magnitude(screen.centre);
    this.roundsPixels[0] = +device.renderer.roundPixels;
    // The address 0 would have no sign.
    this.table.clear().extend(1);
    this.records.forget();
    this.facets.forget();
    this.lights.clear();
    this.draw.clear();
    this.rankDraw.clear();

    const inOrder = order.sort(sheets, screen.lens.right);
    this.addSheets(sheets);
    for (let i = 0; i < sheets.length; i++) this.addQuads(this.draw, sheets, inOrder[i]);
    this.hasRanks[0] = +order.isAtOdds;
    if (!order.isAtOdds) return;
    this.ranks.width = width;
    this.ranks.height = height;
    for (const index of order.sortBillboards()) this.addQuads(this.rankDraw, sheets, index);
  }

  /** In Pixi's order, which is mostly that of their memory too. */
  private addSheets(sheets: readonly Sheet[]): void {
    const { records, kin } = this, placed = this.placed = grow(this.placed, 3 * sheets.length);
    for (let i = 0; i < sheets.length; i++) {
      const sheet = sheets[i], hasRoom = this.table.room > SHEET.texels + PLANE.texels;
      this.family.rangeOf(sheet.entity, kin);
      const address = placed[3 * i] = hasRoom ? records.add(sheet, this.order.ranks[i], kin) : 0;
      if (address === 0) continue;
      placed[3 * i + 1] = records.planeAddress;
      placed[3 * i + 2] = +isLarge(sheet, records);
      if (placed[3 * i + 2]) this.lights.addTiles(address, sheet, records);
      else this.lights.addWhole(address, sheet, records);
    }
  }

  private addQuads(batches: ArtBatches, sheets: readonly Sheet[], index: number): void {
    const { placed } = this, sheet = sheets[index], { figure } = sheet, address = placed[3 * index];
    if (address === 0 || this.table.room < FACET_RECORD.texels * figure.facetCount) return;
    for (let facet = 0; facet < figure.facetCount; facet++) {
      const texture = figure.sources[facet], normals = this.source.normalsOf(texture);
      if (texture.destroyed || (placed[3 * index + 2] && !this.mayShow(sheet, facet))) continue;
      const record = this.facets.addressOf(figure, facet, normals !== undefined);
      batches.add(address, record, placed[3 * index + 1], texture, normals);
    }
  }

  /** False if all of a facet's corners lie beyond one side of the image. */
  private mayShow({ figure: { facets }, branch, footX, footY }: Sheet, facet: number): boolean {
    const { toLayer: m } = branch, { minX, minY, maxX, maxY } = this.context.grid.bounds;
    let sides = 15;
    for (let at = FACET * facet, end = at + 8; at < end; at += 2) {
      const across = footX + facets[at], down = footY + facets[at + 1];
      const x = m.a * across + m.c * down + m.tx, y = m.b * across + m.d * down + m.ty;
      sides &= +(x < minX) | +(x > maxX) << 1 | +(y < minY) << 2 | +(y > maxY) << 3;
    }
    return sides === 0;
  }
}
