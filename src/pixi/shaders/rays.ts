import { ROUNDING } from "../../constants.ts";

/** Stands for Infinity in tables, which shaders cannot be relied on to handle. */
export const FAR = 1e30;

/** Pixels' rays and boxes. Every point is measured from `Screen.centre`. */
export const rays: string = `
const float FAR = ${FAR};
// The end of a ray that has none. A miss, at FAR, lies beyond it.
const float ENDLESS = 1e20;
const float ROUNDING = ${ROUNDING};
// As the core's, but for float32.
const float SEAM = 1e-5;

vec3 startOf(vec2 pixel) {
  vec2 offset = pixel - 0.5 * uSize.xy;
  return offset.x * uStartPerX.xyz + offset.y * uStartPerY.xyz;
}

vec3 headingOf(vec2 pixel) {
  vec2 offset = pixel - 0.5 * uSize.xy;
  return uHeading.xyz + offset.x * uHeadingPerX.xyz + offset.y * uHeadingPerY.xyz;
}

// The four places in a pixel that renderImage takes with 2 samples.
vec2 quarterOf(vec2 pixel, int i) {
  return pixel + 0.5 * vec2(float(i & 1), float(i / 2)) - 0.25;
}

// The pixel itself, then the four next to it.
vec2 neighbourOf(vec2 pixel, int i) {
  return pixel + vec2(float(i == 1) - float(i == 2), float(i == 3) - float(i == 4));
}

float least3(vec3 v) { return min(v.x, min(v.y, v.z)); }
float most3(vec3 v) { return max(v.x, max(v.y, v.z)); }
vec3 apply(vec4 x, vec4 y, vec4 z, vec4 v) { return vec3(dot(x, v), dot(y, v), dot(z, v)); }

vec3 reciprocal(vec3 v) {
  return (2.0 * step(vec3(0.0), v) - 1.0) / max(abs(v), vec3(1e-20));
}

bool meetsBox(vec3 least, vec3 most, vec3 o, vec3 inverted, vec2 range) {
  vec3 a = (least - o) * inverted;
  vec3 b = (most - o) * inverted;
  return max(most3(min(a, b)), range.x) <= min(least3(max(a, b)), range.y);
}

// The same for a beam whose headings lie between two, given by their reciprocals. Each side of the
// box bounds t from above or from below, by the sign of the heading that faces it.
bool beamMeetsBox(vec3 least, vec3 most, vec3 o, vec3 lowest, vec3 highest, vec2 range) {
  vec3 a = (most - o) * lowest;
  vec3 b = (least - o) * highest;
  vec3 aEnds = step(vec3(0.0), lowest);
  vec3 bStarts = step(vec3(0.0), highest);
  vec3 starts = max(min(a, (1.0 - 2.0 * aEnds) * FAR), min(b, (2.0 * bStarts - 1.0) * FAR));
  vec3 ends = min(max(a, (1.0 - 2.0 * aEnds) * FAR), max(b, (2.0 * bStarts - 1.0) * FAR));
  return max(most3(starts), range.x) <= min(least3(ends), range.y);
}`;

/**
 * Walks a table that `writeTree` starts: `start<Name>()`, then `next<Name>(…)` until it gives -1.
 * The uniform holds the numbers of nodes, of bounded items and of all. Endless items come first.
 */
export function walk(name: string, table: string, uniform: string): string {
  return `
int ${table}Node = 0;
int ${table}Item = 0;
int ${table}End = 0;

void start${name}() {
  ${table}Node = 0;
  ${table}Item = int(${uniform}.y);
  ${table}End = int(${uniform}.z);
}

int next${name}(vec3 o, vec3 lowest, vec3 highest, vec2 range) {
  while (${table}Item >= ${table}End && ${table}Node < int(${uniform}.x)) {
    vec4 least = ${table}(2 * ${table}Node);
    vec4 most = ${table}(2 * ${table}Node + 1);
    ${table}Node++;
    if (beamMeetsBox(least.xyz, most.xyz, o, lowest, highest, range)) {
      ${table}Item = int(most.w);
      ${table}End = ${table}Item - int(least.w);
    } else if (least.w > 0.0) {
      ${table}Node = int(least.w);
    }
  }
  ${table}Item++;
  return select(-1, ${table}Item - 1, ${table}Item <= ${table}End);
}`;
}

/** One quad over all the screen. */
export const wholeScreen = `
vec4 rectangleOf(int item) { return vec4(0.0, 0.0, uSize.xy); }`;
