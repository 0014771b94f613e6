import { vec3 } from "gl-matrix";
import type { Mask } from "../../../assets/mask.ts";
import { POSE, turnToFace } from "../../../geometry/pose.ts";
import { vector } from "../../../geometry/vector.ts";
import { HINGE } from "../../../scene/casters.ts";
import type { Context } from "../../context.ts";
import type { ShownReceiver } from "../../surfaces/shown-receiver.ts";
import type { ShownLight } from "../shown-light.ts";

/** In pixels. A shadow that reaches further from the window's corner loses digits unless it is clipped. */
const FURTHEST = 8192;
/** In square pixels. A smaller shadow may be that of a sheet which the light sees edge-on. */
const LEAST_AREA = 1;
/** Numbers for one vector of a pose: the homogeneous pixel of its shadow, and its height over the receiver. */
const CAST = 4;

/**
 * A tuned short cut past `CutoutStamps`. Most sprites stand wholly under the light, and their shadow
 * is then just their four corners, projected. In a crowd that takes a third of the time.
 */
export class WholeCutouts {
  private readonly context: Context;
  private light!: ShownLight;
  private shown!: ShownReceiver;
  private ground = 0;
  /** The light's height over the receiver. */
  private height = 0;
  /** Three rows that take an offset from the receiver's origin to the homogeneous pixel of its shadow. */
  private readonly toPixel = new Float64Array(12);
  private readonly pose = new Float64Array(POSE);
  /** For the sheet's x, its z and its centre. */
  private readonly casts = new Float64Array(3 * CAST);
  private readonly quad = new Float64Array(8);
  private readonly fromOrigin = vector();

  constructor(context: Context) {
    this.context = context;
  }

  /** The receiver faces the light, and `ground` is the id of its ground. */
  start(light: ShownLight, shown: ShownReceiver, ground: number): void {
    const { toPixel } = this, { position } = light.source, w = position[3];
    const { receiver: { origin, normal, toX, toZ }, toScreen: s } = shown;
    const l = vec3.scaleAndAdd(this.fromOrigin, position, origin, -w);
    const height = this.height = vec3.dot(normal, l);
    this.light = light;
    this.shown = shown;
    this.ground = ground;
    // The shadow of p is height · p - (normal · p) · l, and `toScreen` takes its x, z and w to the pixel.
    for (let row = 0; row < 3; row++) {
      const x = s[3 * row], z = s[3 * row + 1], one = s[3 * row + 2];
      const ofLight = x * vec3.dot(toX, l) + z * vec3.dot(toZ, l) + one * w;
      for (let i = 0; i < 3; i++) {
        toPixel[4 * row + i] = height * (x * toX[i] + z * toZ[i]) - ofLight * normal[i];
      }
      toPixel[4 * row + 3] = height * one;
    }
  }

  /** False, with nothing added, if the shadow needs more care. */
  add(id: number, mask: Mask): boolean {
    const { casts: c, light, quad } = this;
    this.cast(id);
    if (!this.findCorners()) return false;
    // The adjugate of the three pixels takes a pixel back to the sheet's x, z and w.
    const x = quad[0], y = quad[1];
    const ax = c[0] - x * c[2], ay = c[1] - y * c[2], bx = c[4] - x * c[6], by = c[5] - y * c[6];
    const cx = c[8] - x * c[10], cy = c[9] - y * c[10], aw = c[2], bw = c[6], cw = c[10];
    const wx = ay * bw - aw * by, wy = aw * bx - ax * bw, w = ax * by - ay * bx;
    const volume = wx * cx + wy * cy + w * cw;
    if (!(4 * Math.abs(volume) > LEAST_AREA * cw * cw * cw)) return false;
    const k = cw / volume;
    const xx = (by * cw - bw * cy) * k, xy = (bw * cx - bx * cw) * k, x1 = (bx * cy - by * cx) * k;
    const zx = (cy * aw - cw * ay) * k, zy = (cw * ax - cx * aw) * k, z1 = (cx * ay - cy * ax) * k;
    const { address, columns, rows } = this.context.assets.find(mask);
    light.rowStamps.addCutout(quad, this.ground).toX(xx, xy, x1).toZ(zx, zy, z1)
      .toW(wx * k, wy * k, w * k).mask(address, columns, rows).behind(
        c[3] * xx + c[7] * zx + c[11] * wx * k,
        c[3] * xy + c[7] * zy + c[11] * wy * k,
        c[3] * x1 + c[7] * z1 + c[11] * w * k,
      );
    return true;
  }

  private cast(id: number): void {
    const { pose, casts, toPixel: m } = this, { casters } = this.context.scene;
    const { origin } = this.shown.receiver;
    casters.readPose(id, pose);
    if (casters.shapes[id]!.hinged) {
      turnToFace(pose, casters.hinges, HINGE * id, this.light.source.position);
    }
    this.castVector(0, pose[0], pose[1], pose[2]);
    this.castVector(CAST, pose[6], pose[7], pose[8]);
    this.castVector(2 * CAST, pose[9] - origin[0], pose[10] - origin[1], pose[11] - origin[2]);
    for (let row = 0; row < 3; row++) casts[2 * CAST + row] += m[4 * row + 3];
  }

  private castVector(at: number, x: number, y: number, z: number): void {
    const { casts, toPixel: m } = this, { normal } = this.shown.receiver;
    casts[at] = m[0] * x + m[1] * y + m[2] * z;
    casts[at + 1] = m[4] * x + m[5] * y + m[6] * z;
    casts[at + 2] = m[8] * x + m[9] * y + m[10] * z;
    casts[at + 3] = normal[0] * x + normal[1] * y + normal[2] * z;
  }

  /** Sets `quad`. False unless the sheet's middle is over the receiver, and all of it under the light. */
  private findCorners(): boolean {
    const { casts: c, quad } = this, top = c[11] + Math.abs(c[3]) + Math.abs(c[7]);
    if (!(c[11] > this.shown.receiver.allowance)) return false;
    if (this.light.source.position[3] * top >= this.height) return false;
    for (let corner = 0; corner < 4; corner++) {
      const s = (corner + 1 & 2) - 1, t = (corner & 2) - 1, w = c[10] + s * c[2] + t * c[6];
      const x = (c[8] + s * c[0] + t * c[4]) / w, y = (c[9] + s * c[1] + t * c[5]) / w;
      if (!(w > 0 && Math.abs(x) < FURTHEST && Math.abs(y) < FURTHEST)) return false;
      quad[2 * corner] = Math.fround(x);
      quad[2 * corner + 1] = Math.fround(y);
    }
    return true;
  }
}
