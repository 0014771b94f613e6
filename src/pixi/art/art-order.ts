import { grow } from "../../grow.ts";

/** A stable merge sort. Unlike an array's own it makes no garbage, and sorted art takes one pass. */
export class ArtOrder {
  private order: Int32Array = new Int32Array(0);
  private spare: Int32Array = new Int32Array(0);

  /** The indices of the first `count` keys, from the least. Valid until the next call. */
  sort(keys: Float64Array, count: number): Int32Array {
    const order = this.order = grow(this.order, count);
    this.spare = grow(this.spare, count);
    for (let i = 0; i < count; i++) order[i] = i;
    for (let run = 1; run < count; run *= 2) {
      for (let middle = run; middle < count; middle += 2 * run) {
        if (keys[order[middle - 1]] <= keys[order[middle]]) continue;
        this.merge(keys, middle - run, middle, Math.min(middle + run, count));
      }
    }
    return order;
  }

  private merge(keys: Float64Array, start: number, middle: number, end: number): void {
    const { order, spare } = this;
    for (let i = start; i < middle; i++) spare[i] = order[i];
    for (let left = start, right = middle, to = start; left < middle; to++) {
      const takesRight = right < end && keys[order[right]] < keys[spare[left]];
      order[to] = takesRight ? order[right++] : spare[left++];
    }
  }
}
