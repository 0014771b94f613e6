import type { BoxTree } from "./box-tree.ts";
import { Ray } from "./ray.ts";

/** A squared length in the cube. Points that rounding moved so far off a line are still on it. */
const IN_LINE = 1e-28;

/**
 * Cuts a polygon into triangles, and returns their corners as places in `points`. Those are x, 0, z,
 * and go round as `turnOf` counts positive, as do the triangles. `edges` has each edge under the
 * number of its first point. If the polygon crosses itself, a part is left over.
 */
export function clipEars(
  points: Float64Array,
  edges: BoxTree,
  polygon: { holds(x: number, z: number): boolean },
): number[] {
  const { length } = points, corners: number[] = [], cut = new Ray();
  const before = new Int32Array(length).map((_, at) => (at || length) - 3);
  const after = before.map((_, at) => (at + 3) % length);
  const isLeftOf = (a: number, b: number, ...others: number[]): boolean =>
    others.some((other) => turnOf(points, a, b, other) > 0);

  // An edge that reaches into an ear has to come through the cut.
  const isEar = (a: number, b: number, c: number): boolean => {
    cut.dx = points[c] - (cut.ox = points[a]);
    cut.dz = points[c + 2] - (cut.oz = points[a + 2]);
    cut.tMax = 1;
    edges.startWalk();
    for (let leaf; (leaf = edges.nextLeaf(cut)) >= 0;) {
      for (let i = edges.firsts[leaf]; i < edges.firsts[leaf + 1]; i++) {
        const from = 3 * edges.items[i], to = (from + 3) % length;
        if (
          isLeftOf(c, a, from, to) && isLeftOf(a, b, from, to) && isLeftOf(b, c, from, to) &&
          isLeftOf(from, to, a, b, c) && isLeftOf(to, from, a, b, c)
        ) return false;
      }
    }
    // Where the outline touches itself, it can go round a gap as round an ear.
    const middle = (axis: number): number =>
      (points[a + axis] + points[b + axis] + points[c + axis]) / 3;
    return polygon.holds(middle(0), middle(2));
  };

  // Only a cut ear's neighbours can become ears. They wait their turn, which keeps triangles stout.
  const waiting = new Set(after.filter((_, at) => at % 3 === 0));
  for (const tip of waiting) {
    const a = before[tip], c = after[tip];
    waiting.delete(tip);
    const turn = turnOf(points, a, tip, c);
    // A corner with no area goes too, unless it has its own two edges: they may be a slit.
    if (turn > 0 ? !isEar(a, tip, c) : turn < 0 || a === c || c === (a + 6) % length) continue;
    if (turn > 0) corners.push(a, tip, c);
    after[a] = c;
    before[c] = a;
    waiting.delete(c);
    waiting.add(a).add(c);
  }
  return corners;
}

/** Twice the area of three of the points: positive if they face up. */
function turnOf(points: Float64Array, a: number, b: number, c: number): number {
  const x = points[a], z = points[a + 2];
  const bx = points[b] - x, bz = points[b + 2] - z;
  const cx = points[c] - x, cz = points[c + 2] - z, turn = bz * cx - bx * cz;
  return turn * turn > IN_LINE * (bx * bx + bz * bz + cx * cx + cz * cz) ? turn : 0;
}
