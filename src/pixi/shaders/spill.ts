// A level's top takes the light of the nearest rim that faces a lamp too low for it. The table `rims`
// starts with a texel for each tile of the window, which says where the rims near it start and end.
import type { Code } from "../gpu/drawing.ts";
import { defineRecord } from "../gpu/record.ts";
import { TILE } from "../rectangle.ts";
import { inWindow } from "./common.ts";
import { OWNER, TOP } from "./g-buffer.ts";
import { lightAndSurface } from "./light.ts";

/** Where a level's side meets its top. */
export const RIM = /* @__PURE__ */ defineRecord("Rim", {
  start: "vec3",
  size: "float",
  along: "vec3",
  /** The side's normal. */
  outward: "vec3",
  /** A fading level stands on its top, which so takes spill from lamps of any height. */
  isCovered: "bool",
});

/** Gives the point on the side, just under that rim. Its `samples` fade with the distance from there. */
export const spillsFrom: Code = [
  [lightAndSurface, inWindow, OWNER.struct, OWNER.loader("owners"), RIM.struct, RIM.loader("rims")],
  `
Surface spillsFrom(Surface top, Light light) {
  vec2 tile = floor(inWindow(top.pixel) / ${TILE}.0);
  ivec2 listed = ivec2(rims(int(tile.y * uTileColumns.x + tile.x)).xy);
  vec3 toLight = light.position.xyz - light.position.w * top.point;
  bool isLow = dot(top.normal, toLight) + top.lift <= light.allowance || uCutaway.x > 0.0;
  float inset = 4.0 * top.lift;
  float nearest = uSpill.x;
  vec3 onRim = top.point;
  vec3 along = vec3(0.0);
  vec3 outward = top.normal;
  if (listed.x < listed.y && loadOwner(top.owner).part == ${TOP}) {
    for (;;) {
      Rim rim = loadRim(listed.x);
      vec3 offset = top.point - rim.start;
      vec3 foot = rim.along * min(max(dot(offset, rim.along), inset), rim.size - inset);
      float away = length(offset - foot);
      bool isItsTop = abs(dot(offset, top.normal)) < inset && dot(offset, rim.outward) < inset;
      bool isLit = dot(rim.outward, light.position.xyz - light.position.w * rim.start) > light.allowance;
      if (isItsTop && isLit && (isLow || rim.isCovered) && away < nearest) {
        nearest = away;
        onRim = rim.start + foot;
        along = rim.along;
        outward = rim.outward;
      }
      listed.x += ${RIM.texels};
      if (listed.x >= listed.y) { break; }
    }
  }
  Surface side = surfaceAt(SOLID, top.pixel, onRim - inset * top.normal, outward, 0.5 * inset);
  side.bump = top.bump;
  side.perX = along * dot(along, top.perX);
  side.perY = along * dot(along, top.perY);
  side.samples = vec4(1.0 - nearest / max(uSpill.x, TINY));
  return side;
}`,
];
