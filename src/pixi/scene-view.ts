import { checkNumber, FRACTION } from "../checks.ts";
import { ScenePainter } from "./painters/scene-painter.ts";
import type { ShadowLayerOptions } from "./shadow-layer.ts";
import { LitView } from "./view.ts";

/** What a `SceneView` takes. */
export interface SceneViewOptions extends ShadowLayerOptions {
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
    super({ name: "SceneView", showsCasters: true, Painter: ScenePainter }, options, [
      "ambient",
      "shadowDiffuse",
    ]);
    const { ambient = 0.5, shadowDiffuse = 0 } = options;
    this.adopt({ ambient, shadowDiffuse });
  }

  /** How much of a blocked light's diffuse term a caster keeps, from 0 to 1. */
  get shadowDiffuse(): number {
    return this.#shadowDiffuse;
  }
  set shadowDiffuse(share: number) {
    this.#shadowDiffuse = checkNumber("SceneView: shadowDiffuse", share, FRACTION);
    this.surface.look.uAmbient[3] = share;
  }
}
