import type { Drawing } from "../gpu/program.ts";

/** A dot where the ends are the same, else a line with square ends, so that pieces join unseen. */
export const drawMarks: Drawing = {
  texels: ["rectangle", "ends", "colour", "radius"],
  blend: "normal",
  onTarget: true,
  shade: `
vec4 shade(vec2 pixel) {
  vec2 line = ends.zw - ends.xy;
  float along = dot(pixel - ends.xy, line) / max(dot(line, line), 1e-20);
  float inside = radius.x - length(pixel - ends.xy - along * line);
  float share = select(0.0, clamp(inside + 0.5, 0.0, 1.0), along >= 0.0 && along < 1.0);
  return vec4(colour.rgb, 1.0) * colour.a * share * uTint;
}`,
};
