import { vec3 } from "gl-matrix";
import { ALIKE, SEAM } from "../constants.ts";
import { TriangleList } from "./triangle-list.ts";
import { vector } from "./vector.ts";

/** Numbers for an edge: its two vertices, then its two faces. */
const EDGE = 4;

/**
 * A closed mesh whose whole surface can be seen from its centre, as a convex one's can. A triangle
 * from that centre to any edge lies inside it, so a fan to the edges of its silhouette casts just
 * its shadow, with far fewer triangles than its faces would.
 */
export class Shell {
  /** The mesh with every face turned outwards. */
  readonly surface: TriangleList;
  private readonly centre: Float64Array;
  /** (a, b, c, d) for each face, positive outside. */
  private readonly planes: Float64Array;
  private readonly edges: Uint32Array;
  /** By face, during `silhouette`: whether it faces the light. */
  private readonly lit: Uint8Array;

  private constructor(
    surface: TriangleList,
    centre: Float64Array,
    planes: Float64Array,
    edges: Uint32Array,
  ) {
    this.surface = surface;
    this.centre = centre;
    this.planes = planes;
    this.edges = edges;
    this.lit = new Uint8Array(surface.triangleCount);
  }

  /** The triangles, which lie in the cube, may be wound in any way. */
  static of(mesh: TriangleList): Shell | undefined {
    const { positions, triangleCount, vertexCount } = mesh;
    const point = (vertex: number): Float64Array => positions.subarray(3 * vertex, 3 * vertex + 3);
    const centre = vector(), planes = new Float64Array(4 * triangleCount), welded = weld(mesh);
    for (let i = 0; i < vertexCount; i++) {
      vec3.scaleAndAdd(centre, centre, point(i), 1 / vertexCount);
    }
    const surface = new TriangleList(), normal = vector(), ab = vector(), ac = vector();
    surface.positions = positions;
    surface.vertexCount = vertexCount;
    for (let face = 0; face < triangleCount; face++) {
      const [a, b, c] = mesh.indices.slice(3 * face, 3 * face + 3).map((i) => welded[i]);
      // A pole's vertices may differ by rounding. Its faces then have no area, and need no plane.
      if (a === b || b === c || c === a) continue;
      vec3.cross(normal, vec3.sub(ab, point(b), point(a)), vec3.sub(ac, point(c), point(a)));
      const height = vec3.dot(normal, centre) - vec3.dot(normal, point(a));
      if (Math.abs(height) < SEAM) return undefined;
      if (height > 0) vec3.negate(normal, normal);
      planes.set([...normal, -vec3.dot(normal, point(a))], 4 * surface.triangleCount);
      surface.addTriangle(a, height > 0 ? c : b, height > 0 ? b : c);
    }
    const edges = matchEdges(surface);
    return edges && new Shell(surface, centre, planes, edges);
  }

  /**
   * Adds a fan that casts the shell's shadow from a homogeneous light outside it. If it is sunk, the
   * fan also reaches its cut with the receiver's `plane`; there is none if the centre is under that.
   */
  silhouette(
    out: TriangleList,
    light: Float64Array,
    plane?: Float64Array,
  ): TriangleList | undefined {
    const { centre, planes, edges, lit } = this, { positions: p } = this.surface;
    if (plane && vec3.dot(plane, centre) + plane[3] <= 0) return undefined;
    const x = light[0], y = light[1], z = light[2], w = light[3];
    for (let face = 0, at = 0; face < lit.length; face++, at += 4) {
      lit[face] =
        +(planes[at] * x + planes[at + 1] * y + planes[at + 2] * z + planes[at + 3] * w > 0);
    }
    const hub = out.copyVertex(centre, 0);
    for (let at = 0; at < edges.length; at += EDGE) {
      if (lit[edges[at + 2]] === lit[edges[at + 3]]) continue;
      out.addTriangle(hub, out.copyVertex(p, 3 * edges[at]), out.copyVertex(p, 3 * edges[at + 1]));
    }
    if (plane) this.addCut(out, hub, plane);
    return out;
  }

  /** Each face that the plane passes through gives one edge of the cut. */
  private addCut(out: TriangleList, hub: number, plane: Float64Array): void {
    const { positions: p, indices, triangleCount } = this.surface;
    for (let face = 0; face < 3 * triangleCount; face += 3) {
      const first = out.vertexCount;
      for (let to = 0, from = 2; to < 3; from = to++) {
        const a = 3 * indices[face + from], b = 3 * indices[face + to];
        const before = plane[0] * p[a] + plane[1] * p[a + 1] + plane[2] * p[a + 2] + plane[3];
        const after = plane[0] * p[b] + plane[1] * p[b + 1] + plane[2] * p[b + 2] + plane[3];
        if (before < 0 === after < 0) continue;
        // Symmetric in its ends, so that two faces cut their shared edge in the very same place.
        const ofA = after / (after - before), ofB = before / (before - after);
        out.addVertex(
          ofA * p[a] + ofB * p[b],
          ofA * p[a + 1] + ofB * p[b + 1],
          ofA * p[a + 2] + ofB * p[b + 2],
        );
      }
      if (out.vertexCount > first) out.addTriangle(hub, first, first + 1);
    }
  }
}

/** For each vertex, the first one that lies in the same place. */
function weld({ positions, vertexCount }: TriangleList): Uint32Array {
  const firstAt = new Map<string, number>();
  return Uint32Array.from({ length: vertexCount }, (_, i) => {
    const place = positions.slice(3 * i, 3 * i + 3).map((x) => Math.round(x / ALIKE)).join();
    if (!firstAt.has(place)) firstAt.set(place, i);
    return firstAt.get(place)!;
  });
}

/** The edges with their faces, if each meets its reverse in another face. */
function matchEdges(
  { indices, triangleCount, vertexCount }: TriangleList,
): Uint32Array | undefined {
  const unmatched = new Map<number, number>(), edges: number[] = [];
  for (let face = 0; face < triangleCount; face++) {
    for (let to = 0, from = 2; to < 3; from = to++) {
      const a = indices[3 * face + from], b = indices[3 * face + to];
      const key = a * vertexCount + b, reverse = b * vertexCount + a;
      if (unmatched.has(key)) return undefined;
      const neighbour = unmatched.get(reverse);
      if (neighbour === undefined) unmatched.set(key, face);
      else edges.push(a, b, face, neighbour);
      unmatched.delete(reverse);
    }
  }
  return unmatched.size === 0 && edges.length > 0 ? Uint32Array.from(edges) : undefined;
}
