import { OPAQUE_FROM } from "../../assets/mask.ts";

/** The top bit of a texel's byte. */
export const OPAQUE = 128;
/** Its other bits. */
export const CLEARANCE = 127;

/** Which texels of an image are opaque, and how far each is from an edge. */
export interface DistanceField {
  readonly columns: number;
  readonly rows: number;
  /** `OPAQUE` or 0, plus the number of texels in every direction that are sure to be alike. */
  readonly texels: Uint8Array;
}

/** A chessboard distance transform, in one pass from each of two opposite corners. */
export function distanceFieldOf(alpha: Uint8Array, columns: number, rows: number): DistanceField {
  const texels = alpha.map((value) => value >= OPAQUE_FROM ? OPAQUE | CLEARANCE : CLEARANCE);
  for (const step of [1, -1]) {
    for (let row = step > 0 ? 0 : rows - 1; row >= 0 && row < rows; row += step) {
      // A neighbour beyond the border is the border's own texel, as when a texture is clamped.
      const above = Math.max(row - 1, 0) * columns, below = Math.min(row + 1, rows - 1) * columns;
      const here = row * columns;
      for (let x = step > 0 ? 0 : columns - 1; x >= 0 && x < columns; x += step) {
        const left = Math.max(x - 1, 0), right = Math.min(x + 1, columns - 1);
        let texel = limit(limit(texels[here + x], texels[here + left]), texels[here + right]);
        for (let column = left; column <= right; column++) {
          texel = limit(limit(texel, texels[above + column]), texels[below + column]);
        }
        texels[here + x] = texel;
      }
    }
  }
  return { columns, rows, texels };
}

function limit(texel: number, neighbour: number): number {
  return (texel ^ neighbour) & OPAQUE ? texel & OPAQUE : Math.min(texel, neighbour + 1);
}
