import type { Vector } from "../../geometry/vector.ts";
import type { Drawing } from "../gpu/drawing.ts";
import { defineRecord, type RecordWriter, type Texels } from "../gpu/record.ts";
import { Rectangle } from "../rectangle.ts";
import type { Screen } from "../screen.ts";
import { common, inWindow } from "../shaders/common.ts";

const MARK = /* @__PURE__ */ defineRecord("Mark", {
  rectangle: "vec4",
  ends: "vec4",
  colour: "vec4",
  radius: "float",
});

/** A dot where the ends are the same, else a line with square ends, so that pieces join unseen. */
export const markDrawing: Drawing = {
  name: "marks",
  quad: MARK,
  blend: "normal",
  isOutput: true,
  fragment: [
    [common, inWindow],
    `
vec4 shade(vec2 pixel, Mark mark) {
  vec2 offset = inWindow(pixel) - mark.ends.xy;
  vec2 line = mark.ends.zw - mark.ends.xy;
  float along = dot(offset, line) / max(dot(line, line), TINY);
  float inside = mark.radius - length(offset - along * line);
  float coverage = select(0.0, clamp(inside + 0.5, 0.0, 1.0), along >= 0.0 && along < 1.0);
  return vec4(mark.colour.rgb, 1.0) * mark.colour.a * coverage * uTint;
}`,
  ],
};

/** In pixels. A long slanted line in one quad would mostly shade what it does not cover. */
const LONGEST_PIECE = 48;

/** Dots and lines at world points, of the same thickness at any zoom. */
export class Marks {
  private readonly mark: RecordWriter<typeof MARK>;
  /** The target's pixels to one of the page. */
  resolution = 1;
  private readonly screen: Screen;
  private readonly quad = new Rectangle();
  private readonly from = new Float64Array(3);
  private readonly to = new Float64Array(3);

  constructor(table: Texels, screen: Screen) {
    this.mark = MARK.writer(table);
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
    const { quad, mark } = this, reach = radius * this.resolution + 1;
    quad.set(
      Math.min(x0, x1) - reach,
      Math.min(y0, y1) - reach,
      Math.max(x0, x1) + reach,
      Math.max(y0, y1) + reach,
    );
    if (!quad.snapInto(this.screen.whole)) return false;
    mark.add();
    mark.rectangle(quad.left, quad.top, quad.right, quad.bottom).ends(x0, y0, x1, y1)
      .colour(colour[0], colour[1], colour[2], colour[3] ?? 1).radius(radius * this.resolution);
    return true;
  }
}
