import { grow } from "../../grow.ts";

/** The end of a list. */
export const NO_ENTRY = -1;

/** A list of numbers for each tile, which reads from the last that was added to the first. */
export class TileLists {
  /** By tile: its first entry. */
  firsts: Int32Array = new Int32Array(0);
  /** By entry. */
  values: Int32Array = new Int32Array(0);
  nexts: Int32Array = new Int32Array(0);
  private count = 0;

  clear(tiles: number): void {
    this.firsts = grow(this.firsts, tiles).fill(NO_ENTRY, 0, tiles);
    this.count = 0;
  }

  add(tile: number, value: number): void {
    const entry = this.count++;
    if (entry === this.values.length) {
      this.values = grow(this.values, entry + 1);
      this.nexts = grow(this.nexts, this.values.length);
    }
    this.values[entry] = value;
    this.nexts[entry] = this.firsts[tile];
    this.firsts[tile] = entry;
  }
}
