import type * as PIXI from "pixi.js";
import { Mask } from "../../assets/mask.ts";
import { readPixels } from "./read-pixels.ts";

/** A frame's mask, or why there is none. */
interface Entry {
  /** The frame's corners in its source when it was read. */
  uvs: PIXI.UVs;
  mask: Mask | Error;
}

/** The frames of one source that have been read. */
class Sheet {
  byTexture = new WeakMap<PIXI.Texture, Entry>();
  /** Textures of their own can share a frame. */
  readonly byCorners = new Map<string, Entry>();

  readonly forget = (): void => {
    this.byTexture = new WeakMap();
    this.byCorners.clear();
  };
}

/** The masks of textures' frames. Each is read once, and again after its source's `update()`. */
export class FrameMasks {
  /** Needed for textures that exist only on the GPU. */
  renderer: PIXI.Renderer | undefined;
  private readonly sheets = new Map<PIXI.TextureSource, Sheet>();

  /** `undefined` while the frame is empty or waits for a renderer. An error is always the same one. */
  of(texture: PIXI.Texture): Mask | Error | undefined {
    const { source, uvs } = texture;
    if (texture.destroyed || !source || source.destroyed) return DESTROYED;
    let sheet = this.sheets.get(source);
    if (!sheet) {
      this.sheets.set(source, sheet = new Sheet());
      source.on("update", sheet.forget).on("destroy", this.drop);
    }
    let entry = sheet.byTexture.get(texture);
    if (entry && areSame(entry.uvs, uvs)) return entry.mask;
    const corners = Object.values(uvs).join();
    entry = sheet.byCorners.get(corners);
    if (!entry) {
      const mask = this.read(source, uvs);
      if (!mask) return undefined;
      sheet.byCorners.set(corners, entry = { uvs: { ...uvs }, mask });
    }
    sheet.byTexture.set(texture, entry);
    return entry.mask;
  }

  destroy(): void {
    for (const source of this.sheets.keys()) this.drop(source);
  }

  private readonly drop = (source: PIXI.TextureSource): void => {
    source.off("update", this.sheets.get(source)!.forget).off("destroy", this.drop);
    this.sheets.delete(source);
  };

  /** The corners run clockwise from the picture's top left, however it is turned in its atlas. */
  private read(source: PIXI.TextureSource, uvs: PIXI.UVs): Mask | Error | undefined {
    const { pixelWidth, pixelHeight } = source;
    const [x0, x1, x3] = [uvs.x0, uvs.x1, uvs.x3].map((u) => Math.round(u * pixelWidth));
    const [y0, y1, y3] = [uvs.y0, uvs.y1, uvs.y3].map((v) => Math.round(v * pixelHeight));
    const columns = Math.abs(x1 - x0 + y1 - y0), rows = Math.abs(x3 - x0 + y3 - y0);
    const x = Math.min(x1, x3),
      y = Math.min(y1, y3),
      width = Math.abs(x3 - x1),
      height = Math.abs(y3 - y1);
    if (!(width > 0 && height > 0)) return undefined;
    try {
      const pixels = readPixels(source, { x, y, width, height }, this.renderer);
      if (!pixels) return undefined;
      const alpha = new Uint8Array(columns * rows);
      for (let cell = 0; cell < alpha.length; cell++) {
        const across = (cell % columns + 0.5) / columns,
          down = (Math.floor(cell / columns) + 0.5) / rows;
        const column = Math.floor(x0 - x + across * (x1 - x0) + down * (x3 - x0));
        const row = Math.floor(y0 - y + across * (y1 - y0) + down * (y3 - y0));
        alpha[cell] = pixels[4 * (row * width + column) + 3];
      }
      return new Mask(alpha, columns, rows);
    } catch (error) {
      return error as Error;
    }
  }
}

const DESTROYED = /* @__PURE__ */ new Error("it has been destroyed");

function areSame(a: PIXI.UVs, b: PIXI.UVs): boolean {
  return a.x0 === b.x0 && a.y0 === b.y0 && a.x1 === b.x1 && a.y1 === b.y1 && a.x3 === b.x3 &&
    a.y3 === b.y3;
}
