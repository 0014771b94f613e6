import type { Context, Painter } from "./context.ts";
import { OverlayPainter } from "./painters/overlay-painter.ts";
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
  protected createPainter(context: Context): Painter {
    return new OverlayPainter(context);
  }
}
