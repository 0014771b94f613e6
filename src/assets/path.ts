import earcut from "earcut";
import {
  checkList,
  checkNumber,
  checkVector,
  FINITE,
  grouped,
  isList,
  obeys,
  type Rule,
} from "../checks.ts";
import { LARGEST, LIFT, MAX_PATH_POINTS, SEAM } from "../constants.ts";
import { EdgeTree, Sweep } from "../geometry/edge-tree.ts";
import { POSE } from "../geometry/pose.ts";
import { Sides } from "../geometry/sides.ts";
import type { Way } from "../geometry/way.ts";
import { IdList } from "../id-list.ts";
import { type Largest, largestCoordinate } from "./largest.ts";
import { addSide, type FaceSink, maySee, type Region } from "./level-faces.ts";
import { pressIntoCube } from "./press-into-cube.ts";

/** x, z pairs: flat, nested, or objects whose `y` stands for z. */
export type PathPoints =
  | ArrayLike<number>
  | ArrayLike<ArrayLike<number>>
  | ArrayLike<{ readonly x: number; readonly y: number }>;

const Y_FOR_Z: Rule = {
  ...FINITE,
  wanted: `${FINITE.wanted} (an object's y is taken as z, as Tiled has it)`,
};

/** The ground plan of a `Wall`, pressed into the cube. */
export class Path {
  /** Takes the cube's x and z to the game's coordinates. All 0 if there is no edge. */
  readonly basis: Float64Array = new Float64Array(POSE);
  /** Along the cube's x and z: where the entity's origin is, and what stands in for a cell. */
  readonly origin: readonly number[];
  readonly cell: readonly number[] = [1, 1];
  /**
   * x, z pairs in the order that makes the sides face outwards, and then the first once more. Edge
   * `i` runs from point `i` to the next. Only the last, which closes the path, may have no length.
   */
  readonly points: Float64Array;
  readonly tree: EdgeTree;
  private readonly sides: Sides;
  private readonly found = new IdList();
  private readonly sweep = new Sweep();
  /** The points at the corners of the bottom's triangles, once they have been asked for. */
  private bottom: Uint32Array | undefined;

  constructor(given: PathPoints) {
    const plan = readPoints(given), { basis } = this;
    if (plan.length > 2) pressIntoCube(plan, [0, 2], basis);
    this.origin = [-basis[9] / basis[0], -basis[11] / basis[8]];
    this.points = closeOutwards(plan);
    this.tree = new EdgeTree(this.points);
    this.sides = new Sides(this.points);
  }

  edgeCount(closed: boolean): number {
    return Math.max(0, this.points.length / 2 - (closed ? 1 : 2));
  }

  largest(): Largest {
    return { name: "a coordinate of the path", value: largestCoordinate(this.basis) };
  }

  /**
   * The sides near the part of a way that met the cube, the one that closes the path included. The
   * way of a beam has a `spread`. Valid until the next call, as is `sidesAt`.
   */
  sidesAlong(way: Way, spread?: Float64Array): Sides {
    const { sweep, sides } = this, { start, step, startAllowance, swell, enter, leave } = way;
    sweep.x = start[0] + enter * step[0];
    sweep.z = start[2] + enter * step[2];
    sweep.dx = (leave - enter) * step[0];
    sweep.dz = (leave - enter) * step[2];
    sweep.padX = (spread ? leave * spread[0] : 0) + LIFT * startAllowance[0] + swell[0];
    sweep.padZ = (spread ? leave * spread[2] : 0) + LIFT * startAllowance[2] + swell[2];
    // A beam that never leaves the cube may reach any side.
    this.tree.collect(leave === LARGEST ? sweep.around(0, 0, 1, 1) : sweep, sides.edges);
    return sides;
  }

  /** The sides that a point may lie on. */
  sidesAt(point: Float64Array, allowances: Float64Array): Sides {
    const sweep = this.sweep.around(point[0], point[2], 2 * allowances[0], 2 * allowances[2]);
    this.tree.collect(sweep, this.sides.edges);
    return this.sides;
  }

  /** Whether the closed path goes round a point an odd number of times. */
  holds(point: Float64Array): boolean {
    const { points, sweep } = this, x = point[0], z = point[2];
    sweep.around(x, z, 0, 0).dx = 2 - x;
    const { ids, count } = this.tree.collect(sweep, this.found);
    let inside = false;
    for (let i = 0; i < count; i++) {
      const at = 2 * ids[i], before = points[at + 1] - z, after = points[at + 3] - z;
      if (before > 0 === after > 0) continue;
      if (points[at] + (points[at + 2] - points[at]) * before / (before - after) > x) {
        inside = !inside;
      }
    }
    return inside;
  }

