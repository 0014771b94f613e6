import type { Caster } from "../../scene/caster.ts";
import { Span } from "../../shapes/shape.ts";
import type { Rectangle } from "../rectangle.ts";
import type { Screen } from "../screen.ts";

/** In pixels. Round a smaller rectangle there is too little to win. */
const WORTH_TIGHTENING = 12;
const STEPS = 3;

/** Fits a rectangle to a shape itself. Its box alone takes up to three times the pixels. */
export class ShapeBounds {
  private readonly span = new Span();

  tighten(pixels: Rectangle, caster: Caster, { rows }: Screen): void {
    const { left, top, right, bottom } = pixels;
    if (Math.max(right - left, bottom - top) < WORTH_TIGHTENING) return;
    const furthest = this.greatest(caster, rows, 8, 1, 0);
    if (!(furthest > 0)) return;
    pixels.set(
      -this.approach(caster, rows, 0, -1, -left, furthest),
      -this.approach(caster, rows, 4, -1, -top, furthest),
      this.approach(caster, rows, 0, 1, right, furthest),
      this.approach(caster, rows, 4, 1, bottom, furthest),
    );
  }

  /** Moves a side inwards by steps that cannot pass the shape, whose w is at most `furthest`. */
  private approach(
    caster: Caster,
    rows: Float64Array,
    row: number,
    sign: number,
    side: number,
    furthest: number,
  ): number {
    for (let step = 0; step < STEPS; step++) {
      side += Math.min(0, this.greatest(caster, rows, row, sign, side) / furthest);
    }
    return side;
  }

  /** The greatest value of `sign · row - side · w` on the shape. */
  private greatest(
    caster: Caster,
    rows: Float64Array,
    row: number,
    sign: number,
    side: number,
  ): number {
    const { span } = this, { pose: p } = caster;
    const x = sign * rows[row] - side * rows[8], y = sign * rows[row + 1] - side * rows[9];
    const z = sign * rows[row + 2] - side * rows[10], w = sign * rows[row + 3] - side * rows[11];
    span.set(
      x * p[0] + y * p[1] + z * p[2],
      x * p[3] + y * p[4] + z * p[5],
      x * p[6] + y * p[7] + z * p[8],
    );
    caster.shape.extent(span, caster);
    return span.high + x * p[9] + y * p[10] + z * p[11] + w;
  }
}
