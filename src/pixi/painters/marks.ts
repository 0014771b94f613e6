import type { Vector } from "../../geometry/vector.ts";
import type { Table } from "../gpu/table.ts";
import { Rectangle } from "../rectangle.ts";
import type { Screen } from "../screen.ts";

/** In pixels. A long slanted line in one quad would mostly shade what it does not cover. */
const LONGEST_PIECE = 48;

/** Dots and lines at world points, of the same thickness at any zoom. */
export class Marks {
  private readonly table: Table;
  /** The target's pixels to one of the page. */
  resolution = 1;
  private readonly screen: Screen;
  private readonly quad = new Rectangle();
  private readonly from = new Float64Array(3);
  private readonly to = new Float64Array(3);

  constructor(table: Table, screen: Screen) {
    this.table = table;
    this.screen = screen;
  }

  /** Says whether it is in view. */
  addDot(point: Vector, radius: number, colour: Vector): boolean {
    const [x, y, w] = this.project(this.from, point);
    return w > 0 && this.add(x / w, y / w, x / w, y / w, radius, colour);
  }

  addLine(start: Vector, end: Vector, radius: number, colour: Vector): void {
    const a = this.project(this.from, start), b = this.project(this.to, end);
    const { right, bottom } = this.screen.whole;
    // Cut to the screen's four edges before dividing, which also cuts what is behind the eye.
    let first = 0, last = 1;
    for (let edge = 0; edge < 4; edge++) {
      const axis = edge & 1, size = axis ? bottom : right;
      const before = edge < 2 ? a[axis] : size * a[2] - a[axis];
      const after = edge < 2 ? b[axis] : size * b[2] - b[axis];
      if (before < 0 && after < 0) return;
      if (before < 0) first = Math.max(first, before / (before - after));
      if (after < 0) last = Math.min(last, before / (before - after));
    }
    if (!(first < last)) return;
    const at = (t: number, i: number): number =>
      (a[i] + t * (b[i] - a[i])) / (a[2] + t * (b[2] - a[2]));
    const x = at(first, 0), y = at(first, 1), across = at(last, 0) - x, down = at(last, 1) - y;
    const pieces = Math.ceil(Math.min(Math.hypot(across, down), right + bottom) / LONGEST_PIECE);
    const dx = across / pieces, dy = down / pieces;
    for (let i = 0; i < pieces; i++) {
      this.add(x + i * dx, y + i * dy, x + (i + 1) * dx, y + (i + 1) * dy, radius, colour);
    }
  }

  private project(out: Float64Array, point: Vector): Float64Array {
    const m = this.screen.rows;
    for (let i = 0; i < 3; i++) {
      out[i] = m[4 * i] * point[0] + m[4 * i + 1] * point[1] + m[4 * i + 2] * point[2] +
        m[4 * i + 3];
    }
    return out;
  }

  private add(
    x0: number,
    y0: number,
    x1: number,
    y1: number,
    radius: number,
    colour: Vector,
  ): boolean {
    const { quad, table } = this, margin = radius * this.resolution + 1;
    quad.set(
      Math.min(x0, x1) - margin,
      Math.min(y0, y1) - margin,
      Math.max(x0, x1) + margin,
      Math.max(y0, y1) + margin,
    );
    if (!quad.snapInto(this.screen.whole)) return false;
    table.push(quad.left, quad.top, quad.right, quad.bottom);
    table.push(x0, y0, x1, y1);
    table.push(colour[0], colour[1], colour[2], colour[3] ?? 1);
    table.push(radius * this.resolution, 0, 0, 0);
    return true;
  }
}
