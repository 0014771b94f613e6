import { grow } from "../grow.ts";
import type { Scene } from "../scene/scene.ts";
import type { Frame } from "./frame.ts";
import type { Pair } from "./pair.ts";

/**
 * The frame's table: one row for each shadow, as entity ids. Only the first `count` items of each
 * array are in use, and the arrays are replaced when they grow.
 */
export interface ShadowFrame {
  readonly count: number;
  readonly caster: Uint32Array;
  readonly light: Uint32Array;
  readonly receiver: Uint32Array;
}

/** A copy of the frame's rows for games, so that nothing they write into it does any harm. */
export class FrameTable implements ShadowFrame {
  count = 0;
  caster: Uint32Array = new Uint32Array(0);
  light: Uint32Array = new Uint32Array(0);
  receiver: Uint32Array = new Uint32Array(0);
  private version = -1;

  /** Copies the rows, once for each run. */
  update(scene: Scene, frame: Frame): this {
    if (this.version === scene.version) return this;
    this.version = scene.version;
    this.count = 0;
    const { entities } = scene.casters;
    for (const light of scene.lights) {
      for (const pair of frame.pairsOf(light)) this.add(pair, entities);
    }
    return this;
  }

  private add({ casters, count, light, receiver }: Pair, entities: Uint32Array): void {
    const first = this.count, end = this.count = first + count;
    // A game may have sent any of them to a worker, which empties it.
    if (end > Math.min(this.caster.length, this.light.length, this.receiver.length)) {
      this.caster = grow(this.caster, end);
      this.light = grow(this.light, end);
      this.receiver = grow(this.receiver, end);
    }
    const { caster, light: lights, receiver: receivers } = this;
    const lightId = light.entity, receiverId = receiver.entity;
    for (let i = 0; i < count; i++) {
      caster[first + i] = entities[casters[i]];
      lights[first + i] = lightId;
      receivers[first + i] = receiverId;
    }
  }
}

/** What games get to see: an object that never changes, and reads the table of the moment. */
export function viewOfTable(table: () => ShadowFrame): ShadowFrame {
  const view = {};
  for (const key of ["count", "caster", "light", "receiver"] as const) {
    Object.defineProperty(view, key, { enumerable: true, get: () => table()[key] });
  }
  return Object.freeze(view) as ShadowFrame;
}
