import type * as PIXI from "pixi.js";
import type { Vector } from "../geometry/vector.ts";
import { GroundPainter } from "./painters/ground-painter.ts";
import type { AttachOptions } from "./sprites/options.ts";
import { TintedArt } from "./sprites/tinted-art.ts";
import { LitView, type ViewOptions } from "./view.ts";

/** What a `ShadowLayer` takes. */
export interface ShadowLayerOptions extends ViewOptions {
  /** What a receiver keeps in shadow: a number, `[r, g, b]` or `"#202040"`. Default: 0.5. */
  ambient?: number | Vector | string;
}

/**
 * Goes between a game's ground and its sprites. Where a receiver is in view, it multiplies what lies
 * beneath by `ambient + (1 - ambient) × light`. It changes nothing elsewhere.
 */
export class ShadowLayer extends LitView {
  readonly #art: TintedArt;

  constructor(options: ShadowLayerOptions) {
    super({ name: "ShadowLayer", showsCasters: false, Painter: GroundPainter }, options, [
      "ambient",
    ]);
    const { ambient = 0.5 } = options;
    this.adopt({ ambient });
    this.#art = new TintedArt(this, options.shadows);
    this.surface.beforeRender = (renderer) => this.#art.startRender(renderer);
  }

  /**
   * Makes art cast a shadow, as an upright cutout that faces the camera, with its anchor or pivot
   * at the entity's position. The game keeps placing the art. An entity has one piece of art.
   */
  attach(entity: number, sprite: PIXI.Container, options: AttachOptions = {}): void {
    this.#art.attach(entity, sprite, options);
  }

  /** Undoes `attach`, and gives the art its own tint back. */
  detach(entity: number): void {
    this.#art.detach(entity);
  }

  /** Reads the entity's `Graphics`, `Text` and render textures again, after they were redrawn. */
  refresh(entity: number): void {
    this.#art.refresh(entity);
  }

  override destroy(options?: PIXI.DestroyOptions): void {
    this.#art.destroy();
    super.destroy(options);
  }
}
