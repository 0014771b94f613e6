import { vec3 } from "gl-matrix";
import { FINITE, grouped, wholeFrom } from "../checks.ts";
import { ALIKE, MAX_TRIANGLES, SEAM, THIN } from "../constants.ts";
import { BOX, BoxTree } from "../geometry/box-tree.ts";
import { POSE } from "../geometry/pose.ts";
import { TriangleList } from "../geometry/triangle-list.ts";
import { vector } from "../geometry/vector.ts";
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
  private closed: boolean | undefined;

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
    if (this.surface.triangleCount > 0) pressIntoCube(this.surface, this.basis);
  }

  /** Built when the first ray comes. */
  tree(): BoxTree {
    return this.boxTree ??= buildTree(this.surface);
  }

  /** Whether it is closed and all in sight of the cube's centre. Its faces then point outwards. */
  isShell(): boolean {
    return this.closed ??= this.surface.triangleCount <= LARGEST_SHELL &&
      turnOutwards(this.surface);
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

/** Turns each face away from the centre, and says whether each edge then meets its reverse. */
function turnOutwards({ positions, indices, triangleCount }: TriangleList): boolean {
  const unmatched = new Set<string>();
  for (let at = 0; at < 3 * triangleCount; at += 3) {
    const face = indices.subarray(at, at + 3);
    const corners = Array.from(face, (vertex) => positions.subarray(3 * vertex, 3 * vertex + 3));
    const volume = vec3.dot(corners[0], vec3.cross(vector(), corners[1], corners[2]));
    if (Math.abs(volume) < SEAM) return false;
    // Vertices in one place count as one.
    const places = corners.map((corner) => corner.map((x) => Math.round(x / ALIKE)).join());
    if (volume < 0) {
      face.reverse();
      places.reverse();
    }
    for (let to = 0, from = 2; to < 3; from = to++) {
      if (!unmatched.delete(`${places[to]} ${places[from]}`)) {
        unmatched.add(`${places[from]} ${places[to]}`);
      }
    }
  }
  return unmatched.size === 0;
}

/** Writes the pose that takes the cube back to where the vertices were. */
export function pressIntoCube({ positions, vertexCount }: TriangleList, basis: Float64Array): void {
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

export function buildTree({ positions, indices, triangleCount }: TriangleList): BoxTree {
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
