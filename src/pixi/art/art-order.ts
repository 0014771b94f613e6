import { grow } from "../../grow.ts";
import type { Sheet } from "../sprites/sheet.ts";

/**
 * Puts sheets in the order in which they are drawn. Flat and upright ones keep their place in Pixi's
 * order, and the billboards between two of them go from back to front.
 */
export class ArtOrder {
  /** By sheet: how many flat and upright ones come before it. */
  ranks: Int32Array = new Int32Array(0);
  /** Whether a billboard of a later rank stands behind one of an earlier rank. */
  isAtOdds = false;
  /** By sheet: how far forward it stands. */
  private forwards: Float64Array = new Float64Array(0);
  private length = 0;
  private order: Int32Array = new Int32Array(0);
  private spare: Int32Array = new Int32Array(0);

  /** The sheets' indices, until the next call. `right` is the camera's. */
  sort(sheets: readonly Sheet[], right: Float64Array): Int32Array {
    const { length } = sheets, order = this.order = grow(this.order, length);
    const forwards = this.forwards = grow(this.forwards, length);
    const ranks = this.ranks = grow(this.ranks, length);
    // The last order is the best start: sorted art takes one pass.
    const isAsBefore = length === this.length;
    let rank = 0, foremost = -Infinity, foremostBefore = -Infinity;
    this.spare = grow(this.spare, length);
    this.length = length;
    this.isAtOdds = false;
    for (let i = 0; i < length; i++) {
      const { x, z, plane } = sheets[i], isBillboard = plane.orientation === "billboard";
      const forward = forwards[i] = isBillboard ? right[0] * z - right[2] * x : Infinity;
      ranks[i] = rank;
      if (forward < foremostBefore) this.isAtOdds = true;
      if (isBillboard) foremost = Math.max(foremost, forward);
      else [foremostBefore, rank] = [foremost, rank + 1];
    }
    for (let i = 0; i < length && !isAsBefore; i++) order[i] = i;
    this.mergeSort();
    return order;
  }

  /** After `sort`: the indices of all billboards from back to front, whatever their ranks. */
  sortBillboards(): Int32Array {
    const { forwards } = this;
    return this.order.subarray(0, this.length).filter((i) => forwards[i] < Infinity)
      .sort((a, b) => forwards[a] - forwards[b] || a - b);
  }

  /** Flat or upright art ends its rank. Between equals Pixi's order stays. */
  private precedes(a: number, b: number): boolean {
    const { ranks, forwards } = this;
    if (ranks[a] !== ranks[b]) return ranks[a] < ranks[b];
    return forwards[a] === forwards[b] ? a < b : forwards[a] < forwards[b];
  }

  /** Unlike an array's own sort it makes no garbage. */
  private mergeSort(): void {
    const { order, length } = this;
    for (let run = 1; run < length; run *= 2) {
      for (let middle = run; middle < length; middle += 2 * run) {
        if (this.precedes(order[middle - 1], order[middle])) continue;
        this.merge(middle - run, middle, Math.min(middle + run, length));
      }
    }
  }

  private merge(start: number, middle: number, end: number): void {
    const { order, spare } = this;
    for (let i = start; i < middle; i++) spare[i] = order[i];
    for (let left = start, right = middle, to = start; left < middle; to++) {
      const takesRight = right < end && this.precedes(order[right], spare[left]);
      order[to] = takesRight ? order[right++] : spare[left++];
    }
  }
}
