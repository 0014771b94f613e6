import * as PIXI from "pixi.js";

/** Images grow in steps of this many pixels, so that a slow resize makes few of them. */
const SIZE_STEP = 64;

/** A renderer as the views use it: what it can do, and drawing aside in the middle of its frame. */
export class Device {
  readonly renderer: PIXI.Renderer;
  /** The longest side of a texture. */
  readonly largestTexture: number;
  /** In bytes. */
  readonly largestBuffer: number;
  /** Takes pixels to the clip space of the images: x and y scale, then x and y offset. */
  readonly toClip: Float32Array = new Float32Array(4);
  private readonly addsFloats: boolean;
  private readonly images: PIXI.TextureSource[] = [];
  private width = SIZE_STEP;
  private height = SIZE_STEP;
  private readonly home = {} as ReturnType<PIXI.Renderer["renderTarget"]["getBindState"]>;
  private away = false;

  constructor(owner: string, renderer: PIXI.Renderer) {
    this.renderer = renderer;
    if ("gpu" in renderer) {
      const { limits } = renderer.gpu.device;
      this.largestTexture = limits.maxTextureDimension2D;
      this.largestBuffer = limits.maxBufferSize;
      this.addsFloats = true;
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
    const down = "gpu" in this.renderer ? -1 : 1;
    this.toClip[0] = 2 / this.width;
    this.toClip[1] = 2 * down / this.height;
    this.toClip[2] = -1;
    this.toClip[3] = -down;
  }

  /** Sends the next draws to an image. */
  drawTo(image: PIXI.TextureSource, clear: boolean): void {
    const targets = this.renderer.renderTarget;
    // Finishing resolves the last image's samples.
    if (this.away) targets.finishRenderPass();
    else targets.getBindState(this.home);
    this.away = true;
    targets.bind({ target: image, clear, clearColor: [0, 0, 0, 0] });
  }

  /** Sends the next draws where Pixi was drawing. */
  comeBack(): void {
    if (!this.away) return;
    this.away = false;
    this.renderer.renderTarget.finishRenderPass();
    this.renderer.renderTarget.bind(this.home);
  }

  destroy(): void {
    for (const image of this.images.splice(0)) image.destroy();
  }
}
