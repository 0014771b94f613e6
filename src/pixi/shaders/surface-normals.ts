import type { Code } from "../gpu/drawing.ts";
import type { Features } from "./features.ts";
import { surface } from "./surface.ts";

/** `uNormalsRight` has the camera's direction to the right. */
const bumpAt = `
vec3 bumpAt(Surface surface) {
  vec4 texel = surfaceNormals(surface.pixel) * uHasNormals.x;
  vec3 mapped = unit(2.0 * texel.rgb - texel.a);
  vec3 z = surface.normal;
  vec3 x = unit(uNormalsRight.xyz - dot(uNormalsRight.xyz, z) * z);
  return texel.a * (mapped.x * x + mapped.y * cross(z, x) + (mapped.z - 1.0) * z);
}

float bumpFactor(Surface surface, bool isEye, vec3 toLight) {
  return select(max(0.0, 1.0 + dot(surface.bump, unit(toLight))), 1.0, isEye);
}`;

const noBump = `
vec3 bumpAt(Surface surface) { return vec3(0.0); }
float bumpFactor(Surface surface, bool isEye, vec3 toLight) { return 1.0; }`;

/** Defines `bumpAt`, a ground's or a solid's `bump`, and `bumpFactor`, which that multiplies a light by. */
export function surfaceBumps({ hasSurfaceNormals }: Features): Code {
  return [surface, hasSurfaceNormals ? bumpAt : noBump];
}
