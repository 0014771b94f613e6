import { FINITE, grouped } from "../checks.ts";
import { MAX_TRIANGLES, SEAM, THIN } from "../constants.ts";
import { BOX, BoxTree } from "../geometry/box-tree.ts";
import { ConvexHull } from "../geometry/convex-hull.ts";
import { POSE } from "../geometry/pose.ts";
import { TriangleList } from "../geometry/triangle-list.ts";
import { type Attribute, readTriples, type Triples } from "./triples.ts";

/** A copy of a game's triangles, pressed into the unit cube. */
export class Mesh {
  readonly surface: TriangleList = new TriangleList();
  /** Takes the cube back to the game's coordinates. All 0 if there is nothing to cast. */
  readonly basis: Float64Array = new Float64Array(POSE);
  readonly hasEmptyIndices: boolean;
  private boxTree: BoxTree | undefined;
  private convexHull: ConvexHull | undefined | null = null;

  constructor(positions: Triples | Attribute, indices?: Triples | Attribute | null) {
    const vertices = readTriples("positions", positions), vertexCount = vertices.count;
    const isSoup = indices === undefined || indices === null;
    const triangles = isSoup ? undefined : readTriples("indices", indices);
    const triangleCount = triangles?.count ?? vertexCount / 3;
    this.hasEmptyIndices = triangles?.count === 0;
    if (triangleCount > MAX_TRIANGLES) {
      throw new RangeError(
        `addMesh: ${triangleCount} triangles are over the limit of ${grouped(MAX_TRIANGLES)}`,
      );
    }
    if (!Number.isInteger(triangleCount)) {
      throw new RangeError(
        `addMesh: positions has ${vertexCount} vertices; with no indices, each triangle needs 3`,
      );
    }
    const points = vertices.flatten(FINITE);
    const wanted = `the index of one of the ${vertexCount} vertices`;
    const corners = triangles?.flatten({ min: 0, max: vertexCount - 1, whole: true, wanted }) ??
      Float64Array.from({ length: vertexCount }, (_, i) => i);
    this.keepTriangles(points, corners);
    if (this.surface.triangleCount > 0) this.pressIntoCube();
  }

  /** Built when the first ray comes. */
  tree(): BoxTree {
    return this.boxTree ??= buildTree(this.surface);
  }

  /** The mesh as a hull, if it is closed and convex. */
  hull(): ConvexHull | undefined {
    if (this.convexHull === null) this.convexHull = ConvexHull.of(this.surface);
    return this.convexHull;
  }

  /** Leaves out empty triangles and unused vertices, which would only loosen the bounds. */
  private keepTriangles(points: Float64Array, corners: Float64Array): void {
    const { surface } = this, kept = new Int32Array(points.length / 3).fill(-1);
    const keep = (i: number): number =>
      kept[i] >= 0
        ? kept[i]
        : kept[i] = surface.addVertex(points[3 * i], points[3 * i + 1], points[3 * i + 2]);
    for (let at = 0; at < corners.length; at += 3) {
      const a = corners[at], b = corners[at + 1], c = corners[at + 2];
      if (hasArea(points, 3 * a, 3 * b, 3 * c)) surface.addTriangle(keep(a), keep(b), keep(c));
    }
  }

  private pressIntoCube(): void {
    const { positions, vertexCount } = this.surface, { basis } = this;
    for (let axis = 0; axis < 3; axis++) {
      let least = Infinity, most = -Infinity;
      for (let at = axis; at < 3 * vertexCount; at += 3) {
        least = Math.min(least, positions[at]);
        most = Math.max(most, positions[at]);
      }
      basis[4 * axis] = (most - least) / 2;
      basis[9 + axis] = (most + least) / 2;
    }
    const thinnest = THIN * Math.max(basis[0], basis[4], basis[8]);
    for (let axis = 0; axis < 3; axis++) {
      const half = basis[4 * axis] = Math.max(basis[4 * axis], thinnest);
      for (let at = axis; at < 3 * vertexCount; at += 3) {
        positions[at] = (positions[at] - basis[9 + axis]) / half;
      }
    }
  }
}

function hasArea(points: Float64Array, a: number, b: number, c: number): boolean {
  for (let i = 0, j = 2; i < 3; j = i++) {
    const first = (points[b + i] - points[a + i]) * (points[c + j] - points[a + j]);
    if (first !== (points[b + j] - points[a + j]) * (points[c + i] - points[a + i])) return true;
  }
  return false;
}

function buildTree({ positions, indices, triangleCount }: TriangleList): BoxTree {
  const boxes = new Float64Array(BOX * triangleCount), tree = new BoxTree();
  for (let i = 0; i < triangleCount; i++) {
    for (let axis = 0; axis < 3; axis++) {
      const a = positions[3 * indices[3 * i] + axis], b = positions[3 * indices[3 * i + 1] + axis];
      const c = positions[3 * indices[3 * i + 2] + axis];
      boxes[BOX * i + axis] = Math.min(a, b, c) - SEAM;
      boxes[BOX * i + 3 + axis] = Math.max(a, b, c) + SEAM;
    }
  }
  tree.build(boxes, triangleCount);
  return tree;
}
