import { masks } from "./common.ts";
import { RAY_TESTS } from "./shapes.ts";

/** What a shape's ray test may use. They are the twins of `geometry/ray.ts` and `round-parts.ts`. */
const helpers = `${masks}
// As the core's, but for float32.
const float SEAM = 1e-5;

// A crossing counts if its t lies in the span, which then ends there.
vec2 span = vec2(0.0);
vec3 crossed = vec3(0.0);
bool found = false;
bool anyWillDo = false;

void offer(float t, vec3 n) {
  if (t > span.x && t < span.y) {
    span.y = t;
    crossed = n;
    found = true;
  }
}

vec3 reciprocal(vec3 v) {
  return (2.0 * step(vec3(0.0), v) - 1.0) / max(abs(v), vec3(1e-20));
}

bool meetsBox(vec3 least, vec3 most, vec3 o, vec3 inverted, vec2 range) {
  vec3 a = (least - o) * inverted;
  vec3 b = (most - o) * inverted;
  return max(most3(min(a, b)), range.x) <= min(least3(max(a, b)), range.y);
}

// Of a·t² + 2·b·t + c, in the form that loses no digits. A missing root is FAR.
vec2 roots(float a, float b, float c) {
  float excess = b * b - a * c;
  if (excess < 0.0) { return vec2(FAR); }
  float q = -b - select(1.0, -1.0, b < 0.0) * sqrt(excess);
  return vec2(select(q / nonZero(a), FAR, a == 0.0), select(c / nonZero(q), FAR, q == 0.0));
}

// Where the ray meets a level plane, as (x, t, z).
vec3 crossLevel(vec3 o, vec3 d, float y) {
  if (d.y == 0.0) { return vec3(1e15); }
  float t = (y - o.y) / d.y;
  return vec3(o.x + t * d.x, t, o.z + t * d.z);
}

void offerCap(vec3 o, vec3 d, float y, float facing) {
  vec3 p = crossLevel(o, d, y);
  if (dot(p.xz, p.xz) <= 1.0 + SEAM) { offer(p.y, vec3(0.0, facing, 0.0)); }
}

void offerWall(vec3 o, vec3 d, float halfHeight) {
  vec2 t = roots(dot(d.xz, d.xz), dot(o.xz, d.xz), dot(o.xz, o.xz) - 1.0);
  for (int i = 0; i < 2; i++) {
    vec3 p = o + t[i] * d;
    if (abs(p.y) <= halfHeight + SEAM) { offer(t[i], vec3(p.x, 0.0, p.z)); }
  }
}`;

/** A shape's kind is the place of its name here. */
const KINDS = /* @__PURE__ */ Object.keys(RAY_TESTS);

export function kindOf(name: string): number {
  return KINDS.indexOf(name);
}

/** The names of the kinds whose bits are set. */
export function namesOf(kinds: number): string[] {
  return KINDS.filter((_, kind) => kinds >> kind & 1);
}

/**
 * Defines `<name>Meets` for these shapes. It looks for a crossing within `range`, for a ray in the
 * shape's cube, and leaves its t in `span.y` and its normal in `crossed`.
 */
export function rayTestsOf(names: string[]): string {
  return helpers + names.map((name) => `
void ${name}Hit(vec3 o, vec3 d, vec4 detail) {${RAY_TESTS[name]}
}

bool ${name}Meets(vec3 start, vec3 d, vec4 detail, vec2 range) {
  float shift = -dot(start, d) / dot(d, d);
  span = range - shift;
  found = false;
  ${name}Hit(start + shift * d, d, detail);
  span.y += shift;
  return found;
}`).join("");
}
