// How the layers put their light on Pixi's target.
import type { Code, Drawing } from "../gpu/drawing.ts";
import { defineRecord } from "../gpu/record.ts";
import { common } from "./common.ts";
import type { Features } from "./features.ts";
import { GROUND_RUN, groundSamples } from "./grounds.ts";

export const WHOLE_IMAGE = /* @__PURE__ */ defineRecord("WholeImage", { rectangle: "vec4" });

/** In cells. Like a sprite's texels, cells include their left and top edges. */
export const CELL_EPSILON = 0.001;

/** Defines `cellAt`, which reads a target whose pixels may be cells that are larger than Pixi's. */
export function readCells(target: string, isSmooth: boolean): Code {
  const read = isSmooth
    ? `${target}Between(pixel / uTargetSize.xy)`
    : `${target}(pixel + ${CELL_EPSILON})`;
  return `vec3 cellAt(vec2 pixel) { return ${read}.rgb; }`;
}

/** To a `ShadowLayer`, what shows no ground is as good as lit. */
export function bareSamples(features: Features): Drawing {
  return {
    name: "bare samples",
    quad: GROUND_RUN,
    blend: "add",
    fragment: [
      [common, groundSamples(features)],
      "vec4 shade(vec2 pixel, GroundRun run) { return vec4(1.0 - groundCoverage(pixel)); }",
    ],
  };
}

/**
 * The multiply blend gives beneath × (colour + 1 - alpha). The grey part of the darkening goes into
 * alpha, so that over nothing light stays clear and shadow is translucent.
 */
export function shadowOutput(isSmooth: boolean): Drawing {
  return {
    name: "shadows",
    quad: WHOLE_IMAGE,
    blend: "multiply",
    isOutput: true,
    fragment: [
      [common, readCells("groundLight", isSmooth)],
      `
vec4 shade(vec2 pixel, WholeImage image) {
  vec3 factor = mix(uAmbient.rgb, vec3(1.0), cellAt(pixel));
  float grey = least3(factor);
  return vec4(factor - grey, 1.0 - grey) * uTint.a;
}`,
    ],
  };
}
