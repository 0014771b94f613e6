// The bounced light at a surface. It is the twin of `bounce/bounce-meter.ts` and `bounce/plan.ts`.
import { LEAST_WEIGHT, LID } from "../../bounce/plan.ts";
import type { Code, Drawing } from "../gpu/drawing.ts";
import { defineRecord } from "../gpu/record.ts";
import { rays } from "./common.ts";
import type { Features } from "./features.ts";
import { GROUND_PLANE, groundAt } from "./grounds.ts";
import { surface } from "./surface.ts";

/** Which points take a floor. The table `bounceProbes` starts with these, from the highest down. */
export const FLOOR_BOUNDS = /* @__PURE__ */ defineRecord("FloorBounds", {
  /** Their dot products with a point's (x, z, 1) run from -1 to 1 across the floor. */
  across: "vec3",
  down: "vec3",
  lowest: "float",
  /** The address of its `FloorWindow` in that table. */
  window: "int",
});

/** The part of a floor's lattice that is in view. Its probes follow it, row by row. */
export const FLOOR_WINDOW = /* @__PURE__ */ defineRecord("FloorWindow", {
  /** A point times `perStep`, plus this, is in lattice space from the window's first probe. */
  offset: "vec3",
  perStep: "float",
  cells: "vec2",
  travelY: "float",
  /** The address of its first `PlanCell`, in the table `bouncePlans`. */
  firstCell: "int",
  /** What a point outside the window takes. */
  beyond: "vec3",
  /** How far a point steps off its surface, to be on the right side of a wall. */
  stepOff: "float",
});

/** Its walls and then its lids are as a `Plan` has them. Addresses count from its window's first cell. */
export const PLAN_CELL = /* @__PURE__ */ defineRecord("PlanCell", {
  firstWall: "int",
  /** Sixteen times the number of walls, and a bit for each corner whose probe is live. */
  wallsAndCorners: "int",
  end: "int",
  ceiling: "float",
});

