// Shadows from a source with no size: which of a pixel's four samples see it.
import type { Code } from "../gpu/drawing.ts";
import { samplesInside } from "./common.ts";
import type { Features } from "./features.ts";
import { lightAndSurface } from "./light.ts";
import { masks } from "./masks.ts";
import { HARD_FACE, wayThrough } from "./occluders.ts";
import { kindOf, listedRayTests, SHAPE, toCube } from "./shapes.ts";

export const hardStart: Code = [
  lightAndSurface,
  `
// Where a face cuts through a solid's or art's pixel, samples beyond it would draw a line, so the centre
// decides. A ground knows such pixels from the G-buffer.
struct HardShadow { vec4 open; float openAtCentre; bool isCut; };

HardShadow hardStart(Surface surface, Light light, vec3 toLight) {
  vec4 open = select(surface.samples, vec4(0.0), light.isBuried);
  return HardShadow(open, mean4(open), false);
}

bool hardIsDark(HardShadow shadow) { return most4(shadow.open) + shadow.openAtCentre == 0.0; }
float hardFraction(HardShadow shadow) { return select(mean4(shadow.open), shadow.openAtCentre, shadow.isCut); }`,
];

const hardFace = [
  samplesInside,
  HARD_FACE.struct,
  HARD_FACE.loader("occluders"),
  `
HardShadow hardFace(HardShadow shadow, int address, Surface surface, Light light, vec3 toLight) {
  HardFace face = loadHardFace(address);
  vec3 p = surface.point;
  vec3 x = surface.perX;
  vec3 y = surface.perY;
  float behind = dot(face.behind.xyz, p) + face.behind.w;
  vec2 slope = vec2(dot(face.behind.xyz, x), dot(face.behind.xyz, y));
  bool isCut = surface.kind != GROUND && abs(behind) < SAMPLE_REACH * (abs(slope.x) + abs(slope.y));
  vec4 inside = face.edgesX * p.x + face.edgesY * p.y + face.edgesZ * p.z + face.edgesW;
  vec4 hidden = step(vec4(0.0), behind + slope.x * uSampleX + slope.y * uSampleY) * samplesInside(
    face.edgesX * x.x + face.edgesY * x.y + face.edgesZ * x.z,
    face.edgesX * y.x + face.edgesY * y.y + face.edgesZ * y.z,
    inside);
  return HardShadow(
    shadow.open * (1.0 - hidden),
    shadow.openAtCentre * (1.0 - step(0.0, min(behind, least4(inside)))),
    shadow.isCut || isCut);
}`,
];

/** A cutout's edges are smoothed like a face's. */
const hiddenByCutout = [
  masks,
  `
vec4 hiddenByCutout(Shape shape, Way way, Surface surface, Light light) {
  vec3 stepX = toCube(shape, vec4(surface.perX, 0.0));
  vec3 stepY = toCube(shape, vec4(surface.perY, 0.0));
  // The spot where the way meets the sheet, and how it moves from one pixel to the next.
  float perHeight = 1.0 / nonZero(way.heading.y);
  float t = -way.start.y * perHeight;
  vec2 spot = way.start.xz + t * way.heading.xz;
  vec2 moveX = (stepX.xz - stepX.y * perHeight * way.heading.xz) * (1.0 - light.position.w * t);
  vec2 moveY = (stepY.xz - stepY.y * perHeight * way.heading.xz) * (1.0 - light.position.w * t);
  vec2 outside = abs(spot) - SAMPLE_REACH * (abs(moveX) + abs(moveY));
  vec4 hidden = vec4(0.0);
  if (t > 0.0 && t < way.end && max(outside.x, outside.y) < MASK_SIDE) {
    // Where the sheet cuts through the pixel, some samples have already passed it.
    vec4 ahead = t - perHeight * (stepX.y * uSampleX + stepY.y * uSampleY);
    hidden = step(vec4(0.0), ahead) * opaqueAt(
      spot.x + moveX.x * uSampleX + moveY.x * uSampleY,
      spot.y + moveX.y * uSampleX + moveY.y * uSampleY,
      shape.detail.yzw);
  }
  return hidden;
}`,
];

/** On a ground each sample gets a ray of its own, so that the edges are as smooth as those of stamps. */
const hiddenByRays = `
vec4 hiddenByRays(Shape shape, Way way, Surface surface, Light light) {
  bool isSmoothed = surface.kind == GROUND && way.kind != ${kindOf("blocks")} && uSpread.x > 0.0;
  vec4 samples = select(vec4(1.0), vec4(1.0, 0.0, 0.0, 0.0), isSmoothed);
  vec4 hidden = vec4(0.0);
  for (;;) {
    vec3 shift = toCube(shape, vec4(dot(samples, uSampleX) * surface.perX + dot(samples, uSampleY) * surface.perY, 0.0));
    vec3 heading = way.heading - light.position.w * shift;
    hidden += samples * float(hitOf(way.kind, way.start + shift, heading, shape.detail, anyHit(way.end)).isFound);
    if (samples.w > 0.0) { break; }
    samples = samples.wxyz;
  }
  return hidden;
}`;

export function hardShadows(features: Features): Code {
  const rayTests = listedRayTests(features, features.walksBlocks);
  const cutout = `if (way.kind == ${
    kindOf("cutout")
  }) { hidden = hiddenByCutout(shape, way, surface, light); }`;
  return [
    hardStart,
    hardFace,
    [SHAPE.struct, SHAPE.loader("occluders"), toCube, wayThrough],
    features.hasCutouts ? hiddenByCutout : "",
    rayTests && [rayTests, hiddenByRays],
    `
HardShadow hardShape(HardShadow shadow, int address, Surface surface, Light light, vec3 toLight) {
  Shape shape = loadShape(address);
  Way way = wayThrough(shape, surface, light, toLight);
  vec4 hidden = ${rayTests ? "hiddenByRays(shape, way, surface, light)" : "vec4(0.0)"};
  ${features.hasCutouts ? cutout : ""}
  return HardShadow(shadow.open * (1.0 - hidden), shadow.openAtCentre * (1.0 - mean4(hidden)), shadow.isCut);
}`,
  ];
}
