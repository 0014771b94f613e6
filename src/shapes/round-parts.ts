// The pieces that several round shapes are made of.
import { ALIKE, SEAM } from "../constants.ts";
import type { Circle } from "../geometry/circle.ts";
import type { Ray } from "../geometry/ray.ts";
import type { TriangleList } from "../geometry/triangle-list.ts";

/** The unit disc at height `y`, facing along `facing`·y. */
export function intersectCap(ray: Ray, y: number, facing: number): void {
  const t = (y - ray.oy) / ray.dy, x = ray.ox + t * ray.dx, z = ray.oz + t * ray.dz;
  ray.offer(x * x + z * z <= 1 + SEAM ? t : NaN, 0, facing, 0);
}

/**
 * The band of a quadric round the y axis, x² + z² + bend·(y - centre)² = girth, that lies between
 * the heights `low` and `high`.
 */
export type Band = readonly [
  bend: number,
  centre: number,
  girth: number,
  low: number,
  high: number,
];

export function intersectBand(ray: Ray, band: Band): void {
  const { dx, dy, dz } = ray, bend = band[0], centre = band[1], radial = dx * dx + dz * dz;
  // Start near the centre, or the squares would drown a small cap in rounding.
  const climb = Math.abs(bend) * dy;
  const shift = -(ray.ox * dx + (ray.oy - centre) * climb + ray.oz * dz) / (radial + climb * dy);
  const x = ray.ox + shift * dx, y = ray.oy - centre + shift * dy, z = ray.oz + shift * dz;
  // The roots of a·t² + 2·b·t + c, in a form that stays accurate as `a` goes to 0.
  const a = radial + bend * dy * dy, b = x * dx + bend * y * dy + z * dz;
  const c = x * x + bend * y * y + z * z - band[2];
  const root = Math.sqrt(b * b - a * c), q = b < 0 ? root - b : -root - b;
  for (let i = 0; i < 2; i++) {
    const t = i === 0 ? q / a : c / q, rise = y + t * dy;
    const inside = rise + centre >= band[3] - SEAM && rise + centre <= band[4] + SEAM;
    // SEAM gives a cone's apex a normal.
    ray.offer(
      inside ? shift + t : NaN,
      x + t * dx,
      bend * (bend < 0 ? rise - SEAM : rise),
      z + t * dz,
    );
  }
}

/**
 * For the spheroid of radius 1 round (0, y, 0): the disc whose rim the light grazes, and its cut
 * with a plane (a, b, c, d).
 */
export function addSpheroidDiscs(
  out: TriangleList,
  circle: Circle,
  y: number,
  halfHeight: number,
  light: Float64Array,
  plane?: Float64Array,
): void {
  for (let disc = 0; disc < (plane ? 2 : 1); disc++) {
    // Where the spheroid is a unit sphere, a disc's points have the dot product w with (x, up, z).
    const from = plane && disc === 1 ? plane : light, x = from[0], z = from[2];
    const up = disc === 1 ? from[1] * halfHeight : (from[1] - y * from[3]) / halfHeight;
    const w = disc === 1 ? -from[3] - y * from[1] : from[3];
    const radial = Math.sqrt(x * x + z * z), length = Math.sqrt(radial * radial + up * up);
    const offset = w / length, radius = Math.sqrt(1 - offset * offset);
    if (!(radius > 0)) continue;
    const east = radial > 0 ? x / radial : 1, south = radial > 0 ? z / radial : 0;
    const outward = radial / length, upward = up / length;
    for (let i = 0; i < circle.segments; i++) {
      const sideways = radius * circle.cos[i], tilted = radius * circle.sin[i];
      const reach = offset * outward - tilted * upward, rise = offset * upward + tilted * outward;
      out.addVertex(
        east * reach - south * sideways,
        y + halfHeight * rise,
        south * reach + east * sideways,
      );
    }
    out.closePolygon(circle.segments);
  }
}

/** A profile for `revolve`: two half spheroids of `capHeight`, with a wall between them if any. */
export function roundedProfile(circle: Circle, capHeight: number): number[] {
  const steps = Math.ceil(circle.segments / 4), profile: number[] = [];
  const addRing = (step: number, side: number): void => {
    const angle = Math.PI / 2 * step / steps;
    profile.push(Math.sin(angle), side * (1 - capHeight + capHeight * Math.cos(angle)));
  };
  for (let step = 0; step <= steps; step++) addRing(step, -1);
  for (let step = capHeight < 1 ? steps : steps - 1; step >= 0; step--) addRing(step, 1);
  return profile;
}

/** Whether a pose's axes meet at right angles, and are equally long; y only with `isBall`. */
export function isRound(pose: Float64Array, isBall: boolean): boolean {
  for (let a = 0, b = 6; a < 9; b = a, a += 3) {
    const squared = dot(pose, a, a);
    if (dot(pose, a, b) ** 2 > ALIKE * ALIKE * squared * dot(pose, b, b)) return false;
    if ((isBall || a !== 3) && Math.abs(dot(pose, 0, 0) / squared - 1) > ALIKE) return false;
  }
  return true;
}

function dot(pose: Float64Array, a: number, b: number): number {
  return pose[a] * pose[b] + pose[a + 1] * pose[b + 1] + pose[a + 2] * pose[b + 2];
}
