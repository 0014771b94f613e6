// Lights and eyes, from their components and their entities' poses.
import { LightType, type ShadowComponents } from "../components/types.ts";
import { ROUNDING, WIDEST_SUN } from "../constants.ts";
import { magnitude } from "../geometry/vector.ts";
import type { Eye } from "../scene/eye.ts";
import type { Light } from "../scene/light.ts";
import { ALL_ROUND } from "../scene/source.ts";

/** False if it needs a direction and has none. */
export function placeLight(
  light: Light,
  source: ShadowComponents["Light"],
  pose: Float64Array,
): boolean {
  const { entity, position, axis } = light, type = source.type[entity];
  const dx = source.dx[entity], dy = source.dy[entity], dz = source.dz[entity];
  for (let i = 0; i < 3; i++) axis[i] = pose[i] * dx + pose[3 + i] * dy + pose[6 + i] * dz;
  const length = Math.sqrt(axis[0] ** 2 + axis[1] ** 2 + axis[2] ** 2);
  if (type !== LightType.Point && length === 0) return false;
  const directional = type === LightType.Directional, radius = source.radius[entity];
  for (let i = 0; i < 3; i++) {
    axis[i] /= length || 1;
    position[i] = directional ? -axis[i] : pose[9 + i];
  }
  position[3] = directional ? 0 : 1;
  const angle = light.angle = type === LightType.Spot ? source.angle[entity] : 0;
  light.cosAngle = type === LightType.Spot && angle < Math.PI ? Math.cos(angle) : ALL_ROUND;
  light.range = directional ? Infinity : source.range[entity];
  light.radius = directional ? Math.tan(Math.min(radius, WIDEST_SUN)) : radius;
  light.allowance = directional ? 0 : ROUNDING * magnitude(position);
  return true;
}

export function paintLight(light: Light, source: ShadowComponents["Light"]): void {
  const { entity, colour } = light;
  light.intensity = source.intensity[entity];
  colour[0] = source.r[entity];
  colour[1] = source.g[entity];
  colour[2] = source.b[entity];
}

export function placeEye(eye: Eye, source: ShadowComponents["Eye"], pose: Float64Array): void {
  const { entity, position, axis } = eye, dx = source.dx[entity], dz = source.dz[entity];
  const x = pose[0] * dx + pose[6] * dz, z = pose[2] * dx + pose[8] * dz;
  const length = Math.sqrt(x * x + z * z) || 1, angle = source.angle[entity];
  for (let i = 0; i < 3; i++) position[i] = pose[9 + i];
  position[3] = 1;
  axis[0] = x / length;
  axis[2] = z / length;
  eye.cosAngle = angle < Math.PI ? Math.cos(angle) : ALL_ROUND;
  eye.range = source.range[entity];
  eye.allowance = ROUNDING * magnitude(position);
}
