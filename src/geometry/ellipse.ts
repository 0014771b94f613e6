// An ellipse is 5 doubles: its centre x and z, then xx, xz and zz of the symmetric matrix S whose
// eigenvectors are its axes and whose eigenvalues are their squared half-lengths. Projection gives
// this form with no square root, and √xx and √zz are its half-extents.

export const ELLIPSE = 5;

/** An ellipse in receiver space. */
export interface ShadowEllipse {
  x: number;
  z: number;
  /** The longer semi-axis. */
  major: number;
  /** The shorter semi-axis. */
  minor: number;
  /** Radians by which the major axis is turned from +x towards +z. */
  angle: number;
}

export function readEllipse(numbers: Float64Array, at: number): ShadowEllipse {
  const xx = numbers[at + 2], xz = numbers[at + 3], zz = numbers[at + 4];
  const mean = (xx + zz) / 2, spread = Math.hypot((xx - zz) / 2, xz);
  return {
    x: numbers[at],
    z: numbers[at + 1],
    major: Math.sqrt(mean + spread),
    minor: Math.sqrt(Math.max(0, mean - spread)),
    angle: Math.atan2(2 * xz, xx - zz) / 2,
  };
}

/**
 * Writes (a, b, c) such that the ellipse is its centre plus (a·cos θ, b·cos θ + c·sin θ): the
 * Cholesky factor of S.
 */
export function factorEllipse(out: Float64Array, numbers: Float64Array, at: number): void {
  const a = Math.sqrt(numbers[at + 2]), b = a > 0 ? numbers[at + 3] / a : 0;
  const rest = numbers[at + 4] - b * b;
  out[0] = a;
  out[1] = b;
  out[2] = rest > 0 ? Math.sqrt(rest) : 0;
}
