// Walks through `Blocks` cell by cell, for when their faces would be too many to list. A ray is taken
// from the cube into cells, with y in the cells' own numbers. `detail` has the greatest of those, and
// then the address, columns and rows of what `packGrid` wrote.
import type { Code } from "../gpu/drawing.ts";
import { disc } from "./disc.ts";

/** Across a soft light's disc. Each costs one walk, and the steps between them are about 1 / 12. */
const SLICES = 16;

export const cellWalk: Code = `
// The cell that a ray is in from t = enter to t = leave, and the normal of the side that it came in by.
struct Walk { vec2 cell; vec2 next; float enter; float leave; vec2 normal; bool isOver; };

vec3 cellsPerUnit(vec4 detail) { return 0.5 * vec3(detail.z, detail.x, detail.w); }

float heightOf(Walk walk, vec4 detail) {
  int cell = int(walk.cell.y) * int(detail.z) + int(walk.cell.x);
  return assets(int(detail.y) + (cell >> 2u))[cell & 3];
}

Walk startWalk(vec2 start, vec2 heading, float first, vec4 detail) {
  vec2 forward = step(vec2(0.0), heading);
  vec2 perCell = (2.0 * forward - 1.0) / max(abs(heading), vec2(TINY));
  vec2 enters = ((1.0 - forward) * detail.zw - start) * perCell;
  vec2 leaves = (forward * detail.zw - start) * perCell;
  float enter = max(first, max(enters.x, enters.y));
  bool isOver = enter >= min(leaves.x, leaves.y);
  vec2 cell = clamp(floor(start + select(enter, 0.0, isOver) * heading), vec2(0.0), detail.zw - 1.0);
  vec2 next = (cell + forward - start) * perCell;
  return Walk(cell, next, enter, min(next.x, next.y), -sign(perCell) * step(vec2(enter), enters), isOver);
}

Walk stepWalk(Walk walk, vec2 start, vec2 heading, vec4 detail) {
  vec2 forward = step(vec2(0.0), heading);
  vec2 taken = select(vec2(0.0, 1.0), vec2(1.0, 0.0), walk.next.x < walk.next.y) * (2.0 * forward - 1.0);
  vec2 cell = walk.cell + taken;
  vec2 next = (cell + forward - start) * (2.0 * forward - 1.0) / max(abs(heading), vec2(TINY));
  bool isOver = least4(vec4(cell, detail.zw - 1.0 - cell)) < 0.0;
  return Walk(cell, next, walk.leave, min(next.x, next.y), -taken, isOver);
}`;

/** The body of its ray test. */
export const BLOCKS_TEST = `
    vec3 scale = cellsPerUnit(detail);
    vec3 start = (o + 1.0) * scale;
    vec3 heading = d * scale;
    // Only while the ray is between the bottom and the greatest height.
    float perHeight = 1.0 / nonZero(heading.y);
    vec2 lids = (vec2(0.0, detail.x) - start.y) * perHeight;
    float last = min(hit.t, max(lids.x, lids.y));
    Walk walk = startWalk(start.xz, heading.xz, max(hit.near, min(lids.x, lids.y)), detail);
    if (!walk.isOver && walk.enter < last) {
      for (;;) {
        float height = heightOf(walk, detail);
        float atTop = (height - start.y) * perHeight;
        float enter = max(walk.enter, min(lids.x, atTop));
        if (height > 0.0 && enter <= min(min(walk.leave, last), max(lids.x, atTop))) {
          bool isSide = enter == walk.enter && dot(walk.normal, walk.normal) > 0.0;
          hit.t = enter;
          hit.normal = select(vec3(0.0, -sign(perHeight), 0.0), vec3(walk.normal.x, 0.0, walk.normal.y), isSide);
          hit.isFound = true;
        }
        walk = stepWalk(walk, start.xz, heading.xz, detail);
        if (hit.isFound || walk.isOver || walk.enter >= last) { break; }
      }
    }`;

/**
 * Cuts the disc into upright slices. In each, one walk finds the least and the greatest slope at which
 * the cells are seen, and all between those counts as hidden. That is exact from the level's base up.
 */
export const hiddenByBlocks: Code = [
  disc,
  cellWalk,
  `
uvec4 hiddenByBlocks(Shape shape, Way way, vec3 acrossInCube, vec3 downInCube) {
  vec4 detail = shape.detail;
  vec3 scale = cellsPerUnit(detail);
  vec3 start = (way.start + 1.0) * scale;
  vec3 middle = way.heading * scale;
  vec3 across = acrossInCube * scale;
  vec3 down = downInCube * scale;

  // The bearings that the disc takes up, which are all of them if it holds the zenith.
  float run = length(middle.xz);
  vec2 ahead = select(vec2(1.0, 0.0), middle.xz / max(run, TINY), run > TINY);
  vec2 aside = vec2(-ahead.y, ahead.x);
  float wide = length(vec2(dot(aside, across.xz), dot(aside, down.xz)));
  float deep = length(vec2(dot(ahead, across.xz), dot(ahead, down.xz)));
  float spread = select(${Math.PI}, atan(wide, sqrt(max(run * run - deep * deep, TINY))), deep < run);
  float lowest = middle.y - length(vec2(across.y, down.y));
  float lowestSlope = select(-FAR, lowest / (run + deep + wide), lowest > 0.0);

  uvec4 hidden = uvec4(0u);
  uvec4 pastFirstSide = uvec4(0u);
  for (int slice = -1; slice < ${SLICES}; slice++) {
    float angle = spread * (float(slice + 1) * ${2 / SLICES} - 1.0);
    vec2 side = cos(angle) * aside - sin(angle) * ahead;
    uvec4 pastSecondSide = pointsAbove(vec2(dot(side, across.xz), dot(side, down.xz)), dot(side, middle.xz));
    angle -= spread / ${SLICES}.0;
    vec2 bearing = cos(angle) * ahead + sin(angle) * aside;
    float last = min(way.end * run, ENDLESS);
    float low = ENDLESS;
    float high = -ENDLESS;
    Walk walk = startWalk(start.xz, bearing, 0.0, detail);
    if (slice >= 0 && !walk.isOver) {
      for (;;) {
        float height = heightOf(walk, detail);
        vec2 perRun = 1.0 / max(vec2(walk.enter, walk.leave), vec2(ROUNDING));
        if (height > 0.0) {
          low = min(low, min(-start.y * perRun.x, -start.y * perRun.y));
          high = max(high, max((height - start.y) * perRun.x, (height - start.y) * perRun.y));
        }
        // No further cell can rise into view.
        bool isSettled = max(detail.x - start.y, 0.0) * perRun.y <= max(lowestSlope, select(-FAR, high, start.y >= 0.0));
        walk = stepWalk(walk, start.xz, bearing, detail);
        if (isSettled || walk.isOver || walk.enter >= last) { break; }
      }
    }
    if (low < high) {
      vec3 over = vec3(-low * bearing.x, 1.0, -low * bearing.y);
      vec3 under = vec3(high * bearing.x, -1.0, high * bearing.y);
      hidden |= pastFirstSide & ~pastSecondSide &
        pointsAbove(vec2(dot(over, across), dot(over, down)), dot(over, middle)) &
        pointsAbove(vec2(dot(under, across), dot(under, down)), dot(under, middle));
    }
    pastFirstSide = pastSecondSide;
  }
  return hidden;
}`,
];
