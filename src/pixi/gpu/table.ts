import * as PIXI from "pixi.js";
import { grouped } from "../../checks.ts";
import { PLAIN_TEXTURE } from "./textures.ts";

/** Texels in a row: the widest that WebGL 2 promises. A power of two, so shaders can shift. */
export const ROW_BITS = 11;
const ROW = 1 << ROW_BITS;
/** In texels. */
const SHORT = 32;
/** Addresses are stored as float32, which counts exactly this far. */
const MOST_TEXELS = 2 ** 24;

/** A list of vec4s that shaders read by address. It is a texture, as WebGL 2 has no other kind. */
export class Table {
  /** In texels. */
  length = 0;
  /** Replaced when the table grows. */
  data: Float32Array = new Float32Array(4 * ROW);
  readonly source: PIXI.BufferImageSource = new PIXI.BufferImageSource({
    ...PLAIN_TEXTURE,
    resource: this.data,
    width: ROW,
    height: 1,
    format: "rgba32float",
  });
  private readonly contents: string;
  private readonly mostRows: number;
  private uploaded = 0;
  /** What the GPU holds of a short table. */
  private readonly sent = new Float32Array(4 * SHORT);
  private sentCount = 0;

  /** `contents` names them in an error. `largestTexture` is the GPU's limit. */
  constructor(contents: string, largestTexture: number) {
    this.contents = contents;
    this.mostRows = Math.min(largestTexture, MOST_TEXELS / ROW);
  }

  clear(): void {
    this.length = this.uploaded = 0;
  }

  /** Adds texels for the caller to fill, and returns the index in `data` of their first number. */
  extend(texels: number): number {
    const at = 4 * this.length;
    if (at + 4 * texels > this.data.length) this.makeRoom(this.length + texels);
    this.length += texels;
    return at;
  }

  push(x: number, y: number, z: number, w: number): void {
    const at = this.extend(1), { data } = this;
    data[at] = x;
    data[at + 1] = y;
    data[at + 2] = z;
    data[at + 3] = w;
  }

  /** Sends what was added since the last call. */
  upload(): void {
    const { source, data, length } = this;
    if (length === this.uploaded) return;
    if (this.isAsSent()) {
      this.uploaded = length;
      return;
    }
    if (source.resource !== data) {
      source.resource = data;
      source.resize(ROW, data.length / 4 / ROW);
      this.uploaded = 0;
    }
    // Whole rows go in one call.
    source.update(this.uploaded, length > ROW ? ROW * Math.ceil(length / ROW) : length);
    this.uploaded = length;
  }

  destroy(): void {
    this.source.destroy();
  }

  /** Most short tables stay the same from frame to frame, and comparing costs less than a call. */
  private isAsSent(): boolean {
    const { data, sent } = this, numbers = 4 * this.length;
    let isSame = numbers <= sent.length && numbers <= this.sentCount;
    this.sentCount = numbers <= sent.length ? numbers : 0;
    for (let i = 0; i < this.sentCount; i++) {
      isSame &&= sent[i] === data[i];
      sent[i] = data[i];
    }
    return isSame;
  }

  private makeRoom(texels: number): void {
    if (texels > ROW * this.mostRows) {
      throw new RangeError(
        `bitecs-shadows/pixi: the ${this.contents} need more than the ` +
          `${grouped(ROW * this.mostRows)} texels that one texture holds on this GPU`,
      );
    }
    const rows = Math.min(this.mostRows, Math.ceil(1.5 * texels / ROW));
    const longer = new Float32Array(4 * ROW * rows);
    longer.set(this.data);
    this.data = longer;
  }
}
