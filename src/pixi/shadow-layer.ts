import type * as PIXI from "pixi.js";
import type { Vector } from "../geometry/vector.ts";
import { GroundPainter } from "./painters/ground-painter.ts";
import { Attachments, type AttachOptions } from "./sprites/attachments.ts";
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
  readonly #attachments: Attachments;

  constructor(options: ShadowLayerOptions) {
    super({ name: "ShadowLayer", showsCasters: false, Painter: GroundPainter }, options, [
      "ambient",
    ]);
    const { ambient = 0.5 } = options;
    this.adopt({ ambient });
    this.#attachments = new Attachments(this, this.surface);
  }

  /**
   * Makes a sprite cast a shadow: its frame, as an upright cutout that faces the camera, with its
   * anchor at the entity's position. The game keeps placing the sprite. An entity has one sprite.
   */
  attach(entity: number, sprite: PIXI.Sprite, options: AttachOptions = {}): void {
    if (this.destroyed) throw new TypeError("attach: this ShadowLayer has been destroyed");
    this.#attachments.attach(entity, sprite, options);
  }

  /** Undoes `attach`, and gives the sprite its own tint back. */
  detach(entity: number): void {
    this.#attachments.detach(entity);
  }

  override destroy(options?: PIXI.DestroyOptions): void {
    this.#attachments.destroy();
    super.destroy(options);
  }
}
