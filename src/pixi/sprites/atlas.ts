import * as PIXI from "pixi.js";
import { Mask } from "../../assets/mask.ts";
import type { GpuReader } from "./gpu-reader.ts";
import { cropChannel, isInMemory, readAlpha } from "./read-pixels.ts";

/** More than this many masks come from a frame that slides or is cropped, and are seldom asked for again. */
const MOST_MASKS = 1024;

/** The masks of one texture source's frames. Each is read once, until the source changes. */
export class Atlas {
  /** Counts the changes to its pixels. */
  version = 0;
  readonly source: PIXI.TextureSource;
  private readonly reader: GpuReader;
  /** By their corners in whole texels, since textures of their own can share a frame. */
  private readonly masks = new Map<string, Mask | Error>();
  /** The alpha of all of it: for meshes, or so that an animation waits for the GPU but once. */
  private whole: Uint8Array | Error | undefined;

  constructor(source: PIXI.TextureSource, reader: GpuReader) {
    this.source = source;
    this.reader = reader;
    source.on("update", this.forget).on("resize", this.forget);
  }

  readonly forget = (): void => {
    this.masks.clear();
    this.whole = undefined;
    this.version++;
  };

  /** `undefined` if the frame is empty, or until `version` says that the renderer has read it. */
  maskOf(uvs: PIXI.UVs): Mask | Error | undefined {
    const { masks, source: { pixelWidth, pixelHeight } } = this;
    const xs = [uvs.x0, uvs.x1, uvs.x3].map((u) => Math.round(u * pixelWidth));
    const ys = [uvs.y0, uvs.y1, uvs.y3].map((v) => Math.round(v * pixelHeight));
    const corners = [xs, ys].join(), mask = masks.get(corners) ?? this.cut(xs, ys);
    // The map is kept in the order of last use.
    masks.delete(corners);
    if (mask) masks.set(corners, mask);
    if (masks.size > MOST_MASKS) masks.delete(masks.keys().next().value!);
    return mask;
  }

  /** The alpha of the whole source, since a mesh may show any part of it. It may be missing likewise. */
  alpha(): Uint8Array | Error | undefined {
    const { source } = this, { pixelWidth: width, pixelHeight: height } = source;
    try {
      if (isInMemory(source)) this.whole ??= readAlpha(source, { x: 0, y: 0, width, height });
    } catch {
      // The GPU may still have it, as when a bitmap was closed after its upload.
    }
    if (!this.whole) this.reader.schedule(this.readFromGpu);
    return this.whole;
  }

  destroy(): void {
    this.source.off("update", this.forget).off("resize", this.forget);
  }

  /** The corners are the picture's top left, top right and bottom left, however it is turned in its atlas. */
  private cut([x0, x1, x3]: number[], [y0, y1, y3]: number[]): Mask | Error | undefined {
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
      return Mask.fromAlpha(alpha, columns, rows);
    } catch (error) {
      return error as Error;
    }
  }

  private alphaIn(region: PIXI.RectangleLike): Uint8Array | undefined {
    const { source } = this;
    if (isInMemory(source)) return readAlpha(source, region);
    const alpha = this.alpha();
    if (alpha instanceof Error) throw alpha;
    return alpha && cropChannel(alpha, 1, source.pixelWidth, region);
  }

  private readonly readFromGpu = (): void => {
    const { source } = this;
    if (source.destroyed || this.whole) return;
    const sprite = new PIXI.Sprite(new PIXI.Texture({ source }));
    try {
      const area = new PIXI.Rectangle(0, 0, source.width, source.height);
      const { pixels, width, height } = this.reader.read(sprite, area, source.resolution);
      this.whole = cropChannel(pixels, 4, width, { x: 0, y: 0, width, height });
    } catch (error) {
      this.whole = error as Error;
    }
    sprite.destroy({ texture: true });
    this.version++;
  };
}
