// How `Blocks`, `Wall` and `Scenery` take light in a `LightLayer`.
import type { Shading } from "./add-light.ts";
import { locateSolid } from "./shadings.ts";

/** A sun and a carried lamp fade at a graze, so that a façade does not snap dark. An eye does not. */
const respond = `
vec4 respond(vec3 towards, float visible) {
  vec3 l = unit(towards);
  float facing = dot(normal, l);
  float ofSun = clamp(facing / clamp(l.y, 1e-20, 0.25), 0.0, 1.0) * float(l.y > 0.0);
  float ofLamp = select(1.0, clamp(4.0 * facing, 0.0, 1.0), source.z > 0.0 && abs(normal.y) < 0.001);
  return visible * vec4(vec3(select(ofSun, ofLamp, position.w > 0.0)), 1.0);
}`;

export const sceneryShading: Shading = {
  hasKin: true,
  needsLift: true,
  record: [],
  text: `${locateSolid}${respond}
vec4 locate(vec2 pixel) {
  locateSolid(pixel);
  perX *= spread;
  perY *= spread;
  // A light on a face lights it, and so does the part of a disc that is in front of it.
  float height = dot(normal, position.xyz - position.w * point);
  return vec4(float(owner > 0 && tag == addresses.y && height > -2.0 * lift - source.w - source.x));
}`,
};

/** Texels of a rim: its start, and its top's record; its direction and length; its side's normal. */
export const RIM = 3;

/** A top takes the light of the nearest rim in the list that `addresses` ends with. */
export const spillShading: Shading = {
  hasKin: true,
  needsLift: true,
  record: [],
  text: `${locateSolid}${respond}
vec4 locate(vec2 pixel) {
  locateSolid(pixel);
  float margin = 4.0 * lift;
  float nearest = uLimits.z;
  vec3 onRim = point;
  vec3 along = vec3(0.0);
  vec3 outward = normal;
  int at = int(addresses.z);
  for (;;) {
    vec4 start = records(at);
    vec4 edge = records(at + 1);
    vec3 side = records(at + 2).xyz;
    vec3 offset = point - start.xyz;
    vec3 foot = edge.xyz * min(max(dot(offset, edge.xyz), margin), edge.w - margin);
    float away = length(offset - foot);
    bool isItsTop = int(start.w) == owner && abs(dot(offset, normal)) < margin && dot(offset, side) < margin;
    if (isItsTop && away < nearest) {
      nearest = away;
      onRim = start.xyz + foot;
      along = edge.xyz;
      outward = side;
    }
    at += ${RIM};
    if (at >= int(addresses.w)) { break; }
  }
  standAt(onRim - margin * normal, outward, 0.5 * margin);
  perX = along * dot(along, perX);
  perY = along * dot(along, perY);
  return vec4(1.0 - nearest / uLimits.z);
}`,
};
