// Hard shadows are drawn into the `cover` image with the max blend, so overlaps are no darker.
// Each carries a tag: four times its receiver, plus the channel that its light has in the image.
import type { Drawing } from "../gpu/program.ts";
import { CUTOUT_STAMP, ELLIPSE_STAMP } from "../tables/stamps.ts";
import { rays } from "./rays.ts";
import { ground } from "./receivers.ts";

const covered = `${ground}
vec4 covered(vec2 pixel, int tag, float share) {
  vec4 channels = vec4(0.0);
  if (share > 0.0 && groundAt(pixel) == tag / 4) { channels[tag & 3] = share; }
  return channels;
}`;

/** Reads a mask that `AssetTable` holds. `place` ends with its address, columns and rows. */
export const masks = `
bool isOpaque(vec2 spot, vec4 place) {
  if (!(max(abs(spot.x), abs(spot.y)) < 1.0)) { return false; }
  ivec2 cell = ivec2(min((spot + 1.0) * 0.5 * place.zw, place.zw - 1.0));
  int bit = cell.y * int(place.z) + cell.x;
  vec4 words = asset(int(place.y) + bit / 64);
  return ((int(words[(bit / 16) & 3]) >> uint(bit & 15)) & 1) != 0;
}`;

export const coverPolygons: Drawing = {
  shade: `${covered}
vec4 shade(vec2 pixel, int item) { return covered(pixel, item, 1.0); }`,
};

/** A conic's value over its gradient is the distance from its edge, near that edge. */
export const coverEllipses: Drawing = {
  quads: `
vec4 rectangleOf(int item) { return stamps(${ELLIPSE_STAMP} * item); }`,
  shade: `${rays}${covered}
vec4 shade(vec2 pixel, int item) {
  int at = ${ELLIPSE_STAMP} * item;
  vec2 offset = pixel - stamps(at).xy;
  vec4 square = stamps(at + 1);
  vec4 rest = stamps(at + 2);
  float share = 0.0;
  for (int i = 0; i < 4; i++) {
    vec2 p = quarterOf(offset, i);
    vec2 slope = vec2(dot(square.xy, p), dot(square.yz, p)) + rest.xy;
    float value = dot(slope + rest.xy, p) + rest.z;
    share += 0.25 * clamp(0.5 - value / max(length(slope), 1e-30), 0.0, 1.0);
  }
  return covered(pixel, int(square.w), share * rest.w);
}`,
};

export const coverCutouts: Drawing = {
  quads: `
vec4 rectangleOf(int item) { return stamps(${CUTOUT_STAMP} * item); }`,
  shade: `${rays}${covered}${masks}
vec4 shade(vec2 pixel, int item) {
  int at = ${CUTOUT_STAMP} * item;
  vec2 offset = pixel - stamps(at).xy;
  vec4 x = stamps(at + 1);
  vec4 z = stamps(at + 2);
  vec4 w = stamps(at + 3);
  vec4 height = stamps(at + 4);
  float share = 0.0;
  for (int i = 0; i < 4; i++) {
    vec3 local = apply(x, z, w, vec4(quarterOf(offset, i), 1.0, 0.0));
    bool casts = local.z > 0.0 && dot(height.xyz, local) >= 0.0;
    if (casts && isOpaque(local.xy / local.z, vec4(0.0, z.w, w.w, height.w))) { share += 0.25; }
  }
  return covered(pixel, int(x.w), share);
}`,
};
