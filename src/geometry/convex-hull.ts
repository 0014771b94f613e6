import { vec3 } from "gl-matrix";
import { ALIKE } from "../constants.ts";
import type { TriangleList } from "./triangle-list.ts";
import { vector } from "./vector.ts";

/** Finding the edges of a larger mesh would stall a frame, and so large a one is seldom convex. */
const MOST_TRIANGLES = 20_000;

/** A closed, convex mesh of any winding: its faces' planes, and the edges between them. */
export class ConvexHull {
  private readonly positions: Float64Array;
  private readonly centre: Float64Array;
  /** (a, b, c, d) for each face, positive outside. */
  private readonly planes: Float64Array;
  /** For each edge: its two vertices, then its two faces. */
  private readonly edges: Uint32Array;
  private readonly lit: Uint8Array;

  private constructor(
    positions: Float64Array,
    centre: Float64Array,
    planes: Float64Array,
    edges: Uint32Array,
  ) {
    this.positions = positions;
    this.centre = centre;
    this.planes = planes;
    this.edges = edges;
    this.lit = new Uint8Array(planes.length / 4);
  }

  static of(surface: TriangleList): ConvexHull | undefined {
    const { positions, indices, triangleCount, vertexCount } = surface;
    const edges = triangleCount <= MOST_TRIANGLES ? findEdges(surface) : undefined;
    if (!edges) return undefined;
    const point = (vertex: number): Float64Array => positions.subarray(3 * vertex, 3 * vertex + 3);
    const centre = vector(), planes = new Float64Array(4 * triangleCount);
    for (let i = 0; i < vertexCount; i++) {
      vec3.scaleAndAdd(centre, centre, point(i), 1 / vertexCount);
    }
    const height = (face: number, at: Float64Array): number =>
      vec3.dot(planes.subarray(4 * face), at) + planes[4 * face + 3];

    let covered = 0;
    for (let face = 0; face < triangleCount; face++) {
      const [a, b, c] = Array.from(indices.subarray(3 * face, 3 * face + 3), point);
      const normal = vec3.cross(vector(), vec3.sub(vector(), b, a), vec3.sub(vector(), c, a));
      vec3.normalize(normal, normal);
      if (vec3.dot(normal, centre) > vec3.dot(normal, a)) vec3.negate(normal, normal);
      planes.set([...normal, -vec3.dot(normal, a)], 4 * face);
      if (height(face, centre) > -ALIKE) return undefined;
      covered += solidAngle(centre, [a, b, c]);
    }
    // Convex edges are not enough: shells inside each other, or a star, go round more than once.
    if (covered > 4 * Math.PI + ALIKE) return undefined;
    for (let at = 0; at < edges.length; at += 4) {
      const face = edges[at + 2], neighbour = edges[at + 3];
      for (let corner = 3 * neighbour; corner < 3 * neighbour + 3; corner++) {
        if (height(face, point(indices[corner])) > ALIKE) return undefined;
      }
    }
    return new ConvexHull(positions, centre, planes, edges);
  }

  /** A fan from the centre to each edge between a lit face and a dark one. None from inside. */
  silhouette(
    out: TriangleList,
    light: Float64Array,
    plane?: Float64Array,
  ): TriangleList | undefined {
    const { positions, centre, planes, edges, lit } = this;
    for (let face = 0, at = 0; face < lit.length; face++, at += 4) {
      lit[face] = +(planes[at] * light[0] + planes[at + 1] * light[1] + planes[at + 2] * light[2] +
          planes[at + 3] * light[3] > 0);
    }
    out.addVertex(centre[0], centre[1], centre[2]);
    for (let at = 0; at < edges.length; at += 4) {
      if (lit[edges[at + 2]] === lit[edges[at + 3]]) continue;
      const a = 3 * edges[at], b = 3 * edges[at + 1];
      out.addTriangle(
        0,
        out.addVertex(positions[a], positions[a + 1], positions[a + 2]),
        out.addVertex(positions[b], positions[b + 1], positions[b + 2]),
      );
    }
    if (out.triangleCount === 0) return undefined;
    if (plane) this.addCut(out, plane);
    return out;
  }

  /** A fan over the cut with a plane. Each face that it passes through gives one edge. */
  private addCut(out: TriangleList, plane: Float64Array): void {
    const { positions: p, edges } = this,
      hub = out.vertexCount,
      firstCuts = new Map<number, number>();
    for (let at = 0; at < edges.length; at += 4) {
      const a = 3 * edges[at], b = 3 * edges[at + 1];
      const before = plane[0] * p[a] + plane[1] * p[a + 1] + plane[2] * p[a + 2] + plane[3];
      const after = plane[0] * p[b] + plane[1] * p[b + 1] + plane[2] * p[b + 2] + plane[3];
      if (before < 0 === after < 0) continue;
      const t = before / (before - after),
        mix = (i: number): number => p[a + i] + t * (p[b + i] - p[a + i]);
      const vertex = out.addVertex(mix(0), mix(1), mix(2));
      for (const face of [edges[at + 2], edges[at + 3]]) {
        if (firstCuts.has(face)) out.addTriangle(hub, firstCuts.get(face)!, vertex);
        else firstCuts.set(face, vertex);
      }
    }
  }
}

/** Of a triangle as seen from `eye`, by Van Oosterom and Strackee's formula. */
function solidAngle(eye: Float64Array, corners: Float64Array[]): number {
  const [a, b, c] = corners.map((at) => vec3.normalize(vector(), vec3.sub(vector(), at, eye)));
  const volume = Math.abs(vec3.dot(a, vec3.cross(vector(), b, c)));
  return 2 * Math.atan2(volume, 1 + vec3.dot(a, b) + vec3.dot(b, c) + vec3.dot(c, a));
}

/** The edges with their faces, if each has exactly two. Vertices in one place count as one. */
function findEdges(surface: TriangleList): Uint32Array | undefined {
  const { positions, indices, triangleCount, vertexCount } = surface;
  const firstAt = new Map<string, number>();
  const welded = Array.from({ length: vertexCount }, (_, i) => {
    const place = positions.slice(3 * i, 3 * i + 3).map((x) => Math.round(x / ALIKE)).join();
    if (!firstAt.has(place)) firstAt.set(place, i);
    return firstAt.get(place)!;
  });
  const edges = new Map<number, number[]>();
  for (let face = 0; face < triangleCount; face++) {
    for (let i = 0; i < 3; i++) {
      const a = welded[indices[3 * face + i]], b = welded[indices[3 * face + (i + 1) % 3]];
      const key = Math.min(a, b) * vertexCount + Math.max(a, b);
      edges.set(key, [...edges.get(key) ?? [a, b], face]);
    }
  }
  const all = [...edges.values()];
  return all.every((edge) => edge.length === 4) ? Uint32Array.from(all.flat()) : undefined;
}
