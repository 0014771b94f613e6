import { vec3 } from "gl-matrix";
import type * as PIXI from "pixi.js";
import { vector } from "../../geometry/vector.ts";
import type { Context } from "../context.ts";
import type { RecordWriter } from "../gpu/record.ts";
import type { Table } from "../gpu/table.ts";
import { BILLBOARD, FLAT_ART, UPRIGHT_ART } from "../shaders/surface.ts";
import { ALPHA, FACET, type FacetList, ROUNDS, type Sheet, STOP, UVS } from "../sprites/sheet.ts";
import { nearestTurn, writeNormalAxes } from "./normal-axes.ts";
import { FACET_RECORD, PLANE, STOP_RECORD } from "./records.ts";

const KINDS = { billboard: BILLBOARD, flat: FLAT_ART, upright: UPRIGHT_ART };

/** Writes the records that sheets link to, and shares those that are alike. */
export class SheetRecords {
  private readonly context: Context;
  private readonly facet: RecordWriter<typeof FACET_RECORD>;
  private readonly plane: RecordWriter<typeof PLANE>;
  private readonly stop: RecordWriter<typeof STOP_RECORD>;
  /** The addresses of the figures that are one facet. */
  private readonly sprites = new Map<FacetList, number>();
  /** The last plane that was written, with its map to the layer and its address. */
  private lastPlane: Sheet["plane"] | undefined = undefined;
  private readonly lastToLayer = new Float64Array(4);
  private planeAddress = 0;
  private readonly axes = new Float64Array(4);
  private readonly right = vector();
  private readonly up = vector();

  constructor(context: Context, table: Table) {
    this.context = context;
    this.facet = FACET_RECORD.writer(table);
    this.plane = PLANE.writer(table);
    this.stop = STOP_RECORD.writer(table);
  }

  /** For when the table has been cleared. */
  forget(): void {
    this.sprites.clear();
    this.lastPlane = undefined;
  }

  addFacet(figure: FacetList, index: number, hasNormals: boolean): number {
    const known = figure.facetCount === 1 ? this.sprites.get(figure) : undefined;
    if (known !== undefined) return known;
    const { facet, axes } = this, { facets: f } = figure, at = FACET * index, uv = at + UVS;
    const address = facet.add();
    facet.firstTwo(f[at], f[at + 1], f[at + 2], f[at + 3])
      .lastTwo(f[at + 4], f[at + 5], f[at + 6], f[at + 7])
      .firstUvs(f[uv], f[uv + 1], f[uv + 2], f[uv + 3])
      .lastUvs(f[uv + 4], f[uv + 5], f[uv + 6], f[uv + 7])
      .opacity(f[at + ALPHA]).rounds(f[at + ROUNDS] > 0);
    if (hasNormals) {
      writeNormalAxes(axes, figure, index);
      facet.normalAxes(axes[0], axes[1], axes[2], axes[3]);
    }
    if (figure.facetCount === 1) this.sprites.set(figure, address);
    return address;
  }

  /** The maps take the art's pixels to the layer's, the target's and the world. */
  addPlane(
    { plane }: Sheet,
    m: Float64Array,
    { a, b, c, d }: PIXI.Matrix,
    w: Float64Array,
  ): number {
    const { lastToLayer: last, right, up, axes: t } = this, { normal: n, orientation } = plane;
    const isSame = plane === this.lastPlane && last[0] === m[0] && last[1] === m[1] &&
      last[2] === m[2] && last[3] === m[3];
    if (isSame) return this.planeAddress;
    this.lastPlane = plane;
    for (let i = 0; i < 4; i++) last[i] = m[i];

    // A normal map's x is the camera's right, pressed onto the plane.
    const { lens } = this.context.screen, area = a * d - b * c;
    vec3.normalize(right, vec3.scaleAndAdd(right, lens.right, n, -vec3.dot(lens.right, n)));
    vec3.cross(up, n, right);
    // Of a billboard's parents only a mirroring counts, which `w` has. Other art lies as it shows.
    if (orientation === "billboard") nearestTurn(t, vec3.dot(w, right), 0, 0, -w[4]);
    else nearestTurn(t, m[0], -m[1], -m[2], m[3]);
    this.planeAddress = this.plane.add();
    this.plane.toTarget(a, b, c, d).kind(KINDS[orientation]).normal(n[0], n[1], n[2])
      .alongX(
        (w[0] * d - w[3] * b) / area,
        (w[1] * d - w[4] * b) / area,
        (w[2] * d - w[5] * b) / area,
      )
      .alongY(
        (w[3] * a - w[0] * c) / area,
        (w[4] * a - w[1] * c) / area,
        (w[5] * a - w[2] * c) / area,
      )
      .normalX(t[0] * right[0] + t[1] * up[0], t[1] * up[1], t[0] * right[2] + t[1] * up[2])
      .normalY(t[2] * right[0] + t[3] * up[0], t[3] * up[1], t[2] * right[2] + t[3] * up[2]);
    return this.planeAddress;
  }

  /** (x, z) is the billboard's axis. */
  addStops(stops: readonly number[], x: number, z: number): void {
    const middle = this.context.screen.centre[1];
    for (let at = 0; at < stops.length; at += STOP) {
      this.stop.add();
      this.stop.start(stops[at] - x, stops[at + 1] - z)
        .along(stops[at + 2] - stops[at], stops[at + 3] - stops[at + 1])
        .heights(stops[at + 4] - middle, stops[at + 5] - middle);
    }
  }
}
