import type { Drawing } from "../gpu/program.ts";
import { LIGHT } from "../tables/light-table.ts";
import { casters } from "./casters.ts";
import { rays } from "./rays.ts";
import { ground, receivers } from "./receivers.ts";
import { visibility } from "./visibility.ts";

/** The twin of `LightMeter.reaches`. It reads `LightTable`, where a light goes by its address. */
export const lights = `
vec3 towardsLight(int light, vec3 p) {
  vec4 position = lights(light + 1);
  return position.xyz - position.w * p;
}

// Its colour × intensity × falloff.
vec3 strengthOf(int light, vec3 towards) {
  vec4 colour = lights(light + 3);
  float left = max(0.0, 1.0 - dot(towards, towards) * colour.w);
  return colour.rgb * left * left;
}

// Positive inside a spot's cone, and everywhere for other lights.
float depthInCone(int light, vec3 towards) {
  vec4 cone = lights(light + 2);
  return -dot(normalize(towards), cone.xyz) - cone.w;
}`;

/** Adds each light's share on the receivers to the `shares` image. `look` defines how much is seen. */
function addShares(look: string): Drawing {
  return {
    quads: `
vec4 rectangleOf(int item) { return lights(${LIGHT} * item); }`,
    shade: `${rays}${receivers}${ground}${lights}${look}
vec4 shade(vec2 pixel, int item) {
  int index = groundAt(pixel);
  if (index < 0) { return vec4(0.0); }
  int light = ${LIGHT} * item;
  int receiver = receiverAt(index);
  vec4 plane = receivers(receiver);
  vec3 p = pointOn(plane, pixel);
  vec3 towards = towardsLight(light, p);
  vec3 share = strengthOf(light, towards);
  if (lights(light + 2).w >= -1.0) {
    // The cone's edge is a hard one too, so it fades over one pixel.
    float depth = depthInCone(light, towards);
    vec2 slope = vec2(
      depthInCone(light, towardsLight(light, pointOn(plane, pixel + vec2(0.5, 0.0)))),
      depthInCone(light, towardsLight(light, pointOn(plane, pixel + vec2(0.0, 0.5))))) - depth;
    share *= clamp(0.5 + depth / max(2.0 * length(slope), 1e-30), 0.0, 1.0);
  }
  if (!(most3(share) > 0.0)) { return vec4(0.0); }
  return vec4(min(share * look(pixel, p, light, receiver), vec3(1.0)), 0.0);
}`,
  };
}

export const addHardLights: Drawing = addShares(`
float look(vec2 pixel, vec3 p, int light, int receiver) {
  vec4 position = lights(light + 1);
  float allowance = max(receivers(receiver + 3).z, lights(light + 5).x);
  if (dot(receivers(receiver), position) <= select(ROUNDING, allowance, position.w > 0.0)) { return 0.0; }
  int channel = int(lights(light + 4).y);
  if (channel < 0) { return 1.0; }
  vec4 hidden = cover(pixel);
  return 1.0 - hidden[channel];
}`);

export const addSoftLights: Drawing = addShares(`${casters}${visibility}
float look(vec2 pixel, vec3 p, int light, int receiver) {
  float lift = clearance(p, startOf(pixel), receivers(receiver + 3).z);
  return visibleFrom(p + lift * receivers(receiver).xyz, light, -1);
}`);
