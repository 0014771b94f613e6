/** A lamp's bearings run from 0 to this, round a diamond. That needs no trigonometry. */
export const FULL_TURN = 4;

export function bearingOf(x: number, z: number): number {
  const across = x / (Math.abs(x) + Math.abs(z)) || 0;
  return z < 0 ? 3 + across : 1 - across;
}

/** The shorter turn from one bearing to another. */
export function turnBetween(from: number, to: number): number {
  const turn = to - from;
  return turn >= FULL_TURN / 2 ? turn - FULL_TURN : turn < -FULL_TURN / 2 ? turn + FULL_TURN : turn;
}
