import * as PIXI from "pixi.js";
import { complaint } from "../../checks.ts";
import type { LitPiece } from "./lit-piece.ts";

/** A ratio. Proportions may differ by this much, since halving an odd side rounds it. */
const SAME_SHAPE = 0.02;

/** Which atlases have a normal map. */
export class NormalMaps {
  private readonly bySource = new WeakMap<PIXI.TextureSource, PIXI.TextureSource>();
  private isUsed = false;

  /** Any frame of an atlas stands for the whole of it. `null` takes its map away. */
  pair(texture: PIXI.Texture, normals: PIXI.Texture | null): void {
    const atlas = sourceOf("texture", texture);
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
    this.isUsed = true;
  }

  /** Sets `normals` and `normalAxes` of a piece whose `texture` and `sheet` are up to date. */
  apply(piece: LitPiece): void {
    if (!this.isUsed) return;
    const map = this.bySource.get(piece.texture.source);
    piece.normals = map?.destroyed ? undefined : map;
    if (piece.normals) writeNormalAxes(piece);
  }
}

function writeNormalAxes({ texture: { uvs, source }, sheet, normalAxes }: LitPiece): void {
  // The picture's two edges in the atlas, with y up as the map has it.
  const sx = (uvs.x1 - uvs.x0) * source.width, sy = (uvs.y0 - uvs.y1) * source.height;
  const tx = (uvs.x3 - uvs.x0) * source.width, ty = (uvs.y0 - uvs.y3) * source.height;
  // From the atlas to the sheet.
  const area = sx * ty - sy * tx;
  const a = (sheet[0] * ty - sheet[2] * sy) / area, c = (sheet[2] * sx - sheet[0] * tx) / area;
  const b = (sheet[1] * ty - sheet[3] * sy) / area, d = (sheet[3] * sx - sheet[1] * tx) / area;
  // The nearest turn or mirroring to that: stretching art does not change its slopes.
  const hand = a * d < b * c ? -1 : 1;
  const cos = a + hand * d, sin = b - hand * c, length = Math.sqrt(cos * cos + sin * sin) || 1;
  normalAxes[0] = cos / length;
  normalAxes[1] = sin / length;
  normalAxes[2] = -hand * sin / length;
  normalAxes[3] = hand * cos / length;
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
