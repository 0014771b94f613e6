import { Clipper } from "../../../polygons/clipper.ts";
import type { Rectangle } from "../../rectangle.ts";

/** A clipper that writes pixels, not points of the receiver. */
export class ScreenClipper extends Clipper {
  /** Three rows that take (U, V, W) to a homogeneous pixel. */
  private readonly toScreen = new Float64Array(9);
  private readonly pixel = new Float64Array(3);

  /** Empties it, to cut polygons to some pixels. `m` has the rows from receiver space. */
  start(m: Float64Array, { left, top, right, bottom }: Rectangle): void {
    this.vertexCount = this.indexCount = 0;
    this.toScreen.set(m);
    this.openWindow();
    this.addLine(m[0] - left * m[6], m[1] - left * m[7], m[2] - left * m[8]);
    this.addLine(m[3] - top * m[6], m[4] - top * m[7], m[5] - top * m[8]);
    this.addLine(right * m[6] - m[0], right * m[7] - m[1], right * m[8] - m[2]);
    this.addLine(bottom * m[6] - m[3], bottom * m[7] - m[4], bottom * m[8] - m[5]);
  }

  override addVertex(corners: Float64Array, at: number): number {
    const { toScreen: m, pixel } = this, u = corners[at], v = corners[at + 1], w = corners[at + 2];
    for (let i = 0; i < 3; i++) pixel[i] = m[3 * i] * u + m[3 * i + 1] * v + m[3 * i + 2] * w;
    return super.addVertex(pixel, 0);
  }
}
