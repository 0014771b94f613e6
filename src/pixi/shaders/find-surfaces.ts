// The first step of every view: which surface each pixel shows.
import { type Drawing, IN_RECTANGLE } from "../gpu/program.ts";
import { rayTestsOf } from "./casters.ts";
import { common, depths, inLines, normals, rays } from "./common.ts";
import { skipSettled } from "./samples.ts";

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

/**
 * Samples that another surface hides would draw a line beside it, so a pixel that a face's edge runs
 * through goes by its centre. The face adds this to its address, or leaves it behind all else.
 */
const AT_AN_EDGE = 0.5;

/** A flat, convex face. `owner` has its record's address, and how far back it counts as lying. */
export function findFaces(hasRounds: boolean): Drawing {
  return {
    texels: ["rectangle", "linesX", "linesY", "lines", "plane", "owner"],
    derived: ["toHeight", "toClimb", "margins"],
    blend: "none",
    depth: "write",
    place: `${normals}
vec2 place(vec2 corner) {
  // The plane's value at a ray's start, and along its heading, by the offset from the quad's corner.
  vec2 offset = rectangle.xy + uJitter.xy - 0.5 * uSize.xy;
  vec2 perPixel = vec2(dot(plane.xyz, uStartPerX.xyz), dot(plane.xyz, uStartPerY.xyz));
  toHeight = vec4(perPixel, dot(perPixel, offset) + plane.w, 0.0);
  perPixel = vec2(dot(plane.xyz, uHeadingPerX.xyz), dot(plane.xyz, uHeadingPerY.xyz));
  toClimb = vec4(perPixel, dot(perPixel, offset) + dot(plane.xyz, uHeading.xyz), 0.0);
  lines += linesX * uJitter.x + linesY * uJitter.y;
  margins = 0.375 * uJitter.z * (abs(linesX) + abs(linesY));
  owner = vec4(owner.xy, packNormal(plane.xyz));
  return ${IN_RECTANGLE};
}`,
    shade: `${common}${depths}
vec4 shade(vec2 pixel) {
  vec2 offset = pixel - rectangle.xy;
  vec4 inside = linesX * offset.x + linesY * offset.y + lines;
  if (least4(${hasRounds ? "inside" : "inside + margins"}) < 0.0) { discard; }${
      hasRounds ? skipSettled : ""
    }
  float perClimb = 1.0 / nonZero(dot(toClimb.xy, offset) + toClimb.z);
  float t = -(dot(toHeight.xy, offset) + toHeight.z) * perClimb;
  depth = depthAt(t + owner.y * (1.0 + abs(perClimb)));
  float address = owner.x;${hasRounds ? "" : markEdge}
  return vec4(t, address, owner.zw);
}`,
  };
}

/** A receiver that hides a solid is not told from that solid's edge. */
const markEdge = `
  if (least4(inside - margins) < 0.0 || owner.x == 0.0) { address += ${AT_AN_EDGE}; }
  if (least4(inside) < 0.0) {
    address = ${AT_AN_EDGE};
    depth = 0.9995;
  }`;

/** A shape, by the rows that take a point into its cube. `owner` also says whether it is solid. */
export function findShapes(name: string, hasRounds: boolean): Drawing {
  return {
    texels: ["rectangle", "toX", "toY", "toZ", "shapeDetail", "owner"],
    derived: ["start", "heading", "alongX", "alongY"],
    blend: "none",
    depth: "write",
    place: `${rays}
vec3 toCube(vec4 v) { return vec3(dot(toX, v), dot(toY, v), dot(toZ, v)); }

vec2 place(vec2 corner) {
  // The ray at the quad's corner, in the cube. Only its start or only its heading moves with the pixel.
  start = vec4(toCube(vec4(startOf(rectangle.xy), 1.0)), float(uSize.z < 0.0));
  heading = vec4(toCube(vec4(headingOf(rectangle.xy), 0.0)), 1.0 - start.w);
  alongX = vec4(toCube(uStartPerX + uHeadingPerX), rectangle.x);
  alongY = vec4(toCube(uStartPerY + uHeadingPerY), rectangle.y);
  return ${IN_RECTANGLE};
}`,
    shade: `${common}${depths}${normals}${rayTestsOf([name])}
vec4 shade(vec2 pixel) {${hasRounds ? skipSettled : ""}
  vec3 moved = (pixel.x - alongX.w) * alongX.xyz + (pixel.y - alongY.w) * alongY.xyz;
  vec3 d = heading.xyz + heading.w * moved;
  if (!${name}Meets(start.xyz + start.w * moved, d, shapeDetail, vec2(uSize.z, ENDLESS))) { discard; }
  vec3 n = crossed.x * toX.xyz + crossed.y * toY.xyz + crossed.z * toZ.xyz;
  depth = depthAt(span.y);
  return vec4(span.y, owner.x, packNormal(select(n, -n, dot(crossed, d) > 0.0 && owner.y == 0.0)));
}`,
  };
}
