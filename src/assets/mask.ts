import { checkGrid, checkList, checkNumber, obeys, type Rule } from "../checks.ts";
import { TriangleList } from "../geometry/triangle-list.ts";

const ALPHA: Rule = { min: 0, max: 255, wanted: "a number from 0 to 255" };
export const OPAQUE_FROM = 128;

/** The opaque cells of a picture, in a rectangle that holds them all. It never changes once in use. */
export class Mask {
  readonly columns: number;
  readonly rows: number;
  /** One bit a cell, row by row. Words have 16 bits so that a float32 texture holds them exactly. */
  readonly bits: Uint16Array;
  /** Where that rectangle lies, in fractions of the whole picture from its top left. */
  centreX = 0.5;
  centreY = 0.5;
  halfWidth = 0.5;
  halfHeight = 0.5;
  /** The highest alpha that `fromAlpha` was given. */
  peak = 0;
  private surface: TriangleList | undefined = undefined;

  /** A clear one, to be filled. */
  constructor(columns: number, rows: number) {
    this.columns = columns;
    this.rows = rows;
    this.bits = new Uint16Array(Math.ceil(columns * rows / 16));
  }

  /** Crops a picture's alpha to its opaque cells. */
  static fromAlpha(alpha: ArrayLike<number>, columns: number, rows: number): Mask {
    const cells = checkGrid("addMask", { columns, rows });
    if (checkList("addMask: alpha", alpha).length !== cells) {
      throw new RangeError(
        `addMask: alpha has ${alpha.length} values, but columns × rows is ${columns} × ${rows}`,
      );
    }
    let left = columns, right = 0, top = rows, bottom = 0, peak = 0;
    for (let row = 0, cell = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++, cell++) {
        const value = alpha[cell];
        if (!obeys(value, ALPHA)) checkNumber(`addMask: alpha[${cell}]`, value, ALPHA);
        if (value > peak) peak = value;
        if (value < OPAQUE_FROM) continue;
        left = Math.min(left, column);
        right = Math.max(right, column + 1);
        top = Math.min(top, row);
        bottom = row + 1;
      }
    }
    const mask = new Mask(Math.max(0, right - left), Math.max(0, bottom - top));
    mask.peak = peak;
    mask.centreX = (left + right) / 2 / columns;
    mask.centreY = (top + bottom) / 2 / rows;
    mask.halfWidth = mask.columns / 2 / columns;
    mask.halfHeight = mask.rows / 2 / rows;
    for (let row = top, bit = 0; row < bottom; row++) {
      for (let column = left; column < right; column++, bit++) {
        if (alpha[row * columns + column] >= OPAQUE_FROM) mask.bits[bit >> 4] |= 1 << (bit & 15);
      }
    }
    return mask;
  }

  isOpaque(column: number, row: number): boolean {
    const bit = row * this.columns + column;
    return (this.bits[bit >> 4] & (1 << (bit & 15))) !== 0;
  }

  /** The opaque cells in the unit cube. A run of cells grows downwards while the rows repeat it. */
  rectangles(): TriangleList {
    if (this.surface) return this.surface;
    const { columns, rows } = this, surface = this.surface = new TriangleList();
    // By a run's first column: where it ends, the last row that had it, and its first vertex.
    const ends = new Int32Array(columns), lastRows = new Int32Array(columns);
    const vertices = new Int32Array(columns);
    for (let row = 0; row < rows; row++) {
      const top = 2 * row / rows - 1, bottom = 2 * (row + 1) / rows - 1;
      for (let end = 0; end < columns; end++) {
        const start = end;
        while (end < columns && this.isOpaque(end, row)) end++;
        if (end === start) continue;
        if (ends[start] === end && lastRows[start] === row - 1) {
          const at = 3 * vertices[start];
          surface.positions[at + 8] = surface.positions[at + 11] = bottom;
        } else {
          ends[start] = end;
          vertices[start] = surface.vertexCount;
          surface.addRectangle(2 * start / columns - 1, top, 2 * end / columns - 1, bottom);
        }
        lastRows[start] = row;
      }
    }
    return surface;
  }
}
