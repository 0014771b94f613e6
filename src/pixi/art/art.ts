import * as PIXI from "pixi.js";
import { ROUNDING } from "../../constants.ts";
import { magnitude } from "../../geometry/vector.ts";
import { grow } from "../../grow.ts";
import type { Context } from "../context.ts";
import type { RecordWriter } from "../gpu/record.ts";
import { LightLists } from "../lighting/light-lists.ts";
import type { Lighting } from "../lighting/lighting.ts";
import { ALPHA, FACET, ROUNDS, type Sheet, type SheetSource, UVS } from "../sprites/sheet.ts";
import { createBox, emptyBox, includeBox, includePoint } from "../surfaces/boxes.ts";
import { ArtBatches } from "./art-batches.ts";
import { ArtOrder } from "./art-order.ts";
import { FACET_QUAD, facetDrawing } from "./facets.ts";
import { Family } from "./family.ts";

/** Turns the attached art in view into quads, from back to front. */
export class Art {
  readonly draw: ArtBatches;
  readonly family: Family;
  /** Round all its points. */
  readonly box: Float64Array = createBox();
  private readonly context: Context;
  private readonly source: SheetSource;
  private readonly lists: LightLists;
  private readonly quad: RecordWriter<typeof FACET_QUAD>;
  private readonly order = new ArtOrder();
  private readonly right: Float32Array;
  /** By sheet, from back to front: its box, and the address after its last quad. */
  private boxes: Float64Array = new Float64Array(0);
  private readonly ends: number[] = [];
  private forwards: Float64Array = new Float64Array(0);
  // What the quads were made from, and the lights that they list.
  private readonly placedBy = new PIXI.Matrix();
  private version = -1;
  private lightsVersion = -1;
  // The present sheet's.
  private readonly toLayer = new Float64Array(6);
  private readonly toWorld = new Float64Array(9);
  private readonly toImage = new PIXI.Matrix();
  private readonly steps = new Float64Array(6);
  private readonly kin = new Int32Array(2);
  private readonly corners = new Float64Array(8);
  private readonly axes = new Float32Array(4);
  private readonly part = createBox();
  private readonly point = new PIXI.Point();

  constructor(context: Context, source: SheetSource) {
    const { device, features, scene } = context;
    this.context = context;
    this.source = source;
    this.family = new Family(scene);
    this.lists = new LightLists(device);
    this.right = device.createUniform("uRight");
    const draw = device.createDraw(() => facetDrawing(features), { lightLists: this.lists.table });
    this.draw = new ArtBatches(device, draw);
    this.quad = FACET_QUAD.writer(draw.quads);
  }

  find(): void {
    const { source, context: { grid, screen } } = this, sheets = source.collect(grid.bounds);
    this.family.update(sheets);
    const version = source.version + screen.version + this.family.version;
    if (version === this.version && grid.toImage.equals(this.placedBy)) return;
    this.version = version;
    this.placedBy.copyFrom(grid.toImage);
    this.lightsVersion = -1;
    const { right } = screen.lens, forwards = this.forwards = grow(this.forwards, sheets.length);
    this.right.set(right);
    this.right[3] = ROUNDING * magnitude(screen.centre);
    this.draw.clear();
    this.ends.length = 0;
    this.boxes = grow(this.boxes, 6 * sheets.length);
    emptyBox(this.box);
    // Between equals Pixi's order stays.
    sheets.forEach(({ x, z }, i) => forwards[i] = right[0] * z - right[2] * x);
    const order = this.order.sort(forwards, sheets.length);
    for (let i = 0; i < sheets.length; i++) this.addSheet(sheets[order[i]]);
  }

  /** Gives each sheet the list of the lights that reach it. */
  light({ lights, version }: Lighting): void {
    const { lists, quad, ends, boxes } = this;
    if (version === this.lightsVersion) return;
    this.lightsVersion = version;
    lists.clear();
    this.draw.quads.touch(0);
    for (let i = 0, address = 0; i < ends.length; i++) {
      const list = lists.forBox(lights, boxes, 6 * i);
      for (; address < ends[i]; address += FACET_QUAD.texels) {
        quad.moveTo(address);
        quad.lights(list);
      }
    }
  }

