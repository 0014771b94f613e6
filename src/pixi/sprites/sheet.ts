import type * as PIXI from "pixi.js";
import type { ArtPlane, Position } from "../../scene/billboards.ts";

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

/**
 * Numbers in a side of a level: the x and z of both its ends, then its least and greatest y. If it
 * runs towards +x, it faces +z. One of no length stands for a level that the axis itself is in, and
 * comes before the others.
 */
export const STOP = 6;

/** What some art looks like, in its own pixels. Sprites that look alike share one. */
export interface FacetList {
  /** In Pixi's order. `facets` has `FACET` numbers for each, and `sources` one texture. */
  readonly facetCount: number;
  readonly facets: Float64Array;
  readonly sources: readonly PIXI.TextureSource[];
  /** The bounds of the facets. */
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** One entity's art, as a `LightLayer` draws it: textured facets in a plane of the world. */
export interface Sheet extends Readonly<Position> {
  readonly entity: number;
  /** Its normal is F. */
  readonly plane: Pick<ArtPlane, "orientation" | "normal">;
  readonly figure: FacetList;
  readonly backlight: number;
  readonly glow: number;
  /** Of the art and its ancestors. It multiplies each facet's. */
  readonly alpha: number;
  /** Its (0, 0) in its parent's pixels, and the map from those to the layer's. */
  readonly footX: number;
  readonly footY: number;
  readonly branch: { readonly toLayer: PIXI.Matrix };
}

/** All that a renderer may ask of a layer's art. */
export interface SheetSource {
  /** After `collect`: it has risen if any art looks different or has moved within the layer. */
  readonly version: number;
  /** Whether any flat or upright art has been attached. */
  readonly hasPlanes: boolean;
  readonly hasNormalMaps: boolean;
  /** The sheets that show in a window of the layer's pixels, in Pixi's order, until the next call. */
  collect(window: PIXI.Bounds): readonly Sheet[];
  /**
   * From the art's pixels to the world: three vectors, for a step in x, a step in y, and (0, 0). What
   * that puts below a billboard's foot takes the light as far in front of it instead.
   */
  writeToWorld(out: Float64Array, sheet: Sheet): void;
  /** How far in front of its foot a billboard takes the light. */
  frontOf(sheet: Sheet): number;
  /** The sides of levels that a billboard may reach into, until the next call. */
  stopsOf(sheet: Sheet, toWorld: Float64Array): readonly number[];
  /** The normal map that is paired with a facet's texture, to be sampled at the same uv. */
  normalsOf(source: PIXI.TextureSource): PIXI.TextureSource | undefined;
}
