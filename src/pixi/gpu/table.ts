import * as PIXI from "pixi.js";
import { grouped } from "../../checks.ts";
import type { Block } from "./block.ts";
import type { Texels } from "./record.ts";
import { PLAIN_TEXTURE } from "./textures.ts";

/** Texels in a row: the widest that WebGL 2 promises. A power of two, so shaders can shift. */
export const ROW_BITS = 11;
const ROW = 1 << ROW_BITS;
/** Addresses are stored as float32, which counts exactly this far. */
const MOST_TEXELS = 2 ** 24;
/** A table with up to this many rows is not worth shrinking. */
const FEW_ROWS = 32;

/** What `append` gives for a block that does not fit. */
const NO_ROOM = -1;

/**
 * A list of vec4s that shaders read by address. It is a texture, as WebGL 2 has no other kind.
 *
 * It is either written directly after `clear`, or put together from kept blocks after `restart`. It
 * knows which of its texels the GPU has already, so a frame in which no table changed can be skipped.
 */
export class Table implements Texels {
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
  /** Names them in a message. */
  readonly contents: string;
  /** Whether the last `upload` found it changed. */
  isNew = false;
  /** Whether a block has been left out since `restart`. */
  isOverfull = false;
  private readonly mostRows: number;
  /** How many of its first texels the GPU holds, and how long it was at the last upload. */
  private uploaded = 0;
  private lengthSent = 0;
  /** The blocks of the last round of `append`, with their versions. */
  private readonly blocks: Block[] = [];
  private readonly versions: number[] = [];
  private blockCount = 0;

  /** `largestTexture` is the GPU's limit. */
  constructor(contents: string, largestTexture: number) {
    this.contents = contents;
    this.mostRows = Math.min(largestTexture, MOST_TEXELS / ROW);
  }

  get room(): number {
    return ROW * this.mostRows - this.length;
  }

  /** Drops the texels from an address on. */
  clear(from = 0): this {
    this.data.fill(0, 4 * from, 4 * this.length);
    this.length = from;
    this.touch(from);
    this.blockCount = this.blocks.length = 0;
    return this;
  }

  /** Throws if the GPU has no texture so large. */
  extend(texels: number): number {
    const at = 4 * this.length;
    if (at + 4 * texels > this.data.length) this.makeRoom(texels);
    this.length += texels;
    return at;
  }

  /** For texels that were written over in place. */
  touch(address: number): void {
    this.uploaded = Math.min(this.uploaded, address);
  }

  /** Empties it. While the same blocks follow as last time, they are neither copied nor uploaded. */
  restart(): this {
    this.blocks.length = this.blockCount;
    this.length = this.blockCount = 0;
    this.isOverfull = false;
    return this;
  }

  /** Returns the block's address, or `NO_ROOM`. */
  append(block: Block): number {
    const { blocks, versions, length: address } = this;
    if (block.length === 0) return address;
    if (block.length > this.room) {
      this.isOverfull = true;
      return NO_ROOM;
    }
    const at = this.extend(block.length), place = this.blockCount++;
    if (blocks[place] === block && versions[place] === block.version) return address;
    blocks.length = place;
    blocks.push(block);
    versions[place] = block.version;
    this.data.set(block.data.subarray(0, 4 * block.length), at);
    this.touch(address);
    return address;
  }

  /** Becomes a copy of a short block that is written in every frame, but often comes out the same. */
  assign({ data: from, length }: Block): void {
    this.length = 0;
    this.extend(length);
    const { data } = this;
    let same = 0;
    while (same < 4 * length && data[same] === from[same]) same++;
    if (same === 4 * length) return;
    data.set(from.subarray(0, 4 * length));
    this.touch(same >> 2);
  }

  /** Sends what the GPU lacks. */
  upload(): void {
    const { source, length } = this, rows = Math.max(1, Math.ceil(length / ROW));
    this.isNew = this.uploaded < length || this.lengthSent !== length;
    if (!this.isNew) return;
    this.lengthSent = length;
    if (this.data.length > 4 * ROW * (FEW_ROWS + 8 * rows)) this.resize(2 * rows);
    if (source.resource !== this.data) {
      // On WebGL, Pixi 8.14 and older keep a texture's size unless both its sides change.
      source.unload();
      source.resource = this.data;
      source.resize(ROW, this.data.length / 4 / ROW);
      this.uploaded = 0;
    }
    // Whole rows go in one call.
    if (this.uploaded < length) {
      source.update(this.uploaded - this.uploaded % ROW, rows > 1 ? ROW * rows : length);
    }
    this.uploaded = length;
  }

  destroy(): void {
    this.source.destroy();
  }

  private makeRoom(texels: number): void {
    if (texels > this.room) {
      throw new RangeError(
        `bitecs-shadows/pixi: the ${this.contents} need more than the ` +
          `${grouped(ROW * this.mostRows)} texels that one texture holds on this GPU`,
      );
    }
    this.resize(Math.min(this.mostRows, Math.ceil(1.5 * (this.length + texels) / ROW)));
  }

  private resize(rows: number): void {
    const resized = new Float32Array(4 * ROW * rows);
    resized.set(this.data.subarray(0, resized.length));
    this.data = resized;
  }
}
