import type { Ray } from "../geometry/ray.ts";
import type { Light } from "../scene/light.ts";

/**
 * Writes what a light sends to a point with nothing in the way, its own colour aside: intensity ×
 * falloff × cone × cookie, as red, green and blue. False if that is nothing.
 *
 * `toLight` starts at the point, and reaches a lamp at t = 1.
 */
export function findEmission(
  light: Light,
  toLight: Ray,
  out: Float64Array,
  intensity: number = light.intensity,
): boolean {
  out[0] = intensity;
  if (light.range < Infinity) applyFalloff(light, toLight, out);
  if (light.cosAngle >= -1 || light.feather > 0) applyCone(light, toLight, out);
  out[1] = out[2] = out[0];
  if (out[0] > 0) light.cookie?.filter(toLight, out);
  return out[0] + out[1] + out[2] > 0;
}

// These multiply `out[0]`. A number that they returned would be garbage where they are not inlined.

function applyFalloff(
  { range, inner, power }: Light,
  { dx, dy, dz }: Ray,
  out: Float64Array,
): void {
  const squared = dx * dx + dy * dy + dz * dz;
  if (!(squared <= range * range && range > 0)) out[0] = 0;
  else if (squared > inner * inner) {
    const t = inner > 0 ? (Math.sqrt(squared) - inner) / (range - inner) : 0;
    const left = Math.max(0, 1 - (inner > 0 ? t * t : squared / (range * range)));
    out[0] *= power === 2 ? left * left : left ** power;
  }
}

function applyCone(light: Light, { dx, dy, dz }: Ray, out: Float64Array): void {
  const { axis, cosAngle, angle, feather } = light;
  const along = -(dx * axis[0] + dy * axis[1] + dz * axis[2]);
  const distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
  if (along < cosAngle * distance) out[0] = 0;
  else if (feather > 0 && along < distance) {
    const t = (angle - Math.acos(Math.max(-1, along / distance))) / (feather * angle);
    if (t < 1) out[0] *= t > 0 ? t * t * (3 - 2 * t) : 0;
  }
}
