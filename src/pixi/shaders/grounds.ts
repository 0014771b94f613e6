// Receivers in one plane form a ground, whose point follows from the pixel. The target `groundIds`
// says which ground each of a pixel's four samples shows, unless one ground fills the view.
import type { Code, Drawing } from "../gpu/drawing.ts";
import { defineRecord } from "../gpu/record.ts";
import { common, inWindow, samplesInside } from "./common.ts";
import { placeAround } from "./convex.ts";
import { emission } from "./emission.ts";
import type { Features } from "./features.ts";
import { fadingSeenAt, seenAt } from "./g-buffer.ts";
import { contribution, LIGHT } from "./light.ts";
import { surfaceBumps } from "./surface-normals.ts";
import { surface } from "./surface.ts";

/** In the table `grounds`. It takes a window's pixel to a homogeneous point. */
export const GROUND_PLANE = /* @__PURE__ */ defineRecord("GroundPlane", {
  atCorner: "vec4",
  alongX: "vec4",
  alongY: "vec4",
  facing: "vec3",
  id: "float",
});

/** A receiver in a tile's list, in the same table. Its lines are measured from the tile's corner. */
export const LISTED_RECEIVER = /* @__PURE__ */ defineRecord("ListedReceiver", {
  linesX: "vec4",
  linesY: "vec4",
  lines: "vec4",
  /** A line whose value grows as the plane's point comes nearer. */
  closeness: "vec3",
  id: "float",
  colour: "vec3",
});

/** Tiles that one ground fills, or one tile with a list of receivers, or tiles that show none. */
export const GROUND_RUN = /* @__PURE__ */ defineRecord("GroundRun", {
  rectangle: "vec4",
  colour: "vec3",
  id: "float",
  first: "int",
  end: "int",
});

/** A convex part of a ground that a light may reach: its corners, and the lines along its edges. */
export const LIT_PIECE = /* @__PURE__ */ defineRecord("LitPiece", {
  firstTwo: "vec4",
  lastTwo: "vec4",
  linesX: "vec4",
  linesY: "vec4",
  lines: "vec4",
  light: "int",
  ground: "int",
});

export function groundSamples({ hasGroundEdges }: Features): Code {
  const readIds =
    "if (uHasGroundIds.x > 0.0) { samples = step(abs(groundIds(pixel) * 255.0 - id), vec4(0.5)); }";
  const coverage = hasGroundEdges ? "1.0 - uHasGroundIds.x * mean4(samplesOn(0.0, pixel))" : "1.0";
  return `
vec4 samplesOn(float id, vec2 pixel) {
  vec4 samples = vec4(1.0);
  ${hasGroundEdges ? readIds : ""}
  return samples;
}

// How much of the pixel shows any ground.
float groundCoverage(vec2 pixel) { return ${coverage}; }`;
}

export const listedReceivers: Code = [LISTED_RECEIVER.struct, LISTED_RECEIVER.loader("grounds")];

export const groundIdDrawing: Drawing = {
  name: "ground ids",
  quad: GROUND_RUN,
  blend: "none",
  fragment: [
    [common, inWindow, samplesInside, listedReceivers],
    `
vec4 shade(vec2 pixel, GroundRun run) {
  vec2 offset = inWindow(pixel) - run.rectangle.xy;
  vec4 ids = vec4(run.id);
  vec4 nearest = vec4(-FAR);
  int at = run.first;
  if (at < run.end) {
    for (;;) {
      ListedReceiver receiver = loadListedReceiver(at);
      vec3 line = receiver.closeness;
      vec4 closeness = line.x * (offset.x + uSampleX) + line.y * (offset.y + uSampleY) + line.z;
      vec4 inside = receiver.linesX * offset.x + receiver.linesY * offset.y + receiver.lines;
      vec4 wins = samplesInside(receiver.linesX, receiver.linesY, inside) * step(nearest, closeness);
      ids = mix(ids, vec4(receiver.id), wins);
      nearest = max(nearest, min(closeness, (2.0 * wins - 1.0) * FAR));
      at += ${LISTED_RECEIVER.texels};
      if (at >= run.end) { break; }
    }
  }
  return ids / 255.0;
}`,
  ],
};

/**
 * Defines `float spreadAt(vec2 pixel)`, for a view that lights solids beside its grounds or not. It is
 * 0 where a solid, or its edge, has to go by the pixel's centre. Else it is 1.
 */
