// A light's occluder lists, in the table `occluders`. Addresses within a grid count from its start.
import type { Code } from "../gpu/drawing.ts";
import { defineRecord } from "../gpu/record.ts";
import { lightAndSurface } from "./light.ts";
import { SHAPE } from "./shapes.ts";

/** Cells in light space. Each is one texel, which says where its entries start and end. */
export const GRID = /* @__PURE__ */ defineRecord("Grid", {
  origin: "vec2",
  cellsPerUnit: "vec2",
  size: "vec2",
  firstCell: "int",
});

export const ENTRY = /* @__PURE__ */ defineRecord("Entry", {
  address: "int",
  /** How far from the light its shadow reaches, in light space. */
  far: "float",
  kin: "vec2",
});

/** A face's hard shadow: the points that are on the positive side of five planes. */
export const HARD_FACE = /* @__PURE__ */ defineRecord("HardFace", {
  behind: "vec4",
  edgesX: "vec4",
  edgesY: "vec4",
  edgesZ: "vec4",
  edgesW: "vec4",
});

/** A face for a soft light: its plane as above, and its corners. */
export const SOFT_FACE = /* @__PURE__ */ defineRecord("SoftFace", {
  behind: "vec4",
  cornersX: "vec4",
  cornersY: "vec4",
  cornersZ: "vec4",
  /** A bit for each. */
  missingEdges: "int",
  /** It hides the part of the disc that is behind it as seen from the disc's centre, not from the pixel. */
  wallsOff: "bool",
});

/** What an entry of the grid of glass leads to. The entries of one entity follow each other. */
export const GLASS = /* @__PURE__ */ defineRecord("Glass", {
  passes: "vec3",
  entity: "int",
  address: "int",
  isFace: "bool",
});

/** It is added to a sun's x, so that one which is straight overhead has a heading too. */
export const LEAST_RUN = 1e-12;

/** The twin of `LightSpace`: across the light's rays and along them, as seen from above. */
const lightSpace = `
vec2 inLightSpace(Surface surface, Light light) {
  vec2 p = surface.point.xz;
  vec2 away = p - light.position.xz;
  float across = away.x / max(abs(away.x) + abs(away.y), TINY);
  vec2 run = light.position.xz + vec2(${LEAST_RUN}, 0.0);
  vec2 heading = run * inversesqrt(max(dot(run, run), TINY_SQUARE));
  return select(
    vec2(p.x * heading.y - p.y * heading.x, -dot(p, heading)),
    vec2(select(1.0 - across, 3.0 + across, away.y < 0.0), length(away)),
    light.position.w > 0.0);
}`;

/** Whether a shape may lie in the way, by its bounding sphere and by the rules that exempt a surface. */
const mayShade = `
// A face's record starts with its plane.
bool mayBeBehind(vec4 plane, Surface surface) {
  float reach = abs(dot(plane.xyz, surface.perX)) + abs(dot(plane.xyz, surface.perY));
  return dot(plane.xyz, surface.point) + plane.w + SAMPLE_REACH * reach >= 0.0;
}

// The twin of "spares" in sprites/tinted-art.ts.
bool spares(Shape shape, Surface surface, Light light) {
  vec3 fromFoot = light.position.xyz - light.position.w * surface.foot;
  vec2 apart = shape.ball.xz - surface.foot.xz;
  bool isFurtherOff = dot(apart, 0.5 * light.position.w * apart - fromFoot.xz) > 0.0;
  return (surface.kind == BILLBOARD && shape.facesLight && isFurtherOff) ||
    (surface.kind == FLAT_ART && shape.isArt && fromFoot.y < 0.0);
}

bool mayShade(Shape shape, Surface surface, Light light, vec3 toLight) {
  float reach = max(length(toLight), TINY);
  vec3 offset = shape.ball.xyz - surface.point;
  float along = dot(offset, toLight) / reach;
  vec3 aside = offset - max(along, 0.0) / reach * toLight;
  float width = 1.001 * shape.ball.w + uRounding.x + length(surface.perX) + length(surface.perY) +
    light.radius * max(along + shape.ball.w, 0.0) / reach;
  return dot(aside, aside) <= width * width && shape.caster != surface.caster && !spares(shape, surface, light);
}`;

/** Moves a list on to its next entry that may shade the surface. `found` is its address, or 0. */
function advance(name: string, test: string): string {
  return `
List ${name}(List before, Surface surface, Light light, vec3 toLight) {
  List list = before;
  list.found = 0;
  if (list.next < list.end) {
    for (;;) {
      Entry entry = loadEntry(list.next);
      int address = list.grid + entry.address;
      bool isKin = entry.kin.x <= surface.kin.y && entry.kin.y >= surface.kin.x;
      if (entry.far >= list.along && !isKin) {
        if (${test}) { list.found = address; }
      }
      list.next++;
      if (list.found > 0 || list.next >= list.end) { break; }
    }
  }
  return list;
}`;
}

export const occluderLists: Code = [
  lightAndSurface,
  [GRID, ENTRY, SHAPE].map((record) => [record.struct, record.loader("occluders")]),
  lightSpace,
  mayShade,
  `
struct List { int grid; int next; int end; float along; int found; };

List listAt(int address, vec2 place) {
  vec2 entries = vec2(0.0);
  if (address > 0) {
    Grid grid = loadGrid(address);
    vec2 cell = floor(clamp((place - grid.origin) * grid.cellsPerUnit, vec2(0.0), grid.size - 0.5));
    entries = occluders(address + grid.firstCell + int(cell.x * grid.size.y + cell.y)).xy;
  }
  return List(address, address + int(entries.x), address + int(entries.y), place.y, 0);
}`,
  advance("nextOccluder", "true"),
  advance("nextFace", "mayBeBehind(occluders(address), surface)"),
  advance("nextShape", "mayShade(loadShape(address), surface, light, toLight)"),
];

/** The way from a surface to a light, in a shape's cube. A crossing counts for t from 0 to `end`. */
export const wayThrough: Code = `
struct Way { vec3 start; vec3 heading; float end; int kind; };

Way wayThrough(Shape shape, Surface surface, Light light, vec3 toLight) {
  vec3 start = toCube(shape, vec4(surface.point, 1.0));
  // What touches the light lets it pass, and a flat shape hides nothing in its own plane.
  float allowance = shape.allowance + 2.0 * surface.lift;
  float end = select(ENDLESS, 1.0 - 4.0 * allowance / max(length(toLight), TINY), light.position.w > 0.0);
  bool isInPlane = shape.isFlat && abs(start.y) < allowance * length(shape.toY.xyz);
  return Way(start, toCube(shape, vec4(toLight, 0.0)), end, select(shape.kind, -1, isInPlane));
}`;
