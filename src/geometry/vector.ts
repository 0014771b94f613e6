/** `[x, y, z]`, as a plain or a typed array. */
export type Vector = ArrayLike<number>;

/** gl-matrix's own vectors are float32, which is too coarse far from the origin. */
export function vector(): Float64Array {
  return new Float64Array(3);
}

/** The largest coordinate's size, which sets how much rounding a position carries. */
export function magnitude(point: Vector): number {
  return Math.max(Math.abs(point[0]), Math.abs(point[1]), Math.abs(point[2]));
}

/** Completes the unit vector `axis` to a right-handed orthonormal basis (first, second, axis). */
export function perpendiculars(axis: Vector, first: Float64Array, second: Float64Array): void {
  const x = axis[0], y = axis[1], z = axis[2];
  const sign = y < 0 ? -1 : 1, k = -1 / (sign + y), shared = x * z * k;
  first[0] = sign * shared;
  first[1] = -sign * z;
  first[2] = 1 + sign * z * z * k;
  second[0] = sign + x * x * k;
  second[1] = -x;
  second[2] = shared;
}
