import * as PIXI from "pixi.js";
import type { Device } from "../gpu/device.ts";
import type { Pass } from "../gpu/pass.ts";
import { ART_SLOTS, FEW_SLOTS } from "../shaders/art.ts";

/** Shares out the textures of art among as few draws as their order allows. */
export class ArtBatches {
  count = 0;
  /** `ART_SLOTS` for each batch. */
  private readonly sources: PIXI.TextureSource[] = [];
  private used = 0;
  private readonly names = Array.from({ length: ART_SLOTS }, (_, slot) => `art${slot}`);
  private readonly blank = PIXI.Texture.WHITE.source;

  constructor(device: Device) {
    for (const name of this.names) {
      device.textures.set(name, { source: this.blank, kind: "filtered" });
    }
  }

  /** How many slots a shader needs for them. */
  get slots(): number {
    return this.count === 1 && this.used <= FEW_SLOTS ? FEW_SLOTS : ART_SLOTS;
  }

  /** Also lets go of the game's textures. */
  clear(): void {
    this.sources.fill(this.blank);
    this.count = 0;
    this.used = ART_SLOTS;
  }

  /** Starts another batch, unless both textures fit the last one. */
  makeRoom(texture: PIXI.TextureSource, normals: PIXI.TextureSource | undefined): void {
    const needed = +(this.find(texture) < 0) + +(normals !== undefined && this.find(normals) < 0);
    if (this.used + needed <= ART_SLOTS) return;
    this.count++;
    this.used = 0;
    while (this.sources.length < ART_SLOTS * this.count) this.sources.push(this.blank);
  }

  slotOf(source: PIXI.TextureSource): number {
    const slot = this.find(source);
    if (slot >= 0) return slot;
    this.sources[ART_SLOTS * (this.count - 1) + this.used] = source;
    return this.used++;
  }

  /** Draws every batch. A pass that does so twice in a frame takes a `turn` of 0, then of 1. */
  draw(pass: Pass, turn = 0): void {
    const { names, sources, blank, slots } = this;
    for (let batch = 0; batch < this.count; batch++) {
      const round = 2 * batch + turn, first = ART_SLOTS * batch;
      for (let slot = 0; slot < slots; slot++) {
        pass.setTexture(round, names[slot], sources[first + slot]);
      }
      pass.draw(batch, round);
      // Pixi complains if a game destroys a texture that a shader still holds.
      for (let slot = 0; slot < slots; slot++) pass.setTexture(round, names[slot], blank);
    }
  }

  private find(source: PIXI.TextureSource): number {
    const first = ART_SLOTS * (this.count - 1);
    for (let slot = 0; slot < this.used && first >= 0; slot++) {
      if (this.sources[first + slot] === source) return slot;
    }
    return -1;
  }
}