export function spread(besideSolids: boolean, { hasFade }: Features): Code {
  if (!besideSolids) return "float spreadAt(vec2 pixel) { return 1.0; }";
  const isOffFadingEdges = hasFade ? "fract(fadingSeenAt(pixel).y) == 0.0" : "true";
  return [
    [seenAt, hasFade ? fadingSeenAt : ""],
    `float spreadAt(vec2 pixel) { return float(seenAt(pixel).y <= 0.0 && ${isOffFadingEdges}); }`,
  ];
}

/** `spread` is that of `spreadAt`. */
export function groundAt(features: Features): Code {
  const towardsSamples =
    "vec2(dot(samples, uSampleX), dot(samples, uSampleY)) / max(4.0 * mean4(samples), 1.0)";
  return [
    [surface, inWindow, groundSamples(features), GROUND_PLANE.struct],
    `
Surface groundAt(vec2 pixel, GroundPlane ground, float spread) {
  vec4 samples = samplesOn(ground.id, pixel);
  // The pixel's centre may lie behind a wall, or above the horizon.
  vec2 middle = inWindow(pixel) + ${features.hasGroundEdges ? towardsSamples : "0.0"};
  vec4 p = ground.atCorner + middle.x * ground.alongX + middle.y * ground.alongY;
  float scale = ${features.isParallel ? "1.0" : "1.0 / max(p.w, ROUNDING * ROUNDING)"};
  Surface surface = surfaceAt(GROUND, pixel, p.xyz * scale, ground.facing, 0.0);
  surface.samples = samples;
  surface.perX = (ground.alongX.xyz - surface.point * ground.alongX.w) * (scale * spread);
  surface.perY = (ground.alongY.xyz - surface.point * ground.alongY.w) * (scale * spread);
  return surface;
}`,
  ];
}

/** Neighbours test their samples against one and the same line. The samples are moved off any tie. */
const samplesInPiece = [
  samplesInside,
  `
// In pixels.
const float TIE_EPSILON = 3e-7;

vec4 samplesInPiece(vec2 pixel, LitPiece piece, float spread) {
  vec2 p = inWindow(pixel);
  vec4 atCentre = piece.linesX * p.x + piece.linesY * p.y + piece.lines;
  return offsetsInside(
    piece.linesX, piece.linesY, atCentre,
    spread * uSampleX.xy + TIE_EPSILON, spread * uSampleY.xy + 0.618 * TIE_EPSILON);
}`,
];

/** A light adds a whole number of these to 1: what a half float has between 1 and 2. */
const SUM_STEPS = 1024;

const response = `
vec3 response(Surface surface, Light light, vec3 toLight) {
  return vec3(bumpFactor(surface, light.isEye, toLight));
}`;

/** For a `LightLayer`. A light that is too strong for the target is dimmed as a whole, to keep its hue. */
const SCALE = "(uLightScale.x * min(1.0, uMostLight.x / max(most3(added.rgb), TINY)))";

/** Adds one light to the target `groundLight`. */
export function pieceDrawing(
  name: string,
  transmittance: Code,
  features: Features,
  besideSolids: boolean,
): Drawing {
  return {
    name,
    quad: LIT_PIECE,
    links: [
      { record: GROUND_PLANE, table: "grounds", field: "ground" },
      { record: LIGHT, table: "lights", field: "light" },
    ],
    blend: "add",
    vertex: [
      placeAround,
      `
vec2 place(vec2 corner, LitPiece piece, GroundPlane ground, Light light) {
  return placeAround(piece.firstTwo, piece.lastTwo, corner, 0.0) - uScroll.xy;
}`,
    ],
    fragment: [
      [groundAt(features), spread(besideSolids, features), samplesInPiece, surfaceBumps(features)],
      contribution({ emission: emission(features), transmittance, response }),
      `
vec4 shade(vec2 pixel, LitPiece piece, GroundPlane ground, Light light) {
  float spread = spreadAt(pixel);
  Surface surface = groundAt(pixel, ground, spread);
  surface.samples *= samplesInPiece(pixel, piece, spread);
  surface.bump = bumpAt(surface);
  vec4 added = contribution(surface, light);
  vec3 scaled = added.rgb${besideSolids ? ` * ${SCALE}` : ""};
  // Some GPUs round each sum down. Sums of whole steps are exact in a half float, up to 2.
  return vec4(floor(scaled * ${SUM_STEPS}.0 + 0.5 + light.dither) / ${SUM_STEPS}.0, added.a);
}`,
    ],
  };
}
