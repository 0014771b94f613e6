import * as PIXI from "pixi.js";
import type { GpuReader } from "./gpu-reader.ts";

/** Pixels along a snapshot's longer side. Every GPU takes a texture of that size. */
const LONGEST_SIDE = 2048;
/** The most by which a zoomed or a fine screen refines a snapshot. Finer masks cost triangles. */
const MOST_ZOOM = 4;

/**
 * A picture of what a `Graphics`, a `Text` or the like draws. Its bytes are kept in memory, so it
 * outlives a lost context.
 */
export class Snapshot {
  /** Missing until the renderer has read it, and if it shows nothing. */
  texture: PIXI.Texture | undefined = undefined;
  /** What the texture covers, in the node's own space. */
  readonly area: PIXI.Rectangle = new PIXI.Rectangle();
  /** Why it has no texture. */
  problem: Error | undefined = undefined;
  private readonly node: PIXI.ViewContainer;
  private readonly reader: GpuReader;
  private readonly onRead: () => void;
  /** The art's pixels to one of the node's. */
  private readonly scale: number;
  private isDestroyed = false;

  constructor(node: PIXI.ViewContainer, scale: number, reader: GpuReader, onRead: () => void) {
    this.node = node;
    this.scale = scale;
    this.reader = reader;
    this.onRead = onRead;
    this.refresh();
  }

  /** The old picture stays until the new one is there. */
  refresh(): void {
    this.reader.schedule(this.read);
  }

  destroy(): void {
    this.isDestroyed = true;
    this.dropTexture();
  }

  private readonly read = (): void => {
    if (this.isDestroyed || this.node.destroyed) return;
    this.dropTexture();
    this.problem = undefined;
    try {
      this.texture = this.draw();
    } catch (error) {
      this.problem = error as Error;
    }
    this.onRead();
  };

  private draw(): PIXI.Texture | undefined {
    const { node, area } = this, { bounds } = node;
    // Pixi 8.7 has a `TilingSprite`'s bounds inside out.
    const minX = Math.min(bounds.minX, bounds.maxX), maxX = Math.max(bounds.minX, bounds.maxX);
    const minY = Math.min(bounds.minY, bounds.maxY), maxY = Math.max(bounds.minY, bounds.maxY);
    const longest = Math.max(maxX - minX, maxY - minY);
    if (!(maxX > minX && maxY > minY && longest < Infinity)) return undefined;
    // Two pixels are left for rounding outwards.
    const scale = Math.min(this.wantedScale(), (LONGEST_SIDE - 2) / longest);
    area.x = Math.floor(minX * scale) / scale;
    area.y = Math.floor(minY * scale) / scale;
    area.width = Math.ceil(maxX * scale) / scale - area.x;
    area.height = Math.ceil(maxY * scale) / scale - area.y;
    const { pixels, width, height } = this.reader.read(node, area, scale);
    const source = new PIXI.BufferImageSource({
      resource: new Uint8Array(pixels.buffer),
      width,
      height,
      resolution: 1,
      format: "rgba8unorm",
      alphaMode: "premultiplied-alpha",
      scaleMode: "linear",
      addressMode: "clamp-to-edge",
      autoGenerateMipmaps: false,
    });
    return new PIXI.Texture({ source });
  }

  /** As fine as the screen shows it, and never coarser than its own pixels or its art's. */
  private wantedScale(): number {
    const { a, b, c, d } = this.node.getGlobalTransform(new PIXI.Matrix(), false);
    const onScreen = this.reader.resolution * Math.max(Math.hypot(a, b), Math.hypot(c, d));
    const least = Math.max(1, this.scale);
    return Math.round(Math.max(least, Math.min(onScreen, MOST_ZOOM * least))) || 1;
  }

  private dropTexture(): void {
    this.texture?.destroy(true);
    this.texture = undefined;
  }
}
