import type { BoxTree } from "./box-tree.ts";
import { Ray } from "./ray.ts";

/** A squared length in the cube. Points that rounding moved so far off a line are still on it. */
const IN_LINE = 1e-28;

/**
 * Cuts a polygon into triangles, and returns their corners. `points` are its x, z pairs, then the
 * first once more. They go round as `turnOf` counts positive, and so do the triangles. `edges` has
 * each edge under its first point, at y = 0. If the polygon crosses itself, a part is left over.
 */
export function clipEars(points: Float64Array, edges: BoxTree): number[] {
  const count = points.length / 2 - 1, corners: number[] = [], cut = new Ray();
  const before = Array.from({ length: count }, (_, i) => (i || count) - 1);
  const after = before.map((_, i) => (i + 1) % count);
  const isLeftOf = (a: number, b: number, ...others: number[]): boolean =>
    others.some((other) => turnOf(points, a, b, other) > 0);

  // An edge that reaches into an ear has to come through the cut.
  const isEar = (a: number, b: number, c: number): boolean => {
    cut.dx = points[2 * c] - (cut.ox = points[2 * a]);
    cut.dz = points[2 * c + 1] - (cut.oz = points[2 * a + 1]);
    cut.tMax = 1;
    edges.startWalk();
    for (let leaf; (leaf = edges.nextLeaf(cut)) >= 0;) {
      for (let i = edges.firsts[leaf]; i < edges.firsts[leaf + 1]; i++) {
        const from = edges.items[i], to = from + 1;
        if (
          isLeftOf(c, a, from, to) && isLeftOf(a, b, from, to) && isLeftOf(b, c, from, to) &&
          isLeftOf(from, to, a, b, c) && isLeftOf(to, from, a, b, c)
        ) return false;
      }
    }
    return true;
  };

  // Only a cut ear's neighbours can become ears. They wait their turn, which keeps triangles stout.
  const waiting = new Set(after);
  for (const tip of waiting) {
    const a = before[tip], c = after[tip];
    waiting.delete(tip);
    const turn = turnOf(points, a, tip, c);
    // A corner with no area goes too, unless it has its own two edges: they may be a slit.
    if (turn > 0 ? !isEar(a, tip, c) : turn < 0 || a === c || c === (a + 2) % count) continue;
    if (turn > 0) corners.push(a, tip, c);
    after[a] = c;
    before[c] = a;
    waiting.delete(c);
    waiting.add(a).add(c);
  }
  return corners;
}

/** Twice the area of three of the x, z pairs: positive if they face up. */
export function turnOf(points: Float64Array, a: number, b: number, c: number): number {
  const x = points[2 * a], z = points[2 * a + 1];
  const bx = points[2 * b] - x, bz = points[2 * b + 1] - z;
  const cx = points[2 * c] - x, cz = points[2 * c + 1] - z, turn = bz * cx - bx * cz;
  return turn * turn > IN_LINE * (bx * bx + bz * bz + cx * cx + cz * cz) ? turn : 0;
}
