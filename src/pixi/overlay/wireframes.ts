// The edges of shapes, in their cubes.
import { vec3 } from "gl-matrix";
import type { Mask } from "../../assets/mask.ts";
import { ROUNDING } from "../../constants.ts";
import type { TriangleList } from "../../geometry/triangle-list.ts";
import { type Vector, vector } from "../../geometry/vector.ts";

/** Faces that meet at more than this cosine are parts of one smooth surface. */
const SMOOTH = Math.cos(Math.PI / 5);
/** A mask's outline follows at most this many cells along each side. */
const FINEST_OUTLINE = 48;

export interface Edge {
  start: Vector;
  end: Vector;
  /** Those of the faces that meet in it. A border has fewer than two. */
  normals: Float64Array[];
  /** Whether it shows only where it is the silhouette. */
  isSmooth: boolean;
}

/** Each edge of a surface once, but for those inside a flat face. */
export function edgesOfSurface({ positions, indices, triangleCount }: TriangleList): Edge[] {
  const edges = new Map<string, Edge>();
  // A surface may repeat a vertex, as at a pole or a seam.
  const keyOf = (point: Vector): string =>
    [0, 1, 2].map((i) => Math.round(point[i] / ROUNDING)).join();
  for (let first = 0; first < 3 * triangleCount; first += 3) {
    const corners = [0, 1, 2].map((i) =>
      positions.slice(3 * indices[first + i], 3 * indices[first + i] + 3)
    );
    const [a, b, c] = corners, keys = corners.map(keyOf), normal = vector();
    vec3.cross(normal, vec3.subtract(vector(), b, a), vec3.subtract(vector(), c, a));
    if (new Set(keys).size < 3 || vec3.length(normal) === 0) continue;
    vec3.normalize(normal, normal);
    corners.forEach((start, i) => {
      const next = (i + 1) % 3, key = [keys[i], keys[next]].sort().join(" ");
      if (!edges.has(key)) {
        edges.set(key, { start, end: corners[next], normals: [], isSmooth: false });
      }
      edges.get(key)!.normals.push(normal);
    });
  }
  return [...edges.values()].filter((edge) => {
    const [one, other] = edge.normals, bend = edge.normals.length === 2 ? vec3.dot(one, other) : 0;
    edge.isSmooth = bend > SMOOTH;
    return bend < 1 - ROUNDING;
  });
}

/** The borders between a mask's opaque and clear cells. Its columns run along x, and its rows along z. */
export function edgesOfMask(mask: Mask): Edge[] {
  const counts = [mask.columns, mask.rows].map((count) => Math.min(count, FINEST_OUTLINE));
  const isOpaque = (column: number, row: number): boolean =>
    column >= 0 && column < counts[0] && row >= 0 && row < counts[1] &&
    mask.isOpaque(
      Math.floor((column + 0.5) * mask.columns / counts[0]),
      Math.floor((row + 0.5) * mask.rows / counts[1]),
    );
  const edges: Edge[] = [];
  for (const isRow of [true, false]) {
    const [length, lines] = isRow ? counts : [counts[1], counts[0]];
    for (let line = 0; line <= lines; line++) {
      const isBorder = (i: number): boolean =>
        isRow
          ? isOpaque(i, line - 1) !== isOpaque(i, line)
          : isOpaque(line - 1, i) !== isOpaque(line, i);
      const pointAt = (i: number): Vector => {
        const along = 2 * i / length - 1, across = 2 * line / lines - 1;
        return isRow ? [along, 0, across] : [across, 0, along];
      };
      for (let end = 0; end < length; end++) {
        const start = end;
        while (isBorder(end)) end++;
        if (end > start) {
          edges.push({ start: pointAt(start), end: pointAt(end), normals: [], isSmooth: false });
        }
      }
    }
  }
  return edges;
}
