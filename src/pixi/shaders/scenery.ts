// How `Blocks`, a `Wall` and `Scenery` take light in a `LightLayer`.
import type { Code, Drawing } from "../gpu/drawing.ts";
import { defineRecord } from "../gpu/record.ts";
import { bounceAt } from "./bounce.ts";
import { brightnessOf } from "./brightness.ts";
import { emission } from "./emission.ts";
import type { Features } from "./features.ts";
import { RECEIVER_BACK, solidAt, TOP, WALKED_BLOCKS } from "./g-buffer.ts";
import { lightOf } from "./light.ts";
import { spillsFrom } from "./spill.ts";
import { surfaceBumps } from "./surface-normals.ts";
import { transmittanceByLists } from "./transmittance.ts";

/** Tiles that show solids, and the list of the lights that may reach all of them. */
export const SOLID_RUN = /* @__PURE__ */ defineRecord("SolidRun", {
  rectangle: "vec4",
  lights: "int",
});

/** A sun and a carried lamp fade at a graze, so that a façade does not snap dark. An eye does not. */
const sceneryResponse: Code = `
// A cosine. A face whose normal is nearer to horizontal than this is upright.
const float UPRIGHT_EPSILON = 0.001;

vec3 response(Surface surface, Light light, vec3 toLight) {
  // Solids are closed, so a light in the plane of a face does not light it. One that is mounted on a
  // face has been moved off it.
  float height = dot(surface.normal, toLight) + light.position.w * surface.lift;
  float least = select(-light.allowance - 2.0 * surface.lift, light.allowance, surface.isClosedFace);
  vec3 l = unit(toLight);
  float facing = dot(surface.normal, l);
  // Only spill has no owner. A sun gives that in a cutaway alone, and even from the horizon.
  bool isUp = l.y > 0.0 || (surface.owner == 0 && l.y > -ROUNDING);
  float ofSun = clamp(facing / clamp(l.y, TINY, 0.25), 0.0, 1.0) * float(isUp);
  bool fades = light.isCarried && !light.isEye && abs(surface.normal.y) < UPRIGHT_EPSILON;
  float ofLamp = select(1.0, clamp(4.0 * facing, 0.0, 1.0), fades);
  float atGraze = select(select(ofSun, ofLamp, light.position.w > 0.0), 1.0, surface.kind == GROUND);
  return vec3(atGraze * float(surface.isLitThrough || height > least - light.radius) * bumpFactor(surface, light.isEye, toLight));
}`;

const addLights = `
  surface.bump = bumpAt(surface);
  light = lightOf(surface, run.lights);`;

/** In a level most tiles show only tops that are too high for any lamp, and those are not `isLit`. */
export function sceneryDrawing(features: Features, isLit: boolean): Drawing {
  const terms = {
    emission: emission(features),
    transmittance: transmittanceByLists(features),
    response: [surfaceBumps(features), sceneryResponse],
  };
  return {
    name: isLit ? "scenery" : "unlit scenery",
    quad: SOLID_RUN,
    blend: "normal",
    fragment: [
      [
        solidAt(features),
        brightnessOf,
        bounceAt(features),
        isLit ? lightOf(terms, features.hasSpill ? spillsFrom : undefined) : "",
      ],
      `
vec4 shade(vec2 pixel, SolidRun run) {
  vec4 seen = gBuffer(pixel);
  if (!isSolid(seen)) { return vec4(0.0); }
  Surface surface = solidAt(pixel, seen);
  Owner owner = loadOwner(surface.owner);
  bool isTop = owner.part == ${TOP} || (owner.part == ${WALKED_BLOCKS} && surface.normal.y > 0.5);
  // No light reaches a cut through the rock, or the back of a receiver.
  if ((isTop && uCutaway.x > 0.0) || owner.part == ${RECEIVER_BACK}) { surface.samples = vec4(0.0); }
  vec4 light = vec4(0.0);${isLit ? addLights : ""}
  light += vec4(surface.samples.x * bounceAt(surface), 0.0);
  return vec4(brightnessOf(light, 0.0), 1.0) * owner.alpha;
}`,
    ],
  };
}