  private addSheet(sheet: Sheet): void {
    const { toLayer: m, toWorld: w, toImage, steps } = this;
    sheet.writeToLayer(m);
    this.source.writeToWorld(w, sheet);
    const { a, b, c, d } = toImage.set(m[0], m[1], m[2], m[3], m[4], m[5]).prepend(
      this.context.grid.toImage,
    );
    const area = a * d - b * c;
    if (!(Math.abs(area) > 0)) return;
    for (let i = 0; i < 3; i++) {
      steps[i] = (w[i] * d - w[3 + i] * b) / area;
      steps[3 + i] = (w[3 + i] * a - w[i] * c) / area;
    }
    this.family.rangeOf(sheet.entity, this.kin);
    for (let facet = 0; facet < sheet.figure.facetCount; facet++) this.addFacet(sheet, facet);
    this.boxes.set(this.boundSheet(sheet), 6 * this.ends.length);
    this.ends.push(this.draw.quads.length);
    includeBox(this.box, this.part);
  }

  private addFacet(sheet: Sheet, facet: number): void {
    const { quad, draw, corners: c, toWorld: w, steps: s, axes, kin } = this;
    const { facets: f, sources } = sheet.figure, at = FACET * facet, uv = at + UVS;
    const { centre } = this.context.screen, x = f[at], y = f[at + 1];
    const source = sources[facet], normals = this.source.normalsOf(source);
    if (source.destroyed || draw.quads.room < FACET_QUAD.texels) return;
    this.place(f, at);
    this.source.writeNormalAxes(axes, 0, sheet, facet);
    draw.makeRoom(source, normals);
    quad.add();
    quad.firstTwo(c[0], c[1], c[2], c[3]).lastTwo(c[4], c[5], c[6], c[7])
      .firstUvs(f[uv], f[uv + 1], f[uv + 2], f[uv + 3]).lastUvs(
        f[uv + 4],
        f[uv + 5],
        f[uv + 6],
        f[uv + 7],
      )
      .atCorner(
        x * w[0] + y * w[3] + w[6] - centre[0],
        x * w[1] + y * w[4] + w[7] - centre[1],
        x * w[2] + y * w[5] + w[8] - centre[2],
      )
      .alongX(s[0], s[1], s[2]).alongY(s[3], s[4], s[5])
      .foot(sheet.x - centre[0], sheet.y - centre[1], sheet.z - centre[2])
      .slot(draw.slotOf(source)).normalSlot(normals ? draw.slotOf(normals) : -1)
      .alpha(f[at + ALPHA] * sheet.alpha).normalAxes(axes[0], axes[1], axes[2], axes[3])
      .kin(kin[0], kin[1]).backlight(sheet.backlight).glow(sheet.glow);
  }

  /** Sets `corners`. Pixi rounds in clip space, whose y runs against the rows on WebGPU. */
  private place(facets: Float64Array, at: number): void {
    const { corners, point, toImage } = this, { grid, device } = this.context;
    const rounds = facets[at + ROUNDS] > 0 || device.renderer.roundPixels,
      down = device.isWebGpu ? -1 : 1;
    for (let i = 0; i < 8; i += 2) {
      toImage.apply(point.set(facets[at + i], facets[at + i + 1]), point);
      if (rounds) {
        if (grid.hasCells) grid.toTarget.apply(grid.toImage.applyInverse(point, point), point);
        point.set(Math.round(point.x), down * Math.round(down * point.y));
        if (grid.hasCells) grid.toImage.apply(grid.toTarget.applyInverse(point, point), point);
      }
      corners[i] = point.x;
      corners[i + 1] = point.y;
    }
  }

  /** What is below its foot lies as far in front of it. */
  private boundSheet({ figure, y: foot }: Sheet): Float64Array {
    const { part, toWorld: w, right } = this;
    emptyBox(part);
    for (let corner = 0; corner < 4; corner++) {
      const x = corner & 1 ? figure.right : figure.left,
        y = corner & 2 ? figure.bottom : figure.top;
      const across = x * w[0] + y * w[3] + w[6], deep = x * w[2] + y * w[5] + w[8];
      const height = x * w[1] + y * w[4] + w[7], below = Math.max(0, foot - height);
      includePoint(part, across, height + below, deep);
      includePoint(part, across - below * right[2], height + below, deep + below * right[0]);
    }
    return part;
  }
}
