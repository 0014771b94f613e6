// The G-buffer says which solid each pixel shows. Its four float32s are the distance along the pixel's
// ray, the address of the solid's `Owner`, and the normal.
import type { Code, Drawing } from "../gpu/drawing.ts";
import { defineRecord } from "../gpu/record.ts";
import { common, inWindow, rays } from "./common.ts";
import type { Features } from "./features.ts";
import { kindOf, rayTestOf, SHAPE, toCube } from "./shapes.ts";
import { surface } from "./surface.ts";

// In place of an owner's address. 0 stands for nothing.
/** A receiver, which is drawn here only to hide what is behind it. */
export const RECEIVER = -1;
/**
 * Samples that another surface hides would draw a line beside it, so a pixel that a face's edge runs
 * through goes by its centre. The face adds this to its address, or leaves it behind all else.
 */
export const AT_AN_EDGE = 0.5;

/** What an owner's pixels show. */
export const SIDE = 0, TOP = 1, WALKED_BLOCKS = 2, RECEIVER_FRONT = 3, RECEIVER_BACK = 4;

/** A solid in view, in the table `owners`. */
export const OWNER = /* @__PURE__ */ defineRecord("Owner", {
  /** Its id if it cannot shade itself, and else -1. */
  caster: "int",
  allowance: "float",
  isClosedFace: "bool",
  /** Only a solid level has a `TOP`, and a receiver is an owner only while it is fading. */
  part: "int",
  /** Its `Fade`'s. */
  alpha: "float",
  isTranslucent: "bool",
  // Its `Material`.
  specular: "float",
  shininess: "float",
  colour: "vec3",
  diffuse: "float",
  ambient: "float",
});

/** A part of a flat, convex face. */
export const FACE_QUAD = /* @__PURE__ */ defineRecord("FaceQuad", {
  rectangle: "vec4",
  /** Its edges, from the rectangle's corner. */
  linesX: "vec4",
  linesY: "vec4",
  lines: "vec4",
  plane: "vec4",
  owner: "float",
  /** How far behind its plane it counts as lying. */
  setBack: "float",
});

export const SHAPE_QUAD = /* @__PURE__ */ defineRecord("ShapeQuad", {
  rectangle: "vec4",
  /** Both are in the table `owners`. */
  owner: "int",
  shape: "int",
  isSolid: "bool",
});

/** A unit vector as two numbers: its place on an octahedron whose lower half is folded out. */
const normals = `
vec2 fold(vec2 v) { return (1.0 - abs(v.yx)) * (2.0 * step(vec2(0.0), v) - 1.0); }

vec2 packNormal(vec3 n) {
  vec2 v = n.xz / max(abs(n.x) + abs(n.y) + abs(n.z), TINY_SQUARE);
  return select(v, fold(v), n.y < 0.0);
}

vec3 unpackNormal(vec2 v) {
  float y = 1.0 - abs(v.x) - abs(v.y);
  vec2 horizontal = select(v, fold(v), y < 0.0);
  return normalize(vec3(horizontal.x, y, horizontal.y));
}`;

/** Takes any distance along a ray into the depth buffer, which is finest round `uDepthRange.x`. */
const depthAt = `
const float BEHIND_ALL = 0.9995;

float depthAt(float t) {
  float offset = (t - uDepthRange.x) * uDepthRange.y;
  return 0.5 + 0.499 * offset / (1.0 + abs(offset));
}`;

/** How a view fills its G-buffer. */
export interface GBufferStyle {
  /** Whether faces mark the pixels that their edges run through. */
  marksEdges: boolean;
  /** Defines `bool isSkipped(vec2 pixel)`. */
  skips: Code;
}

export const ONE_ROUND: GBufferStyle = {
  marksEdges: true,
  skips: "bool isSkipped(vec2 pixel) { return false; }",
};

