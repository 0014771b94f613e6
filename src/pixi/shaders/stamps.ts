// Hard shadows on receivers. The image `cover` has one channel for each of a pixel's four samples,
// and takes the greatest value. So overlaps are no darker, and shadows that abut leave no seam.
import type { Drawing } from "../gpu/program.ts";
import { common, inLines, masks, onGround } from "./common.ts";
import { convex } from "./convex.ts";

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
  place: `${convex}
vec2 place(vec2 corner) {
  measureEdges();
  linesX = inwardX;
  linesY = inwardY;
  lines = tag.y - linesX * cornersX - linesY * cornersY;
  // A polygon that is seen edge-on hides nothing.
  if (longest.z <= 0.001 || dot(linesX, linesX) + dot(linesY, linesY) < 2.5) { return vec2(0.0); }
  return placeRound(corner, tag.y);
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
 * A convex part of its shadow. Then the rows that take an offset from the first corner to the mask's
 * x, z and w, ending with the id, the mask's address and its columns; the row that gives the height
 * there, and the mask's rows.
 */
export const stampCutouts: Drawing = {
  texels: ["firstTwo", "lastTwo", "toX", "toZ", "toW", "toHeight"],
  blend: "max",
  place: `${convex}
vec2 place(vec2 corner) {
  measureEdges();
  return placeRound(corner, 0.0);
}`,
  shade: `${covered}${masks}
vec4 shade(vec2 pixel) {
  vec4 across = pixel.x - firstTwo.x + uSampleX;
  vec4 down = pixel.y - firstTwo.y + uSampleY;
  vec4 w = toW.x * across + toW.y * down + toW.z;
  vec4 scale = 1.0 / max(w, vec4(1e-20));
  vec4 x = (toX.x * across + toX.y * down + toX.z) * scale;
  vec4 z = (toZ.x * across + toZ.y * down + toZ.z) * scale;
  vec4 casts = step(vec4(0.0), min(w, toHeight.x * x + toHeight.y * z + toHeight.z));
  return covered(pixel, toX.w, casts * opaqueAt(x, z, vec3(toZ.w, toW.w, toHeight.w)));
}`,
};
