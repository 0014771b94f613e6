import * as PIXI from "pixi.js";
import { BITS } from "./textures.ts";

type Targets = PIXI.Renderer["renderTarget"];

/** Draws to images in the middle of Pixi's frame, and then lets Pixi go on where it was. */
export class RenderTargets {
  /** Pixi 8.20 reworked its render targets: `bind` took other arguments before. */
  private readonly areReworked: boolean;
  /** The format of the image that is drawn to, while that is not Pixi's own target. */
  format: PIXI.TEXTURE_FORMATS | undefined = undefined;
  private readonly renderer: PIXI.Renderer;
  private readonly home = {} as ReturnType<Targets["getBindState"]>;
  private readonly writesDepth = new PIXI.State();

  constructor(renderer: PIXI.Renderer) {
    this.renderer = renderer;
    this.areReworked = "getBindState" in renderer.renderTarget;
  }

  /** Sends the next draws to an image. `clear` has the bits of `PIXI.CLEAR`. */
  bind(target: PIXI.RenderTarget, clear: number, clearColor: PIXI.RgbaArray): void {
    const { renderer } = this, targets = renderer.renderTarget;
    if (this.format) targets.finishRenderPass();
    else this.noteHome();
    this.format = target.colorTexture.format;
    // Before 8.23 Pixi cannot clear integers.
    const byHand = this.format === BITS ? clear & PIXI.CLEAR.COLOR : 0;
    if (this.areReworked) targets.bind({ target, clear: clear - byHand, clearColor });
    else {
      // WebGL clears no depth that it may not write.
      if ("gl" in renderer) renderer.state.set(this.writesDepth);
      targets.bind(target, clear - byHand, clearColor);
    }
    if (byHand && "gl" in renderer) renderer.gl.clearBufferuiv(renderer.gl.COLOR, 0, clearColor);
  }

  comeBack(): void {
    const { home } = this, targets = this.renderer.renderTarget;
    if (!this.format) return;
    this.format = undefined;
    targets.finishRenderPass();
    if (this.areReworked) targets.bind(home);
    else targets.bind(home.target, false, undefined, home.frame);
  }

  private noteHome(): void {
    const { home } = this, targets = this.renderer.renderTarget;
    if (this.areReworked) return void targets.getBindState(home);
    const { viewport: { x, y, width, height }, renderTarget: { resolution } } = targets;
    home.target = targets.renderSurface;
    home.frame = new PIXI.Rectangle(
      x / resolution,
      y / resolution,
      width / resolution,
      height / resolution,
    );
  }
}
