// Attached art in a `LightLayer`. It is shaded forward, facet by facet and from back to front, so that
// its brightness is mixed by its alpha with that of whatever is behind it.
import type { Drawing } from "../gpu/drawing.ts";
import { defineRecord } from "../gpu/record.ts";
import { bounceAt } from "../shaders/bounce.ts";
import { brightnessOf } from "../shaders/brightness.ts";
import { rays } from "../shaders/common.ts";
import { emission } from "../shaders/emission.ts";
import { behindFading } from "../shaders/fading.ts";
import type { Features } from "../shaders/features.ts";
import { seenAt } from "../shaders/g-buffer.ts";
import { lightOf } from "../shaders/light.ts";
import { transmittanceByLists } from "../shaders/transmittance.ts";

/** The textures that one draw can read, as `art0` and so on. A GPU promises 16 with the tables. */
export const ART_SLOTS = 4;

export const FACET_QUAD = /* @__PURE__ */ defineRecord("Facet", {
  /** Its corners in the image, and their uvs. */
  firstTwo: "vec4",
  lastTwo: "vec4",
  firstUvs: "vec4",
  lastUvs: "vec4",
  /** The world point of its first corner, and the steps for a pixel. */
  atCorner: "vec3",
  alongX: "vec3",
  alongY: "vec3",
  /** Its entity's position. */
  foot: "vec3",
  slot: "int",
  /** Of its normal map, or -1. */
  normalSlot: "int",
  alpha: "float",
  lights: "int",
  normalAxes: "vec4",
  kin: "vec2",
  backlight: "float",
  glow: "float",
});

/** Its triangles are the sprite's own, so the two cover the very same pixels. */
const place = `
vec2 cornerOf(vec4 first, vec4 last, vec2 corner) {
  return select(select(first.xy, first.zw, corner.x > 0.5), select(last.zw, last.xy, corner.x > 0.5), corner.y > 0.5);
}

vec2 place(vec2 corner, Facet facet) {
  vec2 pixel = cornerOf(facet.firstTwo, facet.lastTwo, corner);
  between = vec4(cornerOf(facet.firstUvs, facet.lastUvs, corner), 0.0, 0.0);
  return pixel;
}`;

function texelIn(): string {
  const slots = Array.from(
    { length: ART_SLOTS },
    (_, slot) => `if (slot == ${slot}) { texel = art${slot}(between.xy); }`,
  );
  return `
vec4 texelIn(int slot) {
  vec4 texel = vec4(0.0);
  ${slots.join("\n  ")}
  return texel;
}`;
}

/** `uRight` is the camera's horizontal direction to the right, and its w the art's allowance. */
const billboardAt = `
vec3 forward() { return vec3(-uRight.z, 0.0, uRight.x); }

Surface billboardAt(vec2 pixel, Facet facet) {
  vec2 offset = pixel - facet.firstTwo.xy;
  vec3 point = facet.atCorner + offset.x * facet.alongX + offset.y * facet.alongY;
  // What is below its foot lies as far in front of it.
  vec3 fold = (vec3(0.0, 1.0, 0.0) + forward()) * float(point.y < facet.foot.y);
  Surface surface = surfaceAt(BILLBOARD, pixel, point + (facet.foot.y - point.y) * fold, forward(), uRight.w);
  surface.point.y += surface.lift;
  surface.perX = facet.alongX - facet.alongX.y * fold;
  surface.perY = facet.alongY - facet.alongY.y * fold;
  surface.kin = facet.kin;
  surface.foot = facet.foot;
  surface.backlight = facet.backlight;
  vec4 texel = texelIn(facet.normalSlot);
  vec3 mapped = unit(2.0 * texel.rgb - texel.a) * float(texel.a > 0.0);
  vec2 turned = facet.normalAxes.xy * mapped.x + facet.normalAxes.zw * mapped.y;
  surface.bump = turned.x * uRight.xyz + vec3(0.0, turned.y, 0.0) +
    (sqrt(max(1.0 - dot(turned, turned), 0.0)) - 1.0) * forward();
  return surface;
}

// A surface hides it with a point that is both higher than its foot and further forward.
bool isHidden(vec4 seen, vec2 pixel, Facet facet) {
  Ray ray = rayAt(pixel);
  vec3 offset = ray.start + min(seen.x, ENDLESS) * ray.heading - facet.foot;
  float allowance = uRight.w + 4.0 * (uRounding.x + ROUNDING * most3(abs(facet.foot)));
  return seen.y != 0.0 && seen.x < ENDLESS && min(offset.y, dot(offset, forward())) > allowance;
}`;

const response = `
vec3 response(Surface surface, Light light, vec3 toLight) {
  vec3 l = unit(toLight);
  float lit = mix(surface.backlight, 1.0, clamp(1.0 + 2.0 * dot(surface.normal, l), 0.0, 1.0));
  return vec3(select(lit * max(0.0, 1.0 + dot(surface.bump, l)), 1.0, light.isEye));
}`;

export function facetDrawing(features: Features): Drawing {
  const transmittance = transmittanceByLists(features);
  return {
    name: "art",
    quad: FACET_QUAD,
    blend: "normal",
    vertex: place,
    fragment: [
      lightOf({ emission: emission(features), transmittance, response }),
      behindFading(features),
      [rays, seenAt, brightnessOf, texelIn(), billboardAt, bounceAt(features)],
      `
vec4 shade(vec2 pixel, Facet facet) {
  float alpha = texelIn(facet.slot).a * facet.alpha * float(!isHidden(seenAt(pixel), pixel, facet));
  Surface surface = billboardAt(pixel, facet);
  vec4 light = lightOf(surface, select(0, facet.lights, alpha > 0.0)) + vec4(bounceAt(surface), 0.0);
  vec3 brightness = brightnessOf(light, facet.glow);
  if (isHidden(fadingSeenAt(pixel), pixel, facet)) { brightness = behindFading(brightness, pixel); }
  return vec4(brightness, 1.0) * alpha;
}`,
    ],
  };
}
