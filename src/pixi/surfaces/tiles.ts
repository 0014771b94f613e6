import { ROUNDING } from "../../constants.ts";
import { grow } from "../../grow.ts";
import { Rectangle } from "../rectangle.ts";
import { createBox, emptyBox, includeBox, isWithinReach } from "./boxes.ts";

/**
 * Doubles for a tile: a box round its points. Then for each of -x, -y, -z, +x, +y and +z, how far
 * along that direction the rearmost surface lies that faces it. Then the sides of its pixels in use.
 */
export const TILE_BOUNDS = 16;
const PIXELS = 12;

// What a tile shows.
const NOTHING = 0;
const ONLY_AXIS_ALIGNED = 1;
const ANY_NORMAL = 2;

/** What the CPU knows of the surfaces in each tile of the window: enough to rule lights out. */
export class Tiles {
  columns = 0;
  /** The tiles that are in use, and a box round all their points. */
  readonly area: Rectangle = new Rectangle();
  readonly box: Float64Array = createBox();
  /** `TILE_BOUNDS` numbers for each tile. */
  bounds: Float64Array = new Float64Array(0);
  private kinds: Uint8Array = new Uint8Array(0);

  constructor() {
    this.area.setEmpty();
  }

  clear({ right, bottom }: Rectangle): void {
    this.columns = right | 0;
    this.kinds = grow(this.kinds, right * bottom).fill(NOTHING);
    this.bounds = grow(this.bounds, TILE_BOUNDS * right * bottom);
    this.area.setEmpty();
    emptyBox(this.box);
  }

  /** Notes that some pixels of some tiles may show points in a box, which all have one normal or not. */
  add(tiles: Rectangle, pixels: Rectangle, box: Float64Array, normal?: Float64Array): void {
    const { bounds, kinds, columns } = this, side = normal ? sideOf(normal) : -1;
    const rearmost = side < 3 ? -box[3 + Math.max(side, 0)] : box[side - 3];
    this.area.enclose(tiles);
    includeBox(this.box, box);
    for (let row = tiles.top; row < tiles.bottom; row++) {
      for (let tile = row * columns + tiles.left; tile < row * columns + tiles.right; tile++) {
        const at = TILE_BOUNDS * tile;
        if (kinds[tile] === NOTHING) {
          for (let i = 0; i < TILE_BOUNDS; i++) {
            bounds[at + i] = i < 6 ? box[i] : i < PIXELS + 2 ? Infinity : 0;
          }
        }
        kinds[tile] = Math.max(kinds[tile], side < 0 ? ANY_NORMAL : ONLY_AXIS_ALIGNED);
        for (let i = 0; i < 3; i++) {
          if (box[i] < bounds[at + i]) bounds[at + i] = box[i];
          if (box[3 + i] > bounds[at + 3 + i]) bounds[at + 3 + i] = box[3 + i];
        }
        bounds[at + PIXELS] = Math.min(bounds[at + PIXELS], pixels.left);
        bounds[at + PIXELS + 1] = Math.min(bounds[at + PIXELS + 1], pixels.top);
        bounds[at + PIXELS + 2] = Math.max(bounds[at + PIXELS + 2], pixels.right);
        bounds[at + PIXELS + 3] = Math.max(bounds[at + PIXELS + 3], pixels.bottom);
        if (side >= 0 && rearmost < bounds[at + 6 + side]) bounds[at + 6 + side] = rearmost;
      }
    }
  }

  /** Grows a rectangle to hold the pixels that may show the tile's points, which may reach beyond it. */
  includePixels(tile: number, out: Rectangle): void {
    const { bounds } = this, at = TILE_BOUNDS * tile + PIXELS;
    out.include(bounds[at], bounds[at + 1]);
    out.include(bounds[at + 2], bounds[at + 3]);
  }

  isUsed(tile: number): boolean {
    return this.kinds[tile] !== NOTHING;
  }

  /** Whether a source at a homogeneous position is in range of the tile, and not behind all of it. */
  mayBeLit(tile: number, position: Float64Array, range: number, radius: number): boolean {
    const { bounds } = this, kind = this.kinds[tile], at = TILE_BOUNDS * tile, w = position[3];
    if (kind === NOTHING) return false;
    let isFaced = kind === ANY_NORMAL;
    for (let axis = 0; axis < 3 && !isFaced; axis++) {
      // A side with no surface has Infinity, which a sun makes NaN. Both fail the test.
      isFaced = radius - position[axis] >= w * bounds[at + 6 + axis] ||
        radius + position[axis] >= w * bounds[at + 9 + axis];
    }
    return isFaced && isWithinReach(bounds, at, position, range);
  }
}

/** Its place among -x, -y, -z, +x, +y and +z, or -1. */
function sideOf(normal: Float64Array): number {
  for (let axis = 0; axis < 3; axis++) {
    if (Math.abs(normal[axis]) > 1 - ROUNDING ** 2) return normal[axis] > 0 ? 3 + axis : axis;
  }
  return -1;
}
