// How `SceneView` gathers its casters in the image `picture`. Each of a pixel's four samples has a
// round of its own. Where the first settles a pixel, the others leave it out.
import type { Drawing } from "../gpu/program.ts";
import { common } from "./common.ts";

/** The most by which a channel may differ between neighbours that count as one smooth surface. */
const SMOOTH = 0.03;

/** Starts the shaders that find casters. Only a settled pixel is opaque before the last round. */
export const skipSettled = `
  if (uJitter.x > 0.0 || uJitter.y > 0.0) { if (picture(pixel).a > 0.9) { discard; } }`;

const sampleAt = `
vec4 sampleAt(vec2 pixel) {
  int owner = int(standing(pixel).y);
  if (owner == 0) { return vec4(0.0); }
  vec4 colour = records(owner + 1);
  return vec4(min(colour.rgb * colour.a + sums(pixel).rgb, vec3(1.0)), 1.0);
}`;

/** Each sample is rounded to a byte at another threshold, so that four alike add up without bands. */
const quarterOf = `
vec4 quarterOf(vec4 colour) {
  float dither = (uJitter.x + 2.0 * uJitter.y) * 0.5 / 255.0;
  return vec4(0.25 * colour.rgb + dither, 64.0 / 255.0) * colour.a;
}`;

/** For the image `cover`. */
export const paintFirstSample: Drawing = {
  texels: ["rectangle"],
  blend: "none",
  shade: `${sampleAt}
vec4 shade(vec2 pixel) { return sampleAt(pixel); }`,
};

/** A pixel's other samples lie between its first and those of three neighbours. */
export const settle: Drawing = {
  texels: ["rectangle"],
  blend: "none",
  shade: `${common}${quarterOf}
vec4 shade(vec2 pixel) {
  vec4 a = cover(pixel);
  vec4 b = cover(pixel + vec2(1.0, 0.0));
  vec4 c = cover(pixel + vec2(0.0, 1.0));
  vec4 d = cover(pixel + 1.0);
  vec4 least = min(min(a, b), min(c, d));
  vec4 apart = max(max(a, b), max(c, d)) - least;
  bool isSettled = least.a > 0.5 && most3(apart.rgb) < ${SMOOTH};
  return select(quarterOf(a), mix(mix(a, b, 0.25), mix(c, d, 0.25), 0.25), isSettled);
}`,
};

export const addLaterSample: Drawing = {
  texels: ["rectangle"],
  blend: "add",
  shade: `${sampleAt}${quarterOf}
vec4 shade(vec2 pixel) { return quarterOf(sampleAt(pixel)); }`,
};

export const showSolids: Drawing = {
  texels: ["rectangle"],
  blend: "normal",
  onTarget: true,
  shade: `
vec4 shade(vec2 pixel) { return picture(pixel) * uTint; }`,
};
