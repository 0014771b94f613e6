// How much of a light arrives at a point. It is the twin of `queries/transmittance.ts`.
//
// A hard and a soft light keep different account of what is hidden, in a struct `HardShadow` or
// `SoftShadow`. Each comes with the same four functions, so one walk through the lists serves both:
// `hardStart`, `hardFace` and `hardShape` to add an occluder, and `hardFraction` for what is left.
import type { Code } from "../gpu/drawing.ts";
import type { Features } from "./features.ts";
import { hardShadows, hardStart } from "./hard-shadow.ts";
import { lightAndSurface } from "./light.ts";
import { GLASS, occluderLists } from "./occluders.ts";
import { softShadows } from "./soft-shadow.ts";

type Kind = "hard" | "soft";

const SHADOWS = { hard: hardShadows, soft: softShadows };
const STRUCTS = { hard: "HardShadow", soft: "SoftShadow" };
const ARGUMENTS = "surface, light, toLight";
const PARAMETERS = "Surface surface, Light light, vec3 toLight";

/** Statements that add all the opaque occluders of the point's cells to `shadow`. */
function addListed(kind: Kind, hasFaces: boolean, features: Features): string {
  const { hasPrimitives, hasCutouts, hasMeshes, walksBlocks } = features;
  const hasShapes = hasPrimitives || hasCutouts || hasMeshes || walksBlocks;
  const addAll = (grid: string, next: string, add: string): string => `
  list = listAt(light.${grid}, place);
  for (;;) {
    list = ${next}(list, ${ARGUMENTS});
    if (list.found > 0) { shadow = ${kind}${add}(shadow, list.found, ${ARGUMENTS}); }
    if (list.next >= list.end || ${kind}IsDark(shadow)) { break; }
  }`;
  return `
  vec2 place = inLightSpace(surface, light);
  List list;${
    hasFaces ? addAll("faceGrid", kind === "hard" ? "nextFace" : "nextOccluder", "Face") : ""
  }
  if (!${kind}IsDark(shadow)) {${hasShapes ? addAll("shapeGrid", "nextShape", "Shape") : ""}
  }`;
}

/** Each entity tints, once, the part of the light that it covers and that nothing opaque hides. */
function throughGlass(kind: Kind, features: Features): Code {
  const addShape = ` else if (mayShade(loadShape(address), ${ARGUMENTS})) {
          shadow = ${kind}Shape(shadow, address, ${ARGUMENTS});
        }`;
  return [
    SHADOWS[kind](features),
    occluderLists,
    GLASS.struct,
    GLASS.loader("occluders"),
    `
vec3 ${kind}ThroughGlass(${STRUCTS[kind]} opaque, float fraction, ${PARAMETERS}) {
  vec3 before = vec3(1.0);
  vec3 tint = vec3(1.0);
  int entity = -1;
  ${STRUCTS[kind]} shadow = opaque;
  List list = listAt(select(0, light.glassGrid, fraction > 0.0), inLightSpace(surface, light));
  if (list.next < list.end) {
    for (;;) {
      list = nextOccluder(list, ${ARGUMENTS});
      if (list.found > 0) {
        Glass glass = loadGlass(list.found);
        int address = list.grid + glass.address;
        if (glass.entity != entity) {
          entity = glass.entity;
          before = tint;
          shadow = opaque;
        }
        if (glass.isFace) {
          shadow = ${kind}Face(shadow, address, ${ARGUMENTS});
        }${features.hasGlassShapes || features.walksBlocks ? addShape : ""}
        tint = before * mix(glass.passes, vec3(1.0), min(${kind}Fraction(shadow) / fraction, 1.0));
      }
      if (list.next >= list.end) { break; }
    }
  }
  return select(tint, vec3(step(0.5 - ROUNDING, most3(tint))), light.isEye);
}`,
  ];
}

/** Defines the function `name`, in which the statements `addOpaque` add to `shadow`. */
function define(
  name: string,
  kind: Kind,
  addOpaque: string,
  features: Features,
  hasGlass = features.hasGlass,
): Code {
  const tint = hasGlass ? `${kind}ThroughGlass(shadow, fraction, ${ARGUMENTS})` : "vec3(1.0)";
  return [
    hasGlass ? throughGlass(kind, features) : "",
    `
vec3 ${name}(${PARAMETERS}) {
  ${STRUCTS[kind]} shadow = ${kind}Start(${ARGUMENTS});${addOpaque}
  float fraction = ${kind}Fraction(shadow);
  return fraction * ${tint};
}`,
  ];
}

/** For the family of polygons, whose shadows are in the atlas `shadowMasks` already. */
export function transmittanceByMask(features: Features, hasGlass: boolean): Code {
  const readMask = `
  vec2 pixel = surface.pixel;
  if (least4(vec4(pixel - light.maskSides.xy, light.maskSides.zw - pixel)) > 0.0) {
    shadow.open *= 1.0 - shadowMasks(pixel + light.maskShift);
  }`;
  return [
    lightAndSurface,
    hardStart,
    define("transmittance", "hard", readMask, features, hasGlass),
  ];
}

/** For the family of lists. Without a `kind` it serves every light that the scene has. */
export function transmittanceByLists(features: Features, kind?: Kind, hasFaces = true): Code {
  const { hasHardLights, hasSoftLights } = features;
  const byKind = (name: string, of: Kind): Code => [
    occluderLists,
    SHADOWS[of](features),
    define(name, of, addListed(of, hasFaces, features), features),
  ];
  if (kind || !(hasHardLights && hasSoftLights)) {
    return byKind("transmittance", kind ?? (hasSoftLights ? "soft" : "hard"));
  }
  return [
    byKind("hardTransmittance", "hard"),
    byKind("softTransmittance", "soft"),
    `
vec3 transmittance(${PARAMETERS}) {
  if (light.radius > 0.0) { return softTransmittance(${ARGUMENTS}); }
  return hardTransmittance(${ARGUMENTS});
}`,
  ];
}
