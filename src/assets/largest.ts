/** An asset's number that is furthest from 0, by which a warning names what makes it too large. */
export interface Largest {
  readonly name: string;
  readonly value: number;
}

/** The coordinate furthest from 0 among the points that were pressed into the cube by a basis. */
export function largestCoordinate(basis: Float64Array): number {
  const ends = [0, 1, 2].map((axis) =>
    basis[9 + axis] + (basis[9 + axis] < 0 ? -1 : 1) * basis[4 * axis]
  );
  return ends.reduce((a, b) => Math.abs(b) > Math.abs(a) ? b : a);
}
