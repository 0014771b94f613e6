import { grow } from "../../grow.ts";
import type { Table } from "../gpu/table.ts";
import { Rectangle, TILE } from "../rectangle.ts";
import type { Shading } from "../shaders/add-light.ts";
import { ANY_WAY, UP } from "./facing.ts";
import {
  ALL_TILES,
  emptyBox,
  FACING,
  includeBox,
  LOWEST_TOP,
  NO_TILE,
  REGION,
  SOME_TILES,
  type Surfaces,
} from "./region.ts";

/** Surfaces that stand, of which the CPU knows only a region for each tile. */
export class TileRegions implements Surfaces {
  readonly shading: Shading;
  readonly area: Rectangle = new Rectangle();
  /** Round all of them. */
  readonly box: Float64Array = new Float64Array(6);
  private regions: Float64Array = new Float64Array(0);
  /** By tile: the ways that its surfaces face, or 0 if it has none. */
  private used: Uint8Array = new Uint8Array(0);
  private columns = 0;

  constructor(shading: Shading) {
    this.shading = shading;
  }

  get isEmpty(): boolean {
    return this.area.left > this.area.right;
  }

  clear({ right, bottom }: Rectangle): void {
    this.columns = right;
    this.used = grow(this.used, right * bottom).fill(0, 0, right * bottom);
    this.regions = grow(this.regions, REGION * right * bottom);
    this.area.setEmpty();
    emptyBox(this.box);
  }

  has(column: number, row: number): boolean {
    return this.used[row * this.columns + column] !== 0;
  }

  /** Notes that some tiles may show points in a box, whose kin runs from `first` to `last`. */
  add(
    tiles: Rectangle,
    box: Float64Array,
    first: number,
    last: number,
    facing: number = ANY_WAY,
  ): void {
    const { regions, used, columns } = this;
    this.area.enclose(tiles);
    includeBox(this.box, box);
    for (let row = tiles.top; row < tiles.bottom; row++) {
      for (let tile = row * columns + tiles.left; tile < row * columns + tiles.right; tile++) {
        const at = REGION * tile, isNew = used[tile] === 0;
        used[tile] |= facing;
        for (let i = 0; i < 3; i++) {
          if (isNew || box[i] < regions[at + i]) regions[at + i] = box[i];
          if (isNew || box[3 + i] > regions[at + 3 + i]) regions[at + 3 + i] = box[3 + i];
        }
        if (isNew || last < regions[at + 6]) regions[at + 6] = last;
        if (isNew || first > regions[at + 7]) regions[at + 7] = first;
        const top = facing === UP ? box[1] : Infinity;
        if (isNew || top < regions[at + LOWEST_TOP]) regions[at + LOWEST_TOP] = top;
      }
    }
  }

  bound({ left, top, right, bottom }: Rectangle, region: Float64Array): number {
    const { regions, used, columns } = this;
    let count = 0, facing = 0;
    emptyBox(region);
    region[6] = region[LOWEST_TOP] = Infinity;
    region[7] = -Infinity;
    for (let row = top; row < bottom; row++) {
      for (let tile = row * columns + left; tile < row * columns + right; tile++) {
        if (used[tile] === 0) continue;
        const at = REGION * tile;
        count++;
        facing |= used[tile];
        for (let i = 0; i < 3; i++) {
          if (regions[at + i] < region[i]) region[i] = regions[at + i];
          if (regions[at + 3 + i] > region[3 + i]) region[3 + i] = regions[at + 3 + i];
        }
        if (regions[at + 6] < region[6]) region[6] = regions[at + 6];
        if (regions[at + 7] > region[7]) region[7] = regions[at + 7];
        region[LOWEST_TOP] = Math.min(region[LOWEST_TOP], regions[at + LOWEST_TOP]);
      }
    }
    if (count === 0) return NO_TILE;
    region[FACING] = facing;
    return count === (right - left) * (bottom - top) ? ALL_TILES : SOME_TILES;
  }

  describe(out: Float32Array, at: number, _region: Float64Array): void {
    out.fill(0, at, at + 3);
  }

  /** Adds rectangles that cover its tiles once. */
  addRuns(table: Table): void {
    const { left, top, right, bottom } = this.area;
    for (let row = top; row < bottom; row++) {
      for (let end = left; end < right; end++) {
        const first = end;
        while (end < right && this.has(end, row)) end++;
        if (end > first) table.push(TILE * first, TILE * row, TILE * end, TILE * (row + 1));
      }
    }
  }
}
