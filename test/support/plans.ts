// Ground plans that are awkward for a `Wall`, and plain two-dimensional answers for them.

/** Random stars have no edge along their bounds, none in line, and never touch themselves. */
export const PLANS = {
  "a room": [[0, 0], [4, 0], [4, 6], [0, 6]],
  "a comb": [[0, 0], [5, 0], [5, 4], [4, 4], [4, 1], [3, 1], [3, 4], [2, 4], [2, 1], [1, 1], [1, 4]]
    .concat([[0, 4]]),
  "points in line and repeated": [[0, 0], [1, 0], [2, 0], [2, 0], [4, 0], [4, 2], [3, 3], [2, 4]]
    .concat([[1, 5], [0, 6], [0, 3], [0, 0]]),
  "a courtyard with a slit": [[0, 0], [6, 0], [6, 6], [0, 6], [0, 0], [2, 2], [2, 4], [4, 4]]
    .concat([[4, 2], [2, 2]]),
  "two rooms that share a corner": [[0, 0], [3, 0], [3, 3], [6, 3], [6, 6], [3, 6], [3, 3], [0, 3]],
  "a spiral": [[0, 0], [6, 0], [6, 6], [2, 6], [2, 3], [3, 3], [3, 5], [5, 5], [5, 1], [1, 1]]
    .concat([[1, 6], [0, 6]]),
};

/** Stretched and moved to decimal coordinates, of either winding, and for some seeds turned. */
export function disguise(plan, random) {
  const decimal = (low, high) => Math.round(10 * random(low, high)) / 10;
  const [sx, sz, x0, z0] = [decimal(0.6, 1.5), decimal(0.6, 1.5), decimal(-9, 9), decimal(-9, 9)];
  const angle = [0, 0, Math.PI / 2, random(0, 7)][Math.floor(random(0, 4))];
  const cos = Math.cos(angle), sin = Math.sin(angle);
  const move = ([x, z]) => [x0 + cos * sx * x - sin * sz * z, z0 + sin * sx * x + cos * sz * z];
  const points = plan.map(move);
  return { points: random() < 0.5 ? points : points.reverse(), move };
}

const side = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** Whether the segment between two points crosses the open path. */
export function crosses(points, from, to) {
  return points.slice(1).some((b, i) =>
    side(points[i], b, from) * side(points[i], b, to) < 0 &&
    side(from, to, points[i]) * side(from, to, b) <= 0
  );
}

/** By the winding number. */
export function encloses(points, at) {
  const turns = points.reduce((sum, a, i) => {
    const b = points[(i + 1) % points.length];
    const along = (a[0] - at[0]) * (b[0] - at[0]) + (a[1] - at[1]) * (b[1] - at[1]);
    return sum + Math.atan2(side(at, a, b), along);
  }, 0);
  return Math.abs(turns) > Math.PI;
}

export function areaOf(points) {
  const twice = points.reduce((sum, a, i) => sum + side([0, 0], a, points.at(i - 1)), 0);
  return Math.abs(twice) / 2;
}

/** The answer at a point, unless it is another one close by. */
export function steadyAt(answer, [x, z], near = 0.01) {
  const wanted = answer([x, z]);
  const around = [[x + near, z], [x - near, z], [x, z + near], [x, z - near]];
  return around.every((other) => answer(other) === wanted) ? wanted : undefined;
}
