// The second step of every view: what each light reaches. It is the twin of `LightMeter`.
import { type Drawing, IN_RECTANGLE } from "../gpu/program.ts";
import { rayTestsOf } from "./casters.ts";
import { common } from "./common.ts";
import { convex } from "./convex.ts";
import { hardLook } from "./hard-look.ts";
import { inGrid, nextShape } from "./look.ts";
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
  /** Whether it uses `lift` even where nothing is in the way. */
  needsLift?: boolean;
  /** Whether a `ShadowGrid` may list the shapes. */
  takesGrid?: boolean;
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
  float field = select(lift - dot(towards.xz, cone.xz) - cone.w * length(towards.xz), 1e15, cone.w <= -1.0);
  return min(field, (1.0 - length(towards) * sqrt(source.y)) * inversesqrt(max(source.y, 1e-30)));
}${edge}
float strengthAt(vec3 towards) { return inBeam(towards); }`,
];

// What a quad's lists hold, and so how long its shader is.
export const NOTHING = 0;
export const FACES = 1;
export const SHAPES = 2;
/** It has no lists, and is one of the `LitPieces`. */
export const PIECE = 3;

/**
 * A piece's lines are in the texels `linesX`, `linesY` and `lines`. Their `sides`, 1 or -1, break
 * a tie, the other way in the piece across that line.
 */
const TO_FIRST = "linesX * uSampleX.x + linesY * uSampleY.x";
const TO_SECOND = "linesX * uSampleX.y + linesY * uSampleY.y";
const placePiece = `measureEdges();
  toFirst = ${TO_FIRST};
  toSecond = ${TO_SECOND};
  bias = sides * 3e-7;
  return placeRound(corner, 0.0);`;

/** A GPU may pass a fragment only 15 vectors. With a beam's two there is no room for the steps. */
const inPiece = (hasBeam: boolean): string => `
  vec4 atCentre = linesX * pixel.x + linesY * pixel.y + lines + bias;
  vec4 first = spread * (${hasBeam ? TO_FIRST : "toFirst"});
  vec4 second = spread * (${hasBeam ? TO_SECOND : "toSecond"});
  // The last two samples lie opposite the first two.
  samples *= step(vec4(0.0), vec4(
    least4(atCentre + first), least4(atCentre + second),
    least4(atCentre - second), least4(atCentre - first)));`;

const lifted = `
  lift = 4.0 * (ROUNDING * most3(abs(p)) + uSize.w) + 0.5 * allowance;
  point += lift * n;`;

/** What sets one of the drawings that add light apart from the others. */
export interface Variant {
  shading: Shading;
  beam: number;
  isSoft: boolean;
  contents: number;
  /** The names of the shapes that its lists may hold. */
  shapes: string[];
}

/**
 * Adds a source's share to the image `sums`. `addresses` has the source's record, the surface's, and
 * two numbers for the shading.
 */
export function addLight({ shading, beam, isSoft, contents, shapes }: Variant): Drawing {
  const read = (names: string[], address: string): string =>
    names.map((name, i) => `${name} = records(int(${address}) + ${i});`).join("\n  ");
  const isPiece = contents === PIECE, hasFaces = contents === FACES || contents === SHAPES;
  const needsDisc = isSoft && (hasFaces || shading.hasKin);
  return {
    texels: isPiece
      ? ["firstTwo", "lastTwo", "linesX", "linesY", "lines", "sides", "addresses"]
      : ["rectangle", "listed", "addresses"],
    derived: [
      ...SOURCE_RECORD,
      ...shading.record,
      ...isPiece ? ["toFirst", "toSecond", "bias"] : [],
    ],
    blend: "add",
    place: `${isPiece ? convex : ""}
vec2 place(vec2 corner) {
  ${read(SOURCE_RECORD, "addresses.x")}
  ${read(shading.record, "addresses.y")}
  colour *= uSumScale;
  ${isPiece ? placePiece : `return ${IN_RECTANGLE};`}
}`,
    shade: `${common}
// The point, lifted off its surface to be clear of it whatever the rounding, and by how much.
vec3 point = vec3(0.0);
float lift = 0.0;
vec3 normal = vec3(0.0);
// How the point moves from one pixel to the next.
vec3 perX = vec3(0.0);
vec3 perY = vec3(0.0);
// 0 where the centre stands for all four samples.
float spread = 1.0;
// Casters whose range of numbers overlaps this one do not shade the point.
vec2 kin = vec2(-2.0);

bool isKin(vec2 other) { return other.x <= kin.y && other.y >= kin.x; }

void standAt(vec3 p, vec3 n, float allowance) {
  normal = n;
  point = p;${hasFaces || shading.needsLift || beam === SIGHT ? lifted : ""}
}
${shading.text}${BEAMS[beam]}${shapes.length > 0 ? rayTestsOf(shapes) + nextShape : ""}
${(needsDisc ? softLook : hardLook)(hasFaces, shapes, shading.hasKin)}
vec4 shade(vec2 pixel) {
  vec4 samples = locate(pixel);${isPiece ? inPiece(beam !== EVERY_WAY) : ""}
  ${shading.takesGrid && shapes.length > 0 ? inGrid : ""}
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
