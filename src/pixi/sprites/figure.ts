import type * as PIXI from "pixi.js";
import type { Mask } from "../../assets/mask.ts";
import { grow } from "../../grow.ts";
import { OUTLINE } from "../../scene/billboards.ts";
import type { Frame } from "./frames.ts";
import type { PoseMask } from "./pose-mask.ts";
import { ALPHA, CORNERS, FACET, type FacetList, ROUNDS, UVS } from "./sheet.ts";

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

/** A part of the art that is never read back. The renderer draws it again for its outline. */
export interface Unread {
  readonly node: PIXI.Container;
  /** The facet that stands for it. */
  readonly facet: number;
  /** Where it may draw, in its own pixels, and the map from those to the art's. */
  readonly area: PIXI.RectangleLike;
  readonly toArt: PIXI.Matrix;
}

/**
 * Art in its own pixels, which are its parent's, counted from its foot: the facets that are lit and
 * the cutouts that cast. It is written over in place, and so can tell whether it has changed.
 */
export class Figure implements FacetList {
  facetCount = 0;
  facets: Float64Array = new Float64Array(FACET);
  readonly sources: PIXI.TextureSource[] = [];
  left = 0;
  top = 0;
  right = 0;
  bottom = 0;
  readonly masks: Mask[] = [];
  outlines: Float64Array = new Float64Array(OUTLINE);
  /** The textures that it shows. */
  readonly frames: Frame[] = [];
  /** The shadow of its meshes. */
  pose: PoseMask | undefined = undefined;
  unread: Unread[] | undefined = undefined;
  /** Whether it holds something that changes without a sign, and so is laid out in every sweep. */
  isRestless = false;
  /** Whether it shows a render texture, which may be drawn anew without a sign. */
  isOnGpu = false;
  /** Since `clear`: whether a corner, a uv, a texture or a mask differs from before. */
  isReshaped = false;
  private maskCount = 0;
  private frameCount = 0;

  clear(): void {
    this.facetCount = this.maskCount = this.frameCount = 0;
    this.unread = undefined;
    this.left = this.top = Infinity;
    this.right = this.bottom = -Infinity;
    this.isReshaped = this.isRestless = this.isOnGpu = false;
  }

  addFrame(frame: Frame): void {
    this.frames[this.frameCount++] = frame;
    this.isOnGpu ||= frame.isOnGpu;
  }

  /** Lays a mask's whole picture on an area that `toArt` places. */
  addCutout(mask: Mask, { x, y, width, height }: PIXI.RectangleLike, toArt: PIXI.Matrix): void {
    const index = this.maskCount++, at = OUTLINE * index, { masks } = this, { a, b, c, d } = toArt;
    const outlines = this.outlines = grow(this.outlines, at + OUTLINE);
    this.isReshaped ||= index === masks.length || masks[index] !== mask;
    masks[index] = mask;
    outlines[at] = a * width;
    outlines[at + 1] = b * width;
    outlines[at + 2] = c * height;
    outlines[at + 3] = d * height;
    outlines[at + 4] = a * x + c * y + toArt.tx;
    outlines[at + 5] = b * x + d * y + toArt.ty;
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

  /** Writes over a facet that has been added. */
  replaceRectangle(facet: number, ...rectangle: Parameters<Figure["addRectangle"]>): void {
    const { facetCount } = this;
    this.facetCount = facet;
    this.addRectangle(...rectangle);
    this.facetCount = facetCount;
  }

  /** Adds the triangle whose indices start at `first`, or with `fourth` a parallelogram. */
  addTriangle(
    source: PIXI.TextureSource,
    { positions, uvs, indices }: Triangles,
    first: number,
    placement: Placement,
    fourth: number = first + 2,
  ): void {
    // Pixi draws nothing of one that has a NaN, as a rope does where its points coincide.
    let sum = 0;
    for (let i = first; i < first + 3; i++) {
      sum += positions[2 * indices[i]] + positions[2 * indices[i] + 1];
    }
    if (!Number.isFinite(sum)) return;
    const at = this.open(source, placement), { toArt } = placement;
    for (let corner = 0; corner < 4; corner++) {
      const i = 2 * indices[corner < 3 ? first + corner : fourth];
      this.setCorner(at + 2 * corner, toArt, positions[i], positions[i + 1], uvs[i], uvs[i + 1]);
    }
  }

  /** Lets go of what was not written again. */
  close(): void {
    const { sources, masks, frames } = this;
    if (frames.length > this.frameCount) frames.length = this.frameCount;
    if (sources.length === this.facetCount && masks.length === this.maskCount) return;
    sources.length = this.facetCount;
    masks.length = this.maskCount;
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
