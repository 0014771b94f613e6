import { vec3 } from "gl-matrix";
import type { Path } from "../assets/path.ts";
import { Ray } from "../geometry/ray.ts";
import { CUBE, type Way } from "../geometry/way.ts";
import { box } from "./box.ts";
import { defineShape, type LevelRules, type Shape, type Wedge } from "./shape.ts";

/** An upright sheet along a path. */
export const wall: Shape = defineShape({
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
  level: rulesOf(false),
});

/** A `Wall` with `closed`: the solid over the path's polygon. */
export const closedWall: Shape = defineShape({
  name: "closedWall",
  solid: true,
  convex: false,
  extent: (span, body) => box.extent(span, body),
  level: rulesOf(true),
  wedgesAt: (place, slack, body) => wedgesAt(place, slack, body.asset as Path),
});

function rulesOf(closed: boolean): LevelRules {
  return {
    faces: (out, body, region, light) => (body.asset as Path).addFaces(out, region, closed, light),
    hides: (way, body) => hides(way, body.asset as Path, closed),
    cast: (way, body) => cast(way, body.asset as Path, closed),
  };
}

function hides(way: Way, path: Path, closed: boolean): boolean {
  if (way.width !== 0) return way.width > 0;
  if (!way.meets(CUBE) || way.departsFrom(CUBE)) return false;
  const { start, step, startSlack, endSlack, swell, enter, leave, endless } = way,
    { points } = path;
  const middle = (enter + leave) / 2,
    x = start[0] + middle * step[0],
    z = start[2] + middle * step[2];
  const y = start[1] + step[1],
    isLevelWithTop = !endless &&
      Math.abs(start[1] - 1) <= startSlack[1] && Math.abs(y - 1) <= endSlack[1];
  // A light on the top lights the top.
  if (closed && isLevelWithTop && path.holds(start[0], start[2], way.search)) return false;
  const search = searchAlong(way), padX = 3 * startSlack[0], padZ = 3 * startSlack[2];
  // A little back along the way: a start on a face's very edge may be at the mouth of a seam.
  const back = 2 /
    Math.max(Math.abs(step[0]) / startSlack[0], Math.abs(step[2]) / startSlack[2], 1);
  let runsOnFace = false, startsOnFace = false;
  for (let edge = -1; (edge = path.nextEdge(edge, closed, search, padX, padZ)) >= 0;) {
    const at = 2 * edge, nx = points[at + 1] - points[at + 3], nz = points[at + 2] - points[at];
    if (nx === 0 && nz === 0) continue;
    // Heights over the edge's plane and their tolerances, all times the length of its normal.
    const height = nx * (start[0] - points[at]) + nz * (start[2] - points[at + 1]);
    const climb = nx * step[0] + nz * step[2], last = endless ? climb : height + climb;
    const startIsIn =
      Math.abs(height) <= Math.abs(nx) * startSlack[0] + Math.abs(nz) * startSlack[2];
    const endIsIn = Math.abs(last) <= Math.abs(nx) * endSlack[0] + Math.abs(nz) * endSlack[2];
    if (startIsIn && endIsIn) {
      startsOnFace ||= isBeside(
        path,
        edge,
        start[0] - back * step[0],
        start[2] - back * step[2],
        startSlack,
      );
      if (!closed || !isBeside(path, edge, x, z, startSlack)) continue;
      // Up a face and out over the top, it may be in the seam between two walls.
      if (endless || Math.max(start[1] - startSlack[1], y - endSlack[1]) > 1) return true;
      runsOnFace = true;
      continue;
    }
    const t = -height / climb;
    if (!(t >= enter && t <= leave)) continue;
    if (!isBeside(path, edge, start[0] + t * step[0], start[2] + t * step[2], swell)) continue;
    const skim = Math.abs(nx) * swell[0] + Math.abs(nz) * swell[2];
    if (Math.abs(height) <= skim || (!endless && Math.abs(last) <= skim)) continue;
    if (startIsIn && isBeside(path, edge, start[0], start[2], startSlack)) continue;
    if (endless || !endIsIn) return true;
    if (!isBeside(path, edge, start[0] + step[0], start[2] + step[2], endSlack)) return true;
  }
  if (runsOnFace) return !startsOnFace;
  // It crosses no side, so it is all inside or all outside.
  return closed && path.holds(x, z, search);
}

