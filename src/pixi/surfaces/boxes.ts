// Boxes in the world, as the least x, y and z and then the greatest.

export function createBox(): Float64Array {
  return emptyBox(new Float64Array(6));
}

export function emptyBox(box: Float64Array): Float64Array {
  box[0] = box[1] = box[2] = Infinity;
  box[3] = box[4] = box[5] = -Infinity;
  return box;
}

export function isEmptyBox(box: Float64Array): boolean {
  return box[0] > box[3];
}

export function includePoint(box: Float64Array, x: number, y: number, z: number): void {
  if (x < box[0]) box[0] = x;
  if (y < box[1]) box[1] = y;
  if (z < box[2]) box[2] = z;
  if (x > box[3]) box[3] = x;
  if (y > box[4]) box[4] = y;
  if (z > box[5]) box[5] = z;
}

/** Grows a box to hold the one that starts `at`. */
export function includeBox(box: Float64Array, others: Float64Array, at = 0): void {
  if (others[at] < box[0]) box[0] = others[at];
  if (others[at + 1] < box[1]) box[1] = others[at + 1];
  if (others[at + 2] < box[2]) box[2] = others[at + 2];
  if (others[at + 3] > box[3]) box[3] = others[at + 3];
  if (others[at + 4] > box[4]) box[4] = others[at + 4];
  if (others[at + 5] > box[5]) box[5] = others[at + 5];
}

export function padBox(box: Float64Array, padding: number): Float64Array {
  for (let i = 0; i < 6; i++) box[i] += i < 3 ? -padding : padding;
  return box;
}

/** Moves a box's sides into another's. If they do not meet, it ends up flat on the nearest side. */
export function clampBox(box: Float64Array, limits: Float64Array): void {
  for (let i = 0; i < 6; i++) box[i] = Math.min(Math.max(box[i], limits[i % 3]), limits[3 + i % 3]);
}

export function boxesMeet(a: Float64Array, b: Float64Array): boolean {
  return a[0] <= b[3] && a[3] >= b[0] && a[1] <= b[4] && a[4] >= b[1] && a[2] <= b[5] &&
    a[5] >= b[2];
}

export function holdsBox(box: Float64Array, other: Float64Array): boolean {
  for (let i = 0; i < 3; i++) if (other[i] < box[i] || other[3 + i] > box[3 + i]) return false;
  return true;
}

/** The least of a linear function on the box that starts `at`. */
export function leastAlong(
  boxes: Float64Array,
  at: number,
  x: number,
  y: number,
  z: number,
): number {
  return x * boxes[at + (x > 0 ? 0 : 3)] + y * boxes[at + (y > 0 ? 1 : 4)] +
    z * boxes[at + (z > 0 ? 2 : 5)];
}

/** Whether a point is within `reach` of the box that starts `at`. */
export function isWithinReach(
  boxes: Float64Array,
  at: number,
  point: Float64Array,
  reach: number,
): boolean {
  const x = Math.max(0, boxes[at] - point[0], point[0] - boxes[at + 3]);
  const y = Math.max(0, boxes[at + 1] - point[1], point[1] - boxes[at + 4]);
  const z = Math.max(0, boxes[at + 2] - point[2], point[2] - boxes[at + 5]);
  return x * x + y * y + z * z <= reach * reach;
}
