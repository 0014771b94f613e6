import { Matrix, Point, type Renderer } from "@pixi/core";
import { Container, type IDestroyOptions } from "@pixi/display";
import { checkColour, checkKeys } from "../checks.ts";
import type { Vector } from "../geometry/vector.ts";
import { type Model, modelOfAnyCopy } from "../model.ts";
import type { ShadowPlugin } from "../plugin-types.ts";
import { type Camera, type Lens, lensOf } from "../render/camera.ts";
import type { Receiver } from "../scene/receiver.ts";
import { Painter } from "./painter.ts";
import { TargetWatch } from "./target-watch.ts";

/** What Pixi 7's `ShadowLayer` takes. */
export interface ShadowLayerOptions {
  /** What `createShadowPlugin` returned. */
  shadows: ShadowPlugin;
  /** Maps the world to the layer's local pixels. */
  camera: Camera;
  /** How much of its colour the ground keeps in shadow: 0 to 1, `[r, g, b]` or `"#202040"`. Default: 0.5. */
  ambient?: number | Vector | string;
}

/**
 * Hard shadows in a Pixi 7 game, between its ground and its sprites. Where a receiver is in view it
 * multiplies what lies beneath by `ambient + (1 - ambient) × light`; it changes nothing elsewhere.
 */
export class ShadowLayer extends Container {
  readonly #shadows: ShadowPlugin;
  readonly #model: Model;
  readonly #toViewport = new Matrix();
  #camera!: Camera;
  #lens!: Lens;
  #ambient!: number | Vector;
  #ambientColour!: number[];
  #painter?: Painter;
  readonly #target = new TargetWatch();
  #isBeingRendered = false;

  constructor(options: ShadowLayerOptions) {
    super();
    checkKeys("ShadowLayer: options", options, ["shadows", "camera", "ambient"]);
    const { shadows, camera, ambient = 0.5 } = options;
    this.#model = modelOfAnyCopy("ShadowLayer: shadows", shadows);
    this.#shadows = shadows;
    this.camera = camera;
    this.ambient = ambient;
  }

  /** Maps the world to the layer's local pixels. */
  get camera(): Camera {
    return this.#camera;
  }

  set camera(camera: Camera) {
    this.#lens = lensOf("ShadowLayer: camera", camera);
    this.#camera = camera;
  }

  /** How much of its colour the ground keeps in shadow: 0 to 1, or `[r, g, b]`. */
  get ambient(): number | Vector {
    return this.#ambient;
  }

  set ambient(ambient: number | Vector | string) {
    this.#ambientColour = checkColour("ShadowLayer: ambient", ambient);
    this.#ambient = typeof ambient === "number" ? ambient : Object.freeze(this.#ambientColour);
  }

  /** Pixi calls this. It draws the last `ShadowSystem` run, and nothing once the plugin is disposed. */
  override render(renderer: Renderer): void {
    this.#target.meet(renderer);
    this.#setBeingRendered(true);
    try {
      super.render(renderer);
    } finally {
      this.#setBeingRendered(false);
    }
  }

  /** Frees the layer's textures and buffers. The plugin stays as it is. */
  override destroy(options?: IDestroyOptions | boolean): void {
    this.#painter?.destroy();
    this.#painter = undefined;
    this.#target.leave();
    super.destroy(options);
  }

  protected override _render(renderer: Renderer): void {
    const { width, height } = renderer.framebuffer.viewport;
    if (this.#model.disposed || !(width > 0 && height > 0)) return;
    const painter = this.#painter ??= new Painter(renderer);
    const transform = this.#toViewport.copyFrom(renderer.projection.projectionMatrix)
      .append(this.worldTransform).translate(1, 1).scale(width / 2, height / 2);
    const view = { lens: this.#lens, transform, width, height };
    renderer.batch.flush();
    if (painter.prepare(renderer, this.#shadows, this.#model.scene, view)) {
      painter.shade(renderer, this.#ambientColour, this.worldAlpha);
    }
  }

  /**
   * The game sees the receivers that have a finite picture. Filters and culling see the whole
   * target too, or they would cut off the others.
   */
  protected override _calculateBounds(): void {
    let needsTarget = this.#isBeingRendered;
    for (const receiver of needsTarget ? [] : this.#model.scene.receivers) {
      if (!this.#addToBounds(receiver)) needsTarget = true;
    }
    if (needsTarget) this.#target.addTarget(this._bounds, this);
  }

  /** False if its picture is not finite. */
  #addToBounds({ origin, axisX, axisZ, halfWidth, halfDepth, area }: Receiver): boolean {
    if (area === Infinity) return false;
    const corners = [0, 1, 2, 3].map((corner) => {
      const u = corner & 1 ? halfWidth : -halfWidth, v = corner & 2 ? halfDepth : -halfDepth;
      const along = (i: number): number => origin[i] + u * axisX[i] + v * axisZ[i];
      return this.#camera.project(along(0), along(1), along(2));
    });
    if (this.#lens.eye[3] !== 0 && corners.some(([, , depth]) => depth <= 0)) return false;
    for (const [x, y] of corners) this._bounds.addPointMatrix(this.worldTransform, new Point(x, y));
    return true;
  }

  #setBeingRendered(isBeingRendered: boolean): void {
    this.#isBeingRendered = isBeingRendered;
    this._boundsID++;
  }
}
