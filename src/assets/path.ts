import { checkList, checkNumber, checkVector, grouped, isList } from "../checks.ts";
import { MAX_PATH_POINTS } from "../constants.ts";
import type { BoxTree } from "../geometry/box-tree.ts";
import { clipEars } from "../geometry/ears.ts";
import { POSE } from "../geometry/pose.ts";
import { Sides } from "../geometry/sides.ts";
import { TriangleList } from "../geometry/triangle-list.ts";
import { type FaceSink, type Region } from "./level-faces.ts";
import { buildTree, pressIntoCube } from "./mesh.ts";

/** x, z pairs: flat, nested, or objects whose `y` stands for z. */
export type PathPoints =
  | ArrayLike<number>
  | ArrayLike<ArrayLike<number>>
  | ArrayLike<{ readonly x: number; readonly y: number }>;

/** The ground plan of a `Wall`, pressed into the cube. */
export class Path {
  /** Takes the cube to the game's coordinates, for a height of 1. Flat if there is no edge. */
  readonly basis: Float64Array = new Float64Array(POSE);
  /** Along the cube's x and z: where the entity's origin is, and what stands in for a cell. */
  readonly origin: readonly number[];
  readonly cell: readonly number[] = [1, 1];
  /**
   * As x, 0, z, with no repeats, and in the order that makes the sides face outwards. Edge `i` starts
   * at point `i`. The last closes the path.
   */
  private readonly points: Float64Array;
  private readonly edges: BoxTree;
  private readonly planes = new Float64Array(4 * 6);
  private readonly sides: Sides;
  /** The corners of the top's triangles, as places in `points`. */
  private inside: number[] | undefined;

  constructor(given: PathPoints) {
    const points = readPoints(given), plan = new TriangleList(), { basis } = this;
    let area = 0;
    points.forEach(([x, z], i) => {
      const [lastX, lastZ] = points.at(i - 1)!;
      area += (x - lastX) * (z + lastZ);
    });
    if (area < 0) points.reverse();
    points.forEach(([x, z], i) => {
      plan.addVertex(x, 0, z);
      plan.addTriangle(i, i, (i + 1) % points.length);
    });
    if (points.length > 1) pressIntoCube(plan, basis);
    this.origin = [-basis[9] / basis[0], -basis[11] / basis[8]];
    this.points = plan.positions.slice(0, 3 * points.length);
    this.edges = buildTree(plan);
    this.sides = new Sides(this.points);
  }

  /**
   * The edges that may come within `padX` and `padZ` of the step from (x, z) by (dx, dz), the one
   * that closes the path included. Valid until the next call.
   */
  sidesNear(x: number, z: number, dx: number, dz: number, padX: number, padZ: number): Sides {
    const { planes, sides } = this;
    // The sides of the box round the step, and two along it.
    for (let side = 0; side < 6; side++) {
      const sign = side & 1 ? 1 : -1;
      const a = planes[4 * side] = sign * (side < 4 ? +(side < 2) : dz);
      const c = planes[4 * side + 2] = sign * (side < 4 ? +(side > 1) : -dx);
      planes[4 * side + 3] = Math.abs(a) * padX + Math.abs(c) * padZ - a * x - c * z -
        Math.min(0, a * dx + c * dz);
    }
    this.edges.collect(planes, 6, sides.edges.clear());
    return sides;
  }

  /** Whether the closed path goes round a point an odd number of times. */
  holds(x: number, z: number): boolean {
    const { points } = this, { ids, count } = this.sidesNear(x, z, 2 - x, 0, 0, 0).edges;
    let inside = false;
    for (let i = 0; i < count; i++) {
      const at = 3 * ids[i], to = (at + 3) % points.length;
      const before = points[at + 2] - z, after = points[to + 2] - z;
      if (before > 0 === after > 0) continue;
      if (points[at] + (points[to] - points[at]) * before / (before - after) > x) {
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
    // Each corner is a point's place in `points`. From the third on they are at `high`.
    const addFace = (corners: number[], low: number, high: number): void => {
      const isBeyond = (axis: number, sign: number, limit: number): boolean =>
        corners.every((at) => sign * (points[at + axis] - limit) > 0);
      if (
        isBeyond(0, -1, left) || isBeyond(0, 1, right) || isBeyond(2, -1, back) ||
        isBeyond(2, 1, front)
      ) return;
      corners.forEach((at, i) => out.addVertex(points[at], i < 2 ? low : high, points[at + 2]));
      out.closePolygon(corners.length);
    };
    const { ids, count } = this.sidesNear(left + halfX, back + halfZ, 0, 0, halfX, halfZ).edges;
    for (let i = 0; i < count; i++) {
      const at = 3 * ids[i], to = (at + 3) % points.length;
      const isPoint = points[at] === points[to] && points[at + 2] === points[to + 2];
      if (!isPoint && (closed || to > 0)) addFace([at, to, to, at], -1, 1);
    }
    for (let y = -1; closed && y <= 1; y += 2) {
      if (light && y * (light[1] - y * light[3]) <= 0) continue;
      const corners = this.inside ??= clipEars(points, this.edges, this);
      for (let i = 1; i < corners.length; i += 3) {
        addFace([corners[i - y], corners[i], corners[i + y]], y, y);
      }
    }
    return out;
  }
}

function readPoints(given: PathPoints): number[][] {
  const name = "addPath: points", list = checkList(name, given), flat = typeof list[0] !== "object";
  const count = flat ? list.length / 2 : list.length;
  if (count > MAX_PATH_POINTS) {
    throw new RangeError(
      `addPath: ${count} points are over the limit of ${grouped(MAX_PATH_POINTS)}`,
    );
  }
  if (!Number.isInteger(count)) {
    throw new RangeError(`${name} has ${list.length} numbers, which is no multiple of 2`);
  }
  return Array.from({ length: count }, (_, i) => {
    const item = list[i] as Record<string, unknown>;
    if (flat) return [2 * i, 2 * i + 1].map((at) => checkNumber(`${name}[${at}]`, list[at]));
    if (isList(item) || !item) return checkVector(`${name}[${i}]`, item, 2);
    return ["x", "y"].map((key) => checkNumber(`${name}[${i}].${key}`, item[key]));
  }).filter(([x, z], i, all) => i === 0 || x !== all[i - 1][0] || z !== all[i - 1][1]);
}
