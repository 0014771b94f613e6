import type * as PIXI from "pixi.js";
import type { Orientation } from "../../scene/billboards.ts";

// A facet is a textured parallelogram, or a triangle whose last corner is repeated. Its numbers:
/** x and y of the four corners in turn, in the art's pixels. */
export const CORNERS = 0;
/** Their u and v in the facet's texture source. */
export const UVS = 8;
/** Its opacity within the art. */
export const ALPHA = 16;
/** 1 if Pixi rounds its corners to the target's pixels. */
export const ROUNDS = 17;
export const FACET = 18;

/** One entity's art, as a `LightLayer` draws it: textured facets in a plane of the world. */
export interface Sheet {
  readonly entity: number;
  readonly orientation: Orientation;
  readonly backlight: number;
  readonly glow: number;
  /** Of the art's ancestors. It multiplies each facet's. */
  readonly alpha: number;
  /** The entity's position in the last run. */
  readonly position: Float64Array;
  /** Unit vectors: F, on the camera's side, and a normal map's x. That map's y is F × x. */
  readonly normal: Float64Array;
  readonly tangent: Float64Array;
  /** From the art's pixels to the layer's, as Pixi's a, b, c, d, tx and ty. */
  readonly toLayer: Float64Array;
  /**
   * From the art's pixels to the point that takes the light: three vectors, for a step in x, a step
   * in y, and (0, 0). What that puts below a billboard's foot lies as far in front of it instead.
   */
  readonly toWorld: Float64Array;
  /** The bounds of the facets, in the art's pixels. */
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
  /** In Pixi's order. `facets` has `FACET` numbers for each, and `sources` one texture. */
  readonly facetCount: number;
  readonly facets: Float64Array;
  readonly sources: readonly PIXI.TextureSource[];
}

/** All that a renderer may ask of a layer's art. */
export interface SheetSource {
  /** After `collect`: it has risen if any art looks different or has moved within the layer. */
  readonly version: number;
  /** The sheets that show in a window of the layer's pixels, in Pixi's order, until the next call. */
  collect(window: PIXI.Bounds): readonly Sheet[];
  /** The normal map that is paired with a facet's texture, to be sampled at the same uv. */
  normalsOf(source: PIXI.TextureSource): PIXI.TextureSource | undefined;
  /** Writes the sheet's x and y for that map's x, then for its y: a turn, or a mirroring. */
  writeNormalAxes(out: Float32Array, at: number, sheet: Sheet, facet: number): void;
}
