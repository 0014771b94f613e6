import { THIN } from "../constants.ts";

/**
 * Scales points into the cube, and writes the pose that takes them back into `basis`. Each point
 * has one coordinate for each of `axes`.
 */
export function pressIntoCube(
  points: Float64Array,
  axes: readonly number[],
  basis: Float64Array,
): void {
  axes.forEach((axis, first) => {
    let least = Infinity, most = -Infinity;
    for (let at = first; at < points.length; at += axes.length) {
      least = Math.min(least, points[at]);
      most = Math.max(most, points[at]);
    }
    basis[4 * axis] = (most - least) / 2;
    basis[9 + axis] = (most + least) / 2;
  });
  const thinnest = THIN * Math.max(basis[0], basis[4], basis[8]);
  axes.forEach((axis, first) => {
    const half = basis[4 * axis] = Math.max(basis[4 * axis], thinnest), centre = basis[9 + axis];
    for (let at = first; at < points.length; at += axes.length) {
      // Rounding can put the outermost points a hair outside, where no search of the cube looks.
      points[at] = Math.max(-1, Math.min(1, (points[at] - centre) / half));
    }
  });
}
