// Shadows from a source with a size: which points of its disc are seen. A face's edge clears its bits
// by one look into a table, and so does a cutout. Any other shape needs a ray for each point.
import type { Code } from "../gpu/drawing.ts";
import { hiddenByBlocks } from "./blocks.ts";
import { disc, DISC_POINTS, GOLDEN_ANGLE } from "./disc.ts";
import type { Features } from "./features.ts";
import { lightAndSurface } from "./light.ts";
import { summedMasks } from "./masks.ts";
import { SOFT_FACE, wayThrough } from "./occluders.ts";
import { kindOf, listedRayTests, SHAPE, toCube } from "./shapes.ts";

/** An opaque surface hides the part of the disc that is behind it. */
const softStart = `
// The disc's two radii, and how much of the pixel shows the surface.
struct SoftShadow { uvec4 open; vec3 across; vec3 down; float coverage; };

vec2 slopeOn(SoftShadow shadow, vec3 normal) { return vec2(dot(normal, shadow.across), dot(normal, shadow.down)); }

SoftShadow softStart(Surface surface, Light light, vec3 toLight) {
  vec3 axis = unit(toLight);
  vec3 across = light.radius * unit(select(vec3(-axis.z, 0.0, axis.x), vec3(0.0, axis.z, -axis.y), abs(axis.y) > 0.9));
  SoftShadow shadow = SoftShadow(uvec4(0u), across, cross(axis, across), mean4(surface.samples));
  float height = select(dot(surface.normal, toLight), ENDLESS, surface.isLitThrough);
  if (!light.isBuried) { shadow.open = pointsAbove(slopeOn(shadow, surface.normal), height); }
  return shadow;
}

bool softIsDark(SoftShadow shadow) { return (shadow.open.x | shadow.open.y | shadow.open.z | shadow.open.w) == 0u; }
float softFraction(SoftShadow shadow) { return shadow.coverage * fractionOf(shadow.open); }`;

/** It hides the points that are in front of it, and inside the planes through the pixel's point and its edges. */
const softFace = [
  SOFT_FACE.struct,
  SOFT_FACE.loader("occluders"),
  `
// A source in a face's plane counts as in front of it.
const float TINY_HEIGHT = 1e-14;
// In radii: how far the parts that neighbours wall off overlap, so that the table's rounding leaves no gap.
const float WALL_OVERLAP = 0.02;
// In radii too, so that no two edges are equally near.
const vec4 TIE_BREAK = vec4(0.0, 1e-5, 2e-5, 3e-5);

SoftShadow softFace(SoftShadow before, int address, Surface surface, Light light, vec3 toLight) {
  SoftShadow shadow = before;
  SoftFace face = loadSoftFace(address);
  vec3 apex = select(surface.point, light.position.xyz, face.wallsOff);
  float side = select(1.0, -1.0, face.wallsOff);
  vec4 x = apex.x - face.cornersX;
  vec4 y = apex.y - face.cornersY;
  vec4 z = apex.z - face.cornersZ;
  vec4 alongX = face.cornersX.yzwx - face.cornersX;
  vec4 alongY = face.cornersY.yzwx - face.cornersY;
  vec4 alongZ = face.cornersZ.yzwx - face.cornersZ;
  vec4 normalX = alongY * z - alongZ * y;
  vec4 normalY = alongZ * x - alongX * z;
  vec4 normalZ = alongX * y - alongY * x;
  vec4 across = normalX * shadow.across.x + normalY * shadow.across.y + normalZ * shadow.across.z;
  vec4 down = normalX * shadow.down.x + normalY * shadow.down.y + normalZ * shadow.down.z;
  // How far the disc's centre is inside each edge.
  vec4 radii = (normalX * toLight.x + normalY * toLight.y + normalZ * toLight.z) *
    inversesqrt(max(across * across + down * down, vec4(TINY_SQUARE)));
  radii = select(radii, vec4(WALL_OVERLAP), face.wallsOff) + TIE_BREAK;
  radii = max(radii, 2.0 * min(vec4(ivec4(face.missingEdges) & ivec4(1, 2, 4, 8)), vec4(1.0)) - 1.0);
  bool isBehind = dot(face.behind.xyz, surface.point) + face.behind.w >= 0.0;
  if ((isBehind || face.wallsOff) && least4(radii) > -1.0) {
    uvec4 hidden = pointsAbove(-side * slopeOn(shadow, face.behind.xyz), TINY_HEIGHT - side * dot(face.behind, light.position));
    // Seldom does more than one edge cross the disc.
    for (;;) {
      float nearest = least4(radii);
      vec4 isNearest = step(radii, vec4(nearest));
      hidden &= pointsWithin(side * vec2(dot(isNearest, across), dot(isNearest, down)), nearest);
      radii = max(radii, 2.0 * isNearest - 1.0);
      if (!(least4(radii) < 1.0)) { break; }
    }
    shadow.open &= ~hidden;
  }
  return shadow;
}`,
];

/**
 * The disc appears on the sheet as an ellipse, for which a box stands in. The opaque fraction of that
 * box is taken off the disc, from the side on which the mask is more opaque.
 */
