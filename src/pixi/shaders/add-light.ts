// The second step of every view: what each light reaches. It is the twin of `LightMeter`.
import { type Drawing, IN_RECTANGLE } from "../gpu/program.ts";
import { rayTestsOf } from "./casters.ts";
import { common } from "./common.ts";
import { hardLook } from "./hard-look.ts";
import { nextShape } from "./look.ts";
import { softLook } from "./soft-look.ts";

/** How a kind of surface takes light. */
export interface Shading {
  /**
   * Defines `vec4 locate(vec2 pixel)`, which sets `point` and those below it, and gives the samples
   * that show the surface; and `vec4 respond(vec3 towards, float visible)`, which scales the colour.
   */
  text: string;
  /** Whether its points have kin, which do not shade them. */
  hasKin: boolean;
  /** Names for the texels at `addresses.y`. */
  record: string[];
}

/**
 * Texels of a source's record: its position; its colour, with alpha for an eye; its radius, 1 / range²,
 * whether it is carried, and its allowance; its cone's axis and cosine; that cone's angle and feather.
 */
const SOURCE_RECORD = ["position", "colour", "source", "cone", "fade"];

/** Where a source shines. */
export const EVERY_WAY = 0;
export const CONE = 1;
export const SIGHT = 2;

const falloff = `
float falloff(vec3 towards) {
  float left = max(0.0, 1.0 - dot(towards, towards) * source.y);
  return left * left;
}`;

/** The edge where `depthInBeam` passes 0 is a hard one too, so it fades over one pixel. */
const edge = `
float inBeam(vec3 towards) {
  float here = depthInBeam(towards);
  vec2 slope = vec2(depthInBeam(towards - 0.5 * perX), depthInBeam(towards - 0.5 * perY)) - here;
  return clamp(0.5 + here / max(2.0 * uJitter.z * length(slope), 1e-20), 0.0, 1.0);
}`;

const BEAMS = [
  `${falloff}
float strengthAt(vec3 towards) { return falloff(towards); }`,

  `${falloff}
float depthInBeam(vec3 towards) { return -dot(unit(towards), cone.xyz) - cone.w; }${edge}
float strengthAt(vec3 towards) {
  float angle = atan(length(cross(towards, cone.xyz)), nonZero(-dot(towards, cone.xyz)));
  float t = select(1.0, clamp((fade.x - angle) / max(fade.x * fade.y, 1e-20), 0.0, 1.0), fade.y > 0.0);
  return falloff(towards) * inBeam(towards) * t * t * (3.0 - 2.0 * t);
}`,

  `
float depthInBeam(vec3 towards) {
  float field = -dot(towards.xz, cone.xz) - cone.w * length(towards.xz) + lift;
  return min(field, (1.0 - length(towards) * sqrt(source.y)) * inversesqrt(max(source.y, 1e-30)));
}${edge}
float strengthAt(vec3 towards) { return inBeam(towards); }`,
];

/** What sets one of the drawings that add light apart from the others. */
export interface Variant {
  shading: Shading;
  beam: number;
  isSoft: boolean;
  hasFaces: boolean;
  /** The names of the shapes that its lists may hold. */
  shapes: string[];
}

/**
 * Adds a source's share to the image `sums`. `addresses` has the source's record, the surface's, and
 * two numbers for the shading.
 */
export function addLight({ shading, beam, isSoft, hasFaces, shapes }: Variant): Drawing {
  const read = (names: string[], address: string): string =>
    names.map((name, i) => `${name} = records(int(${address}) + ${i});`).join("\n  ");
  const needsDisc = isSoft && (hasFaces || shading.hasKin);
  return {
    texels: ["rectangle", "listed", "addresses"],
    derived: [...SOURCE_RECORD, ...shading.record],
    blend: "add",
    place: `
vec2 place(vec2 corner) {
  ${read(SOURCE_RECORD, "addresses.x")}
  ${read(shading.record, "addresses.y")}
  return ${IN_RECTANGLE};
}`,
    shade: `${common}
// The point, lifted off its surface to be clear of it whatever the rounding, and by how much.
vec3 point = vec3(0.0);
float lift = 0.0;
vec3 normal = vec3(0.0);
// How the point moves from one pixel to the next.
vec3 perX = vec3(0.0);
vec3 perY = vec3(0.0);
// Casters whose range of numbers overlaps this one do not shade the point.
vec2 kin = vec2(-2.0);

bool isKin(vec2 other) { return other.x <= kin.y && other.y >= kin.x; }

void standAt(vec3 p, vec3 n, float allowance) {
  lift = 4.0 * (ROUNDING * most3(abs(p)) + uSize.w) + 0.5 * allowance;
  normal = n;
  point = p + lift * n;
}
${shading.text}${BEAMS[beam]}${shapes.length > 0 ? rayTestsOf(shapes) + nextShape : ""}
${(needsDisc ? softLook : hardLook)(hasFaces, shapes, shading.hasKin)}
vec4 shade(vec2 pixel) {
  vec4 samples = locate(pixel);
  vec3 towards = position.xyz - position.w * point;
  float strength = strengthAt(towards);
  ${
      shading.hasKin
        ? `float shown = samples.x * strength;
  if (shown > 0.0) { return shown * colour * respond(towards, mean4(look(towards))); }
  return vec4(0.0);`
        : "return strength * mean4(samples * look(towards)) * colour;"
    }
}`,
  };
}
