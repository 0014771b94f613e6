import { grow } from "../../grow.ts";
import type { Table } from "../gpu/table.ts";
import { type Rectangle, TILE } from "../rectangle.ts";

/** Bounds the sum of the lights in each tile, so that only bright tiles pay for being so. */
export class Peaks {
  /** In any tile, of the surfaces that have ended. */
  highest = 0;
  private sums: Float32Array = new Float32Array(0);
  private peaks: Float32Array = new Float32Array(0);
  private columns = 0;
  private rows = 0;

  clear({ right, bottom }: Rectangle): void {
    this.columns = right;
    this.rows = bottom;
    this.highest = 0;
    this.sums = grow(this.sums, right * bottom).fill(0);
    this.peaks = grow(this.peaks, right * bottom).fill(0);
  }

  add({ left, top, right, bottom }: Rectangle, share: number): void {
    const { sums, columns } = this;
    for (let row = top; row < bottom; row++) {
      for (let tile = row * columns + left; tile < row * columns + right; tile++) {
        sums[tile] += share;
      }
    }
  }

  /** What is added from now on lies on other surfaces. `gain` is the most that these made of a share. */
  endSurfaces(gain = 1): void {
    const { sums, peaks } = this;
    for (let tile = 0; tile < this.columns * this.rows; tile++) {
      const sum = gain * sums[tile];
      if (sum > peaks[tile]) peaks[tile] = sum;
      if (sum > this.highest) this.highest = sum;
      sums[tile] = 0;
    }
  }

  /** Adds rectangles that cover the tiles whose light may pass `limit`. */
  addRuns(table: Table, limit: number): void {
    const { peaks, columns } = this;
    for (let row = 0; row < this.rows; row++) {
      for (let end = 0; end < columns; end++) {
        const first = end;
        while (end < columns && peaks[row * columns + end] > limit) end++;
        if (end > first) table.push(TILE * first, TILE * row, TILE * end, TILE * (row + 1));
      }
    }
  }
}
