import { checkList, checkNumber, complaint, FINITE, grouped, isList, obeys } from "../checks.ts";
import { MAX_PATH_POINTS, SEAM, THIN } from "../constants.ts";
import { BOX, BoxTree } from "../geometry/box-tree.ts";
import { clipEars, turnOf } from "../geometry/ears.ts";
import { POSE } from "../geometry/pose.ts";
import { Sides } from "../geometry/sides.ts";
import { addSide, type FaceSink, maySee, type Region } from "./level-faces.ts";

/** x, z pairs: flat, nested, or objects whose `y` stands for z. */
export type PathPoints =
  | ArrayLike<number>
  | ArrayLike<ArrayLike<number>>
  | ArrayLike<{ readonly x: number; readonly y: number }>;

/** The ground plan of a `Wall`, pressed into the cube. */
export class Path {
  /** A path never changes. */
  readonly version = 0;
  /** x, z pairs with no repeats, then the first once more. Edge `i` starts at point `i`. */
  readonly points: Float64Array;
  readonly pointCount: number;
  /** Takes the cube to the game's coordinates, for a height of 1. Flat if there is no edge. */
  readonly basis: Float64Array = new Float64Array(POSE);
  /** Along the cube's x and z: where the entity's origin is, and what stands in for a cell. */
  readonly origin: number[] = [0, 0];
  readonly cell: readonly number[] = [1, 1];
  private readonly edges = new BoxTree();
  private readonly planes = new Float64Array(4 * 6);
  private readonly sides: Sides;
  /** The corners of the top's triangles. */
  private inside: number[] | undefined;

  constructor(given: PathPoints) {
    const points = this.points = readPoints(given);
    const count = this.pointCount = points.length / 2 - 1, boxes = new Float64Array(BOX * count);
    this.sides = new Sides(points);
    this.pressIntoCube();
    for (let at = 0; at < 2 * count; at++) {
      const to = BOX * (at >> 1) + 2 * (at & 1);
      boxes[to] = Math.min(points[at], points[at + 2]) - SEAM;
      boxes[to + 3] = Math.max(points[at], points[at + 2]) + SEAM;
    }
    this.edges.build(boxes, count);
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
    const { points } = this, { ids, count } = this.sidesNear(x, z, 2, 0, 0, 0).edges;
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
    const misses = (a: number, b: number, c: number): boolean =>
      Math.max(points[a], points[b], points[c]) < left ||
      Math.min(points[a], points[b], points[c]) > right ||
      Math.max(points[a + 1], points[b + 1], points[c + 1]) < back ||
      Math.min(points[a + 1], points[b + 1], points[c + 1]) > front;
    const { ids, count } = this.sidesNear(left + halfX, back + halfZ, 0, 0, halfX, halfZ).edges;
    for (let i = 0; i < count; i++) {
      const at = 2 * ids[i];
      const isPoint = points[at] === points[at + 2] && points[at + 1] === points[at + 3];
      if (isPoint || (!closed && at + 4 === points.length) || misses(at, at, at + 2)) continue;
      addSide(out, points[at], points[at + 1], points[at + 2], points[at + 3], -1, 1);
    }
    for (let y = -1; closed && y <= 1; y += 2) {
      if (!maySee(light, y, y)) continue;
      const corners = this.inside ??= clipEars(points, this.edges);
      for (let i = 1; i < corners.length; i += 3) {
        const a = 2 * corners[i - y], b = 2 * corners[i], c = 2 * corners[i + y];
        if (misses(a, b, c)) continue;
        for (const at of [a, b, c]) out.addVertex(points[at], y, points[at + 1]);
        out.closePolygon(3);
      }
    }
    return out;
  }

  /** Also turns the path so that its sides face outwards. */
  private pressIntoCube(): void {
    const { points, basis } = this;
    for (let axis = 0; axis < 2; axis++) {
      let least = Infinity, most = -Infinity;
      for (let at = axis; at < points.length; at += 2) {
        least = Math.min(least, points[at]);
        most = Math.max(most, points[at]);
      }
      basis[8 * axis] = (most - least) / 2;
      basis[9 + 2 * axis] = (most + least) / 2;
    }
    const thinnest = THIN * Math.max(basis[0], basis[8]);
    for (let axis = 0; axis < 2; axis++) {
      const half = basis[8 * axis] = Math.max(basis[8 * axis], thinnest);
      this.origin[axis] = -basis[9 + 2 * axis] / half;
      for (let at = axis; at < points.length; at += 2) {
        points[at] = (points[at] - basis[9 + 2 * axis]) / half;
      }
    }
    let area = 0;
    for (let i = 1; i < this.pointCount; i++) area += turnOf(points, 0, i, i + 1);
    if (!(area < 0)) return;
    // The copy of the first point stays last, so that an open path keeps its gap.
    const backwards = points.slice(0, -2).reverse();
    for (let at = 0; at < points.length; at++) points[at] = backwards[(at ^ 1) % backwards.length];
  }
}

function readPoints(given: PathPoints): Float64Array {
  const list = checkList("addPath: points", given), flat = typeof list[0] !== "object";
  const count = flat ? list.length / 2 : list.length;
  if (count > MAX_PATH_POINTS) {
    throw new RangeError(
      `addPath: ${count} points are over the limit of ${grouped(MAX_PATH_POINTS)}`,
    );
  }
  if (!Number.isInteger(count)) {
    throw new RangeError(`addPath: points has ${list.length} numbers, which is no multiple of 2`);
  }
  const read = (i: number, axis: number): number => {
    const item = list[flat ? 2 * i + axis : i], key = isList(item) ? axis : "xy"[axis];
    if (!flat && (isList(item) ? item.length !== 2 : typeof item !== "object" || !item)) {
      throw new TypeError(complaint(`addPath: points[${i}]`, "[x, z] or { x, y }", item));
    }
    const value = flat ? item : (item as Record<string, unknown>)[key];
    if (typeof value === "number" && obeys(value, FINITE)) return value;
    const place = flat ? `[${2 * i + axis}]` : isList(item) ? `[${i}][${key}]` : `[${i}].${key}`;
    return checkNumber(`addPath: points${place}`, value);
  };
  const points = new Float64Array(2 * count + 2);
  let end = 0;
  for (let i = 0; i < count; i++) {
    const x = points[end] = read(i, 0), z = points[end + 1] = read(i, 1);
    if (end === 0 || x !== points[end - 2] || z !== points[end - 1]) end += 2;
  }
  return points.copyWithin(end, 0, 2).slice(0, end + 2);
}
