import type * as PIXI from "pixi.js";
import type { Mask } from "../../assets/mask.ts";
import { Atlas } from "./atlas.ts";
import type { GpuReader } from "./gpu-reader.ts";
import { isInMemory } from "./read-pixels.ts";

/** A texture as it was last seen. Games change frames in place, and Pixi tells of only some. */
export class Frame {
  readonly texture: PIXI.Texture;
  /** Missing once either has been destroyed. */
  source: PIXI.TextureSource | undefined = undefined;
  uvs: PIXI.UVs;
  isOnGpu = false;
  /** The whole frame, and the part of it that trimming has kept, in Pixi's pixels. */
  fullWidth = 0;
  fullHeight = 0;
  left = 0;
  top = 0;
  width = 0;
  height = 0;
  /** Counts the times that it was found to have changed. */
  version = 0;
  /** Why it could not be read. */
  problem: Error | undefined = undefined;
  /** How many times art shows it. */
  users = 0;
  isInUse = false;
  private atlas: Atlas | undefined = undefined;
  private atlasVersion = 0;
  private mask: Mask | undefined = undefined;

  constructor(texture: PIXI.Texture) {
    this.texture = texture;
    this.uvs = texture.uvs;
  }

  isAsSeen(): boolean {
    const { uvs: seen, atlas, texture } = this;
    if (sourceOf(texture) !== this.source) return false;
    const { uvs, orig, trim } = texture, kept = trim ?? orig;
    return !atlas || (atlas.version === this.atlasVersion &&
      uvs.x0 === seen.x0 && uvs.y0 === seen.y0 && uvs.x1 === seen.x1 && uvs.y1 === seen.y1 &&
      uvs.x3 === seen.x3 && uvs.y3 === seen.y3 &&
      orig.width === this.fullWidth && orig.height === this.fullHeight &&
      kept.width === this.width && kept.height === this.height &&
      (!trim || (trim.x === this.left && trim.y === this.top)));
  }

  /** Takes the texture as it is now. The atlas is its source's. */
  see(atlas: Atlas | undefined): void {
    const { uvs, orig, trim } = this.texture;
    this.version++;
    this.source = atlas?.source;
    this.isOnGpu = atlas?.source.uploadMethodId === "unknown";
    this.atlas = atlas;
    this.atlasVersion = atlas?.version ?? 0;
    this.uvs = { ...uvs };
    this.fullWidth = orig.width;
    this.fullHeight = orig.height;
    this.left = trim?.x ?? 0;
    this.top = trim?.y ?? 0;
    this.width = (trim ?? orig).width;
    this.height = (trim ?? orig).height;
    this.mask = this.problem = undefined;
  }

  /** Its opaque texels, for a sprite. */
  readMask(): Mask | undefined {
    return this.mask ??= this.accept(this.atlas?.maskOf(this.uvs));
  }

  /** The alpha of its whole source, for a mesh. */
  readAlpha(): Uint8Array | undefined {
    return this.accept(this.atlas?.alpha());
  }

  private accept<T>(result: T | Error): T | undefined {
    if (!this.atlas) this.problem ??= new Error("it has been destroyed");
    if (!(result instanceof Error)) return result;
    this.problem = result;
  }
}

function sourceOf({ destroyed, source }: PIXI.Texture): PIXI.TextureSource | undefined {
  return destroyed || !source || source.destroyed ? undefined : source;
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
      frame = new Frame(texture);
      this.byTexture.set(texture, frame);
    }
    if (frame.isInUse) return frame;
    if (!frame.isAsSeen()) this.see(frame);
    frame.isInUse = true;
    this.inUse.push(frame);
    return frame;
  }

  /** Looks at each texture that is shown, and returns those that have changed in place. */
  poll(): Set<Frame> | undefined {
    const { inUse } = this;
    let count = 0, changed: Set<Frame> | undefined;
    for (let i = 0; i < inUse.length; i++) {
      const frame = inUse[i];
      frame.isInUse = frame.users > 0;
      if (!frame.isInUse) continue;
      inUse[count++] = frame;
      if (frame.isAsSeen()) continue;
      this.see(frame);
      (changed ??= new Set()).add(frame);
    }
    if (count < inUse.length) inUse.length = count;
    return changed;
  }

  private see(frame: Frame): void {
    const source = sourceOf(frame.texture);
    frame.see(source && this.atlasOf(source));
  }

  private atlasOf(source: PIXI.TextureSource): Atlas {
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
