// What the faces of grids and paths have in common. Each face has vertices of its own, and is
// counter-clockwise as seen from outside.
import type { Surface } from "../geometry/surface.ts";

/** A part of a level's cube, over its whole height. */
export interface Region {
  left: number;
  right: number;
  back: number;
  front: number;
}

export const WHOLE_CUBE: Readonly<Region> = { left: -1, right: 1, back: -1, front: 1 };

/** An upright rectangle. If it runs towards +x, it faces +z. */
export function addSide(
  out: Surface,
  fromX: number,
  fromZ: number,
  toX: number,
  toZ: number,
  low: number,
  high: number,
): void {
  out.addVertex(fromX, low, fromZ);
  out.addVertex(toX, low, toZ);
  out.addVertex(toX, high, toZ);
  out.addVertex(fromX, high, fromZ);
  out.closePolygon(4);
}

/** Whether a homogeneous light may see a top (`facing` 1) or a bottom (-1) that lies at `y`. */
export function maySee(light: Float64Array | undefined, facing: number, y: number): boolean {
  return !light || facing * (light[1] - y * light[3]) > 0;
}
