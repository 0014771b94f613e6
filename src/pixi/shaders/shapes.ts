// Casters that shaders meet with rays, both to show them and for their shadows.
import type { Code } from "../gpu/drawing.ts";
import { MESH_NODE, MESH_TRIANGLE } from "../gpu/pack-assets.ts";
import { defineRecord } from "../gpu/record.ts";
import { cellWalk } from "./blocks.ts";
import { common } from "./common.ts";
import type { Features } from "./features.ts";
import { masks } from "./masks.ts";
import { QUADRICS, RAY_TESTS } from "./ray-tests.ts";

export const SHAPE = /* @__PURE__ */ defineRecord("Shape", {
  /** Its bounding sphere. */
  ball: "vec4",
  /** The rows that take a point into its cube. */
  toX: "vec4",
  toY: "vec4",
  toZ: "vec4",
  /** The shape's own number, and then its asset's address, columns and rows. Or as in `QUADRICS`. */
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

/** A shape's kind is the place of its ray test here. */
const KINDS = /* @__PURE__ */ Object.keys(RAY_TESTS);

/** The name of a shape's ray test. */
export function testOf(name: string): string {
  return QUADRICS[name] ? "quadric" : name;
}

export function kindOf(name: string): number {
  return KINDS.indexOf(testOf(name));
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

Hit shifted(Hit hit, float by) { return Hit(hit.near + by, hit.t + by, hit.normal, hit.isFound, hit.anyWillDo); }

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
  float q = -b - select(1.0, -1.0, b < 0.0) * sqrt(max(excess, 0.0));
  return vec2(select(q / nonZero(a), FAR, a == 0.0 || excess < 0.0), select(c / nonZero(q), FAR, q == 0.0 || excess < 0.0));
}

// Where the ray meets a horizontal plane, as (x, t, z). A miss is far, but its square is finite.
vec3 crossHorizontal(vec3 o, vec3 d, float y) {
  float t = (y - o.y) / nonZero(d.y);
  return select(vec3(o.x + t * d.x, t, o.z + t * d.z), vec3(sqrt(FAR)), abs(d.y) < TINY);
}

// There is no cap above the cube.
Hit offerCap(Hit hit, vec3 o, vec3 d, float y, float facing) {
  vec3 p = crossHorizontal(o, d, y);
  return offer(hit, select(FAR, p.y, max(dot(p.xz, p.xz), y) <= 1.0 + SEAM), vec3(0.0, facing, 0.0));
}

// Offers the crossings with x² + z² + k.x·y² + k.y = 0, where y is between two heights.
Hit offerSide(Hit hit, vec3 o, vec3 d, vec2 k, vec2 heights) {
  vec3 slope = vec3(o.x, k.x * o.y, o.z);
  vec3 bend = vec3(d.x, k.x * d.y, d.z);
  vec2 t = roots(dot(bend, d), dot(slope, d), dot(slope, o) + k.y);
  vec2 y = o.y + t * d.y;
  vec2 inside = min(y - heights.x, heights.y - y);
  Hit first = offer(hit, select(FAR, t.x, inside.x >= -SEAM), slope + t.x * bend);
  return offer(first, select(FAR, t.y, inside.y >= -SEAM), slope + t.y * bend);
}`;

const ASSET_READERS: Record<string, Code> = {
  cutout: masks,
  blocks: cellWalk,
  triangleMesh: [MESH_NODE, MESH_TRIANGLE].map((
    record,
  ) => [record.struct, record.loader("assets")]),
};

/**
 * Defines `Hit hitOf(int kind, vec3 start, vec3 heading, vec4 detail, Hit wanted)`, for a ray in the
 * cube of one of these shapes. It misses any other.
 */
export function rayTestOf(names: readonly string[]): Code {
  const tests = names.map((name) => `
  if (kind == ${kindOf(name)}) {${RAY_TESTS[name]}
  }`);
  return [
    common,
    helpers,
    names.map((name) => ASSET_READERS[name] ?? ""),
    `
Hit hitOf(int kind, vec3 rayStart, vec3 d, vec4 detail, Hit wanted) {
  // Far from the shape, the squares in its equations would drown the answer in rounding.
  float toNearest = -dot(rayStart, d) / dot(d, d);
  vec3 o = rayStart + toNearest * d;
  Hit hit = shifted(wanted, -toNearest);${tests.join("")}
  return shifted(hit, toNearest);
}`,
  ];
}

/** The same for all that an occluder list may hold, but for cutouts. A box is listed by its faces. */
export function listedRayTests({ hasPrimitives, hasMeshes }: Features, andBlocks: boolean): Code {
  const isPrimitive = (name: string): boolean => name !== "box" && !(name in ASSET_READERS);
  const names = KINDS.filter((name) =>
    name === "triangleMesh"
      ? hasMeshes
      : name === "blocks"
      ? andBlocks
      : hasPrimitives && isPrimitive(name)
  );
  return names.length > 0 ? rayTestOf(names) : "";
}
