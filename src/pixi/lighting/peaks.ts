import { magnitude } from "../../geometry/vector.ts";
import { grow } from "../../grow.ts";
import type { Light } from "../../scene/light.ts";
import type { Table } from "../gpu/table.ts";
import { type Rectangle, TILE } from "../rectangle.ts";
import type { Beam } from "./beam.ts";

/** Bounds the light in each tile, so that only strong light pays for what it needs. */
export class Peaks {
  /** The greatest sum of shares in any tile and channel. */
  highest = 0;
  /** The most that the present surfaces make of a share. */
  private gain = 1;
  private readonly ambient: Float32Array;
  /** By tile, for the present surfaces: the sum of shares, and how far it may drive the channels apart. */
  private sums: Float32Array = new Float32Array(0);
  private gaps: Float32Array = new Float32Array(0);
  /** By tile: whether two channels may be more than 1 apart, on any surface. */
  private vivid: Uint8Array = new Uint8Array(0);
  private columns = 0;
  private rows = 0;

  constructor(ambient: Float32Array) {
    this.ambient = ambient;
  }

  clear({ right, bottom }: Rectangle): void {
    this.columns = right;
    this.rows = bottom;
    this.highest = 0;
    this.vivid = grow(this.vivid, right * bottom).fill(0);
  }

  /** What is added from now on lies on other surfaces. */
  startSurfaces(gain = 1): void {
    const { ambient: a } = this, tiles = this.columns * this.rows;
    this.gain = gain;
    this.sums = grow(this.sums, tiles).fill(0);
    this.gaps = grow(this.gaps, tiles).fill(
      Math.max(a[0], a[1], a[2]) - Math.min(a[0], a[1], a[2]),
    );
  }

  add(
    { left, top, right, bottom }: Rectangle,
    { colour, intensity }: Light,
    { strongest }: Beam,
  ): void {
    const { sums, gaps, vivid, columns, ambient } = this, share = this.gain * intensity * strongest;
    const red = (1 - ambient[0]) * colour[0], green = (1 - ambient[1]) * colour[1];
    const blue = (1 - ambient[2]) * colour[2], sum = share * magnitude(colour);
    const gap = share * (Math.max(red, green, blue) - Math.min(red, green, blue));
    for (let row = top; row < bottom; row++) {
      for (let tile = row * columns + left; tile < row * columns + right; tile++) {
        if ((sums[tile] += sum) > this.highest) this.highest = sums[tile];
        if ((gaps[tile] += gap) > 1) vivid[tile] = 1;
      }
    }
  }

  /** Adds rectangles that cover the tiles in which two channels may be more than 1 apart. */
  addVividRuns(table: Table): void {
    const { vivid, columns } = this;
    for (let row = 0; row < this.rows; row++) {
      for (let end = 0; end < columns; end++) {
        const first = end;
        while (end < columns && vivid[row * columns + end]) end++;
        if (end > first) table.push(TILE * first, TILE * row, TILE * end, TILE * (row + 1));
      }
    }
  }
}
