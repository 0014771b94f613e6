// Hard shadows on receivers. The image `cover` has one channel for each of a pixel's four samples,
// and takes the greatest value. So overlaps are no darker, and shadows that abut leave no seam.
import type { Drawing } from "../gpu/program.ts";
import { common, inLines, masks, onGround } from "./common.ts";

/** An id of 0 stands for the only ground in view, which needs no test. */
const covered = `${common}${onGround}
vec4 covered(vec2 pixel, float id, vec4 samples) {
  if (id > 0.0) { return samples * samplesOn(id, pixel); }
  return samples;
}`;

/** Convex, with four corners of which two may be alike. `tag` has the id, and pixels to swell by. */
export const stampPolygons: Drawing = {
  texels: ["firstTwo", "lastTwo", "tag"],
  derived: ["linesX", "linesY", "lines"],
  blend: "max",
  place: `
vec2 place(vec2 corner) {
  vec4 x = vec4(firstTwo.xz, lastTwo.xz) - firstTwo.x;
  vec4 y = vec4(firstTwo.yw, lastTwo.yw) - firstTwo.y;
  vec4 alongX = x.yzwx - x;
  vec4 alongY = y.yzwx - y;
  vec4 lengths = sqrt(alongX * alongX + alongY * alongY);
  float twiceArea = x.z * (y.w - y.y) - y.z * (x.w - x.y);
  vec4 scale = sign(twiceArea) * step(vec4(0.002), lengths) / max(lengths, vec4(0.002));
  linesX = -alongY * scale;
  linesY = alongX * scale;
  lines = tag.y - linesX * x - linesY * y;

  // The quad is a rectangle along the longest edge. A polygon that is seen edge-on gets none.
  vec3 longest = vec3(alongX.x, alongY.x, lengths.x);
  for (int i = 1; i < 4; i++) {
    if (lengths[i] > longest.z) { longest = vec3(alongX[i], alongY[i], lengths[i]); }
  }
  if (abs(twiceArea) <= 0.001 * longest.z || longest.z < 0.004) { return vec2(0.0); }
  vec2 axis = longest.xy / longest.z;
  vec2 side = 2.0 * corner - 1.0;
  vec4 along = side.x * (axis.x * x + axis.y * y);
  vec4 across = side.y * (axis.x * y - axis.y * x);
  vec2 furthest = vec2(max(max(along.x, along.y), max(along.z, along.w)), max(max(across.x, across.y), max(across.z, across.w)));
  vec2 reach = side * (furthest + 0.5 + tag.y);
  return firstTwo.xy + reach.x * axis + reach.y * vec2(-axis.y, axis.x);
}`,
  shade: `${covered}${inLines}
vec4 shade(vec2 pixel) {
  vec2 offset = pixel - firstTwo.xy;
  return covered(pixel, tag.x, samplesInside(linesX, linesY, linesX * offset.x + linesY * offset.y + lines));
}`,
};

/**
 * A conic, measured from the quad's corner: its xx, xy and yy, and the id; its x, y and constant,
 * and how strongly it shows. Its value over its gradient is the distance from its edge, near that.
 */
export const stampEllipses: Drawing = {
  texels: ["rectangle", "square", "rest"],
  blend: "max",
  shade: `${covered}
vec4 shade(vec2 pixel) {
  vec4 x = pixel.x - rectangle.x + uSampleX;
  vec4 y = pixel.y - rectangle.y + uSampleY;
  vec4 slopeX = square.x * x + square.y * y + rest.x;
  vec4 slopeY = square.y * x + square.z * y + rest.y;
  vec4 value = (slopeX + rest.x) * x + (slopeY + rest.y) * y + rest.z;
  vec4 outside = value * inversesqrt(max((slopeX * slopeX + slopeY * slopeY) * uJitter.z, vec4(1e-30)));
  return covered(pixel, square.w, rest.w * clamp(0.5 - outside, vec4(0.0), vec4(1.0)));
}`,
};

/**
 * The rows that take an offset from the quad's corner to the mask's x, z and w, ending with the id,
 * the mask's address and its columns; the row that gives the height there, and the mask's rows.
 */
export const stampCutouts: Drawing = {
  texels: ["rectangle", "toX", "toZ", "toW", "toHeight"],
  blend: "max",
  shade: `${covered}${masks}
float hides(vec2 spot, bool casts) {
  return float(casts && isOpaque(spot, vec4(0.0, toZ.w, toW.w, toHeight.w)));
}

vec4 shade(vec2 pixel) {
  vec4 across = pixel.x - rectangle.x + uSampleX;
  vec4 down = pixel.y - rectangle.y + uSampleY;
  vec4 w = toW.x * across + toW.y * down + toW.z;
  vec4 scale = 1.0 / max(w, vec4(1e-20));
  vec4 x = (toX.x * across + toX.y * down + toX.z) * scale;
  vec4 z = (toZ.x * across + toZ.y * down + toZ.z) * scale;
  vec4 casts = min(w, toHeight.x * x + toHeight.y * z + toHeight.z);
  return covered(pixel, toX.w, vec4(
    hides(vec2(x.x, z.x), casts.x > 0.0),
    hides(vec2(x.y, z.y), casts.y > 0.0),
    hides(vec2(x.z, z.z), casts.z > 0.0),
    hides(vec2(x.w, z.w), casts.w > 0.0)));
}`,
};
