// How receivers and solids take light.
import type { Shading } from "./add-light.ts";
import { normals, onGround, rays } from "./common.ts";

/** Other grounds share some of its tiles. The pixel's centre may lie behind a wall, or above the horizon. */
const shared = `
  if (addresses.z > 0.0) {
    samples = samplesOn(facing.w, pixel);
    middle += vec2(dot(samples, uSampleX), dot(samples, uSampleY)) / max(4.0 * mean4(samples), 1.0);
  }`;

/**
 * A ground's record takes a pixel to a homogeneous point, and ends with the normal and the id.
 * `addresses` goes on with whether other grounds share the quad.
 */
function groundShading(isShared: boolean, hasStamps: boolean, hasEdges: boolean): Shading {
  return {
    hasKin: false,
    record: ["atCorner", "alongX", "alongY", "facing"],
    text: `${isShared ? onGround : ""}
vec4 locate(vec2 pixel) {
  vec4 samples = vec4(1.0);
  vec2 middle = pixel;${isShared ? shared : ""}
  vec4 p = atCorner + middle.x * alongX + middle.y * alongY;
  float scale = 1.0 / max(p.w, 1e-12);
  standAt(p.xyz * scale, facing.xyz, 0.0);
  ${hasEdges ? "if (uJitter.w > 0.0) { spread = float(standing(pixel).y == 0.0); }" : ""}
  perX = (alongX.xyz - point * alongX.w) * (scale * spread);
  perY = (alongY.xyz - point * alongY.w) * (scale * spread);
  ${hasStamps ? "samples *= 1.0 - cover(pixel);" : ""}
  return samples;
}`,
  };
}

/**
 * For a ground that has all its tiles to itself, then for any; each without stamps, then with. Eyes
 * are drawn into the image of the stamps, so their shaders must not even name it.
 */
export function groundShadings(hasEdges: boolean): Shading[] {
  return [0, 1, 2, 3].map((kind) => groundShading(kind > 1, kind % 2 === 1, hasEdges));
}

/** A solid's record starts with its kin, its allowance and its group's tag. `SceneView` adds its material, and the tag again. */
export const locateSolid: string = `${rays}${normals}
const bool HAS_HORIZON = true;
int owner = 0;
float tag = 0.0;
vec3 view = vec3(0.0);

void locateSolid(vec2 pixel) {
  vec4 seen = standing(pixel);
  owner = int(seen.y);
  spread = float(fract(seen.y) == 0.0);
  vec4 traits = vec4(0.0);
  if (owner > 0) { traits = records(owner); }
  kin = traits.xy;
  tag = traits.w;
  view = headingOf(pixel);
  standAt(startOf(pixel) + seen.x * view, unpackNormal(seen.zw), traits.z);
  // The next pixels' rays, where they meet the tangent plane. A graze would fling them far.
  vec3 slide = view / min(dot(normal, view), -0.1 * length(view));
  perX = uStartPerX.xyz + seen.x * uHeadingPerX.xyz;
  perY = uStartPerY.xyz + seen.x * uHeadingPerY.xyz;
  perX -= dot(normal, perX) * slide;
  perY -= dot(normal, perY) * slide;
  perX -= dot(normal, perX) * normal;
  perY -= dot(normal, perY) * normal;
}`;

/** The twin of `renderImage` for casters. */
export const materialShading: Shading = {
  hasKin: true,
  record: [],
  text: `${locateSolid}
vec4 finish = vec4(0.0);

vec4 locate(vec2 pixel) {
  locateSolid(pixel);
  // Each sample has a round of its own.
  perX = vec3(0.0);
  perY = vec3(0.0);
  if (owner > 0) { finish = records(owner + 2); }
  return vec4(float(owner > 0 && finish.w == addresses.y && dot(normal, position.xyz - position.w * point) > 0.0));
}

vec4 respond(vec3 towards, float visible) {
  vec3 l = unit(towards);
  float diffuse = finish.x * dot(normal, l) * mix(uAmbient.w, 1.0, visible);
  float specular = finish.y * pow(max(dot(normal, unit(l - normalize(view))), 1e-20), finish.z);
  return vec4(records(owner + 1).rgb * diffuse + specular * visible, 0.0);
}`,
};
