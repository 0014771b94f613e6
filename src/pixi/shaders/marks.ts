import type { Drawing } from "../gpu/program.ts";

/** Texels of a mark: its quad; its two ends; its colour and alpha; its radius. */
export const MARK = 4;

/** A dot where the ends are the same, else a line with square ends, so that pieces join unseen. */
export const drawMarks: Drawing = {
  quads: `
vec4 rectangleOf(int item) { return marks(${MARK} * item); }`,
  shade: `
vec4 shade(vec2 pixel, int item) {
  vec4 ends = marks(${MARK} * item + 1);
  vec4 colour = marks(${MARK} * item + 2);
  vec2 line = ends.zw - ends.xy;
  float along = dot(pixel - ends.xy, line) / max(dot(line, line), 1e-20);
  float inside = marks(${MARK} * item + 3).x - length(pixel - ends.xy - along * line);
  float share = select(0.0, clamp(inside + 0.5, 0.0, 1.0), along >= 0.0 && along < 1.0);
  return vec4(colour.rgb, 1.0) * colour.a * share * uTint;
}`,
};
