import type * as PIXI from "pixi.js";
import type { Context } from "../context.ts";
import { type Pass, TRANSPARENT } from "../gpu/pass.ts";
import { drawOffStage } from "../gpu/pixi-internals.ts";
import type { Target } from "../gpu/target.ts";

/** Has Pixi draw a `LightLayer`'s `surfaceNormals`, pixel on pixel with the layer's image. */
export class SurfaceNormals {
  readonly target: Target;
  readonly pass: Pass;
  private readonly context: Context;
  private readonly right: Float32Array;
  private readonly hasNormals: Float32Array;
  private container: PIXI.Container | undefined;

  constructor(context: Context) {
    const { device, grid } = context;
    this.context = context;
    this.right = device.createUniform("uNormalsRight");
    this.hasNormals = device.createUniform("uHasNormals");
    this.target = device.createTarget("surfaceNormals", "bgra8unorm");
    const isNeeded = this.target.isInUse = () => this.container !== undefined;
    this.pass = {
      name: "surface normals",
      reads: [],
      writes: this.target,
      clear: TRANSPARENT,
      draws: [{
        isEmpty: false,
        run: () => drawOffStage(device.renderer, this.container!, grid.toImage),
      }],
      isNeeded,
    };
  }

  /** A tile map can change without a sign, so it is drawn again in every frame. */
  update(container: PIXI.Container | null): void {
    const { device, screen } = this.context;
    this.container = container && !container.destroyed && container.visible ? container : undefined;
    this.hasNormals[0] = this.container ? 1 : 0;
    if (!this.container) return;
    this.right.set(screen.lens.right);
    device.invalidate();
  }
}
