import * as PIXI from "pixi.js";
import { complaint } from "../../checks.ts";

/** A ratio. Proportions may differ by this much, since halving an odd side rounds it. */
const SAME_SHAPE = 0.02;

/** Which atlases have a normal map. */
export class NormalMaps {
  private readonly bySource = new WeakMap<PIXI.TextureSource, PIXI.TextureSource>();
  private readonly watched = new Set<PIXI.TextureSource>();
  private readonly onChange: () => void;

  /** `onChange` is told of each new pairing, and when a map is updated or destroyed. */
  constructor(onChange: () => void) {
    this.onChange = onChange;
  }

  /** Any frame of an atlas stands for the whole of it. `null` takes its map away. */
  pair(texture: PIXI.Texture, normals: PIXI.Texture | null): void {
    const atlas = sourceOf("texture", texture);
    this.onChange();
    if (normals === null) return void this.bySource.delete(atlas);
    const map = sourceOf("normals", normals);
    if (map === atlas) {
      throw new TypeError(
        "setNormals: normals must be another image than texture, but is the same",
      );
    }
    const isOnePixel = map.pixelWidth * map.pixelHeight === 1;
    const stretch = map.pixelWidth * atlas.pixelHeight / (map.pixelHeight * atlas.pixelWidth);
    if (!isOnePixel && Math.abs(stretch - 1) > SAME_SHAPE) {
      throw new RangeError(
        `setNormals: normals must have the layout of texture, but is ${sizeOf(map)} ` +
          `where that is ${sizeOf(atlas)}`,
      );
    }
    this.bySource.set(atlas, map);
    if (!this.watched.has(map)) map.on("update", this.onChange).on("destroy", this.drop);
    this.watched.add(map);
  }

  of(source: PIXI.TextureSource): PIXI.TextureSource | undefined {
    const map = this.watched.size > 0 ? this.bySource.get(source) : undefined;
    return map?.destroyed ? undefined : map;
  }

  destroy(): void {
    this.watched.forEach(this.drop);
  }

  private readonly drop = (map: PIXI.TextureSource): void => {
    map.off("update", this.onChange).off("destroy", this.drop);
    this.watched.delete(map);
    this.onChange();
  };
}

function sourceOf(name: string, texture: unknown): PIXI.TextureSource {
  if (!(texture instanceof PIXI.Texture)) {
    throw new TypeError(complaint(`setNormals: ${name}`, "a Texture", texture));
  }
  if (texture.destroyed || !texture.source || texture.source.destroyed) {
    throw new TypeError(`setNormals: ${name} has been destroyed`);
  }
  return texture.source;
}

function sizeOf({ pixelWidth, pixelHeight }: PIXI.TextureSource): string {
  return `${pixelWidth} × ${pixelHeight}`;
}
