import * as PIXI from "pixi.js";
import { Mask } from "../../assets/mask.ts";
import type { GpuReader } from "./gpu-reader.ts";
import { cropChannel, isInMemory, readAlpha } from "./read-pixels.ts";

/** The masks of one texture source's frames. Each is read once, until the source changes. */
export class Atlas {
  /** Counts the changes to its pixels. */
  version = 0;
  private readonly source: PIXI.TextureSource;
  private readonly reader: GpuReader;
  /** By their corners, since textures of their own can share a frame. */
  private readonly masks = new Map<string, Mask | Error>();
  /** A source that is only on the GPU is read whole, so that an animation waits for it but once. */
  private gpuAlpha: Uint8Array | Error | undefined;

  constructor(source: PIXI.TextureSource, reader: GpuReader) {
    this.source = source;
    this.reader = reader;
    source.on("update", this.forget).on("resize", this.forget);
  }

  readonly forget = (): void => {
    this.masks.clear();
    this.gpuAlpha = undefined;
    this.version++;
  };

  /** `undefined` if the frame is empty, or until `version` says that the renderer has read it. */
  maskOf(uvs: PIXI.UVs): Mask | Error | undefined {
    const corners = Object.values(uvs).join();
    const mask = this.masks.get(corners) ?? this.cut(uvs);
    if (mask) this.masks.set(corners, mask);
    return mask;
  }

  destroy(): void {
    this.source.off("update", this.forget).off("resize", this.forget);
  }

  /** The corners run clockwise from the picture's top left, however it is turned in its atlas. */
  private cut(uvs: PIXI.UVs): Mask | Error | undefined {
    const { pixelWidth, pixelHeight } = this.source;
    const [x0, x1, x3] = [uvs.x0, uvs.x1, uvs.x3].map((u) => Math.round(u * pixelWidth));
    const [y0, y1, y3] = [uvs.y0, uvs.y1, uvs.y3].map((v) => Math.round(v * pixelHeight));
    const columns = Math.abs(x1 - x0 + y1 - y0), rows = Math.abs(x3 - x0 + y3 - y0);
    const x = Math.min(x1, x3), y = Math.min(y1, y3);
    const width = Math.abs(x3 - x1), height = Math.abs(y3 - y1);
    if (!(width > 0 && height > 0)) return undefined;
    try {
      const packed = this.alphaIn({ x, y, width, height });
      if (!packed) return undefined;
      const alpha = new Uint8Array(columns * rows);
      for (let cell = 0; cell < alpha.length; cell++) {
        const across = (cell % columns + 0.5) / columns;
        const down = (Math.floor(cell / columns) + 0.5) / rows;
        const column = Math.floor(x0 - x + across * (x1 - x0) + down * (x3 - x0));
        const row = Math.floor(y0 - y + across * (y1 - y0) + down * (y3 - y0));
        alpha[cell] = packed[row * width + column];
      }
      return new Mask(alpha, columns, rows);
    } catch (error) {
      return error as Error;
    }
  }

  private alphaIn(region: PIXI.RectangleLike): Uint8Array | undefined {
    const { source } = this;
    if (isInMemory(source)) return readAlpha(source, region);
    if (!this.gpuAlpha) this.reader.schedule(this.readFromGpu);
    if (this.gpuAlpha instanceof Error) throw this.gpuAlpha;
    return this.gpuAlpha && cropChannel(this.gpuAlpha, 1, source.pixelWidth, region);
  }

  private readonly readFromGpu = (): void => {
    const { source } = this;
    if (source.destroyed || this.gpuAlpha) return;
    const sprite = new PIXI.Sprite(new PIXI.Texture({ source }));
    try {
      const area = new PIXI.Rectangle(0, 0, source.width, source.height);
      const { pixels, width, height } = this.reader.read(sprite, area, source.resolution);
      this.gpuAlpha = cropChannel(pixels, 4, width, { x: 0, y: 0, width, height });
    } catch (error) {
      this.gpuAlpha = error as Error;
    }
    sprite.destroy({ texture: true });
    this.version++;
  };
}
