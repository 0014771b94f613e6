import type { Pair } from "../../frame/pair.ts";
import { MATERIAL } from "../../render/materials.ts";
import type { Table } from "../gpu/table.ts";
import { Rectangle } from "../rectangle.ts";
import type { Shading } from "../shaders/add-light.ts";
import { ANY_WAY } from "./facing.ts";
import type { Grounds } from "./grounds.ts";
import {
  ALL_TILES,
  emptyBox,
  FACING,
  NO_KIN,
  NO_TILE,
  SOME_TILES,
  type Surfaces,
} from "./region.ts";
import type { ShownReceiver } from "./shown-receiver.ts";

/** Receivers that lie in one plane and look alike. Light treats them as one, so they have no seams. */
export class Ground implements Surfaces {
  readonly index: number;
  /** Its number in the image `groundIds`, which no other ground in the same tiles has. */
  id = 0;
  /** The receiver that stands for its plane. */
  plane!: ShownReceiver;
  readonly material: Float32Array = new Float32Array(MATERIAL);
  readonly area: Rectangle = new Rectangle();
  readonly pixels: Rectangle = new Rectangle();
  readonly box: Float64Array = new Float64Array(6);
  /** How many tiles it fills alone. */
  tilesFilled = 0;
  /** Whether any tile may show it only in part. */
  sharesTiles = false;
  /** For the light that is being added: its shadows here, and whether the image `cover` has any. */
  readonly pairs: Readonly<Pair>[] = [];
  hasStamps = false;
  private readonly grounds: Grounds;
  private address = 0;
  private isShared = false;

  constructor(grounds: Grounds, index: number) {
    this.grounds = grounds;
    this.index = index;
    this.pixels.setEndless();
  }

  get shading(): Shading {
    return this.grounds.shadings[2 * +this.sharesTiles + +this.hasStamps];
  }

  start(first: ShownReceiver, material: Float32Array): void {
    this.plane = first;
    this.material.set(material);
    this.area.setEmpty();
    emptyBox(this.box);
    this.id = this.tilesFilled = 0;
    this.sharesTiles = false;
  }

  writeRecord(records: Table): void {
    const { map, normal } = this.plane;
    this.address = records.length;
    const at = records.extend(3);
    records.data.set(map, at);
    records.push(normal[0], normal[1], normal[2], this.id);
  }

  bound(tiles: Rectangle, region: Float64Array): number {
    const found = this.search(tiles);
    if (found === NO_TILE) return found;
    this.plane.bound(region, this.box, tiles);
    region[6] = region[7] = NO_KIN - 1;
    region[FACING] = ANY_WAY;
    return found;
  }

  describe(out: Float32Array, at: number): void {
    out[at] = this.address;
    out[at + 1] = +this.isShared;
  }

  private search({ left, top, right, bottom }: Rectangle): number {
    const { grounds, index, area } = this, { fillers, columns } = grounds;
    this.isShared = false;
    if (this.tilesFilled === area.size) return ALL_TILES;
    let filled = 0, shared = 0, others = 0;
    for (let row = top; row < bottom; row++) {
      for (let tile = row * columns + left; tile < row * columns + right; tile++) {
        if (fillers[tile] === index) filled = 1;
        else if (grounds.isListedIn(tile, index)) shared = 1;
        else others = 1;
      }
      if (filled + shared + others > 1) return SOME_TILES;
    }
    this.isShared = shared > 0;
    return others > 0 ? NO_TILE : ALL_TILES;
  }
}
