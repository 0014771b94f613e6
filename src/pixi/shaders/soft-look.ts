// `look` for a source with a size. Each point of its disc has a bit, so that what two casters hide
// counts once. A half-space clears its bits by one look into a table; a shape needs a ray for each.
import { kindOf } from "./casters.ts";
import { eachShape, type Look } from "./look.ts";

/** Bits in each of four words: as many as a float32 holds. They measure an edge to about 0.03. */
const WORD = 24;
export const DISC_POINTS: number = 4 * WORD;
export const GOLDEN_ANGLE: number = Math.PI * (3 - Math.sqrt(5));
/** The table `halfDiscs` has this many directions of a line, each at this many distances. */
export const DIRECTIONS = 128;
export const DISTANCES = 128;

// A half-space is two texels: a vector and its kind; a point and a height. The kinds:
/** Inside the plane through the pixel's point and the edge that runs along the vector. */
export const EDGE = 0;
/** The pixel's point is on the side to which the vector points. */
export const BEHIND = 1;
/** The same for the disc's points. The height is that of its centre. */
export const CUT = 2;
/** The vector holds the caster's kin. */
export const KIN = 3;
/** Added to the kind of a face's first. */
export const FIRST = 4;

const disc = `
const uint WHOLE = ${2 ** WORD - 1}u;
vec3 discX = vec3(0.0);
vec3 discY = vec3(0.0);

// The disc's points at which a plane's value is positive. Directions run round a diamond.
uvec4 pointsInside(vec3 n, float atCentre) {
  vec2 slope = vec2(dot(n, discX), dot(n, discY));
  float across = slope.x / max(abs(slope.x) + abs(slope.y), 1e-30);
  int direction = int(select(1.0 - across, 3.0 + across, slope.y < 0.0) * ${
  DIRECTIONS / 4
}.0 + 0.5);
  float depthInside = clamp(atCentre * inversesqrt(max(dot(slope, slope), 1e-30)), -1.0, 1.0);
  int row = min(int((depthInside + 1.0) * ${DISTANCES / 2}.0), ${DISTANCES - 1});
  return uvec4(halfDiscs(row * ${DIRECTIONS} + (direction & ${DIRECTIONS - 1})));
}

float shareOf(uvec4 bits) {
  uvec4 n = bits - ((bits >> uvec4(1u)) & uvec4(0x55555555u));
  n = (n & uvec4(0x33333333u)) + ((n >> uvec4(2u)) & uvec4(0x33333333u));
  n = (n + (n >> uvec4(4u))) & uvec4(0x0f0f0f0fu);
  // Rounding can let a lone point through the seam of two faces.
  float count = float(((n.x + n.y + n.z + n.w) * 0x01010101u) >> 24u);
  return count * step(1.5, count) / ${DISC_POINTS}.0;
}`;

const facesWith = (hasKin: boolean): string => `
  uvec4 inside = uvec4(0u);
  int at = int(listed.x);
  if (listed.x < listed.y) {
    for (;;) {
      vec4 first = records(at);
      vec4 second = records(at + 1);
      int role = int(first.w) & ${FIRST - 1};
      if (first.w >= ${FIRST}.0) {
        open &= ~inside;
        inside = uvec4(WHOLE);
      }
      vec3 offset = point - second.xyz;
      vec3 n = cross(first.xyz, offset);
      float value = dot(n, towards);
      if (role != ${EDGE}) {
        n = first.xyz * float(role == ${CUT});
        value = select(second.w, 1e6 * sign(dot(first.xyz, offset)), role == ${BEHIND});
      }
      ${hasKin ? `if (role == ${KIN}) { value = select(1.0, -1.0, isKin(first.xy)); }` : ""}
      inside &= pointsInside(n, value);
      at += 2;
      if (at >= int(listed.y)) { break; }
    }
  }
  open &= ~inside;`;

/** Whether any of the beam meets the shape's cube: each pair of sides bounds t by its heading. */
const beam = `
      vec3 across = apply(x, y, z, vec4(discX, 0.0));
      vec3 down = apply(x, y, z, vec4(discY, 0.0));
      vec3 width = sqrt(across * across + down * down);
      vec3 cube = vec3(1.0, 1.0 - traits.z, 1.0) + SEAM;
      vec3 lowest = reciprocal(middle - width);
      vec3 highest = reciprocal(middle + width);
      vec3 a = (cube - o) * lowest;
      vec3 b = (-cube - o) * highest;
      vec3 aEnds = (1.0 - 2.0 * step(vec3(0.0), lowest)) * FAR;
      vec3 bStarts = (2.0 * step(vec3(0.0), highest) - 1.0) * FAR;
      float enter = max(most3(max(min(a, aEnds), min(b, bStarts))), range.x);
      if (enter > min(least3(min(max(a, aEnds), max(b, bStarts))), range.y)) { kind = -1; }`;

/** A convex shape that hides the corners of an octagon round the disc, points -8 to -1, hides all. */
const raysTo = (name: string): string => `
      if (kind == ${kindOf(name)}) {
        int i = select(0, -8, traits.y > 0.0);
        vec2 heading = vec2(1.0, 0.0);
        for (;;) {
          vec2 spot = heading * select(sqrt((float(max(i, 0)) + 0.5) / ${DISC_POINTS}.0), 1.0824, i < 0);
          vec2 turn = select(vec2(${Math.cos(GOLDEN_ANGLE)}, ${
  Math.sin(GOLDEN_ANGLE)
}), vec2(0.70710678), i < 0);
          heading = heading * turn.x + vec2(-heading.y, heading.x) * turn.y;
          if (${name}Meets(o, middle + spot.x * across + spot.y * down, detail, range)) {
            if (i == -1) { open = uvec4(0u); }
            if (i >= 0) { open[i & 3] &= ~(1u << uint(i >> 2u)); }
          } else if (i < 0) {
            i = -1;
            heading = vec2(1.0, 0.0);
          }
          i++;
          if (i == ${DISC_POINTS} || (open.x | open.y | open.z | open.w) == 0u) { break; }
        }
      }`;

/** A surface whose shading says `HAS_HORIZON` hides the part of the disc that is behind it. */
export const softLook: Look = (hasFaces, shapes, hasKin) =>
  `${disc}
vec4 look(vec3 towards) {
  vec3 axis = unit(towards);
  discX = source.x * unit(cross(axis, select(vec3(0.0, 1.0, 0.0), vec3(1.0, 0.0, 0.0), abs(axis.y) > 0.9)));
  discY = cross(axis, discX);
  uvec4 open = uvec4(WHOLE);
  ${hasKin ? "if (HAS_HORIZON) { open = pointsInside(normal, dot(normal, towards)); }" : ""}
  ${hasFaces ? facesWith(hasKin) : ""}
  ${
    eachShape(
      shapes.length > 0 ? [beam, ...shapes.map(raysTo)] : [],
      "(open.x | open.y | open.z | open.w) == 0u",
    )
  }
  return vec4(shareOf(open));
}`;
