/**
 * A bearing grows with the angle from +x towards +z, by 1 for each quarter turn. It measures the
 * way round the diamond |x| + |z| = 1, so it needs no trigonometry.
 */
export const FULL_TURN = 4;

/** (0, 0) counts as along +z. */
export function bearingOf(x: number, z: number): number {
  const along = x / (Math.abs(x) + Math.abs(z)) || 0;
  return z < 0 ? 3 + along : 1 - along;
}

/** With `zAt`, the direction that has this bearing. */
export function xAt(bearing: number): number {
  return Math.abs(bearing - 2) - 1;
}

export function zAt(bearing: number): number {
  return bearing < 2 ? 1 - Math.abs(bearing - 1) : Math.abs(bearing - 3) - 1;
}

/** The shorter turn from one bearing to another. */
export function turnBetween(from: number, to: number): number {
  const turn = to - from;
  return turn >= FULL_TURN / 2 ? turn - FULL_TURN : turn < -FULL_TURN / 2 ? turn + FULL_TURN : turn;
}
