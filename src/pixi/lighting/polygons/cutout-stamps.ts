import type { Mask } from "../../../assets/mask.ts";
import { Caster, isEdgeOnTo } from "../../../scene/caster.ts";
import type { Context } from "../../context.ts";
import type { Footprint } from "../../surfaces/footprint.ts";
import type { ShownLight } from "../shown-light.ts";
import { CORNER, GroundClipper } from "./ground-clipper.ts";
import { MOST_ASKED, SHADOW_PLANES } from "./shadow-regions.ts";

/**
 * Writes the shadows of cutouts on a ground. In a cutout's cube, the way from a homogeneous point P to
 * the light L meets the sheet at P·L.y - L·P.y. That is linear in P, and so in the ground's pixel.
 */
export class CutoutStamps {
  private readonly context: Context;
  private readonly clipper: GroundClipper;
  private readonly caster = new Caster();
  private light!: ShownLight;
  private id = 0;
  private isReached: boolean | undefined;
  private plane!: Footprint;
  /** The factors of a pixel's x, y and 1 in the sheet's x, z and w, and in the depth behind it. */
  private readonly rows = new Float64Array(12);

  constructor(context: Context) {
    this.context = context;
    this.clipper = new GroundClipper(context.screen);
  }

  /** `id` is that of the plane's ground. */
  start(light: ShownLight, plane: Footprint, id: number): void {
    this.light = light;
    this.plane = plane;
    this.id = id;
    this.isReached = undefined;
  }

  add(id: number, mask: Mask): void {
    const { clipper, caster, rows: r, light, plane, context } = this;
    if (!(this.isReached ??= clipper.start(plane, plane.pixels, light))) return;
    caster.load(context.scene.casters, id, light.source);
    if (isEdgeOnTo(caster, light.source)) return;
    this.findRows();
    const { reachStart, reachEnd: start, lineCount, quad } = clipper;
    clipper.addLine(r[9], r[10], r[11]);
    for (let at = 0; at < 6; at += 3) {
      clipper.addLine(r[6] + r[at], r[7] + r[at + 1], r[8] + r[at + 2]);
      clipper.addLine(r[6] - r[at], r[7] - r[at + 1], r[8] - r[at + 2]);
    }
    const whole = clipper.clipToAll(reachStart, start, lineCount + 1, clipper.lineCount, start);
    const end = whole > start ? this.endAtWall(start, whole) : start;
    clipper.lineCount = lineCount;
    if (end === start) return;

    // Measured from a corner, the rows hold in float32 at any zoom.
    const x = Math.fround(clipper.corners[start]), y = Math.fround(clipper.corners[start + 1]);
    for (let at = 0; at < 12; at += 3) r[at + 2] += r[at] * x + r[at + 1] * y;
    const scale = 1 / (Math.abs(r[6]) + Math.abs(r[7]) + Math.abs(r[8]));
    for (let i = 0; i < 9; i++) r[i] *= scale;
    const { address, columns, rows } = context.assets.find(mask);
    for (let second = start + CORNER; second + CORNER < end; second += 2 * CORNER) {
      clipper.readQuad(start, second, end);
      light.rowStamps.addCutout(quad, this.id).toX(r[0], r[1], r[2]).toZ(r[3], r[4], r[5])
        .toW(r[6], r[7], r[8]).behind(r[9], r[10], r[11]).mask(address, columns, rows);
    }
  }

  /** A shadow that runs into a wall and stays within the wall's own is cut off there. Returns its new end. */
  private endAtWall(start: number, end: number): number {
    const { clipper } = this, { planes, order } = this.light.umbras;
    for (let i = 0; i < Math.min(order.length, MOST_ASKED); i++) {
      const own = SHADOW_PLANES * order[i];
      let edge = own + 4;
      while (edge < own + SHADOW_PLANES && this.isInside(start, end, edge)) edge += 4;
      if (edge < own + SHADOW_PLANES) continue;
      const cut = clipper.clip(start, end, -clipper.addPlane(planes, own), end);
      clipper.corners.copyWithin(start, end, cut);
      return start + cut - end;
    }
    return end;
  }

  private isInside(start: number, end: number, plane: number): boolean {
    const { clipper } = this, line = clipper.addPlane(this.light.umbras.planes, plane);
    return !clipper.reachesInto(start, end, -line);
  }

  private findRows(): void {
    const { caster, rows, plane: { map } } = this,
      { inverse: m, pose } = caster,
      { centre } = this.context.screen;
    const l = caster.placeOf(this.light.source), side = Math.sign(l[1]);
    for (let i = 0; i < 3; i++) {
      const at = 4 * ((i + 1) % 3), w = map[at + 3];
      const x = map[at] + w * (centre[0] - pose[9]), y = map[at + 1] + w * (centre[1] - pose[10]);
      const z = map[at + 2] + w * (centre[2] - pose[11]), height = m[3] * x + m[4] * y + m[5] * z;
      rows[i] = side * ((m[0] * x + m[1] * y + m[2] * z) * l[1] - l[0] * height);
      rows[3 + i] = side * ((m[6] * x + m[7] * y + m[8] * z) * l[1] - l[2] * height);
      rows[6 + i] = side * (w * l[1] - l[3] * height);
      rows[9 + i] = -side * height;
    }
  }
}
