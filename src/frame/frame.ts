import { grouped } from "../checks.ts";
import { MAX_SHADOWS } from "../constants.ts";
import { grow } from "../grow.ts";
import type { Light } from "../scene/light.ts";
import type { Receiver } from "../scene/receiver.ts";

/** How hard shadows on receivers are worked out. */
export type ShadowMethod = "composite" | "classic" | "matrix";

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

/** The rows of one light on one receiver, which lie together. */
export interface Pair {
  light: Light;
  receiver: Receiver;
  firstRow: number;
  endRow: number;
  firstNumber: number;
}

/** The table with its private columns. A row's numbers follow the last row's; see `Outline`. */
export class Frame {
  method: ShadowMethod = "composite";
  count = 0;
  caster: Uint32Array = new Uint32Array(0);
  light: Uint32Array = new Uint32Array(0);
  receiver: Uint32Array = new Uint32Array(0);
  slots: Uint32Array = new Uint32Array(0);
  forms: Uint8Array = new Uint8Array(0);
  numbers: Float64Array = new Float64Array(0);
  numberCount = 0;
  /** A pool: only the first `pairCount` are in use. They are sorted by light. */
  readonly pairs: Pair[] = [];
  pairCount = 0;

  clear(): void {
    this.count = this.numberCount = this.pairCount = 0;
  }

  reserveRows(more: number): void {
    if (this.count + more <= this.forms.length) return;
    const { length } = this.forms = grow(this.forms, this.count + more);
    this.caster = grow(this.caster, length);
    this.light = grow(this.light, length);
    this.receiver = grow(this.receiver, length);
    this.slots = grow(this.slots, length);
  }

  /** Makes the rows from `firstRow` on, if there are any, those of a pair. */
  closePair(light: Light, receiver: Receiver, firstRow: number, firstNumber: number): void {
    const endRow = this.count;
    if (endRow === firstRow) return;
    if (endRow > MAX_SHADOWS) {
      this.clear();
      throw new RangeError(
        `ShadowSystem: this frame has more shadows than the limit of ${grouped(MAX_SHADOWS)}; ` +
          "give lights a range, or use fewer lights, casters or receivers",
      );
    }
    this.light.fill(light.entity, firstRow, endRow);
    this.receiver.fill(receiver.entity, firstRow, endRow);
    const pair = this.pairs[this.pairCount++] ??= {
      light,
      receiver,
      firstRow,
      endRow,
      firstNumber,
    };
    pair.light = light;
    pair.receiver = receiver;
    pair.firstRow = firstRow;
    pair.endRow = endRow;
    pair.firstNumber = firstNumber;
  }

  /** The first pair of this light or a later one. */
  firstPairOf(light: Light): number {
    let low = 0, high = this.pairCount;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.pairs[middle].light.index < light.index) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  pairOf(light: Light, receiver: Receiver): Pair | undefined {
    const { pairs, pairCount } = this;
    for (let i = this.firstPairOf(light); i < pairCount && pairs[i].light === light; i++) {
      if (pairs[i].receiver === receiver) return pairs[i];
    }
    return undefined;
  }

  /** What games get to see. */
  publicView(): ShadowFrame {
    const view = {};
    for (const key of ["count", "caster", "light", "receiver"] as const) {
      Object.defineProperty(view, key, { enumerable: true, get: () => this[key] });
    }
    return Object.freeze(view) as ShadowFrame;
  }
}
