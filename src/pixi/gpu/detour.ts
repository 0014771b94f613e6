import * as PIXI from "pixi.js";

type Targets = PIXI.Renderer["renderTarget"];

const CLEAR_COLOUR: PIXI.RgbaArray = [0, 0, 0, 0];

/** Pixi 8.20 reworked its render targets: `bind` took other arguments before, and fewer formats. */
export function hasNewTargets({ renderTarget }: PIXI.Renderer): boolean {
  return "getBindState" in renderTarget;
}

/** Draws to images in the middle of Pixi's frame, and then lets Pixi go on where it was. */
export class Detour {
  private readonly targets: Targets;
  private readonly isNew: boolean;
  private readonly home = {} as ReturnType<Targets["getBindState"]>;
  private away = false;

  constructor(renderer: PIXI.Renderer) {
    this.targets = renderer.renderTarget;
    this.isNew = hasNewTargets(renderer);
  }

  /** Sends the next draws to an image. */
  drawTo(target: PIXI.TextureSource, clear: boolean): void {
    const { targets } = this;
    // Finishing resolves the last image's samples.
    if (this.away) targets.finishRenderPass();
    else this.noteHome();
    this.away = true;
    if (this.isNew) targets.bind({ target, clear, clearColor: CLEAR_COLOUR });
    else targets.bind(target, clear, CLEAR_COLOUR);
  }

  comeBack(): void {
    const { targets, home } = this;
    if (!this.away) return;
    this.away = false;
    targets.finishRenderPass();
    if (this.isNew) targets.bind(home);
    else targets.bind(home.target, false, undefined, home.frame);
  }

  private noteHome(): void {
    const { targets, home } = this;
    if (this.isNew) return void targets.getBindState(home);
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
