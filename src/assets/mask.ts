import { checkGrid, checkList, checkNumber, obeys, type Rule } from "../checks.ts";
import { TriangleList } from "../geometry/triangle-list.ts";

const ALPHA: Rule = { min: 0, max: 255, wanted: "a number from 0 to 255" };
const OPAQUE_FROM = 128;

/** The opaque cells of a picture, cropped to the rectangle that holds them all. */
export class Mask {
  readonly columns: number;
  readonly rows: number;
  /** One bit a cell, row by row. Words have 16 bits so that a float32 texture holds them exactly. */
  readonly bits: Uint16Array;
  /** Where the crop lies, in shares of the whole picture from its top left. */
  readonly centreX: number;
  readonly centreY: number;
  readonly halfWidth: number;
  readonly halfHeight: number;
  /** The highest alpha that it was given. */
  readonly peak: number;
  private surface: TriangleList | undefined;

  constructor(alpha: ArrayLike<number>, columns: number, rows: number) {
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
    this.peak = peak;
    this.columns = Math.max(0, right - left);
    this.rows = Math.max(0, bottom - top);
    this.centreX = (left + right) / 2 / columns;
    this.centreY = (top + bottom) / 2 / rows;
    this.halfWidth = this.columns / 2 / columns;
    this.halfHeight = this.rows / 2 / rows;
    this.bits = new Uint16Array(Math.ceil(this.columns * this.rows / 16));
    for (let row = top, bit = 0; row < bottom; row++) {
      for (let column = left; column < right; column++, bit++) {
        if (alpha[row * columns + column] >= OPAQUE_FROM) this.bits[bit >> 4] |= 1 << (bit & 15);
      }
    }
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
