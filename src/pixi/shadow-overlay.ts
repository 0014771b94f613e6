import type { Context } from "./context.ts";
import { OverlayPipeline } from "./pipelines/overlay-pipeline.ts";
import type { Pipeline } from "./pipelines/pipeline.ts";
import { View, type ViewOptions } from "./view.ts";

/**
 * A debugging aid to put on top of any game. It marks the lights, and for the first 1,000 shadows
 * in view their characteristic points and the rays that make them.
 */
export class ShadowOverlay extends View {
  constructor(options: ViewOptions) {
    super("ShadowOverlay", options, []);
    this.hook.shows = () => true;
  }

  /** @internal */
  protected createPipeline(context: Context): Pipeline {
    return new OverlayPipeline(context);
  }
}
