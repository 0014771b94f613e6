import type * as PIXI from "pixi.js";
import { ALPHA, CORNERS, FACET, ROUNDS, UVS } from "./sheet.ts";

/** Textured triangles, in the space of the container that draws them. */
export interface Triangles {
  readonly positions: ArrayLike<number>;
  readonly uvs: ArrayLike<number>;
  readonly indices: ArrayLike<number>;
}

/** What a container hands down to all that it draws. */
export interface Placement {
  /** From its own pixels to the art's. */
  readonly toArt: PIXI.Matrix;
  alpha: number;
  roundPixels: boolean;
}

/** A list of facets that is written over in place, and so can tell whether it has changed. */
export class Facets {
  facetCount = 0;
  facets: Float64Array = new Float64Array(FACET);
  readonly sources: PIXI.TextureSource[] = [];
  left = 0;
  top = 0;
  right = 0;
  bottom = 0;
  /** Between `clear` and the next: whether a corner, a uv or a texture differs from before. */
  isReshaped = false;

  clear(): void {
    this.facetCount = 0;
    this.left = this.top = Infinity;
    this.right = this.bottom = -Infinity;
    this.isReshaped = false;
  }

  /** The uvs run clockwise from the area's top left. */
  addRectangle(
    source: PIXI.TextureSource,
    { x, y, width, height }: PIXI.RectangleLike,
    uvs: PIXI.UVs,
    placement: Placement,
  ): void {
    const at = this.open(source, placement), { toArt } = placement;
    this.setCorner(at, toArt, x, y, uvs.x0, uvs.y0);
    this.setCorner(at + 2, toArt, x + width, y, uvs.x1, uvs.y1);
    this.setCorner(at + 4, toArt, x + width, y + height, uvs.x2, uvs.y2);
    this.setCorner(at + 6, toArt, x, y + height, uvs.x3, uvs.y3);
  }

  /** Adds the triangle whose indices start at `first`, or with `fourth` a parallelogram. */
  addTriangle(
    source: PIXI.TextureSource,
    { positions, uvs, indices }: Triangles,
    first: number,
    placement: Placement,
    fourth: number = first + 2,
  ): void {
    const at = this.open(source, placement), { toArt } = placement;
    for (let corner = 0; corner < 4; corner++) {
      const i = 2 * indices[corner < 3 ? first + corner : fourth];
      this.setCorner(at + 2 * corner, toArt, positions[i], positions[i + 1], uvs[i], uvs[i + 1]);
    }
  }

  /** Lets go of the textures of facets that are no longer there. */
  close(): void {
    if (this.sources.length === this.facetCount) return;
    this.sources.length = this.facetCount;
    this.isReshaped = true;
  }

  private open(source: PIXI.TextureSource, { alpha, roundPixels }: Placement): number {
    const facet = this.facetCount++, at = FACET * facet;
    if (at === this.facets.length) {
      const before = this.facets;
      this.facets = new Float64Array(2 * at);
      this.facets.set(before);
    }
    if (facet === this.sources.length || this.sources[facet] !== source) {
      this.sources[facet] = source;
      this.isReshaped = true;
    }
    this.facets[at + ALPHA] = alpha;
    this.facets[at + ROUNDS] = roundPixels ? 1 : 0;
    return at;
  }

  private setCorner(at: number, m: PIXI.Matrix, x: number, y: number, u: number, v: number): void {
    const { facets } = this, artX = m.a * x + m.c * y + m.tx, artY = m.b * x + m.d * y + m.ty;
    if (
      facets[at + CORNERS] !== artX || facets[at + CORNERS + 1] !== artY ||
      facets[at + UVS] !== u || facets[at + UVS + 1] !== v
    ) this.isReshaped = true;
    facets[at + CORNERS] = artX;
    facets[at + CORNERS + 1] = artY;
    facets[at + UVS] = u;
    facets[at + UVS + 1] = v;
    // Unlike a comparison, these keep a NaN.
    this.left = Math.min(this.left, artX);
    this.right = Math.max(this.right, artX);
    this.top = Math.min(this.top, artY);
    this.bottom = Math.max(this.bottom, artY);
  }
}
