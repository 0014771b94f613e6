import type { RecordWriter } from "../gpu/record.ts";
import type { Table } from "../gpu/table.ts";
import { ALPHA, CORNERS, FACET, type FacetList, ROUNDS, UVS } from "../sprites/sheet.ts";
import { FACET_RECORD } from "./records.ts";

/** Writes the records of facets. Sprites that look alike share theirs. */
export class FacetRecords {
  private readonly facet: RecordWriter<typeof FACET_RECORD>;
  /** The addresses of the figures that are one facet. */
  private readonly sprites = new Map<FacetList, number>();
  private readonly axes = new Float64Array(4);

  constructor(table: Table) {
    this.facet = FACET_RECORD.writer(table);
  }

  /** For when the table has been cleared. */
  forget(): void {
    this.sprites.clear();
  }

  addressOf(figure: FacetList, index: number, hasNormals: boolean): number {
    return this.sprites.get(figure) ?? this.add(figure, index, hasNormals);
  }

  private add(figure: FacetList, index: number, hasNormals: boolean): number {
    const { facet, axes } = this, { facets: f } = figure, at = FACET * index, uv = at + UVS;
    const address = facet.add();
    facet.firstTwo(f[at], f[at + 1], f[at + 2], f[at + 3])
      .lastTwo(f[at + 4], f[at + 5], f[at + 6], f[at + 7])
      .firstUvs(f[uv], f[uv + 1], f[uv + 2], f[uv + 3])
      .lastUvs(f[uv + 4], f[uv + 5], f[uv + 6], f[uv + 7])
      .opacity(f[at + ALPHA]).rounds(f[at + ROUNDS] > 0);
    if (hasNormals) {
      writeNormalAxes(axes, figure, index);
      facet.normalAxes(axes[0], axes[1], axes[2], axes[3]);
    }
    if (figure.facetCount === 1) this.sprites.set(figure, address);
    return address;
  }
}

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
function writeNormalAxes(out: Float64Array, figure: FacetList, facet: number): void {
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
