// A `LightLayer` gathers each pixel's brightness in the target `picture`, which then multiplies Pixi's.
import type { Code, Drawing } from "../gpu/drawing.ts";
import { common } from "./common.ts";
import type { Features } from "./features.ts";
import { GROUND_RUN, groundSamples } from "./grounds.ts";
import { readCells, WHOLE_IMAGE } from "./output.ts";

/** What `picture` holds for a brightness of 1: about a half, and exact in ten bits. */
export const UNCHANGED: number = 511 / 1023;

/** Defines `vec3 brightnessOf(vec4 light, float glow)`, as `picture` holds it, for a sum of contributions. */
export const brightnessOf: Code = [
  common,
  `
vec3 brightnessOf(vec4 light, float glow) {
  float strongest = max(most3(light.rgb), TINY);
  float banded = select(strongest, floor(strongest * uBands.x + 0.5) / max(uBands.x, TINY), uBands.x > 0.0);
  vec3 added = (1.0 - uAmbient.rgb) * max(light.rgb, vec3(0.0)) * (banded / strongest);
  // Only the lights' part is scaled down, so no channel falls under the ambient light.
  vec3 room = (uMaxBrightness.x - uAmbient.rgb + TINY) / max(added, vec3(TINY));
  vec3 lit = uAmbient.rgb + added * min(least3(max(room, step(added, vec3(0.0)))), 1.0);
  return max(lit, vec3(glow)) * (${UNCHANGED} * mix(uUnseen.x, 1.0, min(light.a, 1.0)));
}`,
];

/** `groundLight` holds sums over the samples that show a ground. */
export function groundBrightness(features: Features): Drawing {
  return {
    name: "ground brightness",
    quad: GROUND_RUN,
    blend: "none",
    fragment: [
      [common, groundSamples(features), brightnessOf],
      `
// A sum that has overflowed a half float counts as this.
const float MOST_LIGHT = 60000.0;

vec4 shade(vec2 pixel, GroundRun run) {
  float coverage = groundCoverage(pixel);
  vec4 sum = min(groundLight(pixel), vec4(MOST_LIGHT)) / max(coverage, 0.25);
  return vec4(mix(vec3(${UNCHANGED}), brightnessOf(vec4(sum.rgb / uLightScale.x, sum.a), 0.0), coverage), 1.0);
}`,
    ],
  };
}

/**
 * The blend gives twice the product with what is beneath. The grey part of the darkening goes into
 * alpha, so that over nothing light stays clear and shadow is translucent.
 */
export function lightOutput(target: string, isSmooth: boolean): Drawing {
  return {
    name: "light",
    quad: WHOLE_IMAGE,
    blend: "modulate-2x",
    isOutput: true,
    fragment: [
      [common, readCells(target, isSmooth)],
      `
vec4 shade(vec2 pixel, WholeImage image) {
  vec3 factor = mix(vec3(1.0), cellAt(pixel) * ${1 / UNCHANGED}, uTint.a);
  // A GPU that blends in 8 bits has no exact half, and would change these pixels by one step.
  if (most3(abs(factor - 1.0)) < 0.5 / 255.0) { discard; }
  return vec4(0.5 * factor, 1.0 - min(least3(factor), 1.0));
}`,
    ],
  };
}
