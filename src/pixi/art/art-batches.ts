import * as PIXI from "pixi.js";
import type { CompileJob } from "../gpu/compile.ts";
import type { Device } from "../gpu/device.ts";
import type { Draw } from "../gpu/draw.ts";
import type { Drawable, Pass } from "../gpu/pass.ts";
import type { Table } from "../gpu/table.ts";
import { ART_SLOTS } from "./facets.ts";

/** Shares out the textures of art among as few draws as their order allows. */
export class ArtBatches implements Drawable {
  private readonly draw: Draw;
  /** By batch: the address of its first quad, and `ART_SLOTS` textures. */
  private readonly starts: number[] = [];
  private readonly sources: PIXI.TextureSource[] = [];
  private used = ART_SLOTS;
  private readonly names = Array.from({ length: ART_SLOTS }, (_, slot) => `art${slot}`);
  private readonly blank = PIXI.Texture.WHITE.source;

  constructor(device: Device, draw: Draw) {
    this.draw = draw;
    for (const name of this.names) {
      device.textures.set(name, { source: this.blank, kind: "filtered" });
    }
  }

  get quads(): Table {
    return this.draw.quads;
  }

  get isEmpty(): boolean {
    return this.draw.isEmpty;
  }

  isPossible(): boolean {
    return true;
  }

  /** Also lets go of the game's textures. */
  clear(): void {
    this.draw.quads.clear();
    this.starts.length = this.sources.length = 0;
    this.used = ART_SLOTS;
  }

  /** Starts another batch for the next quad, unless both textures fit the last one. */
  makeRoom(texture: PIXI.TextureSource, normals: PIXI.TextureSource | undefined): void {
    const needed = +(this.find(texture) < 0) + +(normals !== undefined && this.find(normals) < 0);
    if (this.used + needed <= ART_SLOTS) return;
    this.starts.push(this.draw.quads.length);
    this.used = 0;
    for (let slot = 0; slot < ART_SLOTS; slot++) this.sources.push(this.blank);
  }

  slotOf(source: PIXI.TextureSource): number {
    const slot = this.find(source);
    if (slot >= 0) return slot;
    this.sources[this.sources.length - ART_SLOTS + this.used] = source;
    return this.used++;
  }

  run(pass: Pass): void {
    const { draw, names, starts, sources, blank } = this;
    starts.forEach((start, batch) => {
      names.forEach((name, slot) => draw.setTexture(pass, name, sources[ART_SLOTS * batch + slot]));
      draw.run(pass, start, starts[batch + 1]);
    });
    // Pixi complains if a game destroys a texture that a shader still holds.
    for (const name of names) draw.setTexture(pass, name, blank);
  }

  jobFor(pass: Pass): CompileJob {
    return this.draw.jobFor(pass);
  }

  private find(source: PIXI.TextureSource): number {
    const first = this.sources.length - ART_SLOTS;
    for (let slot = 0; slot < this.used && first >= 0; slot++) {
      if (this.sources[first + slot] === source) return slot;
    }
    return -1;
  }
}
