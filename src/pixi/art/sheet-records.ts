import { vec3 } from "gl-matrix";
import * as PIXI from "pixi.js";
import { vector } from "../../geometry/vector.ts";
import type { Context } from "../context.ts";
import type { RecordWriter } from "../gpu/record.ts";
import type { Table } from "../gpu/table.ts";
import { BILLBOARD, FLAT_ART, UPRIGHT_ART } from "../shaders/surface.ts";
import { type Sheet, type SheetSource, STOP } from "../sprites/sheet.ts";
import { nearestTurn } from "./facet-records.ts";
import { PLANE, SHEET, STOP_RECORD } from "./records.ts";

const KINDS = { billboard: BILLBOARD, flat: FLAT_ART, upright: UPRIGHT_ART };

/** Writes the records of sheets. Those in a row that differ only in their place share a `Plane`. */
export class SheetRecords {
  // The last sheet's.
  planeAddress = 0;
  /** The target's pixels to one of the art's. */
  scale = 0;
  /** From the art's pixels to the points that take light, as `SheetSource` has it. */
  readonly toWorld: Float64Array = new Float64Array(9);
  private plane: Sheet["plane"] | undefined = undefined;
  /** From the pixels of its parent. */
  private toLayer = PIXI.Matrix.IDENTITY;
  private readonly toTarget = new PIXI.Matrix();

  private readonly context: Context;
  private readonly source: SheetSource;
  private readonly table: Table;
  private readonly sheet: RecordWriter<typeof SHEET>;
  private readonly planeRecord: RecordWriter<typeof PLANE>;
  private readonly stop: RecordWriter<typeof STOP_RECORD>;
  private readonly turn = new Float64Array(4);
  private readonly right = vector();
  private readonly up = vector();

  constructor(context: Context, source: SheetSource, table: Table) {
    this.context = context;
    this.source = source;
    this.table = table;
    this.sheet = SHEET.writer(table);
    this.planeRecord = PLANE.writer(table);
    this.stop = STOP_RECORD.writer(table);
  }

  /** For when the table has been cleared. */
  forget(): void {
    this.plane = undefined;
  }

  /** Returns its address, or 0 if it covers no pixel. */
  add(sheet: Sheet, rank: number, kin: Int32Array): number {
    const { plane, footX, footY } = sheet, { toWorld: w, toTarget: m } = this;
    if (plane !== this.plane || sheet.branch.toLayer !== this.toLayer) this.place(sheet);
    if (!(this.scale > 0)) return 0;
    const { centre } = this.context.screen, { normal: n } = plane, firstStop = this.table.length;
    let x = sheet.x - centre[0], y = sheet.y - centre[1], z = sheet.z - centre[2], front = 0;
    if (plane.orientation === "billboard") {
      front = this.source.frontOf(sheet);
      w[6] = sheet.x + front * n[0];
      w[7] = sheet.y;
      w[8] = sheet.z + front * n[2];
      const stops = this.source.stopsOf(sheet, w);
      if (stops.length > 0) this.addStops(stops);
    } else {
      // The entity may be far away, and the plane's nearest point loses no digits.
      const height = x * n[0] + y * n[1] + z * n[2];
      [x, y, z] = [height * n[0], height * n[1], height * n[2]];
    }
    const address = this.sheet.add();
    this.sheet.origin(m.a * footX + m.c * footY + m.tx, m.b * footX + m.d * footY + m.ty)
      .foot(x, y, z).front(front).kin(kin[0], kin[1]).stops(firstStop, address).rank(rank)
      .alpha(sheet.alpha).backlight(sheet.backlight).glow(sheet.glow);
    return address;
  }

  private place(sheet: Sheet): void {
    const { toLayer: last } = this, { toLayer: m } = sheet.branch;
    const isAlike = sheet.plane === this.plane && last.a === m.a && last.b === m.b &&
      last.c === m.c && last.d === m.d;
    const { a, b, c, d } = this.toTarget.appendFrom(m, this.context.grid.toTarget);
    this.plane = sheet.plane;
    this.toLayer = m;
    this.scale = Math.sqrt(Math.abs(a * d - b * c));
    if (isAlike || !(this.scale > 0)) return;
    this.source.writeToWorld(this.toWorld, sheet);
    this.addPlane(sheet.plane);
  }

  private addPlane({ normal: n, orientation }: Sheet["plane"]): void {
    const { toWorld: w, toLayer: m, toTarget: { a, b, c, d }, right, up, turn: t } = this;
    // A normal map's x is the camera's right, pressed onto the plane.
    const { lens } = this.context.screen, area = a * d - b * c;
    vec3.normalize(right, vec3.scaleAndAdd(right, lens.right, n, -vec3.dot(lens.right, n)));
    vec3.cross(up, n, right);
    // Of a billboard's parents only a mirroring counts, which `w` has. Other art lies as it shows.
    if (orientation === "billboard") nearestTurn(t, vec3.dot(w, right), 0, 0, -w[4]);
    else nearestTurn(t, m.a, -m.b, -m.c, m.d);
    const alongX = (i: number): number => (w[i] * d - w[3 + i] * b) / area;
    const alongY = (i: number): number => (w[3 + i] * a - w[i] * c) / area;
    this.planeAddress = this.planeRecord.add();
    this.planeRecord.toTarget(a, b, c, d).kind(KINDS[orientation]).normal(n[0], n[1], n[2])
      .alongX(alongX(0), alongX(1), alongX(2)).alongY(alongY(0), alongY(1), alongY(2))
      .normalX(t[0] * right[0] + t[1] * up[0], t[1] * up[1], t[0] * right[2] + t[1] * up[2])
      .normalY(t[2] * right[0] + t[3] * up[0], t[3] * up[1], t[2] * right[2] + t[3] * up[2]);
  }

  /** They are measured from the billboard's axis. */
  private addStops(stops: readonly number[]): void {
    const x = this.toWorld[6], z = this.toWorld[8], middle = this.context.screen.centre[1];
    for (let at = 0; at < stops.length; at += STOP) {
      this.stop.add();
      this.stop.start(stops[at] - x, stops[at + 1] - z)
        .along(stops[at + 2] - stops[at], stops[at + 3] - stops[at + 1])
        .heights(stops[at + 4] - middle, stops[at + 5] - middle);
    }
  }
}
