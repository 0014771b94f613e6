import { grow } from "./grow.ts";

/** Ids in an array that is used again and again. Only the first `count` are in the list. */
export class IdList {
  ids: Uint32Array = new Uint32Array(0);
  count = 0;

  /** Empties it, and makes room for a loop that writes straight into `ids`. */
  clear(capacity = 0): this {
    this.ids = grow(this.ids, capacity);
    this.count = 0;
    return this;
  }

  push(id: number): void {
    if (this.count === this.ids.length) this.ids = grow(this.ids, this.count + 1);
    this.ids[this.count++] = id;
  }
}
