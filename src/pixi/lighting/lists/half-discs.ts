import { FULL_TURN, xAt, zAt } from "../../../geometry/bearing.ts";
import type { Table } from "../../gpu/table.ts";
import { DIRECTIONS, DISC_POINTS, DISTANCES, GOLDEN_ANGLE } from "../../shaders/disc.ts";

/**
 * Writes, for each line across a source's disc, a bit for each of the disc's points inside it. The
 * points are Vogel's sunflower. A line takes as many as its area is worth, so one edge has no bands.
 */
export function writeHalfDiscs(table: Table): void {
  const first = table.extend(DIRECTIONS * DISTANCES), { data } = table;
  const points = Array.from({ length: DISC_POINTS }, (_, point) => point);
  for (let direction = 0; direction < DIRECTIONS; direction++) {
    const bearing = FULL_TURN * direction / DIRECTIONS,
      angle = Math.atan2(zAt(bearing), xAt(bearing));
    const along = Float64Array.from(
      { length: DISC_POINTS },
      (_, point) => Math.sqrt(point + 0.5) * Math.cos(point * GOLDEN_ANGLE - angle),
    );
    points.sort((a, b) => along[b] - along[a]);
    const words = [0, 0, 0, 0];
    for (let row = 0, taken = 0; row < DISTANCES; row++) {
      const depth = 2 * (row + 0.5) / DISTANCES - 1;
      const fraction = 0.5 + (Math.asin(depth) + depth * Math.sqrt(1 - depth * depth)) / Math.PI;
      for (; taken + 0.5 < fraction * DISC_POINTS; taken++) {
        words[points[taken] & 3] |= 1 << (points[taken] >> 2);
      }
      data.set(words, first + 4 * (row * DIRECTIONS + direction));
    }
  }
}
