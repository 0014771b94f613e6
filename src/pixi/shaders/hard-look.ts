// `look` for a source with no size: which of a pixel's four samples see it.
import { kindOf } from "./casters.ts";
import { FAR } from "./common.ts";
import { eachShape, type Look } from "./look.ts";

// A face's shadow is where some half-spaces meet. Each is one texel, a plane, whose normal's length
// tells what it is.
export const LATER_EDGE = 1;
export const FIRST_EDGE = 2;
/** The face's own plane, which comes first if it is listed. */
export const BEHIND_FACE = 4;
/** The w of a last texel that holds the caster's kin. */
export const KIN: number = FAR;

/** Where a face cuts through the pixel, samples beyond it would draw a line, so the centre decides. */
const facesWith = (hasKin: boolean): string => `
  // The least value of the present face's planes and the greatest of any face's: the samples', and the centre's.
  vec4 inside = vec4(-1.0);
  vec4 deepest = vec4(-1.0);
  vec2 atCentre = vec2(-1.0);
  bool isCut = false;
  int at = int(listed.x);
  if (listed.x < listed.y) {
    for (;;) {
      vec4 plane = records(at);
      float value = dot(plane.xyz, point) + plane.w;
      vec2 slope = vec2(dot(plane.xyz, perX), dot(plane.xyz, perY));
      float size = dot(plane.xyz, plane.xyz);
      ${
  hasKin ? "if (plane.w > ENDLESS) { size = 0.0; value = select(FAR, -FAR, isKin(plane.xy)); }" : ""
}
      if (size > ${LATER_EDGE * FIRST_EDGE}.0) {
        deepest = max(deepest, inside);
        inside = vec4(FAR);
        atCentre = vec2(FAR, max(atCentre.x, atCentre.y));
        isCut = isCut || (size > ${
  FIRST_EDGE * BEHIND_FACE
}.0 && abs(value) < 0.375 * (abs(slope.x) + abs(slope.y)));
      }
      inside = min(inside, value + slope.x * uSampleX + slope.y * uSampleY);
      atCentre.x = min(atCentre.x, value);
      at++;
      if (at >= int(listed.y)) { break; }
    }
  }
  open = 1.0 - step(vec4(0.0), select(max(deepest, inside), vec4(max(atCentre.x, atCentre.y)), isCut));`;

/** A cutout's edges are smoothed like a face's. For other shapes that would cost four rays. */
const cutout = `
      if (kind == ${/* @__PURE__ */ kindOf("cutout")}) {
        vec3 stepX = apply(x, y, z, vec4(perX, 0.0));
        vec3 stepY = apply(x, y, z, vec4(perY, 0.0));
        // The spot where the way meets the sheet, and how it moves from one pixel to the next.
        float perHeight = 1.0 / nonZero(middle.y);
        float t = -o.y * perHeight;
        vec2 spot = o.xz + t * middle.xz;
        vec2 moveX = (stepX.xz - stepX.y * perHeight * middle.xz) * (1.0 - position.w * t);
        vec2 moveY = (stepY.xz - stepY.y * perHeight * middle.xz) * (1.0 - position.w * t);
        if (t > 0.0 && t < range.y) {
          // Where the sheet cuts through the pixel, some samples have already passed it.
          vec4 ahead = t - perHeight * (stepX.y * uSampleX + stepY.y * uSampleY);
          open *= 1.0 - step(vec4(0.0), ahead) * opaqueAt(
            spot.x + moveX.x * uSampleX + moveY.x * uSampleY,
            spot.y + moveX.y * uSampleX + moveY.y * uSampleY,
            detail.yzw);
        }
      }`;

export const hardLook: Look = (hasFaces, shapes, hasKin) => {
  const tests = shapes.map((name) =>
    name === "cutout" ? cutout : `
      if (kind == ${kindOf(name)} && ${name}Meets(o, middle, detail, range)) { open = vec4(0.0); }`
  );
  return `
vec4 look(vec3 towards) {
  vec4 open = vec4(1.0);${hasFaces ? facesWith(hasKin) : ""}
  ${eachShape(tests, "open.x + open.y + open.z + open.w == 0.0")}
  return open;
}`;
};
