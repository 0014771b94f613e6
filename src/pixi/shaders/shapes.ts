// Casters that shaders meet with rays, both to show them and for their shadows.
import type { Code } from "../gpu/drawing.ts";
import { MESH_NODE, MESH_TRIANGLE } from "../gpu/pack-assets.ts";
import { defineRecord } from "../gpu/record.ts";
import { cellWalk } from "./blocks.ts";
import { common } from "./common.ts";
import type { Features } from "./features.ts";
import { masks } from "./masks.ts";
import { RAY_TESTS } from "./ray-tests.ts";

export const SHAPE = /* @__PURE__ */ defineRecord("Shape", {
  /** Its bounding sphere. */
  ball: "vec4",
  /** The rows that take a point into its cube. */
  toX: "vec4",
  toY: "vec4",
  toZ: "vec4",
  /** The shape's own number, and then its asset's address, columns and rows. */
  detail: "vec4",
  caster: "int",
  kind: "int",
  allowance: "float",
  isFlat: "bool",
  isConvex: "bool",
  /** Whether it is attached art, and whether that has `faceLight`. Its ball then lies over its foot. */
  isArt: "bool",
  facesLight: "bool",
});

/** A shape's kind is the place of its name here. */
const KINDS = /* @__PURE__ */ Object.keys(RAY_TESTS);

export function kindOf(name: string): number {
  return KINDS.indexOf(name);
}

/** The shapes that an occluder list may hold and that need rays. A box is listed by its faces. */
export function listedShapes({ hasPrimitives, hasMeshes }: Features): string[] {
  const isPrimitive = (name: string): boolean => name !== "box" && !(name in ASSET_READERS);
  return KINDS.filter((name) =>
    name === "triangleMesh" ? hasMeshes : hasPrimitives && isPrimitive(name)
  );
}

export const toCube: Code = `
vec3 toCube(Shape shape, vec4 v) { return vec3(dot(shape.toX, v), dot(shape.toY, v), dot(shape.toZ, v)); }`;

/** What a ray test may use. They are the twins of `geometry/ray.ts` and `round-parts.ts`. */
const helpers = `
// As the core's, but for float32.
const float SEAM = 1e-5;

// A crossing counts if it lies between near and t, and t then moves there.
struct Hit { float near; float t; vec3 normal; bool isFound; bool anyWillDo; };

Hit nearestHit(float near) { return Hit(near, ENDLESS, vec3(0.0), false, false); }
Hit anyHit(float end) { return Hit(0.0, end, vec3(0.0), false, true); }

Hit offer(Hit hit, float t, vec3 normal) {
  bool counts = t > hit.near && t < hit.t;
  return Hit(hit.near, select(hit.t, t, counts), select(hit.normal, normal, counts), hit.isFound || counts, hit.anyWillDo);
}

vec3 reciprocal(vec3 v) {
  return (2.0 * step(vec3(0.0), v) - 1.0) / max(abs(v), vec3(TINY));
}

bool meetsBox(vec3 least, vec3 most, vec3 o, vec3 inverted, Hit hit) {
  vec3 a = (least - o) * inverted;
  vec3 b = (most - o) * inverted;
  return max(most3(min(a, b)), hit.near) <= min(least3(max(a, b)), hit.t);
}

// Of a·t² + 2·b·t + c, in the form that loses no digits. A missing root is FAR.
vec2 roots(float a, float b, float c) {
  float excess = b * b - a * c;
  if (excess < 0.0) { return vec2(FAR); }
  float q = -b - select(1.0, -1.0, b < 0.0) * sqrt(excess);
  return vec2(select(q / nonZero(a), FAR, a == 0.0), select(c / nonZero(q), FAR, q == 0.0));
}

// Where the ray meets a horizontal plane, as (x, t, z). A miss is far, but its square is finite.
vec3 crossHorizontal(vec3 o, vec3 d, float y) {
  if (d.y == 0.0) { return vec3(sqrt(FAR)); }
  float t = (y - o.y) / d.y;
  return vec3(o.x + t * d.x, t, o.z + t * d.z);
}

Hit offerCap(Hit hit, vec3 o, vec3 d, float y, float facing) {
  vec3 p = crossHorizontal(o, d, y);
  return offer(hit, select(FAR, p.y, dot(p.xz, p.xz) <= 1.0 + SEAM), vec3(0.0, facing, 0.0));
}

Hit offerWall(Hit before, vec3 o, vec3 d, float halfHeight) {
  Hit hit = before;
  vec2 t = roots(dot(d.xz, d.xz), dot(o.xz, d.xz), dot(o.xz, o.xz) - 1.0);
  for (int i = 0; i < 2; i++) {
    vec3 p = o + t[i] * d;
    if (abs(p.y) <= halfHeight + SEAM) { hit = offer(hit, t[i], vec3(p.x, 0.0, p.z)); }
  }
  return hit;
}`;

const ASSET_READERS: Record<string, Code> = {
  cutout: masks,
  blocks: cellWalk,
  triangleMesh: [MESH_NODE, MESH_TRIANGLE].map((
    record,
  ) => [record.struct, record.loader("assets")]),
};

/** Defines `Hit <name>Hit(vec3 start, vec3 heading, vec4 detail, Hit wanted)`, for a ray in the cube. */
export function rayTestOf(name: string): Code {
  return [
    common,
    helpers,
    ASSET_READERS[name] ?? "",
    `
Hit ${name}Hit(vec3 rayStart, vec3 d, vec4 detail, Hit wanted) {
  // Far from the shape, the squares in its equations would drown the answer in rounding.
  float toNearest = -dot(rayStart, d) / dot(d, d);
  vec3 o = rayStart + toNearest * d;
  Hit hit = wanted;
  hit.near -= toNearest;
  hit.t -= toNearest;
  ${RAY_TESTS[name]}
  hit.t += toNearest;
  return hit;
}`,
  ];
}
