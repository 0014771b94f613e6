import { checkNumber, FRACTION } from "../checks.ts";
import type { Pipeline } from "./pipelines/pipeline.ts";
import { ScenePipeline } from "./pipelines/scene-pipeline.ts";
import { SQUARE } from "./pixel-grid.ts";
import type { Context } from "./context.ts";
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
  protected createPipeline(context: Context): Pipeline {
    return new ScenePipeline(context, this);
  }

  /** How much of a blocked light's diffuse term a caster keeps, from 0 to 1. */
  get shadowDiffuse(): number {
    return this.#shadowDiffuse;
  }
  set shadowDiffuse(fraction: number) {
    this.#shadowDiffuse = checkNumber("SceneView: shadowDiffuse", fraction, FRACTION);
  }
}
