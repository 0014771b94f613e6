import * as PIXI from "pixi.js";
import { checkColour, checkKeys } from "../checks.ts";
import type { Vector } from "../geometry/vector.ts";
import type { ShadowPlugin } from "../plugin-types.ts";
import { type Camera, lensOf } from "../render/camera.ts";
import { SceneReader } from "../scene-reader.ts";
import type { Context } from "./context.ts";
import type { Pipeline } from "./pipelines/pipeline.ts";
import { RenderHook } from "./render-hook.ts";

/** What every view takes. */
export interface ViewOptions {
  /** The plugin to follow. Each render shows its last frame. */
  shadows: ShadowPlugin;
  /** Maps the world to the view's local pixels. */
  camera: Camera;
}

/** What the views that show light take. */
export interface LitViewOptions extends ViewOptions {
  /** What a surface keeps in shadow: a number, `[r, g, b]` or `"#202040"`. Default: 0.5. */
  ambient?: number | Vector | string;
}

/** A container that draws a plugin's last frame. */
export abstract class View extends PIXI.Container {
  /** @internal */
  protected readonly hook: RenderHook;
  #camera: Camera;

  /** @internal */
  constructor(name: string, options: ViewOptions, moreKeys: string[]) {
    super({ label: name });
    checkKeys(`${name}: options`, options, ["shadows", "camera", ...moreKeys]);
    const scene = new SceneReader(`${name}: shadows`, options.shadows);
    this.hook = this.addChild(
      new RenderHook(name, scene, lensOf(`${name}: camera`, options.camera)),
    );
    this.hook.createPipeline = (context) => this.createPipeline(context);
    this.#camera = options.camera;
  }

  /** @internal */
  protected abstract createPipeline(context: Context): Pipeline;

  /**
   * Builds every shader that the last run's scene can need, on the screen or off it, without blocking
   * where the browser allows. No later frame builds one, until the game adds a new kind of thing or
   * changes an option.
   */
  compile(renderer: PIXI.Renderer): Promise<void> {
    return this.hook.compile(renderer);
  }

  /** A view finds what is on screen by itself. Pixi's culler would go by last frame's bounds. */
  override get culled(): boolean {
    return false;
  }
  override set culled(_culled: boolean) {}

  /** Maps the world to this container's local pixels. Assign another to move it. */
  get camera(): Camera {
    return this.#camera;
  }
  set camera(camera: Camera) {
    this.hook.lens = lensOf(`${this.hook.label}: camera`, camera);
    this.hook.forgetBounds();
    this.#camera = camera;
  }

  /** Frees all that it holds, on the GPU too. The plugin lives on. */
  override destroy(options?: PIXI.DestroyOptions): void {
    this.hook.destroy();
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
    const colour = checkColour(`${this.hook.label}: ambient`, ambient);
    this.hook.ambient.set(colour);
    this.#ambient = typeof ambient === "number" ? ambient : Object.freeze(colour);
  }

  /** @internal Sets the options, and leaves nothing behind if one is bad. */
  protected adopt(settings: object): void {
    try {
      Object.assign(this, settings);
    } catch (error) {
      this.hook.destroy();
      throw error;
    }
  }
}
