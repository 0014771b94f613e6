// What the faces of grids and paths have in common. Each face has vertices of its own, and is
// counter-clockwise as seen from outside.

/** Takes faces one by one. A `TriangleList` is one, and keeps them. */
export interface FaceSink {
  addVertex(x: number, y: number, z: number): unknown;
  closePolygon(corners: number): unknown;
}

/** A part of a level's cube, over its whole height. */
export interface Region {
  left: number;
  right: number;
  back: number;
  front: number;
}

export const WHOLE_CUBE: Readonly<Region> = { left: -1, right: 1, back: -1, front: 1 };

/** Writes the world box round a region, for the level whose pose starts `at`. */
export function writeBoxOf(
  { left, right, back, front }: Region,
  poses: Float64Array,
  at: number,
  out: Float64Array,
  to: number,
): void {
  const x = (left + right) / 2, z = (back + front) / 2;
  for (let i = 0; i < 3; i++, at++) {
    const centre = poses[at] * x + poses[at + 6] * z + poses[at + 9];
    const half = Math.abs(poses[at]) * (right - x) + Math.abs(poses[at + 3]) +
      Math.abs(poses[at + 6]) * (front - z);
    out[to + i] = centre - half;
    out[to + 3 + i] = centre + half;
  }
}

/** Adds an upright rectangle. If it runs towards +x, it faces +z. */
export function addSide(
  out: FaceSink,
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

/** Whether a homogeneous light, if any, sees a top (`facing` 1) or a bottom (-1) that lies at `y`. */
export function maySee(light: Float64Array | undefined, facing: number, y: number): boolean {
  return !light || facing * (light[1] - y * light[3]) > 0;
}
