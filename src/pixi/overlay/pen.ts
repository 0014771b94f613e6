import type { Vector } from "../../geometry/vector.ts";

/** Draws at world points. Radii are in the page's pixels, and colours `[r, g, b]` with an optional alpha. */
export interface Pen {
  addLine(start: Vector, end: Vector, radius: number, colour: Vector): void;
  /** Says whether it is in view. */
  addDot(point: Vector, radius: number, colour: Vector): boolean;
}

/** The radius of a line that is one pixel wide. */
export const HAIRLINE = 0.5;

/** Joins points by hairlines, in turn. */
export function addPolyline(pen: Pen, points: readonly Vector[], colour: Vector): void {
  for (let i = 1; i < points.length; i++) pen.addLine(points[i - 1], points[i], HAIRLINE, colour);
}

/** The colour of what is turned away from the viewer, or only explains another mark. */
export function faint(colour: Vector): Vector {
  return [colour[0], colour[1], colour[2], 0.4];
}
