import type { Region } from "../../assets/level-faces.ts";

/** The part of a level's cube whose columns reach inside some planes (a, b, c, d), if any does. */
export function regionInView(pose: Float64Array, planes: Float64Array): Region | undefined {
  let corners = [[-1, -1], [1, -1], [1, 1], [-1, 1]];
  for (let at = 0; at < planes.length; at += 4) {
    const along = (axis: number): number =>
      planes[at] * pose[3 * axis] + planes[at + 1] * pose[3 * axis + 1] +
      planes[at + 2] * pose[3 * axis + 2];
    // A column is inside if its top or its foot is.
    const offset = along(3) + Math.abs(along(1)) + planes[at + 3];
    const values = corners.map(([x, z]) => along(0) * x + along(2) * z + offset);
    corners = corners.flatMap((corner, i, all) => {
      const next = (i + 1) % all.length, t = values[i] / (values[i] - values[next]);
      const kept = values[i] >= 0 ? [corner] : [];
      if (values[i] >= 0 === values[next] >= 0) return kept;
      return [...kept, corner.map((value, axis) => value + t * (all[next][axis] - value))];
    });
  }
  if (corners.length === 0) return undefined;
  const xs = corners.map(([x]) => x), zs = corners.map(([, z]) => z);
  return {
    left: Math.min(...xs),
    right: Math.max(...xs),
    back: Math.min(...zs),
    front: Math.max(...zs),
  };
}
