import * as PIXI from "pixi.js";
import { writeToClip } from "./clip-space.ts";
import { hasNewTargets } from "./detour.ts";

/** Images grow in steps of this many pixels, so that a slow resize makes few of them. */
const SIZE_STEP = 64;

/** A renderer as the views use it: its limits, and images of its target's size. */
export class Device {
  readonly renderer: PIXI.Renderer;
  /** The longest side of a texture. */
  readonly largestTexture: number;
  /** In bytes. */
  readonly largestBuffer: number;
  /** Takes pixels to the clip space of the images. */
  readonly toClip: Float32Array = new Float32Array(4);
  private readonly addsFloats: boolean;
  private readonly images: PIXI.TextureSource[] = [];
  private width = SIZE_STEP;
  private height = SIZE_STEP;

  constructor(owner: string, renderer: PIXI.Renderer) {
    this.renderer = renderer;
    if ("gpu" in renderer) {
      const { limits } = renderer.gpu.device;
      this.largestTexture = limits.maxTextureDimension2D;
      this.largestBuffer = limits.maxBufferSize;
      this.addsFloats = hasNewTargets(renderer);
    } else if ("gl" in renderer && renderer.context.webGLVersion === 2) {
      // A lost context answers null.
      this.largestTexture = renderer.gl.getParameter(renderer.gl.MAX_TEXTURE_SIZE) ?? 4096;
      this.largestBuffer = 2 ** 31;
      this.addsFloats = Boolean(renderer.context.extensions.colorBufferFloat);
    } else {
      const kind = "gl" in renderer ? "WebGL 1" : "the canvas renderer";
      throw new TypeError(`${owner} needs WebGL 2 or WebGPU, but this application uses ${kind}`);
    }
  }

  /** An image as large as the target. A `fine` one can add up many faint colours. */
  createImage(
    { antialias = false, fine = false }: { antialias?: boolean; fine?: boolean } = {},
  ): PIXI.TextureSource {
    const image = new PIXI.TextureSource({
      width: this.width,
      height: this.height,
      resolution: 1,
      antialias,
      scaleMode: "nearest",
      format: fine && this.addsFloats ? "rgba16float" : "bgra8unorm",
    });
    this.images.push(image);
    return image;
  }

  /** Images never shrink: a view may be drawn to a large and a small target in turn. */
  fitImages(width: number, height: number): void {
    const fit = (now: number, wanted: number): number =>
      Math.max(now, Math.min(this.largestTexture, SIZE_STEP * Math.ceil(wanted / SIZE_STEP)));
    this.width = fit(this.width, width);
    this.height = fit(this.height, height);
    for (const image of this.images) image.resize(this.width, this.height);
    // A texture's first row is at the bottom of WebGL's clip space, and at the top of WebGPU's.
    writeToClip(this.toClip, this.width, this.height, "gpu" in this.renderer ? -1 : 1);
  }

  destroy(): void {
    for (const image of this.images.splice(0)) image.destroy();
  }
}
