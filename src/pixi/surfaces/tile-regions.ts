import { grow } from "../../grow.ts";
import type { Table } from "../gpu/table.ts";
import { Rectangle, TILE } from "../rectangle.ts";
import type { Shading } from "../shaders/add-light.ts";
import { ANY_WAY } from "./facing.ts";
import {
  ALL_TILES,
  emptyBox,
  FACING,
  includeBox,
  NO_TILE,
  REGION,
  SOME_TILES,
  type Surfaces,
} from "./region.ts";

/** Doubles for a tile: the first eight of a region, then the sides of the pixels that are in use. */
const RECORD = 12;
/** Doubles for a rectangle whose region is kept: its key, how many tiles are in use, and the region. */
const KNOWN = 2 + REGION;
const MOST_KNOWN = 251;
/** In tiles. */
const WORTH_KEEPING = 24;

/** Surfaces that stand, of which the CPU knows only a region for each tile. */
export class TileRegions implements Surfaces {
  readonly shading: Shading;
  readonly area: Rectangle = new Rectangle();
  readonly pixels: Rectangle = new Rectangle();
  /** Round all of them. */
  readonly box: Float64Array = new Float64Array(6);
  /** Tells their shading from others that share their tiles. */
  private readonly tag: number;
  private records: Float64Array = new Float64Array(0);
  /** By tile: the ways that its surfaces face, or 0 if it has none. */
  private used: Uint8Array = new Uint8Array(0);
  private columns = 0;
  /** Every light starts by splitting the same large rectangles. */
  private readonly known = new Float64Array(KNOWN * MOST_KNOWN);
  private readonly tiles = new Rectangle();

  constructor(shading: Shading, tag = 0) {
    this.shading = shading;
    this.tag = tag;
  }

  get isEmpty(): boolean {
    return this.area.left > this.area.right;
  }

  clear({ right, bottom }: Rectangle): void {
    this.columns = right;
    this.used = grow(this.used, right * bottom).fill(0, 0, right * bottom);
    this.records = grow(this.records, RECORD * right * bottom);
    for (let at = 0; at < this.known.length; at += KNOWN) this.known[at] = -1;
    this.area.setEmpty();
    emptyBox(this.box);
  }

  /** Notes that some whole pixels may show points in a box, whose kin runs from `first` to `last`. */
  add(
    pixels: Rectangle,
    box: Float64Array,
    first: number,
    last: number,
    facing: number = ANY_WAY,
  ): void {
    const { records, used, columns, tiles } = this, { left, top, right, bottom } = pixels;
    tiles.setTilesOf(pixels);
    this.area.enclose(tiles);
    includeBox(this.box, box);
    for (let row = tiles.top; row < tiles.bottom; row++) {
      for (let tile = row * columns + tiles.left; tile < row * columns + tiles.right; tile++) {
        const at = RECORD * tile, isNew = used[tile] === 0;
        used[tile] |= facing;
        for (let i = 0; i < 3; i++) {
          if (isNew || box[i] < records[at + i]) records[at + i] = box[i];
          if (isNew || box[3 + i] > records[at + 3 + i]) records[at + 3 + i] = box[3 + i];
        }
        if (isNew || last < records[at + 6]) records[at + 6] = last;
        if (isNew || first > records[at + 7]) records[at + 7] = first;
        if (isNew || left < records[at + 8]) records[at + 8] = left;
        if (isNew || top < records[at + 9]) records[at + 9] = top;
        if (isNew || right > records[at + 10]) records[at + 10] = right;
        if (isNew || bottom > records[at + 11]) records[at + 11] = bottom;
      }
    }
  }

  bound(tiles: Rectangle, region: Float64Array): number {
    const { left, top, right, bottom } = tiles, { known, pixels } = this;
    if (tiles.size < WORTH_KEEPING) return this.scan(tiles, region);
    const at = KNOWN * ((left + 3 * top + 17 * right + 59 * bottom) % MOST_KNOWN);
    const key = ((left * 4096 + top) * 4096 + right) * 4096 + bottom;
    if (known[at] !== key) {
      known[at] = key;
      known[at + 1] = this.scan(tiles, region);
      for (let i = 0; i < REGION; i++) known[at + 2 + i] = region[i];
    }
    for (let i = 0; i < REGION; i++) region[i] = known[at + 2 + i];
    pixels.setEndless();
    return known[at + 1];
  }

  private scan({ left, top, right, bottom }: Rectangle, region: Float64Array): number {
    const { records, used, columns, pixels } = this;
    let count = 0, facing = 0;
    emptyBox(region);
    pixels.setEmpty();
    region[6] = Infinity;
    region[7] = -Infinity;
    for (let row = top; row < bottom; row++) {
      for (let tile = row * columns + left; tile < row * columns + right; tile++) {
        if (used[tile] === 0) continue;
        const at = RECORD * tile;
        count++;
        facing |= used[tile];
        for (let i = 0; i < 3; i++) {
          if (records[at + i] < region[i]) region[i] = records[at + i];
          if (records[at + 3 + i] > region[3 + i]) region[3 + i] = records[at + 3 + i];
        }
        if (records[at + 6] < region[6]) region[6] = records[at + 6];
        if (records[at + 7] > region[7]) region[7] = records[at + 7];
        this.includePixels(at);
      }
    }
    if (count === 0) return NO_TILE;
    region[FACING] = facing;
    return count === (right - left) * (bottom - top) ? ALL_TILES : SOME_TILES;
  }

  describe(out: Float32Array, at: number, _region: Float64Array): void {
    out[at] = this.tag;
  }

  /** The least dot product of a vector with a tile's points. */
  lowestAlong(vector: Float64Array, column: number, row: number): number {
    const tile = row * this.columns + column;
    if (this.used[tile] === 0) return Infinity;
    let lowest = 0;
    for (let i = 0; i < 3; i++) {
      lowest += vector[i] * this.records[RECORD * tile + (vector[i] > 0 ? i : 3 + i)];
    }
    return lowest;
  }

  /** Adds rectangles that cover its pixels once. */
  addRuns(table: Table): void {
    const { used, columns, pixels } = this, { left, top, right, bottom } = this.area;
    for (let row = top; row < bottom; row++) {
      for (let end = left; end < right; end++) {
        const first = end;
        pixels.setEmpty();
        while (end < right && used[row * columns + end]) {
          this.includePixels(RECORD * (row * columns + end++));
        }
        if (end > first) {
          pixels.addWithin(table, TILE * first, TILE * row, TILE * end, TILE * (row + 1));
        }
      }
    }
  }

  private includePixels(at: number): void {
    const { records, pixels } = this;
    if (records[at + 8] < pixels.left) pixels.left = records[at + 8];
    if (records[at + 9] < pixels.top) pixels.top = records[at + 9];
    if (records[at + 10] > pixels.right) pixels.right = records[at + 10];
    if (records[at + 11] > pixels.bottom) pixels.bottom = records[at + 11];
  }
}
