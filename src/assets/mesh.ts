import { FINITE, grouped, wholeFrom } from "../checks.ts";
import { MAX_TRIANGLES, SEAM } from "../constants.ts";
import { BOX, BoxTree } from "../geometry/box-tree.ts";
import { POSE } from "../geometry/pose.ts";
import { Shell } from "../geometry/shell.ts";
import { TriangleList } from "../geometry/triangle-list.ts";
import { type Largest, largestCoordinate } from "./largest.ts";
import { pressIntoCube } from "./press-into-cube.ts";
import { type Attribute, readTriples, type Triples } from "./triples.ts";

/** Triangles. Matching the edges of a larger mesh would stall a frame. */
const LARGEST_SHELL = 20_000;

/** A copy of a game's triangles, pressed into the unit cube. */
export class Mesh {
  readonly surface: TriangleList = new TriangleList();
  /** Takes the cube back to the game's coordinates. All 0 if there is nothing to cast. */
  readonly basis: Float64Array = new Float64Array(POSE);
  readonly hasEmptyIndices: boolean;
  private boxTree: BoxTree | undefined;
  /** `null` until it has been asked for. */
  private knownShell: Shell | undefined | null = null;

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
        `addMesh: positions has ${vertexCount} vertices, which is no multiple of 3, and no indices`,
      );
    }
    const points = vertices.flatten(FINITE);
    const corners = triangles?.flatten(wholeFrom(0, vertexCount - 1)) ??
      Float64Array.from({ length: vertexCount }, (_, i) => i);
    this.keepTriangles(points, corners);
    const { positions: kept, vertexCount: keptCount } = this.surface;
    if (keptCount > 0) pressIntoCube(kept.subarray(0, 3 * keptCount), [0, 1, 2], this.basis);
  }

  /** Built when the first ray comes. */
  tree(): BoxTree {
    return this.boxTree ??= buildTree(this.surface);
  }

  /** The mesh as a `Shell`, if it is one. */
  shell(): Shell | undefined {
    const { surface } = this;
    if (this.knownShell !== null) return this.knownShell;
    return this.knownShell = surface.triangleCount <= LARGEST_SHELL ? Shell.of(surface) : undefined;
  }

  largest(): Largest {
    return { name: "a coordinate of the mesh", value: largestCoordinate(this.basis) };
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
