import { vec3 } from "gl-matrix";
import type { Path } from "../assets/path.ts";
import type { Sides } from "../geometry/sides.ts";
import { CUBE } from "../geometry/cube.ts";
import type { Way } from "../geometry/way.ts";
import { box } from "./box.ts";
import { defineLevel, type Level, type Wedge } from "./shape.ts";

/** An upright sheet along a path. */
export const wall: Level = defineLevel({
  name: "wall",
  component: "Wall",
  solid: false,
  convex: false,

  fit({ Wall }, entity, fit) {
    const id = Wall.id[entity], path = fit.assets.paths.get(id), height = Wall.height[entity];
    const basis = fit.startBasis();
    if (path) basis.set(path.basis);
    basis[4] = basis[10] = height / 2;
    if (!(height >= 0) || (!path && id !== 0)) fit.refuse();
    fit.asset = path;
    return Wall.closed[entity] === 0 ? wall : closedWall;
  },

  extent: (span, body) => box.extent(span, body),
  ...rulesOf(false),
});

/** A `Wall` with `closed`: the solid over the path's polygon. */
export const closedWall: Level = defineLevel({
  name: "closedWall",
  solid: true,
  convex: false,
  extent: (span, body) => box.extent(span, body),
  ...rulesOf(true),
  wedgesAt: (place, slack, body) => wedgesAt(place, slack, body.asset as Path),
});

function rulesOf(closed: boolean): Pick<Level, "faces" | "hides" | "cast"> {
  return {
    faces: (out, body, region, light) => (body.asset as Path).addFaces(out, region, closed, light),
    hides: (way, body) => hides(way, body.asset as Path, closed),
    cast: (way, body) => cast(way, body.asset as Path, closed),
  };
}

function hides(way: Way, path: Path, closed: boolean): boolean {
  if (way.width < 0 || !way.meets(CUBE) || way.departsFrom(CUBE)) return false;
  const { start, step, startSlack, endSlack, enter, leave, endless } = way;
  const middle = (enter + leave) / 2, endY = start[1] + step[1];
  const startsLow = start[1] < 1 - startSlack[1], endsLow = endY < 1 - endSlack[1];
  // A light on the top lights the top.
  const isOnTop = closed && !endless && !startsLow && !endsLow && way.width === 0;
  if (isOnTop && path.holds(start[0], start[2])) return false;
  const swell = way.swell[0] / startSlack[0], nearEnd = endSlack[0] / startSlack[0];
  // A little back along the way: a start on a face's very edge may be at the mouth of a seam.
  const back = 2 /
    Math.max(Math.abs(step[0]) / startSlack[0], Math.abs(step[2]) / startSlack[2], 1);
  let runsOnFace = false, startsOnFace = false;
  for (const side = sidesAlong(way, path); side.next(closed, start, step, startSlack);) {
    if (way.width > 0) return true;
    const { height, climb } = side, t = -height / climb;
    const first = Math.abs(height), last = Math.abs(endless ? climb : height + climb);
    if (first <= 1 && last <= nearEnd) {
      startsOnFace ||= side.isBeside(-back, 1);
      if (!closed || !side.isBeside(middle, 1)) continue;
      // Up a face and out over the top, it may be in the seam between two walls.
      if (endless || Math.max(start[1] - startSlack[1], endY - endSlack[1]) > 1) return true;
      runsOnFace = true;
    } else if (t >= enter && t <= leave && side.isBeside(t, swell)) {
      // An end that is on the side, or only skims its swelling, is not behind it.
      const endIsClear = endless || (last > swell && !side.isOn(1, nearEnd));
      if (endIsClear && first > swell && !side.isOn(0, 1)) return true;
    }
  }
  if (runsOnFace) return !startsOnFace;
  // It crosses no side, so it is all inside or all outside.
  return closed && holdsWayAt(middle, way, path);
}

function cast(way: Way, path: Path, closed: boolean): void {
  if (!way.meets(CUBE) || way.departsFrom(CUBE)) return;
  const { start, step, startSlack, endSlack, nearest, middle } = way;
  const swell = way.swell[0] / startSlack[0], parallel = endSlack[0] / startSlack[0];
  const isBetweenLids = (t: number): boolean =>
    Math.abs(start[1] + t * step[1]) < 1 - startSlack[1];
  const isInside = closed && isBetweenLids(0) && holdsWayAt(0, way, path);
  // The top or the bottom: the one that it goes in by, or from inside the other.
  const lid = step[1] > 0 === isInside ? 1 : -1, toLid = lid - start[1];
  const atLid = Math.abs(toLid) > startSlack[1] ? toLid / step[1] : 0;
  let meetsLid = false;
  for (const side = sidesAlong(way, path); side.next(closed, start, step, startSlack);) {
    const { height, climb, normal } = side, startsOn = side.isOn(0, 1);
    const t = startsOn ? 0 : -height / climb;
    meetsLid ||= side.isOn(atLid, swell);
    // A face that the ray starts on only counts if the ray goes into a solid there.
    if (Math.abs(climb) <= parallel || (startsOn && !(closed && climb < 0))) continue;
    if (!(t >= way.enter && t <= way.leave && t < nearest.tMax && side.isBeside(t, swell))) {
      continue;
    }
    // Passing a corner or the rim is no way out. Elsewhere, the path crosses itself.
    if (closed && climb > 0 && !isInside && !(isBetweenLids(t) && side.isBeside(t, -2))) continue;
    nearest.offer(t, normal[0], 0, normal[2]);
    middle.set(side.middle);
  }
  if (!(closed && atLid >= 0 && atLid < nearest.tMax && Math.abs(step[1]) > endSlack[1])) return;
  if (meetsLid || holdsWayAt(atLid, way, path)) {
    nearest.offer(atLid, 0, lid, 0);
    middle.fill(0);
  }
}

function wedgesAt(place: Float64Array, slack: Float64Array, path: Path): Wedge[] {
  const [x, y, z] = place, normals: number[][] = [];
  const lid: Wedge = Math.abs(y) < 1 - slack[1] ? [] : [[0, Math.sign(y), 0]];
  const side = path.sidesNear(x, z, 0, 0, 2 * slack[0], 2 * slack[2]);
  let isConvex = false;
  while (side.next(true, place, place, slack)) {
    if (!side.isOn(0, 1)) continue;
    // At a corner that sticks out, each of its two sides lies behind the other.
    isConvex = normals.length === 1 &&
      vec3.dot(normals[0], side.middle) < vec3.dot(normals[0], place);
    normals.push([...side.normal]);
  }
  const isOneWedge = normals.length === 0 ? path.holds(x, z) : isConvex;
  return isOneWedge ? [[...lid, ...normals]] : normals.map((normal) => [...lid, normal]);
}

/** Those near the part of the way that met the cube. */
function sidesAlong({ start, step, startSlack, swell, enter, leave }: Way, path: Path): Sides {
  return path.sidesNear(
    start[0] + enter * step[0],
    start[2] + enter * step[2],
    (leave - enter) * step[0],
    (leave - enter) * step[2],
    3 * startSlack[0] + swell[0],
    3 * startSlack[2] + swell[2],
  );
}

function holdsWayAt(t: number, { start, step }: Way, path: Path): boolean {
  return path.holds(start[0] + t * step[0], start[2] + t * step[2]);
}
