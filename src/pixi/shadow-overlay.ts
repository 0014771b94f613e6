import type { Context } from "./context.ts";
import { OverlayPipeline } from "./pipelines/overlay-pipeline.ts";
import type { Pipeline } from "./pipelines/pipeline.ts";
import { checkFlag } from "./sprites/options.ts";
import { View, type ViewOptions } from "./view.ts";

/** What a `ShadowOverlay` takes. */
export interface ShadowOverlayOptions extends ViewOptions {
  /** Whether it also draws the geometry that the game's art does not show. Default: false. */
  geometry?: boolean;
}

/**
 * A debugging aid to put on top of any game. It marks the lights, and for the first 1,000 shadows
 * in view their characteristic points and the rays that make them.
 */
export class ShadowOverlay extends View {
  #geometry: boolean;

  constructor(options: ShadowOverlayOptions) {
    // It is checked first, so that a bad one leaves nothing behind.
    const geometry = checkFlag("ShadowOverlay: geometry", options?.geometry ?? false);
    super("ShadowOverlay", options, ["geometry"]);
    this.#geometry = geometry;
    this.hook.shows = () => true;
  }

  /**
   * Whether it draws the edges of levels, shapes and bounded receivers, the outline and foot of attached
   * art, and the stalks, ranges and cones of lights and eyes. A light that is buried in a level is red.
   */
  get geometry(): boolean {
    return this.#geometry;
  }
  set geometry(geometry: boolean) {
    this.#geometry = checkFlag("ShadowOverlay: geometry", geometry);
  }

  /** @internal */
  protected createPipeline(context: Context): Pipeline {
    return new OverlayPipeline(context, this);
  }
}
