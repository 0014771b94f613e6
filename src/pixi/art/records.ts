// What shaders know of attached art. All but the quads lie in the one table `sheets`.
import { defineRecord } from "../gpu/record.ts";

/** The textures that one draw can read, as `art0` and so on. A GPU promises 16 with the tables. */
export const ART_SLOTS = 4;
/** In the image's pixels: the side of the tiles by which large art lists its lights. */
export const LIGHT_TILE = 64;

/** One facet of one sheet. */
export const ART_QUAD = /* @__PURE__ */ defineRecord("ArtQuad", {
  sheet: "int",
  facet: "int",
  plane: "int",
  /** That of its texture, plus `ART_SLOTS` times one more than that of its normal map, if any. */
  slots: "int",
});

/** One entity's art. */
export const SHEET = /* @__PURE__ */ defineRecord("Sheet", {
  /** The target's pixel for the art's (0, 0). */
  origin: "vec2",
  kin: "vec2",
  /** Its entity's position. For flat and upright art, any point of its plane. */
  foot: "vec3",
  alpha: "float",
  backlight: "float",
  glow: "float",
  /** Its list of lights, or for large art minus the address of its first tile's. */
  lights: "int",
  /** How far in front of its foot a billboard takes the light. */
  front: "float",
  /** Where a billboard's `Stop`s start and end. */
  stops: "vec2",
  /** How many flat and upright sheets Pixi draws before it. */
  rank: "float",
});

/** Sprites that look alike share one. */
export const FACET_RECORD = /* @__PURE__ */ defineRecord("Facet", {
  /** Its corners in the art's pixels, and their uvs. */
  firstTwo: "vec4",
  lastTwo: "vec4",
  firstUvs: "vec4",
  lastUvs: "vec4",
  /** Where its normal map's x and y point in the art, with y up. */
  normalAxes: "vec4",
  opacity: "float",
  rounds: "bool",
});

/** What sheets have in common that differ only in their place. */
export const PLANE = /* @__PURE__ */ defineRecord("Plane", {
  /** From the art's pixels to the target's, as a matrix's a, b, c and d. */
  toTarget: "vec4",
  /** The world's steps for a pixel of the target. */
  alongX: "vec3",
  kind: "int",
  alongY: "vec3",
  normal: "vec3",
  /** The world's unit vectors for the art's right and up, as far as normal maps go. */
  normalX: "vec3",
  normalY: "vec3",
});

/** A side of a level that a billboard may reach into. */
export const STOP_RECORD = /* @__PURE__ */ defineRecord("Stop", {
  /** Its first end's x and z from the billboard's axis, and the way to its other end. */
  start: "vec2",
  along: "vec2",
  heights: "vec2",
});
