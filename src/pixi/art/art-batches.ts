import * as PIXI from "pixi.js";
import type { CompileJob } from "../gpu/compile.ts";
import type { Device } from "../gpu/device.ts";
import type { Draw } from "../gpu/draw.ts";
import type { Drawable, Pass } from "../gpu/pass.ts";
import type { RecordWriter } from "../gpu/record.ts";
import { ART_QUAD, ART_SLOTS } from "./records.ts";

/** Shares out the textures of art among as few draws as their order allows. */
export class ArtBatches implements Drawable {
  isPossible: () => boolean = () => true;
  private readonly draw: Draw;
  private readonly quad: RecordWriter<typeof ART_QUAD>;
  /** By batch: the address of its first quad, and `ART_SLOTS` textures. */
  private readonly starts: number[] = [];
  private readonly sources: PIXI.TextureSource[] = [];
  private used = ART_SLOTS;
  private readonly names = Array.from({ length: ART_SLOTS }, (_, slot) => `art${slot}`);
  private readonly blank = PIXI.Texture.WHITE.source;

  constructor(device: Device, draw: Draw) {
    this.draw = draw;
    this.quad = ART_QUAD.writer(draw.quads);
    for (const name of this.names) {
      device.textures.set(name, { source: this.blank, kind: "filtered" });
    }
  }

  get isEmpty(): boolean {
    return this.draw.isEmpty;
  }

  /** Also lets go of the game's textures. */
  clear(): void {
    this.draw.quads.clear();
    this.starts.length = this.sources.length = 0;
    this.used = ART_SLOTS;
  }

  /** Adds a quad with the addresses of its records. It starts a batch unless its textures fit the last. */
  add(
    sheet: number,
    facet: number,
    plane: number,
    texture: PIXI.TextureSource,
    normals: PIXI.TextureSource | undefined,
  ): void {
    const needed = +(this.find(texture) < 0) + +(normals !== undefined && this.find(normals) < 0);
    if (this.used + needed > ART_SLOTS) {
      this.starts.push(this.draw.quads.length);
      this.used = 0;
      for (let slot = 0; slot < ART_SLOTS; slot++) this.sources.push(this.blank);
    }
    const slots = this.slotOf(texture) + (normals ? ART_SLOTS * (this.slotOf(normals) + 1) : 0);
    this.quad.add();
    this.quad.sheet(sheet).facet(facet).plane(plane).slots(slots);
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

  private slotOf(source: PIXI.TextureSource): number {
    const slot = this.find(source);
    if (slot >= 0) return slot;
    this.sources[this.sources.length - ART_SLOTS + this.used] = source;
    return this.used++;
  }

  private find(source: PIXI.TextureSource): number {
    const first = this.sources.length - ART_SLOTS;
    for (let slot = 0; slot < this.used && first >= 0; slot++) {
      if (this.sources[first + slot] === source) return slot;
    }
    return -1;
  }
}
