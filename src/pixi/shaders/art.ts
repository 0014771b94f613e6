// Attached art in a `LightLayer`. For it the image `standing` holds the place on the upright sheet,
// the address of the owner's record, and the normal.
import type { Drawing } from "../gpu/program.ts";
import type { Shading } from "./add-light.ts";
import { brightness } from "./brightness.ts";
import { common, depths, rays } from "./common.ts";

/** The textures that one draw can read, as `art0` and so on. */
export const ART_SLOTS = 8;
export const FEW_SLOTS = 2;

/** Steps of a normal's x and y to either side of 0. Both fit one float32. */
const STEPS = 1023;

/**
 * A piece's corners and their uvs. Then the rows that take an offset from its first corner to the
 * sheet, ending with the slots of its texture and its normal map; the axes of that map; and how far
 * forward and how high its owner stands, the owner's record, and its glow.
 */
export const PIECE: string[] = [
  "firstTwo",
  "lastTwo",
  "firstUvs",
  "lastUvs",
  "toAcross",
  "toUp",
  "axes",
  "owner",
];

/** Its triangles are the sprite's own, so the two cover the very same pixels. */
const place = `
vec2 cornerOf(vec4 first, vec4 last, vec2 corner) {
  return select(select(first.xy, first.zw, corner.x > 0.5), select(last.zw, last.xy, corner.x > 0.5), corner.y > 0.5);
}

vec2 place(vec2 corner) {
  between = cornerOf(firstUvs, lastUvs, corner);
  return cornerOf(firstTwo, lastTwo, corner);
}`;

/** Even a texture that is not read costs a software GPU, so shaders come with few slots or all. */
function readArt(count: number): string {
  const slots = Array.from(
    { length: count },
    (_, slot) => `if (slot == ${slot}.0) { texel = art${slot}(between); }`,
  );
  return `
vec4 texelIn(float slot) {
  vec4 texel = vec4(0.0);
  ${slots.join("\n  ")}
  return texel;
}`;
}

/** The level directions to the right, and towards the camera. */
const sheetAxes = `
vec3 forward() { return vec3(-uRight.z, 0.0, uRight.x); }`;

/** Pixels whose alpha is under `uRight.w` are left out. */
export function findArt(slots: number, hasNormals: boolean): Drawing {
  const normal = `
  vec4 texel = texelIn(toUp.w);
  vec3 mapped = unit(2.0 * texel.rgb - texel.a);
  if (texel.a > 0.0) { turned = clamp(axes.xy * mapped.x + axes.zw * mapped.y, vec2(-1.0), vec2(1.0)); }`;
  return {
    texels: PIECE,
    blend: "none",
    depth: "test",
    place,
    shade: `${common}${rays}${depths}${sheetAxes}${readArt(slots)}
vec4 shade(vec2 pixel) {
  if (texelIn(toAcross.w).a < uRight.w) { discard; }
  // A surface hides it with a point that is both higher than its feet and further forward.
  vec3 o = startOf(pixel);
  vec3 d = headingOf(pixel);
  float higher = select(ENDLESS, (owner.y - o.y) / min(d.y, -1e-20), d.y < 0.0);
  float ahead = dot(forward(), o) - owner.x;
  float retreat = -dot(forward(), d);
  float further = select(sign(ahead - higher * retreat) * ENDLESS, ahead / max(retreat, 1e-6), retreat > 1e-6);
  depth = depthAt(min(higher, further)) - 4.0 / 16777216.0;

  vec2 turned = vec2(0.0);${hasNormals ? normal : ""}
  vec3 offset = vec3(pixel - firstTwo.xy, 1.0);
  float code = dot(round((turned + 1.0) * ${STEPS}.0), vec2(${2 * STEPS + 2}.0, 1.0));
  return vec4(dot(toAcross.xyz, offset), dot(toUp.xyz, offset), owner.z, code);
}`,
  };
}

/** An owner's record has its kin, allowance and backlight; and its origin and a pixel's size there. */
export const artShading: Shading = {
  hasKin: true,
  takesGrid: true,
  record: [],
  text: `${sheetAxes}
const bool HAS_HORIZON = false;
float backlight = 0.0;
vec2 turned = vec2(0.0);

vec4 locate(vec2 pixel) {
  vec4 seen = standing(pixel);
  vec4 traits = records(int(seen.z));
  vec4 origin = records(int(seen.z) + 1);
  kin = traits.xy;
  backlight = traits.w;
  float across = floor(seen.w / ${2 * STEPS + 2}.0);
  turned = vec2(across, seen.w - across * ${2 * STEPS + 2}.0) / ${STEPS}.0 - 1.0;
  vec3 onSheet = seen.x * uRight.xyz + vec3(0.0, max(seen.y, 0.0), 0.0) + max(-seen.y, 0.0) * forward();
  standAt(origin.xyz + onSheet, forward(), traits.z);
  point.y += lift;
  perX = origin.w * uRight.xyz;
  perY = origin.w * select(vec3(0.0, 1.0, 0.0), forward(), seen.y < 0.0);
  return vec4(float(seen.z > 0.0));
}

vec4 respond(vec3 towards, float visible) {
  vec3 l = unit(towards);
  float facing = dot(normal, l);
  float bump = turned.x * dot(uRight.xyz, l) + turned.y * l.y +
    (sqrt(max(1.0 - dot(turned, turned), 0.0)) - 1.0) * facing;
  float share = mix(backlight, 1.0, clamp(1.0 + 2.0 * facing, 0.0, 1.0)) * max(0.0, 1.0 + bump);
  return visible * vec4(vec3(share), 1.0);
}`,
};

/** Piece by piece, so that a smooth outline takes as much of the art's light as it shows of the art. */
export function paintArt(slots: number): Drawing {
  return {
    texels: PIECE,
    blend: "normal",
    place,
    shade: `${common}${brightness}${readArt(slots)}
vec4 shade(vec2 pixel) {
  float alpha = texelIn(toAcross.w).a * float(standing(pixel).z > 0.0);
  return vec4(brightnessAt(pixel, 1.0, owner.w), 1.0) * alpha;
}`,
  };
}