function cast(way: Way, path: Path, closed: boolean): void {
  if (!way.meets(CUBE) || way.departsFrom(CUBE)) return;
  const { start, step, startSlack, endSlack, swell, nearest, middle } = way, { points } = path;
  const isInside = closed && path.holds(start[0], start[2], way.search) &&
    edgesNear(path, start[0], start[2], startSlack, way.search).length === 0;
  const search = searchAlong(way), padX = startSlack[0], padZ = startSlack[2];
  for (let edge = -1; (edge = path.nextEdge(edge, closed, search, padX, padZ)) >= 0;) {
    const at = 2 * edge, nx = points[at + 1] - points[at + 3], nz = points[at + 2] - points[at];
    const height = nx * (start[0] - points[at]) + nz * (start[2] - points[at + 1]);
    const climb = nx * step[0] + nz * step[2];
    // A face that the ray starts on only counts if the ray goes into a solid there.
    const startsOn = Math.abs(height) <= Math.abs(nx) * padX + Math.abs(nz) * padZ &&
      isBeside(path, edge, start[0], start[2], startSlack);
    const parallel = Math.abs(nx) * endSlack[0] + Math.abs(nz) * endSlack[2];
    if (Math.abs(climb) <= parallel || (startsOn && !(closed && climb < 0))) continue;
    const t = startsOn ? 0 : -height / climb;
    const x = start[0] + t * step[0], z = start[2] + t * step[2];
    if (!(t >= way.enter && t <= way.leave && t < nearest.tMax)) continue;
    if (!isBeside(path, edge, x, z, swell)) continue;
    // Passing a corner or the rim is no way out. Elsewhere, the path crosses itself.
    const isAt = (i: number): boolean =>
      Math.abs(x - points[i]) <= 2 * padX && Math.abs(z - points[i + 1]) <= 2 * padZ;
    const isAtRim = Math.abs(start[1] + t * step[1]) >= 1 - 2 * startSlack[1];
    if (closed && climb > 0 && !isInside && (isAtRim || isAt(at) || isAt(at + 2))) continue;
    nearest.offer(t, nx, 0, nz);
    vec3.set(middle, (points[at] + points[at + 2]) / 2, 0, (points[at + 1] + points[at + 3]) / 2);
    search.tMax = Math.min(search.tMax, t);
  }
  for (let y = -1; closed && y <= 1; y += 2) {
    if (y * step[1] > 0 && !isInside) continue;
    const startsOn = Math.abs(y - start[1]) <= startSlack[1];
    const t = startsOn ? 0 : (y - start[1]) / step[1];
    if (!(t >= 0 && t < nearest.tMax) || (startsOn && y * step[1] >= -endSlack[1])) continue;
    const x = start[0] + t * step[0], z = start[2] + t * step[2];
    if (path.holds(x, z, search) || edgesNear(path, x, z, swell, search).length > 0) {
      nearest.offer(t, 0, y, 0);
      vec3.zero(middle);
    }
  }
}

function wedgesAt(place: Float64Array, slack: Float64Array, path: Path): Wedge[] {
  const x = place[0], y = place[1], z = place[2], { points, pointCount } = path, search = new Ray();
  const lid: Wedge = Math.abs(y) < 1 - slack[1] ? [] : [[0, Math.sign(y), 0]];
  const edges = edgesNear(path, x, z, slack, search);
  if (edges.length === 0) return path.holds(x, z, search) ? [lid] : [];
  const normals = edges.map((edge) => {
    const at = 2 * edge;
    return [points[at + 1] - points[at + 3], 0, points[at + 2] - points[at]];
  });
  if (edges.length === 2) {
    // The two may be the path's last and first.
    const [before, after] = edges[1] - edges[0] > 1 && edges[1] >= pointCount - 2
      ? [normals[1], normals[0]]
      : normals;
    const isConvex = before[2] * after[0] > before[0] * after[2];
    if (isConvex) return [[...lid, before, after]];
  }
  return normals.map((normal) => [...lid, normal]);
}

/** Aims the way's search along the part of it that met the cube. */
function searchAlong({ search, start, step, enter, leave }: Way): Ray {
  search.ox = start[0];
  search.oz = start[2];
  search.dx = step[0];
  search.dz = step[2];
  search.tMin = enter;
  search.tMax = leave;
  return search;
}

/** Whether a point in an edge's plane lies between its ends, give or take `slack`. */
function isBeside(
  { points }: Path,
  edge: number,
  x: number,
  z: number,
  slack: Float64Array,
): boolean {
  const at = 2 * edge;
  return x >= Math.min(points[at], points[at + 2]) - slack[0] &&
    x <= Math.max(points[at], points[at + 2]) + slack[0] &&
    z >= Math.min(points[at + 1], points[at + 3]) - slack[2] &&
    z <= Math.max(points[at + 1], points[at + 3]) + slack[2];
}

function edgesNear(path: Path, x: number, z: number, slack: Float64Array, search: Ray): number[] {
  const { points } = path, edges: number[] = [];
  search.ox = x;
  search.oz = z;
  search.dx =
    search.dz =
    search.tMin =
    search.tMax =
      0;
  for (let edge = -1; (edge = path.nextEdge(edge, true, search, slack[0], slack[2])) >= 0;) {
    const at = 2 * edge, nx = points[at + 1] - points[at + 3], nz = points[at + 2] - points[at];
    const height = nx * (x - points[at]) + nz * (z - points[at + 1]);
    const isIn = Math.abs(height) < Math.abs(nx) * slack[0] + Math.abs(nz) * slack[2];
    if (isIn && isBeside(path, edge, x, z, slack)) edges.push(edge);
  }
  return edges;
}
