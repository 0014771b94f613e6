import { Clipper } from "../../polygons/clipper.ts";

/** A clipper that writes pixels, not points of the receiver. */
export class ScreenClipper extends Clipper {
  /** Three rows that take (U, V, W) to a homogeneous pixel. */
  readonly toScreen: Float64Array = new Float64Array(9);
  private readonly pixel = new Float64Array(3);

  override addVertex(corners: Float64Array, at: number): number {
    const { toScreen: m, pixel } = this, u = corners[at], v = corners[at + 1], w = corners[at + 2];
    for (let i = 0; i < 3; i++) pixel[i] = m[3 * i] * u + m[3 * i + 1] * v + m[3 * i + 2] * w;
    return super.addVertex(pixel, 0);
  }
}
