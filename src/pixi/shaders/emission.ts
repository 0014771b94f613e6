// What a light sends to a point with nothing in the way. It is the twin of `queries/emission.ts`.
import type { Code } from "../gpu/drawing.ts";
import type { Features } from "./features.ts";
import { lightAndSurface } from "./light.ts";

/** A hard edge of a light fades over one pixel. It takes a value that is positive inside, and its slopes. */
const withinEdge = `
float withinEdge(float value, vec2 perPixel) {
  return clamp(0.5 + value / max(uSpread.x * length(perPixel), TINY), 0.0, 1.0);
}`;

const defaultFalloff = `
float falloff(Surface surface, Light light, vec3 toLight) {
  vec3 inRanges = toLight * light.perRange;
  float left = max(0.0, 1.0 - dot(inRanges, inRanges));
  return left * left;
}`;

/** `light.inner` is in ranges too, and under 1. */
const anyFalloff = [
  withinEdge,
  `
float falloff(Surface surface, Light light, vec3 toLight) {
  float inRanges = length(toLight * light.perRange);
  float t = max(0.0, inRanges - light.inner) / (1.0 - light.inner);
  vec3 perLength = unit(toLight) * light.perRange;
  float inRange = withinEdge(1.0 - inRanges, vec2(dot(perLength, surface.perX), dot(perLength, surface.perY)));
  return pow(max(1.0 - t * t, TINY), light.power) * inRange;
}`,
];

/** An eye's field is measured round the y axis alone, so it holds the eye's own feet. */
const cone = [
  withinEdge,
  `
float cone(Surface surface, Light light, vec3 toLight) {
  vec3 way = toLight * vec3(1.0, select(1.0, 0.0, light.isEye), 1.0);
  float along = -dot(way, light.axis);
  vec3 gradient = light.axis + light.cosAngle * unit(way);
  float inside = withinEdge(
    surface.lift + along - light.cosAngle * length(way),
    vec2(dot(gradient, surface.perX), dot(gradient, surface.perY)));
  float angle = atan(length(cross(way, light.axis)), nonZero(along));
  float feather = light.softCone.x * light.softCone.y;
  float t = select(1.0, clamp((light.softCone.x - angle) / max(feather, TINY), 0.0, 1.0), feather > 0.0);
  return select(inside, 1.0, light.cosAngle < -1.0) * t * t * (3.0 - 2.0 * t);
}`,
];

/** The texels are those of `packImage`. A sun's image repeats. */
const cookie = `
vec3 cookie(Surface surface, Light light) {
  vec3 colour = vec3(1.0);
  if (light.cookie.y > 0.0) {
    vec4 point = vec4(surface.point, 1.0);
    vec2 size = light.cookie.yz;
    vec2 uv = vec2(dot(light.toCookieU, point), dot(light.toCookieV, point));
    vec2 held = clamp(uv * size - 0.5, vec2(0.0), size - 1.0);
    vec2 place = select(fract(uv - 0.5 / size) * size, held, light.position.w > 0.0);
    vec2 texel = min(floor(place), size - 1.0);
    vec2 far = place - texel;
    vec4 weights = vec4(1.0 - far.x, far.x, 1.0 - far.x, far.x) * vec4(vec2(1.0 - far.y), vec2(far.y));
    uvec4 four = uvec4(assets(int(light.cookie.x) + int(texel.y * size.x + texel.x)));
    colour = vec3(
      dot(weights, vec4(four >> uvec4(16u))),
      dot(weights, vec4((four >> uvec4(8u)) & uvec4(255u))),
      dot(weights, vec4(four & uvec4(255u)))) / 255.0;
    vec2 fromMiddle = abs(uv - 0.5) * light.position.w;
    colour *= step(max(fromMiddle.x, fromMiddle.y), 0.5);
  }
  return colour;
}`;

export function emission({ hasFalloff, hasCones, hasCookies }: Features): Code {
  return [
    lightAndSurface,
    hasFalloff ? anyFalloff : defaultFalloff,
    hasCones ? cone : "",
    hasCookies ? cookie : "",
    `
vec3 emission(Surface surface, Light light, vec3 toLight) {
  vec3 emitted = light.colour * falloff(surface, light, toLight);
  ${hasCones ? "emitted *= cone(surface, light, toLight);" : ""}
  ${hasCookies ? "emitted *= cookie(surface, light);" : ""}
  return emitted;
}`,
  ];
}
