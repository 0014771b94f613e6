import type { Caster } from "../../scene/caster.ts";
import { Span } from "../../shapes/shape.ts";
import type { Rectangle } from "../rectangle.ts";
import type { Screen } from "../screen.ts";

/** In pixels. Round a smaller rectangle there is too little to win by its sides, or by its corners. */
const WORTH_TIGHTENING = 12;
const WORTH_CUTTING = 48;
const STEPS = 3;
/** The outward directions of the lines that cut corners off, as x and y. */
const SLANTS = [2, 1, 1, 2, -1, 2, -2, 1, -2, -1, -1, -2, 1, -2, 2, -1];

/** Fits a polygon to a shape on screen. Its box alone takes up to three times the pixels. */
export class ShapeBounds {
  /** After `tighten`: whether `narrow` can take more off. */
  hasCorners = false;
  private readonly screen: Screen;
  private readonly span = new Span();
  /** By slant: its greatest dot product with the shape's pixels. */
  private readonly limits = new Float64Array(SLANTS.length / 2);
  private caster!: Caster;
  /** The greatest w on the shape. */
  private furthest = 0;

  constructor(screen: Screen) {
    this.screen = screen;
  }

  tighten(pixels: Rectangle, caster: Caster): void {
    const { left, top, right, bottom } = pixels;
    this.caster = caster;
    this.hasCorners = false;
    if (caster.asset || Math.max(right - left, bottom - top) < WORTH_TIGHTENING) return;
    this.furthest = this.greatest(0, 0, -1);
    if (!(this.furthest > 0)) return;
    pixels.set(
      -this.approach(-1, 0, -left),
      -this.approach(0, -1, -top),
      this.approach(1, 0, right),
      this.approach(0, 1, bottom),
    );
    this.hasCorners =
      Math.min(pixels.right - pixels.left, pixels.bottom - pixels.top) > WORTH_CUTTING;
    for (let i = 0; this.hasCorners && i < SLANTS.length; i += 2) {
      const x = SLANTS[i], y = SLANTS[i + 1];
      this.limits[i / 2] = this.approach(
        x,
        y,
        x * (x > 0 ? right : left) + y * (y > 0 ? bottom : top),
      );
    }
  }

  /** Moves the sides of a few rows of those pixels in. */
  narrow(rows: Rectangle): void {
    for (let i = 0; i < SLANTS.length; i += 2) {
      const x = SLANTS[i], y = SLANTS[i + 1];
      const side = (this.limits[i / 2] - y * (y > 0 ? rows.top : rows.bottom)) / x;
      if (x > 0) rows.right = Math.min(rows.right, side);
      else rows.left = Math.max(rows.left, side);
    }
  }

  /** Moves a line inwards by steps that cannot pass the shape. */
  private approach(x: number, y: number, limit: number): number {
    for (let step = 0; step < STEPS; step++) {
      limit += Math.min(0, this.greatest(x, y, limit) / this.furthest);
    }
    return limit;
  }

  /** The greatest value of `(x, y) · pixel - limit`, times w, on the shape. */
  private greatest(across: number, down: number, limit: number): number {
    const { span, caster } = this, { pose: p } = caster, m = this.screen.rows;
    const x = across * m[0] + down * m[4] - limit * m[8];
    const y = across * m[1] + down * m[5] - limit * m[9];
    const z = across * m[2] + down * m[6] - limit * m[10];
    const w = across * m[3] + down * m[7] - limit * m[11];
    span.set(
      x * p[0] + y * p[1] + z * p[2],
      x * p[3] + y * p[4] + z * p[5],
      x * p[6] + y * p[7] + z * p[8],
    );
    caster.shape.extent(span, caster);
    return span.high + x * p[9] + y * p[10] + z * p[11] + w;
  }
}
