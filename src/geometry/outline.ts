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
 * The silhouette's corners in order, by the axes along which the light is outside the box. Each is
 * given as the bits to flip in the corner nearest the light.
 */
const SILHOUETTES = [
  [],
  [0, 2, 6, 4],
  [0, 1, 5, 4],
  [0, 1, 5, 4, 6, 2],
  [0, 1, 3, 2],
  [0, 1, 3, 2, 6, 4],
  [0, 2, 3, 1, 5, 4],
  [1, 3, 2, 6, 4, 5],
];

const GENTLE_SQUARED = GENTLE_PERSPECTIVE ** 2;
const SPHEROID = 0;
export const CONE = 1;
export const COLUMN = 2;
const WHOLE_CUBE = 3;

/**
 * Writes one shadow's characteristic points, from places in its caster's unit cube: first the
 * ellipses, then the corners of a convex polygon in order. The shadow is their union.
 */
export class Outline extends Projection {
  numbers: Float64Array = new Float64Array(0);
  at = 0;
  form = 0;
  // `addRound` is too long to be inlined, and its arguments would be boxed.
  private y = 0;
  private halfHeight = 0;

  addPoint(x: number, y: number, z: number): void {
    const scale = 1 / (1 - this.convergence * (this.hx * x + this.hy * y + this.hz * z + this.h0));
    this.numbers[this.at++] = (this.ux * x + this.uy * y + this.uz * z + this.u0) * scale;
    this.numbers[this.at++] = (this.vx * x + this.vy * y + this.vz * z + this.v0) * scale;
    this.form += ONE_POINT;
  }

  /** The shadow of the spheroid of radius 1 round (0, y, 0). With no height, it is a circle. */
  addSpheroid(y: number, halfHeight: number, solid: number = SPHEROID): void {
    this.y = y;
    this.halfHeight = halfHeight;
    this.addSolid(solid);
  }

  /** The shadow of the whole cube. */
  addCube(): void {
    this.addSolid(WHOLE_CUBE);
  }

  /** One piece, so that all points share the first step: a third faster than a call for each. */
  private addSolid(solid: number): void {
    const { numbers, convergence, halfHeight } = this;
    let { at, y: low } = this, form = 0;
    // The cube's centre lands at (u, v), and a place d lands (p·d, q·d) / (1 - s·d) from there.
    const scale = 1 / (1 - convergence * this.h0), toS = convergence * scale;
    const u = this.u0 * scale, v = this.v0 * scale;
    const sx = this.hx * toS, sy = this.hy * toS, sz = this.hz * toS;
    const px = this.ux * scale + u * sx,
      py = this.uy * scale + u * sy,
      pz = this.uz * scale + u * sz;
    const qx = this.vx * scale + v * sx,
      qy = this.vy * scale + v * sy,
      qz = this.vz * scale + v * sz;
    // The light is the homogeneous point at which all three vanish.
    const lx = py * qz - pz * qy, ly = pz * qx - px * qz, lz = px * qy - py * qx;
    let lw = sx * lx + sy * ly + sz * lz;
    if (solid === WHOLE_CUBE) {
      const w = Math.abs(lw);
      const outside = +(Math.abs(lx) > w) | +(Math.abs(ly) > w) << 1 | +(Math.abs(lz) > w) << 2;
      const nearest = (+(lx > 0) | +(ly > 0) << 1 | +(lz > 0) << 2) ^ 7 * +(lw < 0);
      const flips = SILHOUETTES[outside];
      for (let i = 0; i < flips.length; i++) {
        const corner = nearest ^ flips[i];
        const x = 2 * (corner & 1) - 1, y = (corner & 2) - 1, z = (corner >> 1 & 2) - 1;
        const gain = 1 / (1 - sx * x - sy * y - sz * z);
        numbers[at++] = u + (px * x + py * y + pz * z) * gain;
        numbers[at++] = v + (qx * x + qy * y + qz * z) * gain;
      }
      form = ONE_POINT * flips.length;
    } else {
      for (let end = solid === COLUMN ? 2 : 1, y = low; end > 0; end--, y = -y) {
        // The same from the spheroid's centre. Its dual conic is Σ axis·axisᵀ - centre·centreᵀ.
        const w = 1 - sy * y, toU = py * y / w, toV = qy * y / w, sh = sy * halfHeight;
        const ax = px + toU * sx, ay = py * halfHeight + toU * sh, az = pz + toU * sz;
        const bx = qx + toV * sx, by = qy * halfHeight + toV * sh, bz = qz + toV * sz;
        const perspective = sx * sx + sh * sh + sz * sz, gain = 1 / (w * w - perspective);
        const du = (ax * sx + ay * sh + az * sz) * gain, dv = (bx * sx + by * sh + bz * sz) * gain;
        numbers[at++] = u + toU + du;
        numbers[at++] = v + toV + dv;
        numbers[at++] = (ax * ax + ay * ay + az * az) * gain + du * du;
        numbers[at++] = (ax * bx + ay * by + az * bz) * gain + du * dv;
        numbers[at++] = (bx * bx + by * by + bz * bz) * gain + dv * dv;
        form = form + ONE_ELLIPSE | STEEP * +(perspective > GENTLE_SQUARED * w * w);
      }
      if (solid === CONE) {
        numbers[at++] = u + py / (1 - sy);
        numbers[at++] = v + qy / (1 - sy);
        form += ONE_POINT;
        // The grazing planes pass through the apex, so the light may slide along its line to that
        // until it is in the base's plane.
        lw = (lw - ly) / 2;
      }
      const squared = lx * lx + lz * lz;
      if (solid !== SPHEROID && squared > lw * lw) {
        const along = lw / squared, across = Math.sqrt(squared - lw * lw) / squared;
        for (let corner = 0; corner < 4; corner += solid === CONE ? 3 : 1) {
          const aside = corner < 2 ? across : -across, y = corner % 3 ? -low : low;
          const x = lx * along - lz * aside, z = lz * along + lx * aside;
          const gain = 1 / (1 - sx * x - sy * y - sz * z);
          numbers[at++] = u + (px * x + py * y + pz * z) * gain;
          numbers[at++] = v + (qx * x + qy * y + qz * z) * gain;
          form += ONE_POINT;
        }
      }
    }
    this.at = at;
    this.form = form;
  }
}
