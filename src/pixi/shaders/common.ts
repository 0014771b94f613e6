// A software GPU runs both sides of every branch, and the body of every loop once more than it has
// to unless the loop breaks at its end. So the loops here are written that way.
//
// Compilers may regroup arithmetic, so nothing here adds FAR to a number that it needs later.
import { ROUNDING } from "../../constants.ts";
import type { Code } from "../gpu/drawing.ts";

export const common: Code = `
// Stands for Infinity, which WGSL need not handle.
const float FAR = 1e30;
// The end of a ray that has none. A miss, at FAR, lies beyond it.
const float ENDLESS = 1e20;
// These keep a divisor, or its square, away from 0, and are too small to change any other.
const float TINY = 1e-20;
const float TINY_SQUARE = 1e-30;
const float ROUNDING = ${ROUNDING};
// In pixels: how far a sample lies from its pixel's centre along x or y, at most.
const float SAMPLE_REACH = 0.375;

float least3(vec3 v) { return min(v.x, min(v.y, v.z)); }
float most3(vec3 v) { return max(v.x, max(v.y, v.z)); }
float least4(vec4 v) { return min(min(v.x, v.y), min(v.z, v.w)); }
float most4(vec4 v) { return max(max(v.x, v.y), max(v.z, v.w)); }
float mean4(vec4 v) { return dot(v, vec4(0.25)); }
vec3 unit(vec3 v) { return v * inversesqrt(max(dot(v, v), TINY_SQUARE)); }
float nonZero(float x) { return select(max(x, TINY), min(x, -TINY), x < 0.0); }`;

/** The CPU counts in the pixels of a window that stays put while the image scrolls in it. */
export const inWindow: Code = `
vec2 inWindow(vec2 pixel) { return pixel + uScroll.xy + uSampleOffset.xy; }`;

/** A pixel's ray. Like every point in a shader, it is measured from `Screen.centre`. */
export const rays: Code = [
  inWindow,
  `
struct Ray { vec3 start; vec3 heading; };

Ray rayAt(vec2 pixel) {
  vec2 offset = inWindow(pixel) - uWindowMiddle.xy;
  return Ray(
    offset.x * uStartPerX.xyz + offset.y * uStartPerY.xyz,
    uHeading.xyz + offset.x * uHeadingPerX.xyz + offset.y * uHeadingPerY.xyz);
}`,
];

/** Which of a pixel's four samples lie inside four lines, by their slopes and their values at its centre. */
export const samplesInside: Code = [
  common,
  `
// The offsets are those of the first two samples. The last two lie opposite them.
vec4 offsetsInside(vec4 perX, vec4 perY, vec4 atCentre, vec2 offsetsX, vec2 offsetsY) {
  vec4 first = perX * offsetsX.x + perY * offsetsY.x;
  vec4 second = perX * offsetsX.y + perY * offsetsY.y;
  return step(vec4(0.0), vec4(
    least4(atCentre + first), least4(atCentre + second),
    least4(atCentre - second), least4(atCentre - first)));
}

vec4 samplesInside(vec4 perX, vec4 perY, vec4 atCentre) {
  return offsetsInside(perX, perY, atCentre, uSampleX.xy, uSampleY.xy);
}`,
];
