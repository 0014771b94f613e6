import type { Texels } from "./record.ts";

/** Numbers. An array up to this long is not worth replacing by a shorter one. */
const SHORT = 1 << 16;

/** Texels that are kept on the CPU from frame to frame, for a `Table` to take. */
export class Block implements Texels {
  /** In texels. */
  length = 0;
  /** Replaced when the block grows. */
  data: Float32Array = new Float32Array(0);
  /** Rises whenever it is started afresh. */
  version = 0;

  /** Also gives back the memory of a past peak. */
  clear(): this {
    if (this.data.length > SHORT + 32 * this.length) this.data = new Float32Array(8 * this.length);
    // One fill takes a fraction of the time that zeroing each new record would.
    this.data.fill(0, 0, 4 * this.length);
    this.length = 0;
    this.version++;
    return this;
  }

  extend(texels: number): number {
    const at = 4 * this.length, end = at + 4 * texels;
    if (end > this.data.length) {
      const longer = new Float32Array(2 * end);
      longer.set(this.data);
      this.data = longer;
    }
    this.length += texels;
    return at;
  }
}
