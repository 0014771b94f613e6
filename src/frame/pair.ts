import { LONGEST_FORM, numbersIn } from "../geometry/outline.ts";
import { grow, trim } from "../grow.ts";
import type { Source } from "../scene/source.ts";
import type { Receiver } from "../scene/receiver.ts";

/** One light's shadows on one receiver, a row each. A row's numbers follow the last row's. */
export class Pair {
  light: Source;
  receiver: Receiver;
  count = 0;
  /** By row: the caster's id, and its shadow's form; see `Outline`. */
  casters: Uint32Array = new Uint32Array(0);
  forms: Uint8Array = new Uint8Array(0);
  numbers: Float64Array = new Float64Array(0);
  numberCount = 0;

  constructor(light: Source, receiver: Receiver) {
    this.light = light;
    this.receiver = receiver;
  }

  /** Empties it, to take at most so many rows. */
  clear(rows: number): void {
    this.count = this.numberCount = 0;
    this.casters = trim(this.casters, rows);
    this.forms = trim(this.forms, rows);
    this.numbers = trim(this.numbers, LONGEST_FORM * rows);
  }

  reserve(rows: number): void {
    this.casters = grow(this.casters, this.count + rows);
    this.forms = grow(this.forms, this.count + rows);
  }

  /** Takes out the rows of casters that changed after a version. */
  dropChanged(changedAt: Float64Array, version: number): void {
    const { casters, forms, numbers, count } = this;
    let kept = 0, from = 0;
    while (kept < count && changedAt[casters[kept]] <= version) from += numbersIn(forms[kept++]);
    let to = from;
    for (let row = kept; row < count; row++) {
      const end = from + numbersIn(forms[row]);
      if (changedAt[casters[row]] <= version) {
        casters[kept] = casters[row];
        forms[kept++] = forms[row];
        while (from < end) numbers[to++] = numbers[from++];
      }
      from = end;
    }
    this.count = kept;
    this.numberCount = to;
  }
}
