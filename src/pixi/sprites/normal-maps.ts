import * as PIXI from "pixi.js";
import { complaint } from "../../checks.ts";
import type { Attachment } from "./attachment.ts";
import { CORNERS, FACET, UVS } from "./sheet.ts";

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

/** The axis of its own pixels that art's parents reverse: 0 for x, 1 for y, or else -1. */
export function mirrorOf({ a, b, c, d }: PIXI.Matrix): number {
  return a * d >= b * c ? -1 : a <= d ? 0 : 1;
}

export function writeNormalAxes(
  out: Float32Array,
  at: number,
  art: Attachment,
  facet: number,
): void {
  const { facets: f, sources } = art.figure,
    { toLayer } = art.branch,
    { width, height } = sources[facet];
  const xy = FACET * facet + CORNERS, uv = FACET * facet + UVS, mirror = mirrorOf(toLayer);
  // Of its parents, only a mirroring counts for a billboard. Other art lies as the screen shows it.
  const isBillboard = art.plane.orientation === "billboard";
  const ma = !isBillboard ? toLayer.a : mirror === 0 ? -1 : 1, mb = isBillboard ? 0 : toLayer.b;
  const md = !isBillboard ? toLayer.d : mirror === 1 ? -1 : 1, mc = isBillboard ? 0 : toLayer.c;
  // The facet's two edges on the sheet and in the atlas, both with y up as the map has it.
  const x1 = f[xy + 2] - f[xy], y1 = f[xy + 3] - f[xy + 1];
  const x2 = f[xy + 6] - f[xy], y2 = f[xy + 7] - f[xy + 1];
  const px = ma * x1 + mc * y1, py = -(mb * x1 + md * y1);
  const qx = ma * x2 + mc * y2, qy = -(mb * x2 + md * y2);
  const sx = (f[uv + 2] - f[uv]) * width, sy = (f[uv + 1] - f[uv + 3]) * height;
  const tx = (f[uv + 6] - f[uv]) * width, ty = (f[uv + 1] - f[uv + 7]) * height;
  // From the atlas to the sheet, but for a positive factor.
  const sign = sx * ty < sy * tx ? -1 : 1;
  const a = (px * ty - qx * sy) * sign, c = (qx * sx - px * tx) * sign;
  const b = (py * ty - qy * sy) * sign, d = (qy * sx - py * tx) * sign;
  // The nearest turn or mirroring to that: stretching art does not change its slopes.
  const hand = a * d < b * c ? -1 : 1;
  const cos = a + hand * d, sin = b - hand * c, length = Math.sqrt(cos * cos + sin * sin) || 1;
  out[at] = cos / length;
  out[at + 1] = sin / length;
  out[at + 2] = -hand * sin / length;
  out[at + 3] = hand * cos / length;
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
