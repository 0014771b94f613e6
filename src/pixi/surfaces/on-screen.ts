// What the window shows of a caster.
import { vec3 } from "gl-matrix";
import { vector } from "../../geometry/vector.ts";
import type { Caster } from "../../scene/caster.ts";
import type { Span } from "../../shapes/shape.ts";
import type { Rectangle } from "../rectangle.ts";
import type { Screen } from "../screen.ts";
import { clampBox, createBox, includePoint } from "./boxes.ts";

/** In pixels. Round a smaller rectangle there is too little to win. */
const WORTH_TIGHTENING = 24;
const STEPS = 3;

/** Shrinks a box to where the rays at the window's corners pass its top and its bottom. */
export function cutToView(box: Float64Array, screen: Screen): Float64Array {
  const { corner, perX, perY, whole, isParallel, lens: { eye } } = screen;
  const part = createBox(), v = vector();
  for (let i = 0; i < 8; i++) {
    vec3.scaleAndAdd(v, corner, perX, i & 1 ? whole.right : 0);
    vec3.scaleAndAdd(v, v, perY, i & 2 ? whole.bottom : 0);
    const start = isParallel ? v : eye, heading = isParallel ? eye : v, y = box[i & 4 ? 4 : 1];
    if (!isParallel && !(heading[1] < 0)) return box;
    const along = (y - start[1]) / heading[1], t = isParallel ? along : Math.max(0, along);
    includePoint(part, start[0] + t * heading[0], y, start[2] + t * heading[2]);
  }
  clampBox(box, part);
  return box;
}

/** Moves the sides of a rectangle in to a shape. That of its box has up to three times the pixels. */
export function tighten(pixels: Rectangle, caster: Caster, { rows: m }: Screen, span: Span): void {
  const { left, top, right, bottom } = pixels, { pose: p } = caster;
  if (caster.asset || Math.max(right - left, bottom - top) < WORTH_TIGHTENING) return;
  // The greatest value on the shape of ((across, down) · pixel - limit) × w.
  const greatest = (across: number, down: number, limit: number): number => {
    const row = (i: number): number => across * m[i] + down * m[4 + i] - limit * m[8 + i];
    const along = (at: number): number => row(0) * p[at] + row(1) * p[at + 1] + row(2) * p[at + 2];
    span.set(along(0), along(3), along(6));
    caster.shape.extent(span, caster);
    return span.high + along(9) + row(3);
  };
  const furthest = greatest(0, 0, -1);
  // Each step is too short to pass the shape.
  const approach = (across: number, down: number, limit: number): number => {
    for (let i = 0; i < STEPS; i++) limit += Math.min(0, greatest(across, down, limit) / furthest);
    return limit;
  };
  if (!(furthest > 0)) return;
  pixels.set(
    -approach(-1, 0, -left),
    -approach(0, -1, -top),
    approach(1, 0, right),
    approach(0, 1, bottom),
  );
}
