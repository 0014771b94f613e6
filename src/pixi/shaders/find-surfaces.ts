// The first step of every view: which surface each pixel shows.
import type { Drawing } from "../gpu/program.ts";
import { rayTestsOf } from "./casters.ts";
import { common, inLines, normals, rays } from "./common.ts";

/**
 * Texels of a receiver in a tile's list, measured from the tile's corner: three for its edges' lines;
 * its closeness to the viewer and its ground's id; its colour.
 */
export const LISTED_RECEIVER = 5;

/**
 * A run of tiles: where the list of its receivers starts and ends, if it has one, and else the id of
 * the ground that fills it, or 0; and that ground's colour.
 */
export const RUN: string[] = ["rectangle", "listed", "paint"];

/** Writes the ground that each sample shows to `groundIds`. */
export const findGrounds: Drawing = {
  texels: RUN,
  blend: "none",
  shade: `${common}${inLines}
vec4 shade(vec2 pixel) {
  vec2 offset = pixel - rectangle.xy;
  vec4 ids = vec4(listed.z);
  vec4 nearest = vec4(-FAR);
  int at = int(listed.x);
  if (listed.x < listed.y) {
    for (;;) {
      vec4 x = records(at);
      vec4 y = records(at + 1);
      vec4 plane = records(at + 3);
      vec4 closeness = plane.x * (offset.x + uSampleX) + plane.y * (offset.y + uSampleY) + plane.z;
      vec4 wins = samplesInside(x, y, x * offset.x + y * offset.y + records(at + 2)) * step(nearest, closeness);
      ids += wins * (plane.w - ids);
      nearest = max(nearest, closeness - FAR * (1.0 - wins));
      at += ${LISTED_RECEIVER};
      if (at >= int(listed.y)) { break; }
    }
  }
  return ids / 255.0;
}`,
};

// For solids the image `standing` holds the distance along the pixel's ray, the address of the
// solid's record, and the normal. The address 0 stands for nothing.

/** A flat, convex face. `owner` has its record's address, and how far back it counts as lying. */
const FACE = ["rectangle", "linesX", "linesY", "lines", "plane", "owner"];

export const findFaces: Drawing = {
  texels: FACE,
  blend: "none",
  depth: "write",
  shade: `${common}${rays}${normals}
vec4 shade(vec2 pixel) {
  vec2 offset = pixel + uJitter.xy - rectangle.xy;
  if (least4(linesX * offset.x + linesY * offset.y + lines) < 0.0) { discard; }
  float climb = nonZero(dot(plane.xyz, headingOf(pixel)));
  float t = -dot(plane, vec4(startOf(pixel), 1.0)) / climb;
  depth = depthAt(t + owner.y * (1.0 + 1.0 / abs(climb)));
  return vec4(t, owner.x, packNormal(plane.xyz));
}`,
};

/**
 * The image `edges` says which pixels have samples on a face, and which have some on it and some off
 * it. Samples that another surface hides would draw a line, so such pixels go by their centres.
 */
export const findEdges: Drawing = {
  texels: FACE,
  blend: "max",
  shade: `${common}${inLines}
vec4 shade(vec2 pixel) {
  vec2 offset = pixel - rectangle.xy;
  float share = mean4(samplesInside(linesX, linesY, linesX * offset.x + linesY * offset.y + lines));
  return float(share > 0.0) * vec4(float(owner.x > 0.0), float(share < 1.0), 0.0, 0.0);
}`,
};

/** A shape, by the rows that take a point into its cube. `owner` also says whether it is solid. */
export function findShapes(name: string): Drawing {
  return {
    texels: ["rectangle", "toX", "toY", "toZ", "shapeDetail", "owner"],
    blend: "none",
    depth: "write",
    shade: `${common}${rays}${normals}${rayTestsOf([name])}
vec4 shade(vec2 pixel) {
  vec3 d = headingOf(pixel);
  vec3 start = apply(toX, toY, toZ, vec4(startOf(pixel), 1.0));
  if (!${name}Meets(start, apply(toX, toY, toZ, vec4(d, 0.0)), shapeDetail, vec2(uSize.z, ENDLESS))) { discard; }
  vec3 n = unit(crossed.x * toX.xyz + crossed.y * toY.xyz + crossed.z * toZ.xyz);
  depth = depthAt(span.y);
  return vec4(span.y, owner.x, packNormal(select(n, -n, dot(n, d) > 0.0 && owner.y == 0.0)));
}`,
  };
}
