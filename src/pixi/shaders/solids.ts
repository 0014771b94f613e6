import type { Drawing } from "../gpu/program.ts";
import { LIGHT } from "../tables/light-table.ts";
import { casters } from "./casters.ts";
import { lights } from "./lights.ts";
import { rays } from "./rays.ts";
import { visibility } from "./visibility.ts";

/** Neighbours whose colours differ by more than this have an edge between them. */
const EDGE_CONTRAST = 0.08;

/**
 * The twin of `renderImage` for the casters; it leaves receivers clear. A first draw casts one ray
 * a pixel into the `draft` image. A second one, with `uRefine`, casts more where that shows an edge.
 */
export const traceSolids: Drawing = {
  quads: `
vec4 rectangleOf(int item) { return tiles(item); }`,
  shade: `${rays}${lights}${casters}${visibility}
vec3 shadeCaster(int index, vec3 p, vec3 n, vec3 o, vec3 view) {
  int at = casterAt(index);
  vec4 traits = casters(at + 5);
  vec4 colour = casters(at + 6);
  vec3 finish = casters(at + 7).xyz;
  vec3 lifted = p + clearance(p, o, traits.z) * n;
  // A hinged shape is seen as it stands, and its own turned copy must not shade it.
  int own = select(-1, index, traits.y > 0.0);
  vec3 sum = colour.rgb * colour.a;
  for (int light = 0; light < ${LIGHT} * int(uCasters.w); light += ${LIGHT}) {
    vec3 towards = towardsLight(light, p);
    vec3 strength = strengthOf(light, towards);
    vec3 l = normalize(towards);
    float facing = dot(n, l);
    if (!(facing > 0.0 && most3(strength) > 0.0 && depthInCone(light, towards) >= 0.0)) { continue; }
    bool sharp = lights(light + 4).x == 0.0;
    float visible = visibleFrom(lifted, light, select(own, index, sharp && isConvex(traits)));
    float diffuse = finish.x * facing * mix(uAmbient.w, 1.0, visible);
    float specular = finish.y * pow(max(dot(n, normalize(l - view)), 1e-20), finish.z) * visible;
    sum += strength * (colour.rgb * diffuse + specular);
  }
  return min(sum, vec3(1.0));
}

vec4 trace(vec2 spot) {
  vec3 o = startOf(spot);
  vec3 d = normalize(headingOf(spot));
  vec3 inverted = reciprocal(d);
  vec2 range = vec2(uSize.z, ENDLESS);
  int nearest = -1;
  vec3 n = vec3(0.0);
  anyWillDo = false;
  startCaster();
  for (;;) {
    int index = nextCaster(o, inverted, inverted, range);
    if (index < 0) { break; }
    int at = casterAt(index);
    vec4 x = casters(at);
    vec4 y = casters(at + 1);
    vec4 z = casters(at + 2);
    vec4 cube = casters(at + 3);
    vec3 start = apply(x, y, z, vec4(o, 1.0));
    vec3 heading = apply(x, y, z, vec4(d, 0.0));
    if (!meetsBox(-cube.xyz - SEAM, cube.xyz + SEAM, start, reciprocal(heading), range)) { continue; }
    if (!meets(int(cube.w), casters(at + 4), start, heading, range)) { continue; }
    vec4 traits = casters(at + 5);
    vec3 outward = normalize(normal.x * x.xyz + normal.y * y.xyz + normal.z * z.xyz);
    float climb = dot(outward, d);
    float t = span.y;
    // What lies flat on a receiver is seen on top of it.
    if (isReceiver(traits)) { t += clearance(o + t * d, o, traits.z) / abs(climb); }
    if (t >= range.y) { continue; }
    range.y = t;
    nearest = select(index, -1, isReceiver(traits));
    n = select(outward, -outward, climb > 0.0 && !isSolid(traits));
  }
  if (nearest < 0) { return vec4(0.0); }
  return vec4(shadeCaster(nearest, o + range.y * d, n, o, d), 1.0);
}

vec4 shade(vec2 pixel, int item) {
  bool refine = uRefine.x > 0.0;
  if (refine) {
    vec4 here = draft(pixel);
    vec4 contrast = vec4(0.0);
    for (int i = 1; i < 5; i++) { contrast = max(contrast, abs(draft(neighbourOf(pixel, i)) - here)); }
    if (max(most3(contrast.rgb), contrast.a) < ${EDGE_CONTRAST}) { return here * uTint; }
  }
  vec4 sum = vec4(0.0);
  for (int i = 0; i < select(1, 4, refine); i++) { sum += trace(select(pixel, quarterOf(pixel, i), refine)); }
  return select(sum, 0.25 * sum * uTint, refine);
}`,
};
