// Hard shadows on receivers. A light's mask in the atlas `shadowMasks` has one channel for each of a
// pixel's four samples, and takes the greatest value. So overlaps are no darker, and shadows that abut
// leave no seam. Each stamp names its light's record, and its ground's id.
import type { Code, Drawing, RecordLayout } from "../gpu/drawing.ts";
import { defineRecord } from "../gpu/record.ts";
import { common, inWindow, samplesInside } from "./common.ts";
import { convex, placeAround } from "./convex.ts";
import type { Features } from "./features.ts";
import { groundSamples, spread } from "./grounds.ts";
import { LIGHT } from "./light.ts";
import { masks } from "./masks.ts";

/** Convex, with four corners of which two may be alike. */
export const POLYGON_STAMP = /* @__PURE__ */ defineRecord("PolygonStamp", {
  firstTwo: "vec4",
  lastTwo: "vec4",
  light: "int",
  ground: "float",
  /** In pixels. */
  swell: "float",
});

/** A conic, from the rectangle's corner. Near its edge, its value over its gradient is the distance. */
export const ELLIPSE_STAMP = /* @__PURE__ */ defineRecord("EllipseStamp", {
  rectangle: "vec4",
  /** Its factors of xx, xy and yy; and of x, y and 1. */
  square: "vec3",
  linear: "vec3",
  light: "int",
  ground: "float",
  opacity: "float",
});

/** A convex part of a cutout's shadow, and rows that take an offset from its first corner to the sheet. */
export const CUTOUT_STAMP = /* @__PURE__ */ defineRecord("CutoutStamp", {
  firstTwo: "vec4",
  lastTwo: "vec4",
  toX: "vec3",
  toZ: "vec3",
  toW: "vec3",
  /** Positive where the ground is behind the sheet. */
  behind: "vec3",
  /** Its address, columns and rows in `assets`. */
  mask: "vec3",
  light: "int",
  ground: "float",
});

/** `corner` places it in the window. `hidden` defines `vec4 hiddenBy(stamp, vec2 pixel)`, for the image's pixel. */
function stampDrawing(
  features: Features,
  quad: RecordLayout,
  corner: string,
  hidden: Code,
): Drawing {
  return {
    name: quad.name,
    quad,
    links: [{ record: LIGHT, table: "lights", field: "light" }],
    blend: "max",
    vertex: [
      placeAround,
      `
vec2 place(vec2 corner, ${quad.name} stamp, Light light) { return ${corner} - uScroll.xy + light.maskShift; }`,
    ],
    fragment: [
      [common, inWindow, groundSamples(features), hidden],
      `
vec4 shade(vec2 inAtlas, ${quad.name} stamp, Light light) {
  vec2 pixel = inAtlas - light.maskShift;
  float isInMask = step(0.0, least4(vec4(pixel - light.maskSides.xy, light.maskSides.zw - pixel)));
  return isInMask * samplesOn(stamp.ground, pixel) * hiddenBy(stamp, pixel);
}`,
    ],
  };
}

export function polygonStamps(besideSolids: boolean, features: Features): Drawing {
  return stampDrawing(
    features,
    POLYGON_STAMP,
    "placeAround(stamp.firstTwo, stamp.lastTwo, corner, stamp.swell)",
    [
      [convex, samplesInside, spread(besideSolids, features)],
      `
vec4 hiddenBy(PolygonStamp stamp, vec2 pixel) {
  Convex shape = convexOf(stamp.firstTwo, stamp.lastTwo);
  vec2 offset = inWindow(pixel) - stamp.firstTwo.xy;
  vec4 inside = shape.inwardX * (offset.x - shape.x) + shape.inwardY * (offset.y - shape.y) + stamp.swell;
  // A polygon that is seen edge-on hides nothing.
  float edges = dot(shape.inwardX, shape.inwardX) + dot(shape.inwardY, shape.inwardY);
  bool hasArea = edges > 2.5 && shape.twiceArea > 0.5 * SHORTEST_EDGE * most4(shape.lengths);
  float spread = spreadAt(pixel);
  return float(hasArea) * samplesInside(spread * shape.inwardX, spread * shape.inwardY, inside);
}`,
    ],
  );
}

export function ellipseStamps(features: Features): Drawing {
  return stampDrawing(
    features,
    ELLIPSE_STAMP,
    "mix(stamp.rectangle.xy - 0.5, stamp.rectangle.zw + 0.5, corner)",
    `
vec4 hiddenBy(EllipseStamp stamp, vec2 pixel) {
  vec2 offset = inWindow(pixel) - stamp.rectangle.xy;
  vec4 x = offset.x + uSampleX;
  vec4 y = offset.y + uSampleY;
  vec4 slopeX = stamp.square.x * x + stamp.square.y * y + stamp.linear.x;
  vec4 slopeY = stamp.square.y * x + stamp.square.z * y + stamp.linear.y;
  vec4 value = (slopeX + stamp.linear.x) * x + (slopeY + stamp.linear.y) * y + stamp.linear.z;
  vec4 outside = value * inversesqrt(max((slopeX * slopeX + slopeY * slopeY) * uSpread.x, vec4(TINY_SQUARE)));
  return stamp.opacity * clamp(0.5 - outside, vec4(0.0), vec4(1.0));
}`,
  );
}

export function cutoutStamps(features: Features): Drawing {
  return stampDrawing(
    features,
    CUTOUT_STAMP,
    "placeAround(stamp.firstTwo, stamp.lastTwo, corner, 0.0)",
    [
      masks,
      `
vec4 hiddenBy(CutoutStamp stamp, vec2 pixel) {
  vec2 offset = inWindow(pixel) - stamp.firstTwo.xy;
  vec4 x = offset.x + uSampleX;
  vec4 y = offset.y + uSampleY;
  vec4 w = stamp.toW.x * x + stamp.toW.y * y + stamp.toW.z;
  vec4 scale = 1.0 / max(w, vec4(TINY));
  vec4 casts = step(vec4(0.0), min(w, stamp.behind.x * x + stamp.behind.y * y + stamp.behind.z));
  return casts * opaqueAt(
    (stamp.toX.x * x + stamp.toX.y * y + stamp.toX.z) * scale,
    (stamp.toZ.x * x + stamp.toZ.y * y + stamp.toZ.z) * scale,
    stamp.mask);
}`,
    ],
  );
}
