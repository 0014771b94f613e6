import { mat3 } from "gl-matrix";
import { factorEllipse } from "../../../geometry/ellipse.ts";
import { Rectangle } from "../../rectangle.ts";
import type { StampSheet } from "./stamp-sheet.ts";

/** Writes ellipses on a receiver as conics on the screen. */
export class EllipseStamps {
  private out!: StampSheet;
  private window!: Rectangle;
  private toScreen!: Float64Array;
  private readonly fromScreen = new Float64Array(9);
  private id = 0;
  private readonly quad = new Rectangle();
  private readonly factors = new Float64Array(3);
  /** About the minor axis of the last ellipse, in pixels. */
  private thickness = 0;

  /**
   * Quads are cut to `window`. `toScreen` has the rows from receiver space, and `id` is the ground's.
   * False if those rows have no inverse, and so no pixels.
   */
  start(out: StampSheet, window: Rectangle, toScreen: Float64Array, id: number): boolean {
    this.out = out;
    this.window = window;
    this.toScreen = toScreen;
    this.id = id;
    return mat3.invert(this.fromScreen, toScreen) !== null;
  }

  add(numbers: Float64Array, first: number): void {
    const m = this.toScreen;
    if (m[6] === 0 && m[7] === 0) this.addParallel(numbers, first);
    else this.addInPerspective(numbers, first);
  }

  /** An affine map takes the ellipse's centre and spreads to those on screen. */
  private addParallel(numbers: Float64Array, first: number): void {
    const { quad, toScreen: m } = this, perW = 1 / m[8];
    const a = m[0] * perW, b = m[1] * perW, c = m[3] * perW, d = m[4] * perW;
    const x = a * numbers[first] + b * numbers[first + 1] + m[2] * perW;
    const y = c * numbers[first] + d * numbers[first + 1] + m[5] * perW;
    const u = a * numbers[first + 2] + b * numbers[first + 3];
    const v = a * numbers[first + 3] + b * numbers[first + 4];
    const xx = u * a + v * b, xy = u * c + v * d;
    const yy = c * (c * numbers[first + 2] + 2 * d * numbers[first + 3]) +
      d * d * numbers[first + 4];
    const across = Math.sqrt(xx), down = Math.sqrt(yy), area = xx * yy - xy * xy;
    quad.set(x - across, y - down, x + across, y + down);
    if (!(area > 0) || !quad.snapInto(this.window)) return;

    const scale = 1 / (xx + yy), left = quad.left - x, top = quad.top - y;
    const x0 = yy * left - xy * top, y0 = xx * top - xy * left;
    this.out.addEllipse(quad, this.id).square(yy * scale, -xy * scale, xx * scale)
      .linear(x0 * scale, y0 * scale, (x0 * left + y0 * top - area) * scale)
      .opacity(area * scale < 1 / 16 ? 4 * Math.sqrt(area * scale) : 1);
  }

  private addInPerspective(numbers: Float64Array, first: number): void {
    const { quad, factors } = this, n = this.fromScreen;
    factorEllipse(factors, numbers, first);
    const x = numbers[first], z = numbers[first + 1];
    const perA = 1 / factors[0], b = factors[1], perC = 1 / factors[2];
    if (!(perA + perC < Infinity) || !this.bound(numbers, first)) return;

    // Three rows take an offset from the quad's corner to (p, q, w), with p² + q² < w² inside.
    const { left, top } = quad, wx = n[6], wy = n[7], w0 = wx * left + wy * top + n[8];
    const px = (n[0] - x * wx) * perA, py = (n[1] - x * wy) * perA;
    const p0 = (n[0] * left + n[1] * top + n[2] - x * w0) * perA;
    const qx = (n[3] - z * wx - b * px) * perC, qy = (n[4] - z * wy - b * py) * perC;
    const q0 = (n[3] * left + n[4] * top + n[5] - z * w0 - b * p0) * perC;
    const xx = px * px + qx * qx - wx * wx, yy = py * py + qy * qy - wy * wy;
    const x0 = px * p0 + qx * q0 - wx * w0, y0 = py * p0 + qy * q0 - wy * w0;
    const scale = 1 / (Math.abs(xx) + Math.abs(yy) + Math.abs(x0) + Math.abs(y0));
    this.out.addEllipse(quad, this.id)
      .square(xx * scale, (px * py + qx * qy - wx * wy) * scale, yy * scale)
      .linear(x0 * scale, y0 * scale, (p0 * p0 + q0 * q0 - w0 * w0) * scale)
      // Smoothing its edges would give even an ellipse of no width half a pixel.
      .opacity(this.thickness < 0.5 ? 2 * this.thickness : 1);
  }

  /** Sets `quad` round an ellipse, by its dual conic. `factors` are the ellipse's. */
  private bound(numbers: Float64Array, first: number): boolean {
    const { quad, factors } = this, m = this.toScreen;
    const x = numbers[first], z = numbers[first + 1];
    const a = factors[0], b = factors[1], c = factors[2];
    // The unit circle's axes and centre as homogeneous pixels.
    const xa = m[0] * a + m[1] * b, xb = m[1] * c, xc = m[0] * x + m[1] * z + m[2];
    const ya = m[3] * a + m[4] * b, yb = m[4] * c, yc = m[3] * x + m[4] * z + m[5];
    const wa = m[6] * a + m[7] * b, wb = m[7] * c, wc = m[6] * x + m[7] * z + m[8];
    const gain = 1 / (wc * wc - wa * wa - wb * wb);
    if (!(gain > 0 && gain < Infinity)) {
      // It reaches behind the eye.
      this.thickness = Infinity;
      quad.setEndless();
      return quad.snapInto(this.window);
    }
    const px = (xc * wc - xa * wa - xb * wb) * gain, py = (yc * wc - ya * wa - yb * wb) * gain;
    const xx = (xa - px * wa) ** 2 + (xb - px * wb) ** 2 - (xc - px * wc) ** 2;
    const yy = (ya - py * wa) ** 2 + (yb - py * wb) ** 2 - (yc - py * wc) ** 2;
    const across = Math.sqrt(Math.abs(xx) * gain), down = Math.sqrt(Math.abs(yy) * gain);
    const xy = (xa - px * wa) * (ya - py * wa) + (xb - px * wb) * (yb - py * wb) -
      (xc - px * wc) * (yc - py * wc);
    this.thickness = 2 * Math.sqrt(gain * Math.abs(xx * yy - xy * xy) / Math.abs(xx + yy));
    quad.set(px - across, py - down, px + across, py + down);
    return wc > 0 && quad.snapInto(this.window);
  }
}
