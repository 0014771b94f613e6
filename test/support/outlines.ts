// Floor plans as plain segments, with slow answers about them that share no code with the library.

/** How far the ray from (x, z) along the unit vector (dx, dz) goes before it meets a segment. */
export function distanceAlong(segments, x, z, dx, dz) {
  let nearest = Infinity;
  for (const [[ax, az], [bx, bz]] of segments) {
    const across = dx * (bz - az) - dz * (bx - ax);
    const t = ((ax - x) * (bz - az) - (az - z) * (bx - ax)) / across;
    const along = ((ax - x) * dz - (az - z) * dx) / across;
    if (t > 0 && along >= 0 && along <= 1) nearest = Math.min(nearest, t);
  }
  return nearest;
}

export const cornersOf = (ring) =>
  Array.from({ length: ring.length / 2 }, (_, i) => [ring[2 * i], ring[2 * i + 1]]);

export const edgesOf = (points, closed = false) =>
  points.slice(closed ? 0 : 1).map((_, i) => [points[i], points[(i + 1) % points.length]]);

/** Positive if the corners run from +x towards +z. */
export const areaOf = (corners) =>
  edgesOf(corners, true).reduce((sum, [[ax, az], [bx, bz]]) => sum + (ax * bz - az * bx) / 2, 0);

export const rectangle = (left, back, right, front) => [
  [left, back],
  [right, back],
  [right, front],
  [left, front],
];

/** Turned from +x towards +z, and then moved. */
export const placed = ([x, z], angle, [toX, toZ]) => [
  toX + x * Math.cos(angle) - z * Math.sin(angle),
  toZ + x * Math.sin(angle) + z * Math.cos(angle),
];

/** The least distance of a corner from the line through its two neighbours. */
export function leastTurn(corners) {
  return Math.min(...corners.map(([x, z], i) => {
    const [ax, az] = corners.at(i - 1), [bx, bz] = corners[(i + 1) % corners.length];
    return Math.abs((x - ax) * (bz - az) - (z - az) * (bx - ax)) / Math.hypot(bx - ax, bz - az);
  }));
}