export function faceDrawing({ marksEdges, skips }: GBufferStyle): Drawing {
  return {
    name: "faces",
    quad: FACE_QUAD,
    blend: "none",
    hasDepth: true,
    fragment: [
      [common, inWindow, rays, normals, depthAt, skips],
      `
vec4 shade(vec2 pixel, FaceQuad face) {
  vec2 offset = inWindow(pixel) - face.rectangle.xy;
  vec4 inside = face.linesX * offset.x + face.linesY * offset.y + face.lines;
  float marks = ${marksEdges ? "uSpread.x * step(0.0, face.owner)" : "0.0"};
  vec4 reach = marks * SAMPLE_REACH * (abs(face.linesX) + abs(face.linesY));
  if (least4(inside + reach) < 0.0 || isSkipped(pixel)) { discard; }
  Ray ray = rayAt(pixel);
  float perClimb = 1.0 / nonZero(dot(face.plane.xyz, ray.heading));
  float t = -(dot(face.plane.xyz, ray.start) + face.plane.w) * perClimb;
  bool isOutside = least4(inside) < 0.0;
  float owner = select(face.owner, floor(face.owner) + ${AT_AN_EDGE}, least4(inside - reach) < 0.0);
  depth = select(depthAt(t + face.setBack * (1.0 + abs(perClimb))), BEHIND_ALL, isOutside);
  return select(vec4(t, owner, packNormal(face.plane.xyz)), vec4(FAR, ${AT_AN_EDGE}, 0.0, 0.0), isOutside);
}`,
    ],
  };
}

export function shapeDrawing(name: string, { skips }: GBufferStyle): Drawing {
  return {
    name,
    quad: SHAPE_QUAD,
    links: [{ record: SHAPE, table: "owners", field: "shape" }],
    blend: "none",
    hasDepth: true,
    fragment: [
      [common, rays, normals, depthAt, skips, toCube, rayTestOf([name])],
      `
vec4 shade(vec2 pixel, ShapeQuad quad, Shape shape) {
  if (isSkipped(pixel)) { discard; }
  Ray ray = rayAt(pixel);
  vec3 heading = toCube(shape, vec4(ray.heading, 0.0));
  Hit hit = hitOf(${
        kindOf(name)
      }, toCube(shape, vec4(ray.start, 1.0)), heading, shape.detail, nearestHit(uRayStart.x));
  if (!hit.isFound) { discard; }
  vec3 n = hit.normal.x * shape.toX.xyz + hit.normal.y * shape.toY.xyz + hit.normal.z * shape.toZ.xyz;
  depth = depthAt(hit.t);
  bool isBack = dot(hit.normal, heading) > 0.0 && !quad.isSolid;
  return vec4(hit.t, float(quad.owner), packNormal(select(n, -n, isBack)));
}`,
    ],
  };
}

/** The G-buffer holds an older frame while no solid is in view. */
export const seenAt: Code = `
vec4 seenAt(vec2 pixel) {
  vec4 seen = vec4(0.0);
  if (uHasGBuffer.x > 0.0) { seen = gBuffer(pixel); }
  return seen;
}`;

/** The same for the G-buffer of what is fading. */
export const fadingSeenAt: Code = `
vec4 fadingSeenAt(vec2 pixel) {
  vec4 seen = vec4(0.0);
  if (uHasGBufferOfFading.x > 0.0) { seen = gBufferOfFading(pixel); }
  return seen;
}`;

/** Defines `Surface solidAt(vec2 pixel, vec4 seen)`, for a texel of the G-buffer that `isSolid`. */
export const solidAt = ({ hasFade }: Features): Code => [
  [surface, rays, normals, OWNER.struct, OWNER.loader("owners")],
  `
bool isSolid(vec4 seen) { return seen.y >= 1.0; }

Surface solidAt(vec2 pixel, vec4 seen) {
  int address = int(seen.y);
  Owner owner = loadOwner(address);
  Ray ray = rayAt(pixel);
  float t = seen.x;
  vec3 normal = unpackNormal(seen.zw);
  Surface surface = surfaceAt(SOLID, pixel, ray.start + t * ray.heading, normal, owner.allowance);
  ${hasFade ? `if (owner.part >= ${RECEIVER_FRONT}) { surface.kind = GROUND; }` : ""}
  surface.owner = address;
  surface.caster = owner.caster;
  surface.isClosedFace = owner.isClosedFace;
  surface.isLitThrough = owner.isTranslucent;
  // The next pixels' rays, where they meet the tangent plane. A graze would fling them far.
  vec3 slide = ray.heading / min(dot(normal, ray.heading), -0.1 * length(ray.heading));
  vec3 perX = uStartPerX.xyz + t * uHeadingPerX.xyz;
  vec3 perY = uStartPerY.xyz + t * uHeadingPerY.xyz;
  perX -= dot(normal, perX) * slide;
  perY -= dot(normal, perY) * slide;
  float spread = float(fract(seen.y) == 0.0);
  surface.perX = spread * (perX - dot(normal, perX) * normal);
  surface.perY = spread * (perY - dot(normal, perY) * normal);
  return surface;
}`,
];
