// Attached art in a `LightLayer`. It is shaded forward, facet by facet and from back to front, so that
// its brightness is mixed by its alpha with that of whatever is behind it.
import type { Code, Drawing } from "../gpu/drawing.ts";
import { bounceAt } from "../shaders/bounce.ts";
import { brightnessOf } from "../shaders/brightness.ts";
import { rays } from "../shaders/common.ts";
import { emission } from "../shaders/emission.ts";
import { behindFading } from "../shaders/fading.ts";
import type { Features } from "../shaders/features.ts";
import { seenAt } from "../shaders/g-buffer.ts";
import { lightOf } from "../shaders/light.ts";
import { transmittanceByLists } from "../shaders/transmittance.ts";
import { toCell } from "./fine-picture.ts";
import {
  ART_QUAD,
  ART_SLOTS,
  FACET_RECORD,
  LIGHT_TILE,
  PLANE,
  SHEET,
  STOP_RECORD,
} from "./records.ts";

const PARAMETERS = "ArtQuad quad, Sheet sheet, Facet facet, Plane plane";

/** Its triangles are the art's own, so the two cover the very same pixels. Pixi rounds in clip space. */
const place = `
vec2 cornerOf(vec4 first, vec4 last, vec2 corner) {
  return select(select(first.xy, first.zw, corner.x > 0.5), select(last.zw, last.xy, corner.x > 0.5), corner.y > 0.5);
}

vec2 place(vec2 corner, ${PARAMETERS}) {
  vec2 inArt = cornerOf(facet.firstTwo, facet.lastTwo, corner);
  vec2 pixel = plane.toTarget.xy * inArt.x + plane.toTarget.zw * inArt.y + sheet.origin;
  vec2 signs = vec2(1.0, uRowSign.x);
  between = vec4(cornerOf(facet.firstUvs, facet.lastUvs, corner), 0.0, 0.0);
  return select(pixel, signs * floor(signs * pixel + 0.5), facet.rounds || uRoundsPixels.x > 0.0);
}`;

const QUADS = {
  quad: ART_QUAD,
  links: [
    { record: SHEET, table: "sheets", field: "sheet" },
    { record: FACET_RECORD, table: "sheets", field: "facet" },
    { record: PLANE, table: "sheets", field: "plane" },
  ],
  vertex: place,
};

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

/** The twin of `freeFraction`. */
const beforeStops: Code = [
  STOP_RECORD.struct,
  STOP_RECORD.loader("sheets"),
  `
Surface beforeStops(Surface before, Sheet sheet, vec2 axis) {
  Surface surface = before;
  vec2 way = before.point.xz - axis;
  float free = 1.0;
  int at = int(sheet.stops.x);
  if (sheet.stops.x < sheet.stops.y) {
    for (;;) {
      Stop stop = loadStop(at);
      vec2 outward = vec2(-stop.along.y, stop.along.x);
      // The way is lifted as the point is, so that art which only touches a wall is not stopped by it.
      vec2 start = stop.start - before.lift * before.normal.xz;
      float approach = -dot(way, outward);
      float across = start.x * way.y - start.y * way.x;
      float t = -dot(start, outward) / max(approach, TINY);
      bool isBeside = surface.point.y >= stop.heights.x && surface.point.y < stop.heights.y;
      if (isBeside && dot(outward, outward) == 0.0) {
        surface.point.y = stop.heights.x - 2.0 * before.lift;
        surface.perX = vec3(0.0);
        surface.perY = vec3(0.0);
      }
      if (isBeside && approach > 0.0 && across >= 0.0 && across <= approach && t <= free) {
        vec2 last = axis + t * way + before.lift * normalize(outward);
        free = t;
        surface.point = vec3(last.x, surface.point.y, last.y);
        surface.perX = vec3(0.0, surface.perX.y, 0.0);
        surface.perY = vec3(0.0, surface.perY.y, 0.0);
      }
      at += ${STOP_RECORD.texels};
      if (at >= int(sheet.stops.y)) { break; }
    }
  }
  return surface;
}`,
];

