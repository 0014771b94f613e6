import { GENTLE_PERSPECTIVE } from "../constants.ts";
import { ELLIPSE } from "./ellipse.ts";
import { Projection } from "./projection.ts";

// A shadow's form is one byte: how many ellipses and points describe it, and two flags.
// Form 0 has none, and stands for a shadow that only clipping its caster's faces can give.
export const ONE_ELLIPSE = 1;
export const ONE_POINT = 4;
/** Perspective distorts an ellipse too much for a polygon with even steps. */
export const STEEP = 32;
/** Light falls through the middle: the form is the shadow's outer edge only. */
export const HOLED = 64;
export const LONGEST_FORM: number = 2 * ELLIPSE + 2 * 4;

export const ellipsesIn = (form: number): number => form & 3;
export const pointsIn = (form: number): number => (form >> 2) & 7;
export const numbersIn = (form: number): number => ELLIPSE * ellipsesIn(form) + 2 * pointsIn(form);

/**
 * Writes one shadow's characteristic points, from places in its caster's unit cube: first the
 * ellipses, then the corners of a convex polygon in order. The shadow is their union.
 */
export class Outline extends Projection {
  numbers: Float64Array = new Float64Array(0);
  at = 0;
  form = 0;
  private readonly light = new Float64Array(4);
  // `addEllipse` is too long to be inlined, and its arguments would be boxed.
  private y = 0;
  private halfHeight = 0;

  /** The light as a homogeneous point in the cube, with w ≥ 0 and of any scale. Valid until the next call. */
  locateLight(): Float64Array {
    const { light, hx, hy, hz } = this, toS = this.convergence / (1 - this.convergence * this.h0);
    // Measured from where the centre lands, U and V are p·d and q·d. Both vanish at the light.
    const u = this.u0 * toS, px = this.ux + u * hx, py = this.uy + u * hy, pz = this.uz + u * hz;
    const v = this.v0 * toS, qx = this.vx + v * hx, qy = this.vy + v * hy, qz = this.vz + v * hz;
    const x = py * qz - pz * qy, y = pz * qx - px * qz, z = px * qy - py * qx;
    const height = hx * x + hy * y + hz * z;
    light[0] = x * height;
    light[1] = y * height;
    light[2] = z * height;
    light[3] = toS * height * height;
    return light;
  }

  addPoint(x: number, y: number, z: number): void {
    const scale = 1 / (1 - this.convergence * (this.hx * x + this.hy * y + this.hz * z + this.h0));
    this.numbers[this.at++] = (this.ux * x + this.uy * y + this.uz * z + this.u0) * scale;
    this.numbers[this.at++] = (this.vx * x + this.vy * y + this.vz * z + this.v0) * scale;
    this.form += ONE_POINT;
  }

  /** The shadow of the spheroid of radius 1 round (0, y, 0). With no height, it is a circle. */
  addSpheroid(y: number, halfHeight: number): void {
    this.y = y;
    this.halfHeight = halfHeight;
    this.addEllipse();
  }

  private addEllipse(): void {
    const { y, halfHeight, convergence, numbers, at } = this;
    // Where the centre lands. Measuring from there keeps the differences below accurate.
    const scale = 1 / (1 - convergence * (this.h0 + this.hy * y));
    const u = (this.u0 + this.uy * y) * scale, v = (this.v0 + this.vy * y) * scale;
    // The three semi-axes as homogeneous vectors (p, q, -s), with the centre at (0, 0, 1).
    const toS = convergence * scale, yScale = halfHeight * scale;
    const sx = this.hx * toS, sy = this.hy * toS * halfHeight, sz = this.hz * toS;
    const px = this.ux * scale + u * sx, py = this.uy * yScale + u * sy;
    const pz = this.uz * scale + u * sz;
    const qx = this.vx * scale + v * sx, qy = this.vy * yScale + v * sy;
    const qz = this.vz * scale + v * sz;
    // The shadow's dual conic is Σ axis·axisᵀ - centre·centreᵀ. Its last column is the new centre.
    const perspective = sx * sx + sy * sy + sz * sz, gain = 1 / (1 - perspective);
    const du = (px * sx + py * sy + pz * sz) * gain, dv = (qx * sx + qy * sy + qz * sz) * gain;
    numbers[at] = u + du;
    numbers[at + 1] = v + dv;
    numbers[at + 2] = (px * px + py * py + pz * pz) * gain + du * du;
    numbers[at + 3] = (px * qx + py * qy + pz * qz) * gain + du * dv;
    numbers[at + 4] = (qx * qx + qy * qy + qz * qz) * gain + dv * dv;
    this.at += ELLIPSE;
    this.form += ONE_ELLIPSE;
    if (perspective > GENTLE_PERSPECTIVE * GENTLE_PERSPECTIVE) this.form |= STEEP;
  }
}
