// Reads a cutout's mask at a spot from -1 to 1. `stored` has its address in `assets`, its columns and rows.
import type { Code } from "../gpu/drawing.ts";

const side = `
// Pictures that abut overlap a little, so that no sample falls between them.
const float MASK_SIDE = 1.0001;`;

/** The texels are those of `packMask`. */
export const masks: Code = [
  side,
  `
// It shifts by multiplying, as a software GPU shifts by a variable one lane at a time.
float bitIn(vec4 words, int bit) {
  vec2 pair = select(words.xy, words.zw, (bit & 32) != 0);
  float word = select(pair.x, pair.y, (bit & 16) != 0);
  return float(int(word * intBitsToFloat((127 - (bit & 15)) << 23u)) & 1);
}

float bitAt(int address, int bit) { return bitIn(assets(address + (bit >> 6u)), bit); }

bool isOpaque(vec2 spot, vec3 stored) {
  ivec2 cell = ivec2(clamp((spot + 1.0) * 0.5 * stored.yz, vec2(0.0), stored.yz - 1.0));
  return max(abs(spot.x), abs(spot.y)) < MASK_SIDE && bitAt(int(stored.x), cell.y * int(stored.y) + cell.x) > 0.0;
}

// The same at four spots.
vec4 opaqueAt(vec4 x, vec4 z, vec3 stored) {
  vec3 halved = 0.5 * stored;
  ivec4 columns = ivec4(clamp(x * halved.y + halved.y, vec4(0.0), vec4(stored.y - 1.0)));
  ivec4 bits = ivec4(clamp(z * halved.z + halved.z, vec4(0.0), vec4(stored.z - 1.0))) * int(stored.y) + columns;
  int address = int(stored.x);
  // Mostly one texel has all four.
  vec4 first = assets(address + (bits.x >> 6u));
  vec4 second = first;
  vec4 third = first;
  vec4 last = first;
  if (((bits.x ^ bits.y) | (bits.x ^ bits.z) | (bits.x ^ bits.w)) > 63) {
    second = assets(address + (bits.y >> 6u));
    third = assets(address + (bits.z >> 6u));
    last = assets(address + (bits.w >> 6u));
  }
  return step(max(abs(x), abs(z)), vec4(MASK_SIDE)) *
    vec4(bitIn(first, bits.x), bitIn(second, bits.y), bitIn(third, bits.z), bitIn(last, bits.w));
}`,
];

/** The texels are those of `packSummedMask`. */
export const summedMasks: Code = [
  side,
  `
// In a smaller box, float32's rounding of the sums would pass 2% of their difference.
const float LEAST_BLUR = 0.004;

// The opaque area above and left of a place in cells, after its slopes along x and y.
vec3 summedAt(vec2 place, vec3 stored) {
  vec2 held = clamp(place, vec2(0.0), stored.yz);
  vec2 cell = min(floor(held), stored.yz - 1.0);
  vec2 far = held - cell;
  vec4 sums = assets(int(stored.x) + int(cell.y * stored.y + cell.x));
  vec2 sides = mix(sums.xy, sums.zw, far.y);
  vec2 slopes = vec2(sides.y - sides.x, mix(sums.z - sums.x, sums.w - sums.y, far.x));
  return vec3(slopes * step(abs(place - held), vec2(0.0)), mix(sides.x, sides.y, far.x));
}

// The opaque fraction of a box, after the direction in which it grows.
vec3 blurredAt(vec2 spot, vec2 reach, vec3 stored) {
  vec2 perUnit = 0.5 * stored.yz;
  vec2 halves = max(reach, vec2(LEAST_BLUR)) * perUnit;
  vec2 least = (spot + 1.0) * perUnit - halves;
  vec2 most = (spot + 1.0) * perUnit + halves;
  vec3 sum = summedAt(most, stored) - summedAt(vec2(least.x, most.y), stored) -
    summedAt(vec2(most.x, least.y), stored) + summedAt(least, stored);
  return vec3(sum.xy * perUnit, sum.z / (4.0 * halves.x * halves.y));
}`,
];
