import type * as PIXI from "pixi.js";
import type { Context } from "./context.ts";
import { Layer, type LayerOptions } from "./layer.ts";
import type { Pipeline } from "./pipelines/pipeline.ts";
import { ShadowPipeline } from "./pipelines/shadow-pipeline.ts";
import type { AttachOptions } from "./sprites/options.ts";
import { TintedArt } from "./sprites/tinted-art.ts";

/** What a `ShadowLayer` takes. */
export interface ShadowLayerOptions extends LayerOptions {}

/**
 * Goes between a game's ground and its sprites. Where a receiver is in view, it multiplies what lies
 * beneath by `ambient + (1 - ambient) × light`. It changes nothing elsewhere.
 */
export class ShadowLayer extends Layer {
  readonly #art: TintedArt;

  constructor(options: ShadowLayerOptions) {
    super("ShadowLayer", options, []);
    this.#art = new TintedArt(this, options.shadows);
    this.hook.beforeRender = (renderer) => this.#art.startRender(renderer);
    this.hook.afterCompile = (renderer) => this.#art.readWaiting(renderer);
  }

  /** @internal */
  protected createPipeline(context: Context): Pipeline {
    return new ShadowPipeline(context, this);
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
