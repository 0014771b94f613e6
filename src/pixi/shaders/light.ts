// Light is one product, as in the queries: emission × transmittance × response.
import type { Code } from "../gpu/drawing.ts";
import { defineRecord } from "../gpu/record.ts";
import { surface } from "./surface.ts";

/** A light or an eye, in the table `lights`. What is read together lies in the same texels. */
export const LIGHT = /* @__PURE__ */ defineRecord("Light", {
  /** Homogeneous, as in `Source`. */
  position: "vec4",
  /** Times its intensity. */
  colour: "vec3",
  perRange: "float",
  radius: "float",
  /** How near to a plane it counts as in it. */
  allowance: "float",
  isCarried: "bool",
  isEye: "bool",

  // Its occluder lists: the addresses of three grids in the table `occluders`, each 0 for none.
  faceGrid: "int",
  shapeGrid: "int",
  glassGrid: "int",
  isBuried: "bool",

  // Its shadow mask: the image's pixels that have one, and the step from those to the atlas's.
  maskSides: "vec4",
  maskShift: "vec2",
  /** From -0.5 to 0.5. It shifts the rounding of its contribution, so that those of many lights cancel. */
  dither: "float",

  axis: "vec3",
  cosAngle: "float",
  /** Its cookie's address, columns and rows in `assets`, and the rows from a point to its u and v. */
  cookie: "vec3",
  toCookieU: "vec4",
  toCookieV: "vec4",
  /** A spot's half-angle, and the outer fraction of it over which the spot fades. */
  softCone: "vec2",
  /** In ranges: where its falloff starts. */
  inner: "float",
  power: "float",
});

/** In the table `lightLists`. A list goes by the address of its first entry, and 0 is the empty one. */
export const LISTED_LIGHT = /* @__PURE__ */ defineRecord("ListedLight", {
  light: "int",
  next: "int",
  /** It reaches these pixels by way of a level's rim. */
  isSpill: "bool",
});

export const lightAndSurface: Code = [LIGHT.struct, surface];

/** The terms of the product. Each defines a function of `(Surface surface, Light light, vec3 toLight)`. */
export interface Terms {
  /** `vec3 emission`: what the light sends to the point with nothing in the way. */
  emission: Code;
  /** `vec3 transmittance`: how much of that arrives. */
  transmittance: Code;
  /** `vec3 response`: how much of that the surface shows. */
  response: Code;
  /** `vec3 responseInShadow`, for a surface that shows some of the light that does not arrive. */
  responseInShadow?: Code;
}

/** Defines `vec4 contribution(Surface, Light)`: a light's in red, green and blue, and an eye's in alpha. */
export function contribution(terms: Terms): Code {
  const { emission, transmittance, response, responseInShadow } = terms;
  const addHidden =
    "shown += emitted * (1.0 - passed) * responseInShadow(surface, light, toLight);";
  return [
    lightAndSurface,
    emission,
    transmittance,
    response,
    responseInShadow ?? "",
    `
vec4 contribution(Surface surface, Light light) {
  vec3 toLight = light.position.xyz - light.position.w * surface.point;
  vec3 emitted = emission(surface, light, toLight);
  vec3 inLight = response(surface, light, toLight);
  vec3 passed = vec3(0.0);
  if (most3(emitted * inLight) > 0.0) { passed = transmittance(surface, light, toLight); }
  vec3 shown = emitted * passed * inLight;
  ${responseInShadow ? addHidden : ""}
  return select(vec4(shown, 0.0), vec4(0.0, 0.0, 0.0, shown.r), light.isEye);
}`,
  ];
}

/**
 * Defines `vec4 lightOf(Surface, int list)`, the sum of a list's contributions. For lists with spill,
 * `spill` defines `Surface spillsFrom(Surface, Light)`.
 */
export function lightOf(terms: Terms, spill?: Code): Code {
  return [
    contribution(terms),
    spill ?? "",
    LIGHT.loader("lights"),
    LISTED_LIGHT.struct,
    LISTED_LIGHT.loader("lightLists"),
    `
vec4 lightOf(Surface surface, int list) {
  vec4 sum = vec4(0.0);
  int next = list;
  if (next > 0) {
    for (;;) {
      ListedLight listed = loadListedLight(next);
      Light light = loadLight(listed.light);
      Surface lit = surface;
      ${spill ? "if (listed.isSpill) { lit = spillsFrom(surface, light); }" : ""}
      sum += contribution(lit, light);
      next = listed.next;
      if (next == 0) { break; }
    }
  }
  return sum;
}`,
  ];
}
