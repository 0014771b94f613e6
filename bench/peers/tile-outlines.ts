import type { Segments } from "visibility-polygon";
import { CELL, RANGE } from "../tile-map.ts";

/** The segments that visibility-polygon needs round a lantern, kept for each window of tiles. */
export class TileOutlines {
  private readonly cells: Uint8Array;
  private readonly side: number;
  private readonly byWindow = new Map<number, Segments>();

  constructor(cells: Uint8Array, side: number) {
    this.cells = cells;
    this.side = side;
  }

  near(x: number, z: number): Segments {
    const { side } = this;
    const first = (at: number): number => Math.max(0, Math.floor((at - RANGE) / CELL));
    const end = (at: number): number => Math.min(side, Math.ceil((at + RANGE) / CELL));
    const key = ((first(x) * 256 + end(x)) * 256 + first(z)) * 256 + end(z);
    let segments = this.byWindow.get(key);
    if (!segments) {
      this.byWindow.set(key, segments = this.trace(first(x), end(x), first(z), end(z)));
    }
    return segments;
  }

  /** A frame round the window, and the merged sides of its tiles that are not against another. */
  private trace(left: number, right: number, back: number, front: number): Segments {
    const segments: Segments = [];
    const solidAt = (column: number, row: number): number =>
      column < left || column >= right || row < back || row >= front
        ? 1
        : this.cells[row * this.side + column];
    const follow = (from: number, to: number, stepAt: (i: number) => number): number[][] => {
      const spans: number[][] = [];
      for (let start = from, i = from + 1; i <= to; i++) {
        if (i < to && stepAt(i) === stepAt(start)) continue;
        if (stepAt(start) !== 0) spans.push([CELL * start, CELL * i]);
        start = i;
      }
      return spans;
    };
    for (let row = back; row <= front; row++) {
      for (const [a, b] of follow(left, right, (i) => solidAt(i, row) - solidAt(i, row - 1))) {
        segments.push([[a, CELL * row], [b, CELL * row]]);
      }
    }
    for (let column = left; column <= right; column++) {
      for (
        const [a, b] of follow(back, front, (i) => solidAt(column, i) - solidAt(column - 1, i))
      ) {
        segments.push([[CELL * column, a], [CELL * column, b]]);
      }
    }
    return segments;
  }
}
