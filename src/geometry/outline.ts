import { GENTLE_PERSPECTIVE } from "../constants.ts";
import { SILHOUETTES } from "./cube.ts";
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

const GENTLE_SQUARED = GENTLE_PERSPECTIVE ** 2;

// What `addSolid` can outline.
const SPHEROID = 0;
const CONE = 1;
const COLUMN = 2;
const CUBE = 3;

/**
 * Writes one shadow's characteristic points, from places in its caster's unit cube: first the
 * ellipses, then the corners of a convex polygon in order. The shadow is their union.
 */
export class Outline extends Projection {
  numbers: Float64Array = new Float64Array(0);
  at = 0;
  form = 0;
  // `addSolid` is too long to be inlined, and its arguments would be boxed.
  private y = 0;
  private halfHeight = 0;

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
    this.addSolid(SPHEROID);
  }

  /** Two such spheroids at the cube's ends, and the wall between them. */
  addColumn(halfHeight: number): void {
    this.y = halfHeight - 1;
    this.halfHeight = halfHeight;
    this.addSolid(COLUMN);
  }

  /** The cone over the cube's lowest circle. */
  addCone(): void {
    this.y = -1;
    this.halfHeight = 0;
    this.addSolid(CONE);
  }

  addCube(): void {
    this.addSolid(CUBE);
  }

  /** Tuned: with a call for each ellipse and point, a frame of solids takes a sixth longer. */
  private addSolid(solid: number): void {
    const { numbers, convergence, halfHeight, y: low } = this;
    let { at } = this, form = 0;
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
    if (solid === CUBE) {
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
        const w = 1 - sy * y, rise = y / w, toU = py * rise, toV = qy * rise, sh = sy * halfHeight;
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
        const gain = 1 / (1 - sy);
        numbers[at++] = u + py * gain;
        numbers[at++] = v + qy * gain;
        form += ONE_POINT;
        // The grazing planes pass through the apex, so the light may slide along its line to that
        // until it is in the base's plane.
        lw = (lw - ly) / 2;
      }
      const squared = lx * lx + lz * lz;
      if (solid !== SPHEROID && squared > lw * lw) {
        // The ends of the two lines along which the light grazes the side, times `squared`.
        const across = Math.sqrt(squared - lw * lw), height = low * squared;
        for (let corner = 0; corner < 4; corner += solid === CONE ? 3 : 1) {
          const aside = corner < 2 ? across : -across, y = corner === 1 || corner === 2 ? -height : height;
          const x = lx * lw - lz * aside, z = lz * lw + lx * aside;
          const gain = 1 / (squared - sx * x - sy * y - sz * z);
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
