import { checkNumber, FRACTION } from "../checks.ts";
import { ScenePainter } from "./painters/scene-painter.ts";
import { SQUARE } from "./pixel-grid.ts";
import type { Context, Painter } from "./context.ts";
import { LitView, type LitViewOptions } from "./view.ts";

/** What a `SceneView` takes. */
export interface SceneViewOptions extends LitViewOptions {
  /** How much of a blocked light's diffuse term a caster keeps, from 0 to 1. Default: 0. */
  shadowDiffuse?: number;
}

/**
 * Draws the whole scene live: receivers, shaded casters, and the shadows on both. Its picture is
 * `renderImage`'s, but clear where that has its background.
 */
export class SceneView extends LitView {
  #shadowDiffuse = 0;

  constructor(options: SceneViewOptions) {
    super("SceneView", options, ["ambient", "shadowDiffuse"]);
    const { ambient = 0.5, shadowDiffuse = 0 } = options;
    this.adopt({ ambient, shadowDiffuse });
    this.hook.shows = () => true;
    this.hook.grid.pattern = SQUARE;
  }

  /** @internal */
  protected createPainter(context: Context): Painter {
    return new ScenePainter(context);
  }

  /** How much of a blocked light's diffuse term a caster keeps, from 0 to 1. */
  get shadowDiffuse(): number {
    return this.#shadowDiffuse;
  }
  set shadowDiffuse(share: number) {
    this.#shadowDiffuse = checkNumber("SceneView: shadowDiffuse", share, FRACTION);
    this.hook.ambient[3] = share;
  }
}
