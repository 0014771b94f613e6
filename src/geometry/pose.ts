// A pose is an affine map as 12 doubles: the images of the x, y and z axes, then of the origin.
// Many lie side by side in one array, so each comes with its offset.

export const POSE = 12;

/** `out = outer ∘ inner`. `out` may be either of them. */
export function compose(
  out: Float64Array,
  at: number,
  outer: Float64Array,
  o: number,
  inner: Float64Array,
  i: number,
): void {
  const ax = outer[o], ay = outer[o + 1], az = outer[o + 2];
  const bx = outer[o + 3], by = outer[o + 4], bz = outer[o + 5];
  const cx = outer[o + 6], cy = outer[o + 7], cz = outer[o + 8];
  const tx = outer[o + 9], ty = outer[o + 10], tz = outer[o + 11];
  for (let column = 0; column < POSE; column += 3) {
    const x = inner[i + column], y = inner[i + column + 1], z = inner[i + column + 2];
    out[at + column] = ax * x + bx * y + cx * z;
    out[at + column + 1] = ay * x + by * y + cy * z;
    out[at + column + 2] = az * x + bz * y + cz * z;
  }
  out[at + 9] += tx;
  out[at + 10] += ty;
  out[at + 11] += tz;
}

/** `out` may be `point`. */
export function transformPoint(
  out: Float64Array,
  pose: Float64Array,
  point: ArrayLike<number>,
): Float64Array {
  const x = point[0], y = point[1], z = point[2];
  for (let i = 0; i < 3; i++) {
    out[i] = pose[i] * x + pose[3 + i] * y + pose[6 + i] * z + pose[9 + i];
  }
  return out;
}

/** Whether the pose turns a shape inside out, so that its faces wind the other way. */
export function isMirrored(pose: Float64Array): boolean {
  return pose[0] * (pose[4] * pose[8] - pose[5] * pose[7]) +
      pose[1] * (pose[5] * pose[6] - pose[3] * pose[8]) +
      pose[2] * (pose[3] * pose[7] - pose[4] * pose[6]) < 0;
}

/** Writes the three rows of the inverse of the pose's linear part. */
export function invertAxes(rows: Float64Array, pose: Float64Array): void {
  const ax = pose[0], ay = pose[1], az = pose[2];
  const bx = pose[3], by = pose[4], bz = pose[5];
  const cx = pose[6], cy = pose[7], cz = pose[8];
  const x = by * cz - bz * cy, y = bz * cx - bx * cz, z = bx * cy - by * cx;
  const scale = 1 / (ax * x + ay * y + az * z);
  rows[0] = x * scale;
  rows[1] = y * scale;
  rows[2] = z * scale;
  rows[3] = (cy * az - cz * ay) * scale;
  rows[4] = (cz * ax - cx * az) * scale;
  rows[5] = (cx * ay - cy * ax) * scale;
  rows[6] = (ay * bz - az * by) * scale;
  rows[7] = (az * bx - ax * bz) * scale;
  rows[8] = (ax * by - ay * bx) * scale;
}

/**
 * Turns a sheet (local y = 0) about a hinge, by the smaller angle that makes it face the
 * homogeneous point `target`. Never more than a quarter turn, so the sheet is never mirrored.
 * A hinge is a point and a unit axis.
 */
export function turnToFace(
  pose: Float64Array,
  hinges: Float64Array,
  at: number,
  target: Float64Array,
): void {
  const px = hinges[at], py = hinges[at + 1], pz = hinges[at + 2];
  const kx = hinges[at + 3], ky = hinges[at + 4], kz = hinges[at + 5];
  const tx = target[0] - px * target[3], ty = target[1] - py * target[3];
  const tz = target[2] - pz * target[3];
  // The sheet's normal is at right angles to the hinge, which lies in the sheet.
  const nx = pose[1] * pose[8] - pose[2] * pose[7], ny = pose[2] * pose[6] - pose[0] * pose[8];
  const nz = pose[0] * pose[7] - pose[1] * pose[6];
  let cos = nx * tx + ny * ty + nz * tz;
  let sin = kx * (ny * tz - nz * ty) + ky * (nz * tx - nx * tz) + kz * (nx * ty - ny * tx);
  const length = Math.sqrt(cos * cos + sin * sin) * (cos < 0 ? -1 : 1);
  if (length === 0) return;
  cos /= length;
  sin /= length;
  // Rodrigues' rotation of each axis, and of the centre's offset from the hinge.
  for (let column = 0; column < POSE; column += 3) {
    const w = column === 9 ? 1 : 0;
    const x = pose[column] - px * w, y = pose[column + 1] - py * w, z = pose[column + 2] - pz * w;
    const along = (kx * x + ky * y + kz * z) * (1 - cos);
    pose[column] = x * cos + (ky * z - kz * y) * sin + kx * along + px * w;
    pose[column + 1] = y * cos + (kz * x - kx * z) * sin + ky * along + py * w;
    pose[column + 2] = z * cos + (kx * y - ky * x) * sin + kz * along + pz * w;
  }
}
