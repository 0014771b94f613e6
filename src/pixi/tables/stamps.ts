import { mat3 } from "gl-matrix";
import type { Mask } from "../../assets/mask.ts";
import { factorEllipse } from "../../geometry/ellipse.ts";
import type { Projection } from "../../geometry/projection.ts";
import { Clipper, CORNER } from "../../polygons/clipper.ts";
import { Table } from "../gpu/table.ts";
import { Rectangle } from "../rectangle.ts";
import type { AssetTable } from "./asset-table.ts";

/**
 * Texels of an ellipse: its quad; the conic's xx, xy and yy, and the tag; its x, y and constant, and
 * how strongly it shows.
 */
export const ELLIPSE_STAMP = 3;
/**
 * Texels of a cutout: its quad; the rows that take a pixel to the mask's x, z and w, ending with the
 * tag, the mask's address and its columns; the row that gives its height, and the mask's rows.
 */
export const CUTOUT_STAMP = 5;

/** One light's shadows on one receiver, as the screen shows them. */
export class Patch {
  /** Three rows that take (x, z, 1) in receiver space to a homogeneous pixel, and their inverse. */
  readonly toScreen: Float64Array = new Float64Array(9);
  readonly fromScreen: Float64Array = new Float64Array(9);
  /** Where both the light and the receiver can be seen. */
  readonly window: Rectangle = new Rectangle();
  /** See `shaders/hard-shadows.ts`. */
  tag = 0;

  /** Makes a clipper cut to the window, and give pixels. */
  aim(clipper: Clipper): void {
    const { toScreen: m, window: { left, top, right, bottom } } = this;
    clipper.toOutput.set(m);
    clipper.openWindow();
    clipper.addLine(m[0] - left * m[6], m[1] - left * m[7], m[2] - left * m[8]);
    clipper.addLine(m[3] - top * m[6], m[4] - top * m[7], m[5] - top * m[8]);
    clipper.addLine(right * m[6] - m[0], right * m[7] - m[1], right * m[8] - m[2]);
    clipper.addLine(bottom * m[6] - m[3], bottom * m[7] - m[4], bottom * m[8] - m[5]);
  }
}

/**
 * Shadows that a shader draws exactly, as one quad each. Their numbers are worked out in doubles
 * and measured from the quad's corner, so they hold at any zoom.
 */
export class Stamps {
  readonly ellipses: Table = new Table("shadows");
  readonly cutouts: Table = new Table("cutouts' shadows");
  private readonly assets: AssetTable;
  private readonly quad = new Rectangle();
  private readonly factors = new Float64Array(3);
  private readonly matrix = new Float64Array(9);
  private readonly clipper = new Clipper();
  /** About the minor axis of the last ellipse, in pixels. */
  private thickness = 0;

  constructor(assets: AssetTable) {
    this.assets = assets;
  }

  addEllipse(patch: Patch, numbers: Float64Array, first: number): void {
    const { quad, factors, ellipses } = this, n = patch.fromScreen;
    factorEllipse(factors, numbers, first);
    const x = numbers[first], z = numbers[first + 1];
    const perA = 1 / factors[0], b = factors[1], perC = 1 / factors[2];
    if (!(perA + perC < Infinity) || !this.boundEllipse(patch, numbers, first)) return;

    // Three rows take an offset from the quad's corner to (p, q, w), with p² + q² < w² inside.
    const { left, top } = quad, wx = n[6], wy = n[7], w0 = wx * left + wy * top + n[8];
    const px = (n[0] - x * wx) * perA, py = (n[1] - x * wy) * perA;
    const p0 = (n[0] * left + n[1] * top + n[2] - x * w0) * perA;
    const qx = (n[3] - z * wx - b * px) * perC, qy = (n[4] - z * wy - b * py) * perC;
    const q0 = (n[3] * left + n[4] * top + n[5] - z * w0 - b * p0) * perC;
    const xx = px * px + qx * qx - wx * wx, yy = py * py + qy * qy - wy * wy;
    const x0 = px * p0 + qx * q0 - wx * w0, y0 = py * p0 + qy * q0 - wy * w0;
    const scale = 1 / (Math.abs(xx) + Math.abs(yy) + Math.abs(x0) + Math.abs(y0));
    const at = ellipses.extend(ELLIPSE_STAMP), { data } = ellipses;
    quad.write(data, at);
    data[at + 4] = xx * scale;
    data[at + 5] = (px * py + qx * qy - wx * wy) * scale;
    data[at + 6] = yy * scale;
    data[at + 7] = patch.tag;
    data[at + 8] = x0 * scale;
    data[at + 9] = y0 * scale;
    data[at + 10] = (p0 * p0 + q0 * q0 - w0 * w0) * scale;
    // Smoothing its edges would give even an ellipse of no width half a pixel.
    data[at + 11] = this.thickness < 0.5 ? 2 * this.thickness : 1;
  }

