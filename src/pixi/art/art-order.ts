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
  private order: Int32Array = new Int32Array(0);
  private spare: Int32Array = new Int32Array(0);

  /** The sheets' indices, until the next call. `right` is the camera's. */
  sort(sheets: readonly Sheet[], right: Float64Array): Int32Array {
    const { length } = sheets, order = this.order = grow(this.order, length);
    const forwards = this.forwards = grow(this.forwards, length);
    const ranks = this.ranks = grow(this.ranks, length);
    let rank = 0, start = 0, foremost = -Infinity, foremostBefore = -Infinity;
    this.spare = grow(this.spare, length);
    this.isAtOdds = false;
    for (let i = 0; i < length; i++) {
      const { x, z, plane } = sheets[i], forward = forwards[i] = right[0] * z - right[2] * x;
      order[i] = i;
      ranks[i] = rank;
      if (plane.orientation === "billboard") {
        if (forward < foremostBefore) this.isAtOdds = true;
        if (forward > foremost) foremost = forward;
        continue;
      }
      this.sortPart(start, i);
      foremostBefore = foremost;
      start = i + 1;
      rank++;
    }
    this.sortPart(start, length);
    return order;
  }

  /** After `sort`: the indices of all billboards from back to front, whatever their ranks. */
  sortBillboards(sheets: readonly Sheet[]): Int32Array {
    let count = 0;
    sheets.forEach(({ plane }, i) =>
      plane.orientation === "billboard" && (this.order[count++] = i)
    );
    this.sortPart(0, count);
    return this.order.subarray(0, count);
  }

  /** A stable merge sort. Unlike an array's own it makes no garbage, and sorted art takes one pass. */
  private sortPart(start: number, end: number): void {
    const { order, forwards } = this;
    for (let run = 1; run < end - start; run *= 2) {
      for (let middle = start + run; middle < end; middle += 2 * run) {
        if (forwards[order[middle - 1]] <= forwards[order[middle]]) continue;
        this.merge(middle - run, middle, Math.min(middle + run, end));
      }
    }
  }

  private merge(start: number, middle: number, end: number): void {
    const { order, spare, forwards } = this;
    for (let i = start; i < middle; i++) spare[i] = order[i];
    for (let left = start, right = middle, to = start; left < middle; to++) {
      const takesRight = right < end && forwards[order[right]] < forwards[spare[left]];
      order[to] = takesRight ? order[right++] : spare[left++];
    }
  }
}
