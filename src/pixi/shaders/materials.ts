// How a `SceneView` shows its scene. It is the twin of `renderImage`.
//
// Each of a pixel's four samples has a round of its own, and the target `solidColours` gathers them.
// Where the first round settles a pixel, the others leave it out.
import type { Drawing } from "../gpu/drawing.ts";
import { bounceAt } from "./bounce.ts";
import { common } from "./common.ts";
import { emission } from "./emission.ts";
import type { Features } from "./features.ts";
import { type GBufferStyle, solidAt } from "./g-buffer.ts";
import { GROUND_RUN, groundSamples, LISTED_RECEIVER, listedReceivers } from "./grounds.ts";
import { lightOf } from "./light.ts";
import { SOLID_RUN } from "./scenery.ts";
import { transmittanceByLists } from "./transmittance.ts";

/** The most by which a channel may differ between neighbours that count as one smooth surface. */
const SMOOTH = 0.03;

/** Only a settled pixel is opaque before the last round. */
export const FOUR_ROUNDS: GBufferStyle = {
  marksEdges: false,
  skips: `
bool isSkipped(vec2 pixel) {
  bool isSettled = false;
  if (uRound.x > 0.0) { isSettled = solidColours(pixel).a > 0.9; }
  return isSettled;
}`,
};

/** Each sample is rounded to a byte at another threshold, so that four alike add up without bands. */
const quarterOf = `
vec4 quarterOf(vec4 colour) {
  float dither = (uRound.x - 1.5) * 0.25 / 255.0;
  return vec4(0.25 * colour.rgb + dither, 64.0 / 255.0) * colour.a;
}`;

const diffuse = `
vec3 diffuseOf(Surface surface, vec3 toLight) {
  Owner owner = loadOwner(surface.owner);
  return owner.colour * owner.diffuse * max(dot(surface.normal, unit(toLight)), 0.0);
}`;

const response = [
  diffuse,
  `
vec3 response(Surface surface, Light light, vec3 toLight) {
  Owner owner = loadOwner(surface.owner);
  vec3 halfway = unit(unit(toLight) - normalize(rayAt(surface.pixel).heading));
  float specular = owner.specular * pow(max(dot(surface.normal, halfway), TINY), owner.shininess);
  return diffuseOf(surface, toLight) + specular * float(dot(surface.normal, toLight) > 0.0);
}`,
];

const responseInShadow = `
vec3 responseInShadow(Surface surface, Light light, vec3 toLight) {
  return uShadowDiffuse.x * diffuseOf(surface, toLight);
}`;

/** The first round draws whole samples into `firstSamples`, and the others add a quarter each. */
export function materialDrawing(features: Features): Drawing {
  const transmittance = transmittanceByLists(features);
  return {
    name: "materials",
    quad: SOLID_RUN,
    blend: "add",
    fragment: [
      [solidAt(features), quarterOf, bounceAt(features)],
      lightOf({ emission: emission(features), transmittance, response, responseInShadow }),
      `
vec4 shade(vec2 pixel, SolidRun run) {
  vec4 seen = gBuffer(pixel);
  if (!isSolid(seen)) { return vec4(0.0); }
  Surface surface = solidAt(pixel, seen);
  surface.perX = vec3(0.0);
  surface.perY = vec3(0.0);
  Owner owner = loadOwner(surface.owner);
  vec3 light = lightOf(surface, run.lights).rgb;
  light += owner.colour * owner.diffuse * bounceAt(surface);
  vec4 colour = vec4(min(owner.colour * owner.ambient + light, vec3(1.0)), 1.0);
  return select(colour, quarterOf(colour), uRound.x > 0.0);
}`,
    ],
  };
}

/** A pixel's other samples lie between its first and those of three neighbours. */
export const settling: Drawing = {
  name: "settling",
  quad: SOLID_RUN,
  blend: "none",
  fragment: [
    [common, quarterOf],
    `
vec4 shade(vec2 pixel, SolidRun run) {
  vec4 a = firstSamples(pixel);
  vec4 b = firstSamples(pixel + vec2(1.0, 0.0));
  vec4 c = firstSamples(pixel + vec2(0.0, 1.0));
  vec4 d = firstSamples(pixel + 1.0);
  vec4 least = min(min(a, b), min(c, d));
  vec4 apart = max(max(a, b), max(c, d)) - least;
  bool isSettled = least.a > 0.5 && most3(apart.rgb) < ${SMOOTH};
  return select(quarterOf(a), mix(mix(a, b, 0.25), mix(c, d, 0.25), 0.25), isSettled);
}`,
  ],
};

export const solidOutput: Drawing = {
  name: "solids",
  quad: SOLID_RUN,
  blend: "normal",
  isOutput: true,
  fragment: "vec4 shade(vec2 pixel, SolidRun run) { return solidColours(pixel) * uTint; }",
};

/** The receivers in their colours. */
export function groundOutput(features: Features): Drawing {
  return {
    name: "grounds",
    quad: GROUND_RUN,
    blend: "normal",
    isOutput: true,
    fragment: [
      [common, groundSamples(features), listedReceivers],
      `
vec4 shade(vec2 pixel, GroundRun run) {
  vec4 ground = vec4(run.colour, min(run.id, 1.0));
  vec4 unpainted = vec4(1.0);
  int at = run.first;
  if (at < run.end) {
    for (;;) {
      ListedReceiver receiver = loadListedReceiver(at);
      vec4 samples = unpainted * samplesOn(receiver.id, pixel);
      ground += mean4(samples) * vec4(receiver.colour, 1.0);
      unpainted -= samples;
      at += ${LISTED_RECEIVER.texels};
      if (at >= run.end) { break; }
    }
  }
  vec3 light = min(groundLight(pixel).rgb / max(ground.a, 0.25), vec3(1.0));
  return vec4(min(ground.rgb * mix(uAmbient.rgb, vec3(1.0), light), vec3(ground.a)), ground.a) * uTint;
}`,
    ],
  };
}
