import type * as PIXI from "pixi.js";

/** It shrinks after this many frames that needed less, since a view may have two sizes in turn. */
const PATIENCE = 8;

/** How a target follows the size that frames need. */
export interface Growth {
  /** In pixels. With larger steps, a slow resize makes fewer textures. */
  step: number;
  /** It may keep up to this many times the area that it needs. */
  mostSpare: number;
}

/** One of a view's render targets. Shaders read it as `vec4 <name>(vec2 pixel)`. */
export class Target {
  readonly name: string;
  readonly surface: PIXI.RenderTarget;
  /** The pixels that this frame needs. The device sets them for a target as large as the image. */
  width = 1;
  height = 1;
  /** While it is not, such a target needs only one pixel. */
  isInUse: () => boolean = () => true;
  private readonly growth: Growth;
  private framesTooLarge = 0;

  constructor(name: string, surface: PIXI.RenderTarget, growth: Growth) {
    this.name = name;
    this.surface = surface;
    this.growth = growth;
  }

  /** Returns whether it was resized, which loses what it held. */
  fit(longestSide: number): boolean {
    const { step, mostSpare } = this.growth,
      { colorTexture } = this.surface,
      { width, height } = colorTexture;
    let across = Math.min(longestSide, step * Math.ceil(this.width / step));
    let down = Math.min(longestSide, step * Math.ceil(this.height / step));
    const isTooLarge = width * height > mostSpare * across * down;
    this.framesTooLarge = isTooLarge ? this.framesTooLarge + 1 : 0;
    if (this.framesTooLarge <= PATIENCE) {
      across = Math.max(across, width);
      down = Math.max(down, height);
    }
    return (across !== width || down !== height) && colorTexture.resize(across, down, 1);
  }
}
