import type * as PIXI from "pixi.js";
import type { Mask } from "../../assets/mask.ts";
import type { GpuReader } from "./gpu-reader.ts";
import { isInMemory } from "./read-pixels.ts";
import { Atlas } from "./atlas.ts";

/** A texture as it was last seen. Games change frames in place, and Pixi tells of only some. */
export class Frame {
  readonly texture: PIXI.Texture;
  /** Counts the changes to its size, its place in its source, and its pixels. */
  version = 0;
  /** The whole frame, and the part of it that trimming has kept, in Pixi's pixels. */
  fullWidth = 0;
  fullHeight = 0;
  left = 0;
  top = 0;
  width = 0;
  height = 0;
  /** Its opaque cells, once `readMask` has had them. */
  mask: Mask | undefined = undefined;
  /** Why it has no mask. */
  problem: Error | undefined = undefined;
  /** How many pieces show it. */
  users = 0;
  isInUse = false;
  private readonly frames: Frames;
  private uvs: PIXI.UVs | undefined = undefined;
  private source: PIXI.TextureSource | undefined = undefined;
  private atlas: Atlas | undefined = undefined;
  private atlasVersion = 0;
  private isRead = false;

  constructor(texture: PIXI.Texture, frames: Frames) {
    this.texture = texture;
    this.frames = frames;
  }

  get isDestroyed(): boolean {
    return this.source === undefined;
  }

  /** Looks at the texture. True if it has changed. */
  update(): boolean {
    const { texture } = this;
    const source = texture.destroyed || texture.source?.destroyed ? undefined : texture.source;
    if (this.version > 0 && source === this.source && this.isAsSeen()) return false;
    this.note(source);
    return true;
  }

  readMask(): void {
    if (this.isRead) return;
    this.isRead = true;
    const mask = this.atlas
      ? this.atlas.maskOf(this.texture.uvs)
      : new Error("it has been destroyed");
    if (mask instanceof Error) this.problem = mask;
    else this.mask = mask;
  }

  private isAsSeen(): boolean {
    const { uvs: seen, atlas } = this;
    if (!seen || !atlas) return true;
    const { uvs, orig, trim } = this.texture, kept = trim ?? orig;
    return atlas.version === this.atlasVersion &&
      uvs.x0 === seen.x0 && uvs.y0 === seen.y0 && uvs.x1 === seen.x1 && uvs.y1 === seen.y1 &&
      uvs.x3 === seen.x3 && uvs.y3 === seen.y3 &&
      orig.width === this.fullWidth && orig.height === this.fullHeight &&
      kept.width === this.width && kept.height === this.height &&
      (!trim || (trim.x === this.left && trim.y === this.top));
  }

  private note(source: PIXI.TextureSource | undefined): void {
    const { uvs, orig, trim } = this.texture;
    this.version++;
    this.source = source;
    this.atlas = source && this.frames.atlasOf(source);
    this.atlasVersion = this.atlas?.version ?? 0;
    this.uvs = { ...uvs };
    this.fullWidth = orig.width;
    this.fullHeight = orig.height;
    this.left = trim?.x ?? 0;
    this.top = trim?.y ?? 0;
    this.width = (trim ?? orig).width;
    this.height = (trim ?? orig).height;
    this.isRead = false;
    this.mask = undefined;
    this.problem = undefined;
  }
}

/** What a layer knows of the textures that its art has shown. */
export class Frames {
  private readonly reader: GpuReader;
  private readonly byTexture = new WeakMap<PIXI.Texture, Frame>();
  /** Those that have users, or had at the last sweep. Only they are kept up to date. */
  private readonly inUse: Frame[] = [];
  private readonly atlases = new Map<PIXI.TextureSource, Atlas>();

  constructor(reader: GpuReader) {
    this.reader = reader;
  }

  of(texture: PIXI.Texture): Frame {
    let frame = this.byTexture.get(texture);
    if (!frame) {
      frame = new Frame(texture, this);
      this.byTexture.set(texture, frame);
    }
    if (frame.isInUse) return frame;
    frame.update();
    frame.isInUse = true;
    this.inUse.push(frame);
    return frame;
  }

  /** Looks at each texture that is shown, and says whether any has changed in place. */
  poll(): boolean {
    const { inUse } = this;
    let count = 0, hasChanged = false;
    for (let i = 0; i < inUse.length; i++) {
      const frame = inUse[i];
      frame.isInUse = frame.users > 0;
      if (!frame.isInUse) continue;
      inUse[count++] = frame;
      if (frame.update()) hasChanged = true;
    }
    if (count < inUse.length) inUse.length = count;
    return hasChanged;
  }

  atlasOf(source: PIXI.TextureSource): Atlas {
    let atlas = this.atlases.get(source);
    if (!atlas) {
      atlas = new Atlas(source, this.reader);
      this.atlases.set(source, atlas);
      source.on("destroy", this.drop);
    }
    return atlas;
  }

  /** Has a texture read again if it is drawn on the GPU, which no event tells of. */
  refresh({ source }: PIXI.Texture): void {
    if (source && !isInMemory(source)) this.atlases.get(source)?.forget();
  }

  destroy(): void {
    this.inUse.length = 0;
    for (const source of this.atlases.keys()) this.drop(source);
  }

  private readonly drop = (source: PIXI.TextureSource): void => {
    source.off("destroy", this.drop);
    this.atlases.get(source)!.destroy();
    this.atlases.delete(source);
  };
}
