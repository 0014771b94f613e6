// The last step of `LightLayer`: how the light is shown. The image `picture` gathers each pixel's
// brightness, which then multiplies Pixi's target.
import type { Drawing } from "../gpu/program.ts";
import { common } from "./common.ts";
import { RUN } from "./find-surfaces.ts";
import { groundCoverage, multiplier, readCells } from "./show.ts";

/** What `picture` holds for a brightness of 1: about a half, and exact in ten bits. */
export const UNCHANGED: number = 511 / 1023;

/** `uLimits` has `maxBrightness`, what is kept where no eye sees, `spill`, and the scale of `sums`. */
export const brightness: string = `
// The image "cover" holds what the eyes see. Both images are sums over the samples that are covered.
vec3 brightnessAt(vec2 pixel, float coverage, float glow) {
  vec3 lit = uAmbient.rgb + (1.0 - uAmbient.rgb) * sums(pixel).rgb * (uLimits.w / coverage);
  lit *= uLimits.x / max(most3(lit), uLimits.x);
  float kept = 1.0;
  if (uLimits.y < 1.0) { kept = mix(uLimits.y, 1.0, min(cover(pixel).a / coverage, 1.0)); }
  return max(lit, vec3(glow)) * (${UNCHANGED} * kept);
}`;

export function paintGroundLight(isShared: boolean): Drawing {
  return {
    texels: RUN,
    blend: "none",
    shade: `${common}${brightness}${isShared ? groundCoverage : ""}
vec4 shade(vec2 pixel) {
  float coverage = ${isShared ? "coverageAt(pixel)" : "1.0"};
  return vec4(mix(vec3(${UNCHANGED}), brightnessAt(pixel, max(coverage, 0.25), 0.0), coverage), 1.0);
}`,
  };
}

export const paintSolidLight: Drawing = {
  texels: ["rectangle"],
  blend: "normal",
  shade: `${common}${brightness}
vec4 shade(vec2 pixel) {
  return vec4(brightnessAt(pixel, 1.0, 0.0), 1.0) * float(standing(pixel).y >= 1.0);
}`,
};

/** One draw multiplies by channels that are at most 1 apart. Strong colours need one for the `rest`. */
export function showLight(smooth: boolean, rest: boolean): Drawing {
  return {
    texels: ["rectangle"],
    blend: "multiply",
    onTarget: true,
    shade: `${common}${multiplier}${readCells("picture", smooth)}
vec4 shade(vec2 pixel) {
  vec3 factor = mix(vec3(1.0), cellAt(pixel) * ${1 / UNCHANGED}, uTint.a);
  float most = 1.0 + min(least3(factor), 1.0);
  return multiplyBy(${rest ? "max(factor / most, vec3(1.0))" : "min(factor, vec3(most))"});
}`,
  };
}