  /** `local` is the projection from the cutout's cube. */
  addCutout(patch: Patch, local: Projection, mask: Mask): void {
    const { quad, matrix: m, cutouts } = this, { hx, hz, h0, convergence } = local;
    m[0] = local.ux, m[1] = local.uz, m[2] = local.u0;
    m[3] = local.vx, m[4] = local.vz, m[5] = local.v0;
    m[6] = -convergence * hx, m[7] = -convergence * hz, m[8] = 1 - convergence * h0;
    // gl-matrix reads rows as columns, so its products run the other way.
    if (!this.boundSheet(patch, local) || !mat3.invert(m, mat3.multiply(m, m, patch.toScreen))) {
      return;
    }

    const { address, columns, rows } = this.assets.find(mask), { left, top } = quad;
    const scale = 1 / (Math.abs(m[6]) + Math.abs(m[7]) + Math.abs(m[6] * left + m[7] * top + m[8]));
    const at = cutouts.extend(CUTOUT_STAMP), { data } = cutouts;
    quad.write(data, at);
    for (let row = 0, to = at + 4; row < 9; row += 3, to += 4) {
      data[to] = m[row] * scale;
      data[to + 1] = m[row + 1] * scale;
      data[to + 2] = (m[row] * left + m[row + 1] * top + m[row + 2]) * scale;
    }
    data[at + 16] = hx, data[at + 17] = hz, data[at + 18] = h0;
    data[at + 7] = patch.tag,
      data[at + 11] = address,
      data[at + 15] = columns,
      data[at + 19] = rows;
  }

  /** Sets `quad` round an ellipse, by its dual conic. `factors` are the ellipse's. */
  private boundEllipse(patch: Patch, numbers: Float64Array, first: number): boolean {
    const { quad, factors } = this, m = patch.toScreen;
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
      return quad.snapInto(patch.window);
    }
    const px = (xc * wc - xa * wa - xb * wb) * gain, py = (yc * wc - ya * wa - yb * wb) * gain;
    const xx = (xa - px * wa) ** 2 + (xb - px * wb) ** 2 - (xc - px * wc) ** 2;
    const yy = (ya - py * wa) ** 2 + (yb - py * wb) ** 2 - (yc - py * wc) ** 2;
    const across = Math.sqrt(Math.abs(xx) * gain), down = Math.sqrt(Math.abs(yy) * gain);
    const xy = (xa - px * wa) * (ya - py * wa) + (xb - px * wb) * (yb - py * wb) -
      (xc - px * wc) * (yc - py * wc);
    this.thickness = 2 * Math.sqrt(gain * Math.abs(xx * yy - xy * xy) / Math.abs(xx + yy));
    quad.left = px - across, quad.right = px + across;
    quad.top = py - down, quad.bottom = py + down;
    return wc > 0 && quad.snapInto(patch.window);
  }

  /** Sets `quad` round the shadow of the cutout's whole rectangle, which may well be endless. */
  private boundSheet(patch: Patch, { hx, hz, h0 }: Projection): boolean {
    const { clipper, quad, matrix: m } = this, corners = clipper.startPolygon(4);
    patch.aim(clipper);
    clipper.vertexCount = clipper.indexCount = 0;
    for (let i = 0; i < 4; i++) {
      const x = (i + 1) & 2 ? 1 : -1, z = i & 2 ? 1 : -1;
      for (let row = 0; row < 3; row++) {
        corners[CORNER * i + row] = m[3 * row] * x + m[3 * row + 1] * z + m[3 * row + 2];
      }
      corners[CORNER * i + 3] = hx * x + hz * z + h0;
    }
    clipper.addPolygon(4);
    const { positions, vertexCount } = clipper;
    quad.setEmpty();
    for (let i = 0; i < vertexCount; i++) quad.include(positions[2 * i], positions[2 * i + 1]);
    return quad.snapInto(patch.window);
  }
}