/** `pixel` is the target's, and `cell` the image's. */
const artAt = ({ hasArtPlanes, hasNormalMaps }: Features): string => `
Surface billboardAt(vec2 pixel, vec2 cell, Sheet sheet, Plane plane) {
  vec3 foot = sheet.foot + sheet.front * plane.normal;
  vec3 offset = (pixel.x - sheet.origin.x) * plane.alongX + (pixel.y - sheet.origin.y) * plane.alongY;
  // What is below its foot lies as far in front of it.
  vec3 fold = (vec3(0.0, 1.0, 0.0) + plane.normal) * float(offset.y < 0.0);
  Surface surface = surfaceAt(BILLBOARD, cell, foot + offset - offset.y * fold, plane.normal, uArtAllowance.x);
  surface.point.y += surface.lift;
  surface.perX = plane.alongX - plane.alongX.y * fold;
  surface.perY = plane.alongY - plane.alongY.y * fold;
  return beforeStops(surface, sheet, foot.xz + surface.lift * plane.normal.xz);
}

Surface inPlaneAt(vec2 cell, Sheet sheet, Plane plane) {
  Ray ray = rayAt(cell);
  float t = dot(plane.normal, sheet.foot - ray.start) / nonZero(dot(plane.normal, ray.heading));
  Surface surface = surfaceAt(plane.kind, cell, ray.start + t * ray.heading, plane.normal, uArtAllowance.x);
  surface.perX = plane.alongX;
  surface.perY = plane.alongY;
  return surface;
}

vec3 bumpOf(ArtQuad quad, Facet facet, Plane plane) {
  vec4 texel = texelIn(quad.slots / ${ART_SLOTS} - 1);
  vec3 mapped = unit(2.0 * texel.rgb - texel.a) * float(texel.a > 0.0);
  vec2 turned = facet.normalAxes.xy * mapped.x + facet.normalAxes.zw * mapped.y;
  return turned.x * plane.normalX + turned.y * plane.normalY +
    (sqrt(max(1.0 - dot(turned, turned), 0.0)) - 1.0) * plane.normal;
}

Surface artAt(vec2 pixel, ${PARAMETERS}) {
  vec2 lit = litPixelOf(pixel);
  Surface surface = billboardAt(lit, toCell(lit), sheet, plane);
  ${
  hasArtPlanes
    ? "if (plane.kind != BILLBOARD) { surface = inPlaneAt(toCell(lit), sheet, plane); }"
    : ""
}
  surface.perX *= uSpread.x;
  surface.perY *= uSpread.x;
  surface.kin = sheet.kin;
  surface.foot = sheet.foot;
  surface.backlight = sheet.backlight;
  ${hasNormalMaps ? "surface.bump = bumpOf(quad, facet, plane);" : ""}
  return surface;
}`;

/** A surface hides art with a point in front of its plane. For a billboard that has to be above its foot too. */
const isHidden = `
bool isHidden(vec4 seen, vec2 cell, Sheet sheet, Plane plane) {
  Ray ray = rayAt(cell);
  vec3 point = ray.start + min(seen.x, ENDLESS) * ray.heading;
  float ahead = dot(point - sheet.foot, plane.normal);
  float allowance = uArtAllowance.x + 4.0 * (uRounding.x + ROUNDING * max(most3(abs(point)), most3(abs(sheet.foot))));
  return seen.y != 0.0 && seen.x < ENDLESS && ahead > allowance &&
    (plane.kind != BILLBOARD || point.y - sheet.foot.y > allowance);
}`;

const response = `
vec3 response(Surface surface, Light light, vec3 toLight) {
  vec3 l = unit(toLight);
  float lit = mix(surface.backlight, 1.0, clamp(1.0 + 2.0 * dot(surface.normal, l), 0.0, 1.0));
  return vec3(select(lit * max(0.0, 1.0 + dot(surface.bump, l)), 1.0, light.isEye));
}`;

const alphaOf = `
float alphaOf(ArtQuad quad, Sheet sheet, Facet facet) {
  return texelIn(quad.slots % ${ART_SLOTS}).a * facet.opacity * sheet.alpha;
}`;

export function artDrawing(features: Features): Drawing {
  const transmittance = transmittanceByLists(features);
  return {
    ...QUADS,
    name: "art",
    blend: "normal",
    fragment: [
      // They lie in `sheets` too, since this shader may need all 16 textures.
      "vec4 lightLists(int address) { return sheets(address); }",
      lightOf({ emission: emission(features), transmittance, response }),
      [bounceAt(features), behindFading(features)],
      [
        rays,
        seenAt,
        brightnessOf,
        toCell,
        texelIn(),
        alphaOf,
        beforeStops,
        artAt(features),
        isHidden,
      ],
      `
vec4 shade(vec2 pixel, ${PARAMETERS}) {
  vec2 cell = floor(toCell(pixel)) + 0.5;
  bool isOutranked = uHasRanks.x > 0.0 && plane.kind == BILLBOARD &&
    255.0 * (1.0 - ranks(pixel).x) < min(sheet.rank, 255.0) - 0.5;
  float alpha = alphaOf(quad, sheet, facet);
  if (alpha <= 0.0 || isOutranked || isHidden(seenAt(cell), cell, sheet, plane)) { return vec4(0.0); }
  int list = sheet.lights;
  vec2 tile = floor(cell / ${LIGHT_TILE}.0);
  if (list < 0) { list = int(sheets(int(tile.y * uLightTileColumns.x + tile.x) - list).x); }
  Surface surface = artAt(pixel, quad, sheet, facet, plane);
  vec4 light = lightOf(surface, list) + vec4(bounceAt(surface), 0.0);
  vec3 brightness = brightnessOf(light, sheet.glow);
  if (isHidden(fadingSeenAt(cell), cell, sheet, plane)) { brightness = behindFading(brightness, cell); }
  return vec4(brightness, 1.0) * alpha;
}`,
    ],
  };
}

/** Writes the rank of a billboard where it is mostly opaque. A clear pixel stands for the last rank. */
export function rankDrawing(): Drawing {
  return {
    ...QUADS,
    name: "ranks of billboards",
    blend: "none",
    fragment: [
      [texelIn(), alphaOf],
      `
vec4 shade(vec2 pixel, ${PARAMETERS}) {
  if (alphaOf(quad, sheet, facet) < 0.5) { discard; }
  return vec4(1.0 - sheet.rank / 255.0);
}`,
    ],
  };
}
