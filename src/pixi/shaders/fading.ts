// What is fading has a G-buffer of its own, and its brightness times its alpha in `pictureOfFading`.
// That goes over all that is behind it.
import type { Code, Drawing } from "../gpu/drawing.ts";
import { common, rays } from "./common.ts";
import type { Features } from "./features.ts";
import { fadingSeenAt, seenAt } from "./g-buffer.ts";
import { SOLID_RUN } from "./scenery.ts";

/** Over grounds and solids. What lies flat on one of those is in front of it. */
export const fadingOverlay: Drawing = {
  name: "fading",
  quad: SOLID_RUN,
  blend: "normal",
  fragment: [
    [common, rays, seenAt, fadingSeenAt],
    `
vec4 shade(vec2 pixel, SolidRun run) {
  vec4 other = seenAt(pixel);
  float t = fadingSeenAt(pixel).x;
  float allowance = 8.0 * (uRounding.x / length(rayAt(pixel).heading) + ROUNDING * abs(t));
  return pictureOfFading(pixel) * float(other.y == 0.0 || t - allowance <= other.x);
}`,
  ],
};

/** For art: defines `fadingSeenAt`, which is like `seenAt`, and the brightness of a point behind that. */
export function behindFading({ hasFade }: Features): Code {
  if (!hasFade) {
    return `
vec4 fadingSeenAt(vec2 pixel) { return vec4(0.0); }
vec3 behindFading(vec3 brightness, vec2 pixel) { return brightness; }`;
  }
  return [
    fadingSeenAt,
    `
vec3 behindFading(vec3 brightness, vec2 pixel) {
  vec4 front = pictureOfFading(pixel);
  return front.rgb + (1.0 - front.a) * brightness;
}`,
  ];
}