const bounceNear: Code = [
  surface,
  [FLOOR_BOUNDS.struct, FLOOR_BOUNDS.loader("bounceProbes")],
  [FLOOR_WINDOW.struct, FLOOR_WINDOW.loader("bounceProbes")],
  [PLAN_CELL.struct, PLAN_CELL.loader("bouncePlans")],
  `
// 1 for each corner of its cell that a point sees. The point is measured from the least corner.
vec4 cornersSeen(PlanCell cell, vec3 point, int base, float travelY) {
  vec4 seen = min(vec4(ivec4(cell.wallsAndCorners) & ivec4(1, 2, 4, 8)), vec4(step(point.y, cell.ceiling)));
  vec4 x = vec4(0.0, 1.0, 0.0, 1.0) - point.x;
  vec4 z = vec4(0.0, 0.0, 1.0, 1.0) - point.z;
  int at = base + cell.firstWall;
  int end = base + cell.end;
  int firstLid = at + (cell.wallsAndCorners >> 4u);
  if (at < firstLid) {
    for (;;) {
      vec4 ends = bouncePlans(at) - point.xzxz;
      vec4 toFirst = x * ends.y - z * ends.x;
      vec4 toSecond = x * ends.w - z * ends.z;
      float side = ends.x * ends.w - ends.y * ends.z;
      seen *= 1.0 - step(toFirst * toSecond, vec4(0.0)) * (1.0 - step(vec4(0.0), side * (side + toFirst - toSecond)));
      at += 1;
      if (at >= firstLid) { break; }
    }
  }
  if (at < end) {
    for (;;) {
      float depth = least4(bouncePlans(at) * point.x + bouncePlans(at + 1) * point.z + bouncePlans(at + 2));
      float height = dot(bouncePlans(at + 3).xyz, vec3(point.xz, 1.0));
      if (depth >= 0.0 && (height - point.y) * (height - travelY) < 0.0) { seen = vec4(0.0); }
      at += ${LID / 4};
      if (at >= end) { break; }
    }
  }
  return seen;
}

vec3 bounceInWindow(Surface surface, vec3 shift, int address) {
  FloorWindow window = loadFloorWindow(address);
  vec3 point = (surface.point + shift) * window.perStep + window.offset;
  if (surface.kind <= SOLID) { point += window.stepOff * surface.normal; }
  vec2 corner = clamp(floor(point.xz), vec2(0.0), window.cells - 1.0);
  vec2 far = point.xz - corner;
  int row = int(corner.y);
  int index = row * int(window.cells.x) + int(corner.x);
  vec4 seen = cornersSeen(loadPlanCell(window.firstCell + index), vec3(far.x, point.y, far.y), window.firstCell, window.travelY);
  vec4 parts = vec4(1.0 - far, far) + ${LEAST_WEIGHT};
  vec4 weights = seen * parts.xzxz * parts.yyww;
  int upper = address + ${FLOOR_WINDOW.texels} + index + row;
  int lower = upper + int(window.cells.x) + 1;
  vec3 sum = weights.x * bounceProbes(upper).rgb + weights.y * bounceProbes(upper + 1).rgb +
    weights.z * bounceProbes(lower).rgb + weights.w * bounceProbes(lower + 1).rgb;
  vec3 light = select(window.beyond, sum / max(dot(weights, vec4(1.0)), TINY), least4(parts) > 0.0);
  bool isAbove = surface.kind == FLAT_ART && point.y > window.travelY + window.stepOff + surface.lift * window.perStep;
  return select(light, vec3(0.0), isAbove);
}

// The floor is that under the surface's point, which is then shifted.
vec3 bounceNear(Surface surface, vec3 shift) {
  vec3 foot = vec3(surface.point.xz, 1.0);
  int address = 0;
  int at = 0;
  for (;;) {
    FloorBounds bounds = loadFloorBounds(at);
    address = bounds.window;
    at += ${FLOOR_BOUNDS.texels};
    float outwards = max(abs(dot(bounds.across, foot)), abs(dot(bounds.down, foot)));
    // The last entry takes every point, and has no window.
    if (address == 0 || (outwards <= 1.0 && surface.point.y + 2.0 * surface.lift >= bounds.lowest)) { break; }
  }
  vec3 light = vec3(0.0);
  if (address > 0) { light = bounceInWindow(surface, shift, address); }
  return light;
}`,
];

/** Defines `vec3 bounceAt(Surface)`. */
export function bounceAt({ hasBounce }: Features): Code {
  const light = hasBounce ? "bounceNear(surface, vec3(0.0))" : "vec3(0.0)";
  return [hasBounce ? bounceNear : surface, `vec3 bounceAt(Surface surface) { return ${light}; }`];
}

export const BOUNCED_GROUND = /* @__PURE__ */ defineRecord("BouncedGround", {
  rectangle: "vec4",
  ground: "int",
});

/** What a pixel shows of the ground at a wall's foot lies before the wall. Its centre may lie behind. */
const towardsViewer = `
  vec3 back = unit(rayAt(pixel).heading * vec3(-1.0, 0.0, -1.0));
  shift = back * (2.0 * SAMPLE_REACH * (abs(dot(back, surface.perX)) + abs(dot(back, surface.perY))));`;

/** Adds it to the target `groundLight`, as `pieceDrawing` adds a light. */
export function groundBounceDrawing(features: Features, isUnderSolids: boolean): Drawing {
  return {
    name: "bounce on grounds",
    quad: BOUNCED_GROUND,
    links: [{ record: GROUND_PLANE, table: "grounds", field: "ground" }],
    // It is drawn first, so a lone ground has nothing to add it to.
    blend: features.hasGroundEdges ? "add" : "none",
    fragment: [
      [groundAt(features), bounceNear, isUnderSolids ? rays : ""],
      `
vec4 shade(vec2 pixel, BouncedGround quad, GroundPlane ground) {
  Surface surface = groundAt(pixel, ground, 1.0);
  vec3 shift = vec3(0.0);${isUnderSolids ? towardsViewer : ""}
  vec3 light = min(bounceNear(surface, shift), vec3(uMostLight.x));
  return vec4(light * (uLightScale.x * mean4(surface.samples)), 0.0);
}`,
    ],
  };
}
