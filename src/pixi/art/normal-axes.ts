import { CORNERS, FACET, type FacetList, UVS } from "../sprites/sheet.ts";

/** Writes the turn or mirroring that is nearest to a linear map: stretching art changes no slope. */
export function nearestTurn(out: Float64Array, a: number, b: number, c: number, d: number): void {
  const hand = a * d < b * c ? -1 : 1;
  const cos = a + hand * d, sin = b - hand * c, length = Math.sqrt(cos * cos + sin * sin) || 1;
  out[0] = cos / length;
  out[1] = sin / length;
  out[2] = -hand * sin / length;
  out[3] = hand * cos / length;
}

/** Writes where in the art a facet's normal map has its x, and then its y. In both, y is up. */
export function writeNormalAxes(out: Float64Array, figure: FacetList, facet: number): void {
  const { facets: f } = figure, { width, height } = figure.sources[facet];
  const xy = FACET * facet + CORNERS, uv = FACET * facet + UVS;
  // The facet's two edges, in the art and in the atlas.
  const px = f[xy + 2] - f[xy], py = f[xy + 1] - f[xy + 3];
  const qx = f[xy + 6] - f[xy], qy = f[xy + 1] - f[xy + 7];
  const sx = (f[uv + 2] - f[uv]) * width, sy = (f[uv + 1] - f[uv + 3]) * height;
  const tx = (f[uv + 6] - f[uv]) * width, ty = (f[uv + 1] - f[uv + 7]) * height;
  // From the atlas to the art, but for a positive factor.
  const sign = sx * ty < sy * tx ? -1 : 1;
  nearestTurn(
    out,
    (px * ty - qx * sy) * sign,
    (py * ty - qy * sy) * sign,
    (qx * sx - px * tx) * sign,
    (qy * sx - py * tx) * sign,
  );
}