const hiddenByCutout = [
  summedMasks,
  `
// Half the side of the square whose blur of an edge is most like that of a disc of radius 1.
const float SQUARE_FOR_DISC = 0.87;

uvec4 hiddenBySummedMask(Shape shape, Way way, vec3 across, vec3 down) {
  float perHeight = 1.0 / nonZero(way.heading.y);
  float t = -way.start.y * perHeight;
  vec2 spot = way.start.xz + t * way.heading.xz;
  vec2 moveAcross = t * (across.xz - across.y * perHeight * way.heading.xz);
  vec2 moveDown = t * (down.xz - down.y * perHeight * way.heading.xz);
  vec2 reach = SQUARE_FOR_DISC * sqrt(moveAcross * moveAcross + moveDown * moveDown);
  vec2 outside = abs(spot) - reach;
  uvec4 hidden = uvec4(0u);
  if (t > 0.0 && t < way.end && max(outside.x, outside.y) < MASK_SIDE) {
    vec3 blurred = blurredAt(spot, reach, shape.detail.yzw);
    // Within 1%, the line that cuts this fraction off a disc.
    float beyondHalf = 2.0 * blurred.z - 1.0;
    float radii = beyondHalf * (0.785 + 0.215 * beyondHalf * beyondHalf * beyondHalf * beyondHalf);
    hidden = pointsWithin(vec2(dot(blurred.xy, moveAcross), dot(blurred.xy, moveDown)), 1.01 * radii);
  }
  return hidden;
}`,
];

/** Whether any of the beam meets the shape's cube: each pair of sides bounds t by its heading. */
const beamMeetsCube = `
bool beamMeetsCube(Shape shape, Way way, vec3 across, vec3 down) {
  vec3 width = sqrt(across * across + down * down);
  vec3 cube = vec3(1.0, select(1.0, 0.0, shape.isFlat), 1.0) + SEAM;
  vec3 lowest = reciprocal(way.heading - width);
  vec3 highest = reciprocal(way.heading + width);
  vec3 a = (cube - way.start) * lowest;
  vec3 b = (-cube - way.start) * highest;
  vec3 aEnds = -sign(lowest) * FAR;
  vec3 bStarts = sign(highest) * FAR;
  float enter = max(most3(max(min(a, aEnds), min(b, bStarts))), 0.0);
  return enter <= min(least3(min(max(a, aEnds), max(b, bStarts))), way.end);
}`;

const GOLDEN_TURN = `vec2(${Math.cos(GOLDEN_ANGLE)}, ${Math.sin(GOLDEN_ANGLE)})`;
const TO_OCTAGON = 1 / Math.cos(Math.PI / 8);

/** A convex shape that hides the corners of an octagon round the disc, points -8 to -1, hides all. */
const openPastRays = [
  beamMeetsCube,
  `
uvec4 openPastRays(uvec4 before, Shape shape, Way way, vec3 across, vec3 down) {
  uvec4 open = before;
  bool needsRays = way.kind >= 0 && way.kind != ${kindOf("cutout")} && way.kind != ${
    kindOf("blocks")
  };
  if (needsRays && beamMeetsCube(shape, way, across, down)) {
    int i = select(0, -8, shape.isConvex);
    vec2 heading = vec2(1.0, 0.0);
    for (;;) {
      vec2 spot = heading * select(sqrt((float(max(i, 0)) + 0.5) / ${DISC_POINTS}.0), ${TO_OCTAGON}, i < 0);
      vec2 turn = select(${GOLDEN_TURN}, vec2(${Math.SQRT1_2}), i < 0);
      heading = heading * turn.x + vec2(-heading.y, heading.x) * turn.y;
      vec3 toSpot = way.heading + spot.x * across + spot.y * down;
      if (hitOf(way.kind, way.start, toSpot, shape.detail, anyHit(way.end)).isFound) {
        if (i == -1) { open = uvec4(0u); }
        if (i >= 0) { open[i & 3] &= ~(1u << uint(i >> 2u)); }
      } else if (i < 0) {
        i = -1;
        heading = vec2(1.0, 0.0);
      }
      i++;
      if (i == ${DISC_POINTS} || (open.x | open.y | open.z | open.w) == 0u) { break; }
    }
  }
  return open;
}`,
];

export function softShadows(features: Features): Code {
  const rayTests = listedRayTests(features, false), { hasCutouts, walksBlocks } = features;
  const hideBy = (name: string, hidden: string): string =>
    `if (way.kind == ${kindOf(name)}) { shadow.open &= ~${hidden}(shape, way, across, down); }`;
  return [
    [lightAndSurface, disc, softStart, softFace],
    [SHAPE.struct, SHAPE.loader("occluders"), toCube, wayThrough],
    hasCutouts ? hiddenByCutout : "",
    rayTests && [rayTests, openPastRays],
    walksBlocks ? hiddenByBlocks : "",
    `
SoftShadow softShape(SoftShadow before, int address, Surface surface, Light light, vec3 toLight) {
  SoftShadow shadow = before;
  Shape shape = loadShape(address);
  Way way = wayThrough(shape, surface, light, toLight);
  vec3 across = toCube(shape, vec4(shadow.across, 0.0));
  vec3 down = toCube(shape, vec4(shadow.down, 0.0));
  ${hasCutouts ? hideBy("cutout", "hiddenBySummedMask") : ""}
  ${walksBlocks ? hideBy("blocks", "hiddenByBlocks") : ""}
  ${rayTests ? "shadow.open = openPastRays(shadow.open, shape, way, across, down);" : ""}
  return shadow;
}`,
  ];
}
