import { CASTER, CONVEX, KINDS, PANEL, SOLID } from "../tables/caster-table.ts";
import { masks } from "./hard-shadows.ts";
import { walk } from "./rays.ts";

/** What a shape's `shader` may use. They are the twins of `geometry/ray.ts` and `round-parts.ts`. */
const helpers = `${masks}
// A crossing counts if its t lies in the span, which then ends there.
vec2 span = vec2(0.0);
vec3 normal = vec3(0.0);
bool found = false;
bool anyWillDo = false;

void offer(float t, vec3 n) {
  if (t > span.x && t < span.y) {
    span.y = t;
    normal = n;
    found = true;
  }
}

// Of a·t² + 2·b·t + c, in the form that loses no digits. A missing root is FAR.
vec2 roots(float a, float b, float c) {
  float excess = b * b - a * c;
  if (excess < 0.0) { return vec2(FAR); }
  float q = -b - select(1.0, -1.0, b < 0.0) * sqrt(excess);
  return vec2(select(q / a, FAR, a == 0.0), select(c / q, FAR, q == 0.0));
}

// Where the ray meets a level plane, as (x, t, z).
vec3 crossLevel(vec3 o, vec3 d, float y) {
  if (d.y == 0.0) { return vec3(FAR); }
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

/** Reads `CasterTable`. Compilers inline `meets`, so each program calls it in few places. */
export const casters: string = `${helpers}${walk("Caster", "casters", "uCasters")}
${KINDS.map((body, kind) => `void hit${kind}(vec3 o, vec3 d, vec4 detail) {${body}\n}`).join("\n")}

int casterAt(int index) { return 2 * int(uCasters.x) + ${CASTER} * index; }
bool isSolid(vec4 traits) { return (int(traits.x) & ${SOLID}) != 0; }
bool isReceiver(vec4 traits) { return (int(traits.x) & ${PANEL}) != 0; }
bool isConvex(vec4 traits) { return (int(traits.x) & ${CONVEX}) != 0; }

// Looks for a crossing within range, for a ray in the shape's cube. Its t is left in span.y.
bool meets(int kind, vec4 detail, vec3 start, vec3 d, vec2 range) {
  float shift = -dot(start, d) / dot(d, d);
  vec3 o = start + shift * d;
  span = range - shift;
  found = false;
  ${KINDS.map((_, kind) => `if (kind == ${kind}) { hit${kind}(o, d, detail); }`).join("\n  else ")}
  span.y += shift;
  return found;
}

// How far off a surface its shadow rays start, to be clear of it whatever the rounding.
float clearance(vec3 p, vec3 o, float allowance) {
  return 8.0 * (allowance + ROUNDING * most3(abs(p) + abs(o)));
}`;
