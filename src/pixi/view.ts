import * as PIXI from "pixi.js";
import { checkColour, checkKeys } from "../checks.ts";
import type { Vector } from "../geometry/vector.ts";
import { modelOf } from "../model.ts";
import type { ShadowPlugin } from "../plugin-types.ts";
import { type Camera, lensOf } from "../render/camera.ts";
import { Surface, type ViewKind } from "./surface.ts";

/** What every view takes. */
export interface ViewOptions {
  /** The plugin to follow. Each render shows its last frame. */
  shadows: ShadowPlugin;
  /** Maps the world to the view's local pixels. */
  camera: Camera;
}

/** A container that draws a plugin's last frame. */
export abstract class View extends PIXI.Container {
  /** @internal */
  protected readonly surface: Surface;
  #camera: Camera;

  /** @internal */
  constructor(kind: ViewKind, options: ViewOptions, moreKeys: string[]) {
    super({ label: kind.name });
    checkKeys(`${kind.name}: options`, options, ["shadows", "camera", ...moreKeys]);
    const model = modelOf(`${kind.name}: shadows`, options.shadows);
    this.surface = this.addChild(
      new Surface(kind, model, lensOf(`${kind.name}: camera`, options.camera)),
    );
    this.#camera = options.camera;
  }

  /** Maps the world to this container's local pixels. Assign another to move it. */
  get camera(): Camera {
    return this.#camera;
  }
  set camera(camera: Camera) {
    this.surface.lens = lensOf(`${this.surface.label}: camera`, camera);
    this.surface.forgetBounds();
    this.#camera = camera;
  }

  /** Frees all that it holds, on the GPU too. The plugin lives on. */
  override destroy(options?: PIXI.DestroyOptions): void {
    this.surface.destroy();
    super.destroy(options);
  }
}

/** A view that applies the receiver formula. */
export abstract class LitView extends View {
  #ambient: number | Vector = 0.5;

  /** How much of its colour a receiver keeps in shadow: 0 to 1, as a number or `[r, g, b]`. */
  get ambient(): number | Vector {
    return this.#ambient;
  }
  set ambient(ambient: number | Vector | string) {
    const colour = checkColour(`${this.surface.label}: ambient`, ambient);
    this.surface.look.uAmbient.set(colour);
    this.#ambient = typeof ambient === "number" ? ambient : Object.freeze(colour);
  }

  /** @internal Sets the options, and leaves nothing behind if one is bad. */
  protected adopt(settings: object): void {
    try {
      Object.assign(this, settings);
    } catch (error) {
      this.surface.destroy();
      throw error;
    }
  }
}
