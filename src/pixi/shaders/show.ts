// The last step of `ShadowLayer` and `SceneView`: how the light is shown.
import type { Drawing } from "../gpu/program.ts";
import { common, onGround } from "./common.ts";
import { LISTED_RECEIVER, RUN } from "./find-surfaces.ts";

/** How much of a pixel of a run shows a ground. */
export const groundCoverage = `
float coverageAt(vec2 pixel) {
  if (listed.x < listed.y) { return mean4(step(vec4(0.5 / 255.0), groundIds(pixel))); }
  return min(listed.z, 1.0);
}`;

/** Defines `cellAt`, which reads an image whose pixels may be cells that are larger than the target's. */
export function readCells(image: string, smooth: boolean): string {
  // Like a sprite's texels, cells include their left and top edges.
  const read = smooth ? `${image}Between(pixel * uPerTexel.xy)` : `${image}(pixel + 0.001)`;
  return `\nvec3 cellAt(vec2 pixel) { return ${read}.rgb; }`;
}

/**
 * For the multiply blend, which gives beneath × (colour + 1 - alpha). The grey part of the
 * darkening goes into alpha, so that over nothing light stays clear and shadow is translucent.
 */
export const multiplier = `
vec4 multiplyBy(vec3 factor) {
  float grey = min(least3(factor), 1.0);
  return vec4(factor - grey, 1.0 - grey);
}`;

/** To `ShadowLayer`, what shows no ground is as good as lit. */
export const lightBareSamples: Drawing = {
  texels: RUN,
  blend: "add",
  shade: `${common}${groundCoverage}
vec4 shade(vec2 pixel) { return vec4(1.0 - coverageAt(pixel)); }`,
};

export function showShadows(smooth: boolean): Drawing {
  return {
    texels: ["rectangle"],
    blend: "multiply",
    onTarget: true,
    shade: `${common}${multiplier}${readCells("sums", smooth)}
vec4 shade(vec2 pixel) {
  return multiplyBy(mix(uAmbient.rgb, vec3(1.0), cellAt(pixel))) * uTint.a;
}`,
  };
}

/** The receivers in their colours. */
export function showGrounds(isListed: boolean): Drawing {
  const colour = isListed
    ? `
  vec4 ground = vec4(0.0);
  vec4 unpainted = vec4(1.0);
  int at = int(listed.x);
  for (;;) {
    vec4 samples = unpainted * samplesOn(records(at + 3).w, pixel);
    ground += mean4(samples) * records(at + 4);
    unpainted -= samples;
    at += ${LISTED_RECEIVER};
    if (at >= int(listed.y)) { break; }
  }
  light = min(light / max(ground.a, 0.25), vec3(1.0));`
    : "vec4 ground = paint;";
  return {
    texels: RUN,
    blend: "normal",
    onTarget: true,
    shade: `${common}${isListed ? onGround : ""}
vec4 shade(vec2 pixel) {
  vec3 light = sums(pixel).rgb;
  ${colour}
  vec3 lit = min(ground.rgb * mix(uAmbient.rgb, vec3(1.0), light), vec3(ground.a));
  return vec4(lit, ground.a) * uTint;
}`,
  };
}
