import type { Code } from "../gpu/drawing.ts";
import { common } from "./common.ts";

/** The kinds of surface. */
export const GROUND = 0;
export const SOLID = 1;
export const BILLBOARD = 2;
export const UPRIGHT_ART = 3;
export const FLAT_ART = 4;

/** The kin of an occluder that shades all. It overlaps no surface's. */
export const NO_KIN = -1;

/** What a pixel shows, as far as light is concerned. */
export const surface: Code = [
  common,
  `
const int GROUND = ${GROUND};
const int SOLID = ${SOLID};
const int BILLBOARD = ${BILLBOARD};
const int UPRIGHT_ART = ${UPRIGHT_ART};
const int FLAT_ART = ${FLAT_ART};

struct Surface {
  int kind;
  vec2 pixel;
  // The point, lifted along the normal to be clear of its surface whatever the rounding.
  vec3 point;
  float lift;
  vec3 normal;
  // A normal map's normal, less the surface's own.
  vec3 bump;
  // How the point moves from one pixel to the next. 0 where the centre stands for all four samples.
  vec3 perX;
  vec3 perY;
  // Which of the pixel's samples show it.
  vec4 samples;
  // Occluders whose range of numbers overlaps this one do not shade it, nor does this caster.
  vec2 kin;
  int caster;
  // A solid's: whether it is a flat face of something with an inside, and its record's address.
  bool isClosedFace;
  int owner;
  // Whether light from behind reaches it, as it does art and translucent solids.
  bool isLitThrough;
  // Art's.
  vec3 foot;
  float backlight;
};

Surface surfaceAt(int kind, vec2 pixel, vec3 point, vec3 normal, float allowance) {
  float lift = 4.0 * (ROUNDING * most3(abs(point)) + uRounding.x) + 0.5 * allowance;
  vec3 none = vec3(0.0);
  return Surface(
    kind, pixel, point + lift * normal, lift, normal, none, none, none, vec4(1.0),
    vec2(${NO_KIN - 1}.0), -1, false, 0, kind > SOLID, none, 0.0);
}`,
];
