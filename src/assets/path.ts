import earcut from "earcut";
import { checkList, checkNumber, complaint, FINITE, grouped, isList, obeys } from "../checks.ts";
import { MAX_PATH_POINTS, THIN } from "../constants.ts";
import { POSE } from "../geometry/pose.ts";
import { Ray } from "../geometry/ray.ts";
import { addSide, type FaceSink, maySee, type Region } from "./level-faces.ts";

/** x, z pairs: flat, nested, or objects whose `y` stands for z. */
export type PathPoints =
  | ArrayLike<number>
  | ArrayLike<ArrayLike<number>>
  | ArrayLike<{ readonly x: number; readonly y: number }>;

const EDGES_IN_LEAF = 4;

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
  /** A binary heap of rectangles round runs of edges: the least x and z, then the greatest. */
  private readonly boxes: Float64Array;
  private readonly firstLeaf: number;
  private inside: number[] | undefined;

  constructor(given: PathPoints) {
    const points = this.points = readPoints(given);
    const count = this.pointCount = points.length / 2 - 1;
    this.pressIntoCube();
    let firstLeaf = 1;
    while (firstLeaf * EDGES_IN_LEAF < count) firstLeaf *= 2;
    this.firstLeaf = firstLeaf;
    const boxes = this.boxes = new Float64Array(8 * firstLeaf);
    for (let node = 2 * firstLeaf - 1; node > 0; node--) {
      for (let axis = 0; axis < 2; axis++) {
        let least = Infinity, most = -Infinity;
        if (node < firstLeaf) {
          least = Math.min(boxes[8 * node + axis], boxes[8 * node + 4 + axis]);
          most = Math.max(boxes[8 * node + 2 + axis], boxes[8 * node + 6 + axis]);
        } else {
          const first = (node - firstLeaf) * EDGES_IN_LEAF;
          for (let i = first; i <= Math.min(first + EDGES_IN_LEAF, count); i++) {
            least = Math.min(least, points[2 * i + axis]);
            most = Math.max(most, points[2 * i + axis]);
          }
        }
        boxes[4 * node + axis] = least;
        boxes[4 * node + 2 + axis] = most;
      }
    }
  }

  /**
   * The first edge after `edge` that may come within `padX` and `padZ` of a ray, as seen from
   * above, or -1. Start with -1.
   */
  nextEdge(edge: number, closed: boolean, ray: Ray, padX: number, padZ: number): number {
    const { boxes, firstLeaf } = this, edgeCount = closed ? this.pointCount : this.pointCount - 1;
    if (++edge >= edgeCount) return -1;
    if (edge % EDGES_IN_LEAF !== 0) return edge;
    const { ox, oz, tMin, tMax } = ray, perX = 1 / ray.dx, perZ = 1 / ray.dz;
    const nearX = perX < 0 ? 2 : 0, nearZ = perZ < 0 ? 3 : 1;
    const aheadX = perX < 0 ? -padX : padX, aheadZ = perZ < 0 ? -padZ : padZ;
    for (let node = firstLeaf + edge / EDGES_IN_LEAF, climbs = true;;) {
      // Up to the largest run that starts here.
      while (climbs && node % 2 === 0) node /= 2;
      const at = 4 * node;
      const x0 = (boxes[at + nearX] - aheadX - ox) * perX;
      const x1 = (boxes[at + 2 - nearX] + aheadX - ox) * perX;
      const z0 = (boxes[at + nearZ] - aheadZ - oz) * perZ;
      const z1 = (boxes[at + 4 - nearZ] + aheadZ - oz) * perZ;
      climbs = x0 > z1 || z0 > x1 || x0 > tMax || z0 > tMax || x1 < tMin || z1 < tMin;
      if (climbs) {
        if ((node & ++node) === 0) return -1;
      } else if (node < firstLeaf) node *= 2;
      else {
        const first = (node - firstLeaf) * EDGES_IN_LEAF;
        return first < edgeCount ? first : -1;
      }
    }
  }

  /** Whether the closed path goes round a point an odd number of times. It overwrites `search`. */
  holds(x: number, z: number, search: Ray): boolean {
    const { points } = this;
    let inside = false;
    search.ox = x;
    search.oz = z;
    search.dx = 1;
    search.dz = search.tMin = 0;
    search.tMax = Infinity;
    for (let edge = -1; (edge = this.nextEdge(edge, true, search, 0, 0)) >= 0;) {
      const fromX = points[2 * edge], before = points[2 * edge + 1] - z;
      const toX = points[2 * edge + 2], after = points[2 * edge + 3] - z;
      if (before > 0 === after > 0) continue;
      if (fromX + (toX - fromX) * before / (before - after) > x) inside = !inside;
    }
    return inside;
  }

  /**
   * Adds the faces that may reach into a region. An open wall's have two sides. With a homogeneous
   * `light`, a top or bottom that faces away is left out. No side is, as a path may cross itself.
   */
  addFaces<Out extends FaceSink>(out: Out, region: Region, closed: boolean, light?: Float64Array): Out {
    const { points } = this, { left, right, back, front } = region, centre = new Ray();
    const halfX = (right - left) / 2, halfZ = (front - back) / 2;
    const misses = (a: number, b: number, c: number): boolean =>
      Math.max(points[a], points[b], points[c]) < left ||
      Math.min(points[a], points[b], points[c]) > right ||
      Math.max(points[a + 1], points[b + 1], points[c + 1]) < back ||
      Math.min(points[a + 1], points[b + 1], points[c + 1]) > front;
    centre.ox = left + halfX;
    centre.oz = back + halfZ;
    for (let edge = -1; (edge = this.nextEdge(edge, closed, centre, halfX, halfZ)) >= 0;) {
      const at = 2 * edge,
        isPoint = points[at] === points[at + 2] && points[at + 1] === points[at + 3];
      if (isPoint || misses(at, at, at + 2)) continue;
      addSide(out, points[at], points[at + 1], points[at + 2], points[at + 3], -1, 1);
    }
    for (let y = -1; closed && y <= 1; y += 2) {
      if (!maySee(light, y, y)) continue;
      const corners = this.inside ??= earcut(points);
      for (let i = 0; i < corners.length; i += 3) {
        const a = 2 * corners[i], b = 2 * corners[i + 1], c = 2 * corners[i + 2];
        if (misses(a, b, c)) continue;
        // Earcut's triangles all face down.
        for (const at of y < 0 ? [a, b, c] : [c, b, a]) {
          out.addVertex(points[at], y, points[at + 1]);
        }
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
    basis[4] = basis[10] = 0.5;
    const thinnest = THIN * Math.max(basis[0], basis[8]);
    let area = 0;
    for (let axis = 0; axis < 2; axis++) {
      const half = basis[8 * axis] = Math.max(basis[8 * axis], thinnest);
      this.origin[axis] = -basis[9 + 2 * axis] / half;
      for (let at = axis; at < points.length; at += 2) {
        points[at] = (points[at] - basis[9 + 2 * axis]) / half;
      }
    }
    for (let at = 2; at < points.length; at += 2) {
      area += points[at - 2] * points[at + 1] - points[at] * points[at - 1];
    }
    if (!(area > 0)) return;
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
