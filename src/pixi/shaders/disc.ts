// A soft light's disc has a bit for each of its points, so that what two occluders hide counts once.
import type { Code } from "../gpu/drawing.ts";
import { common } from "./common.ts";

/** Bits in each of four words: as many as a float32 holds. They measure an edge to about 0.03. */
const WORD = 24;
export const DISC_POINTS: number = 4 * WORD;
export const GOLDEN_ANGLE: number = Math.PI * (3 - Math.sqrt(5));
/** The table `halfDiscs` has this many directions of a line, each at this many distances. */
export const DIRECTIONS = 128;
export const DISTANCES = 128;
const PER_QUARTER = DIRECTIONS / 4;

export const disc: Code = [
  common,
  `
const uint WHOLE_DISC = ${2 ** WORD - 1}u;

// The points inside a line, by its normal and by how many radii the centre is inside it. The table's
// directions run round a diamond.
uvec4 pointsWithin(vec2 inward, float radii) {
  uvec4 points = uvec4(select(0u, WHOLE_DISC, radii > 0.0));
  if (abs(radii) < 1.0) {
    float across = inward.x / max(abs(inward.x) + abs(inward.y), TINY_SQUARE);
    int direction = int(select(1.0 - across, 3.0 + across, inward.y < 0.0) * ${PER_QUARTER}.0 + 0.5);
    int row = min(int((radii + 1.0) * ${DISTANCES / 2}.0), ${DISTANCES - 1});
    points = uvec4(halfDiscs(row * ${DIRECTIONS} + (direction & ${DIRECTIONS - 1})));
  }
  return points;
}

// The points at which a linear function is positive, by its slopes and its value at the centre.
uvec4 pointsAbove(vec2 slope, float atCentre) {
  return pointsWithin(slope, atCentre * inversesqrt(max(dot(slope, slope), TINY_SQUARE)));
}

float fractionOf(uvec4 points) {
  uvec4 n = points - ((points >> uvec4(1u)) & uvec4(0x55555555u));
  n = (n & uvec4(0x33333333u)) + ((n >> uvec4(2u)) & uvec4(0x33333333u));
  n = (n + (n >> uvec4(4u))) & uvec4(0x0f0f0f0fu);
  // Rounding can let a lone point through the seam of two faces.
  float count = float(((n.x + n.y + n.z + n.w) * 0x01010101u) >> 24u);
  return count * step(1.5, count) / ${DISC_POINTS}.0;
}`,
];
