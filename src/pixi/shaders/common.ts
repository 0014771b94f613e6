// A software GPU runs both sides of every branch, and the body of every loop once more than it has
// to unless the loop breaks at its end. So shaders are small, made for one job each, and the CPU
// draws each only where it is needed.
import { ROUNDING } from "../../constants.ts";

/** Stands for Infinity, which WGSL need not handle. */
export const FAR = 1e30;

export const common: string = `
const float FAR = ${FAR};
// The end of a ray that has none. A miss, at FAR, lies beyond it.
const float ENDLESS = 1e20;
const float ROUNDING = ${ROUNDING};

float least3(vec3 v) { return min(v.x, min(v.y, v.z)); }
float most3(vec3 v) { return max(v.x, max(v.y, v.z)); }
float least4(vec4 v) { return min(min(v.x, v.y), min(v.z, v.w)); }
float mean4(vec4 v) { return dot(v, vec4(0.25)); }
vec3 apply(vec4 x, vec4 y, vec4 z, vec4 v) { return vec3(dot(x, v), dot(y, v), dot(z, v)); }
vec3 unit(vec3 v) { return v * inversesqrt(max(dot(v, v), 1e-30)); }
// Keeps a divisor away from 0.
float nonZero(float x) { return select(max(x, 1e-20), min(x, -1e-20), x < 0.0); }`;

/** A pixel's ray, measured like every point from `Screen.centre`. `uJitter` moves it in its pixel. */
export const rays = `
vec3 startOf(vec2 pixel) {
  vec2 offset = pixel + uJitter.xy - 0.5 * uSize.xy;
  return offset.x * uStartPerX.xyz + offset.y * uStartPerY.xyz;
}

vec3 headingOf(vec2 pixel) {
  vec2 offset = pixel + uJitter.xy - 0.5 * uSize.xy;
  return uHeading.xyz + offset.x * uHeadingPerX.xyz + offset.y * uHeadingPerY.xyz;
}`;

/** Takes any distance along a ray into the depth buffer, which is finest round `uDepth.x`. */
export const depths = `
float depthAt(float t) {
  float offset = (t - uDepth.x) * uDepth.y;
  return 0.5 + 0.499 * offset / (1.0 + abs(offset));
}`;

/** Which of a pixel's four samples lie inside the lines `linesX·x + linesY·y + lines ≥ 0`. */
export const inLines = `
vec4 samplesInside(vec4 x, vec4 y, vec4 atCentre) {
  return step(vec4(0.0), vec4(
    least4(atCentre + x * uSampleX.x + y * uSampleY.x),
    least4(atCentre + x * uSampleX.y + y * uSampleY.y),
    least4(atCentre + x * uSampleX.z + y * uSampleY.z),
    least4(atCentre + x * uSampleX.w + y * uSampleY.w)));
}`;

/** The image `groundIds` has one channel for each of a pixel's samples. */
export const onGround = `
vec4 samplesOn(float id, vec2 pixel) {
  return step(abs(groundIds(pixel) * 255.0 - id), vec4(0.5));
}`;

/**
 * Reads a mask that `AssetTable` holds, by its address, columns and rows. Pictures that abut overlap
 * a little, so that no sample falls between them.
 */
export const masks = `
// It shifts by multiplying, as a software GPU shifts by a variable one lane at a time.
float bitAt(int address, int bit) {
  vec4 words = asset(address + (bit >> 6u));
  vec2 pair = mix(words.xy, words.zw, float((bit >> 5u) & 1));
  float word = mix(pair.x, pair.y, float((bit >> 4u) & 1));
  return float(int(word * intBitsToFloat((127 - (bit & 15)) << 23u)) & 1);
}

bool isOpaque(vec2 spot, vec3 stored) {
  ivec2 cell = ivec2(clamp((spot + 1.0) * 0.5 * stored.yz, vec2(0.0), stored.yz - 1.0));
  return max(abs(spot.x), abs(spot.y)) < 1.0001 && bitAt(int(stored.x), cell.y * int(stored.y) + cell.x) > 0.0;
}

// The same at four spots.
vec4 opaqueAt(vec4 x, vec4 z, vec3 stored) {
  vec3 halved = 0.5 * stored;
  ivec4 columns = ivec4(clamp(x * halved.y + halved.y, vec4(0.0), vec4(stored.y - 1.0)));
  ivec4 bits = ivec4(clamp(z * halved.z + halved.z, vec4(0.0), vec4(stored.z - 1.0))) * int(stored.y) + columns;
  int address = int(stored.x);
  return step(max(abs(x), abs(z)), vec4(1.0001)) *
    vec4(bitAt(address, bits.x), bitAt(address, bits.y), bitAt(address, bits.z), bitAt(address, bits.w));
}`;

/** A unit vector as two numbers: its place on an octahedron whose lower half is folded out. */
export const normals = `
vec2 fold(vec2 v) { return (1.0 - abs(v.yx)) * (2.0 * step(vec2(0.0), v) - 1.0); }

vec2 packNormal(vec3 n) {
  vec2 v = n.xz / max(abs(n.x) + abs(n.y) + abs(n.z), 1e-30);
  return select(v, fold(v), n.y < 0.0);
}

vec3 unpackNormal(vec2 v) {
  float y = 1.0 - abs(v.x) - abs(v.y);
  vec2 level = select(v, fold(v), y < 0.0);
  return normalize(vec3(level.x, y, level.y));
}`;
