import { vec3 } from "gl-matrix";
import type { Path } from "../assets/path.ts";
import { LARGEST } from "../constants.ts";
import type { Beam } from "../geometry/beam.ts";
import { CUBE } from "../geometry/cube.ts";
import type { DiscCover } from "../geometry/disc-cover.ts";
import type { Way } from "../geometry/way.ts";
import { NO_WEDGES, type Wedge } from "../geometry/wedges.ts";
import { box } from "./box.ts";
import { defineLevel, type Level } from "./shape.ts";

/** Following the rays to all of a disc's samples costs as much as covering with so many sides. */
const SIDES_FOR_RAYS = 600;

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

  extent: box.extent,
  ...rulesOf(false),
});

/** A `Wall` with `closed`: the solid over the path's polygon. */
export const closedWall: Level = defineLevel({
  name: "closedWall",
  solid: true,
  convex: false,
  extent: box.extent,
  ...rulesOf(true),
  wedgesAt: (place, allowances, body) => wedgesAt(place, allowances, body.asset as Path),
});

function rulesOf(closed: boolean): Pick<Level, "faces" | "hides" | "cast" | "cover"> {
  return {
    faces: (out, body, region, light) => (body.asset as Path).addFaces(out, region, closed, light),
    hides: (way, body) => hides(way, body.asset as Path, closed),
    cast: (way, body, startsInside) => cast(way, body.asset as Path, closed, startsInside),
    cover: (beam, body, out) => cover(beam, body.asset as Path, closed, out),
  };
}

function hides(way: Way, path: Path, closed: boolean): boolean {
  if (!way.meets(CUBE) || way.departsFrom(CUBE)) return false;
  const { start, step, startAllowance, enter, leave, endless } = way;
  // `Sides` counts lengths in allowances of the start.
  const swell = way.swell[0] / startAllowance[0], nearEnd = way.nearEnd / way.nearStart;
  for (const side = path.sidesAlong(way); side.next(closed, start, step, startAllowance);) {
    const { height, climb } = side, t = -height / climb;
    const first = Math.abs(height), last = Math.abs(endless ? climb : height + climb);
    if (first <= 1 && last <= nearEnd) {
      if (closed && side.runsAlong(enter, leave)) return true;
    } else if (t >= enter && t <= leave && side.isBeside(t, swell)) {
      // An end that is on the side, or only skims its swelling, is not behind it.
      const endIsClear = endless || (last > swell && !side.isOn(1, nearEnd));
      if (endIsClear && first > swell && !side.isOn(0, 1)) return true;
    }
  }
  // It crosses no side, so it is all inside or all outside.
  return closed && path.holds(way.at((enter + leave) / 2));
}

function cover(beam: Beam, path: Path, closed: boolean, out: DiscCover): boolean {
  if (!beam.meets(CUBE)) return true;
  const { way, planes } = beam, { start, step, startAllowance, swell } = way;
  // A very soft sun's beam may never leave the cube.
  if (way.leave === LARGEST && path.edgeCount(closed) > SIDES_FOR_RAYS) return false;
  const side = path.sidesAlong(way, beam.spread), hasSides = side.edges.count > 0;
  if (side.edges.count > SIDES_FOR_RAYS) return false;
  let startsOnSide = false;
  while (side.next(closed, start, step, startAllowance) && !out.isWhole) {
    if (side.isOn(0, 1)) startsOnSide = true;
    else side.cover(beam, out);
  }
  if (!closed || out.isWhole) return true;

  // What is left are the ways that start in or on the solid, and those that cross only its lids.
  if (Math.abs(start[1]) <= 1 + startAllowance[1]) {
    if (startsOnSide || (way.enter === 0 && path.holds(start))) {
      for (const wedge of wedgesAt(start, startAllowance, path)) beam.coverWedge(wedge, out);
    }
    return true;
  }
  if (hasSides) return false;
  if (path.holds(way.at(way.enter))) {
    planes[0] = planes[2] = 0;
    planes[1] = -Math.sign(start[1]);
    planes[3] = way.endless ? 0 : Math.abs(start[1]) - 1 - swell[1];
    out.add(beam, 1);
  }
  return true;
}

function cast(way: Way, path: Path, closed: boolean, startsInside: boolean): void {
  const { start, step, startAllowance, endAllowance, nearest, middle } = way;
  if (!way.meets(CUBE) || way.enter > nearest.tMax || way.departsFrom(CUBE)) return;
  way.leave = Math.min(way.leave, nearest.tMax);
  const swell = way.swell[0] / startAllowance[0], parallel = way.nearEnd / way.nearStart;
  // The top or the bottom: the one that it goes in by, or from inside the other.
  const lid = step[1] > 0 === startsInside ? 1 : -1, toLid = lid - start[1];
  const atLid = Math.abs(toLid) > startAllowance[1] ? toLid / step[1] : 0;
  let meetsLid = false;
  for (const side = path.sidesAlong(way); side.next(closed, start, step, startAllowance);) {
    const { height, climb, normal } = side, startsOn = side.isOn(0, 1);
    const t = startsOn ? 0 : -height / climb;
    meetsLid ||= side.isOn(atLid, swell);
    // A face that the ray starts on only counts if the ray goes into a solid there.
    if (Math.abs(climb) <= parallel || (startsOn && !(closed && climb < 0))) continue;
    const isInReach = t >= way.enter && t <= way.leave && t > nearest.tMin && t < nearest.tMax;
    if (!isInReach || !side.isBeside(t, swell)) continue;
    // Passing a corner or the rim is no way out. Elsewhere, the path crosses itself.
    const isAtEdge = Math.abs(way.at(t)[1]) >= 1 - startAllowance[1] || !side.isBeside(t, -2);
    if (closed && climb > 0 && !startsInside && isAtEdge) continue;
    nearest.offer(t, normal[0], 0, normal[2]);
    middle.set(side.middle);
  }
  const isLidInReach = atLid >= 0 && atLid > nearest.tMin && atLid < nearest.tMax;
  if (!closed || !isLidInReach || Math.abs(step[1]) <= endAllowance[1]) return;
  if (meetsLid || path.holds(way.at(atLid))) {
    nearest.offer(atLid, 0, lid, 0);
    middle.fill(0);
  }
}

function wedgesAt(place: Float64Array, allowances: Float64Array, path: Path): readonly Wedge[] {
  const side = path.sidesAt(place, allowances);
  let normals: number[][] | undefined, isConvex = false;
  while (side.next(true, place, place, allowances)) {
    if (!side.isOn(0, 1)) continue;
    // At a corner that sticks out, each of its two sides lies behind the other.
    isConvex = normals?.length === 1 &&
      vec3.dot(normals[0], side.middle) < vec3.dot(normals[0], place);
    (normals ??= []).push([...side.normal]);
  }
  if (!normals && !path.holds(place)) return NO_WEDGES;
  const lid: Wedge = Math.abs(place[1]) < 1 - allowances[1] ? [] : [[0, Math.sign(place[1]), 0]];
  if (!normals) return [lid];
  return isConvex ? [[...lid, ...normals]] : normals.map((normal) => [...lid, normal]);
}