  /**
   * Adds the faces that may reach into a region. An open wall's have two sides. With a homogeneous
   * `light`, a top or bottom that faces away is left out. No side is, as a path may cross itself.
   */
  addFaces<Out extends FaceSink>(
    out: Out,
    region: Region,
    closed: boolean,
    light?: Float64Array,
  ): Out {
    const { points } = this, { left, right, back, front } = region;
    const halfX = (right - left) / 2, halfZ = (front - back) / 2;
    // A list of its own, since `out` may ask about this path meanwhile.
    const near = this.tree.collect(
      this.sweep.around(left + halfX, back + halfZ, halfX, halfZ),
      new IdList(),
    );
    for (let i = 0; i < near.count && near.ids[i] < this.edgeCount(closed); i++) {
      const at = 2 * near.ids[i];
      if (points[at] === points[at + 2] && points[at + 1] === points[at + 3]) continue;
      addSide(out, points[at], points[at + 1], points[at + 2], points[at + 3], -1, 1);
    }
    for (let y = -1; closed && y <= 1; y += 2) if (maySee(light, y, y)) this.addLid(out, region, y);
    return out;
  }

  /** The top (`y` 1) or the bottom (-1). */
  private addLid(out: FaceSink, { left, right, back, front }: Region, y: number): void {
    const { points } = this, corners = this.bottom ??= triangulate(points);
    for (let i = 1; i < corners.length; i += 3) {
      // Earcut's triangles all face down, so the top takes their corners backwards.
      const a = 2 * corners[i + y], b = 2 * corners[i], c = 2 * corners[i - y];
      const isApart = Math.max(points[a], points[b], points[c]) < left - SEAM ||
        Math.min(points[a], points[b], points[c]) > right + SEAM ||
        Math.max(points[a + 1], points[b + 1], points[c + 1]) < back - SEAM ||
        Math.min(points[a + 1], points[b + 1], points[c + 1]) > front + SEAM;
      if (isApart) continue;
      out.addVertex(points[a], y, points[a + 1]);
      out.addVertex(points[b], y, points[b + 1]);
      out.addVertex(points[c], y, points[c + 1]);
      out.closePolygon(3);
    }
  }
}

/**
 * Earcut looks for points in the box round each ear, which is slow for long, thin teeth. Stretching
 * changes no triangle's validity, so the plan is stretched until its edges run as far along x as z.
 */
function triangulate(points: Float64Array): Uint32Array {
  const travel = [0, 0];
  for (let at = 2; at < points.length; at++) {
    travel[at & 1] += Math.abs(points[at] - points[at - 2]);
  }
  return Uint32Array.from(earcut(points.map((value, at) => value * travel[1 - (at & 1)])));
}

/** The points in the order that makes the sides face outwards, and then the first once more. */
function closeOutwards(plan: Float64Array): Float64Array {
  const { length } = plan, points = new Float64Array(length + 2);
  let area = 0;
  for (let at = 0, last = length - 2; at < length; last = at, at += 2) {
    area += (plan[at] - plan[last]) * (plan[at + 1] + plan[last + 1]);
  }
  for (let at = 0; at < length; at += 2) {
    const from = area < 0 ? length - 2 - at : at;
    points[at] = plan[from];
    points[at + 1] = plan[from + 1];
  }
  return points.copyWithin(length, 0, 2);
}

/** As x, z pairs, without any point that repeats the one before it. */
function readPoints(given: PathPoints): Float64Array {
  const list = checkList("addPath: points", given), isFlat = typeof list[0] !== "object";
  const count = isFlat ? list.length / 2 : list.length;
  if (count > MAX_PATH_POINTS) {
    throw new RangeError(
      `addPath: ${count} points are over the limit of ${grouped(MAX_PATH_POINTS)}`,
    );
  }
  if (!Number.isInteger(count)) {
    throw new RangeError(`addPath: points has ${list.length} numbers, which is no multiple of 2`);
  }
  const read = isFlat ? readFlat : readNested, points = new Float64Array(2 * count);
  let end = 0;
  for (let i = 0; i < count; i++) {
    const x = points[end] = read(list, i, 0), z = points[end + 1] = read(list, i, 1);
    if (end === 0 || x !== points[end - 2] || z !== points[end - 1]) end += 2;
  }
  return points.subarray(0, end);
}

function readFlat(list: ArrayLike<unknown>, point: number, axis: number): number {
  const at = 2 * point + axis, value = list[at];
  return obeys(value, FINITE) ? value : checkNumber(`addPath: points[${at}]`, value);
}

function readNested(list: ArrayLike<unknown>, point: number, axis: number): number {
  const item = list[point];
  if (isList(item) || !item) {
    const value = isList(item) && item.length === 2 ? item[axis] : undefined;
    return obeys(value, FINITE) ? value : checkVector(`addPath: points[${point}]`, item, 2)[axis];
  }
  const key = axis === 0 ? "x" : "y", value = (item as Record<string, unknown>)[key];
  const rule = axis === 0 ? FINITE : Y_FOR_Z;
  return obeys(value, rule) ? value : checkNumber(`addPath: points[${point}].${key}`, value, rule);
}
