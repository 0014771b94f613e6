import {
  checkGrid,
  checkList,
  checkNumber,
  isList,
  NOT_NEGATIVE,
  obeys,
  type Rule,
  wholeFrom,
} from "../checks.ts";
import { MAX_BLOCKS } from "../constants.ts";
import { CUBE_FACES } from "../geometry/cube.ts";
import { type FaceSink, type Region, WHOLE_CUBE } from "./level-faces.ts";

/** A tile map's heights, row by row: flat or nested, in plain or typed arrays. */
export type Cells = ArrayLike<number | boolean> | ArrayLike<ArrayLike<number | boolean>>;

const CELL: Rule = { ...NOT_NEGATIVE, wanted: `${NOT_NEGATIVE.wanted}, true or false` };

/** The cells of `Blocks`. In the cube, x spans the columns, z the rows, and y from 0 to `top`. */
export class Grid {
  readonly columns: number;
  readonly rows: number;
  readonly cells: Float32Array;
  /** Along the cube's x and z: where the entity's origin is, and how long a cell is. */
  readonly origin: readonly number[] = [-1, -1];
  readonly cell: readonly number[];
  /** No cell is higher. It never falls, so that opening a door leaves the pose alone. */
  top = 0;
  /** Counts the `commit`s that changed something. */
  version = 0;
  /** Where this version differs from the one before. If `top` rose, that is everywhere. */
  changes: Region[] = [];
  private readonly pending = new Map<number, number>();

  constructor(cells: Cells, columns: number, rows: number) {
    const count = checkGrid("addBlocks", { columns, rows }, MAX_BLOCKS);
    const nested = isList(checkList("addBlocks: cells", cells)[0]);
    if (nested) checkLength("cells", cells, "rows", rows);
    else checkLength("cells", cells, `columns ${columns} × rows ${rows}`, count);
    this.columns = columns;
    this.rows = rows;
    this.cell = [2 / columns, 2 / rows];
    this.cells = new Float32Array(count);
    for (let row = 0, at = 0; at < count; row++) {
      const name = nested ? `cells[${row}]` : "cells";
      const values = nested ? checkLength(name, cells[row], "columns", columns) : cells;
      for (let i = 0; i < values.length; i++) {
        const value = values[i];
        const isGood = typeof value === "boolean" || obeys(value, CELL);
        this.write(at++, isGood ? +value : checkNumber(`addBlocks: ${name}[${i}]`, value, CELL));
      }
    }
  }

  /** 0 outside the grid. */
  at(column: number, row: number): number {
    const inside = column >= 0 && column < this.columns && row >= 0 && row < this.rows;
    return inside ? this.cells[row * this.columns + column] : 0;
  }

  /** Takes effect with the next `commit`. */
  set(column: number, row: number, cell: number | boolean): void {
    checkNumber("setBlock: column", column, wholeFrom(0, this.columns - 1));
    checkNumber("setBlock: row", row, wholeFrom(0, this.rows - 1));
    const height = typeof cell === "boolean" ? +cell : checkNumber("setBlock: cell", cell, CELL);
    this.pending.set(row * this.columns + column, Math.fround(height));
  }

  /** Applies what was `set`, and says whether that changed anything. */
  commit(): boolean {
    if (this.pending.size === 0) return false;
    const { cells, columns, rows, top } = this, changes: Region[] = [];
    for (const [cell, height] of this.pending) {
      if (cells[cell] === height) continue;
      this.write(cell, height);
      const left = 2 * (cell % columns) / columns - 1;
      const back = 2 * Math.floor(cell / columns) / rows - 1;
      changes.push({ left, right: left + 2 / columns, back, front: back + 2 / rows });
    }
    this.pending.clear();
    if (changes.length === 0) return false;
    this.changes = this.top > top ? [WHOLE_CUBE] : changes;
    this.version++;
    return true;
  }

  /**
   * Adds the merged outer faces of the cells that reach into a region. With a homogeneous `light`,
   * only those that face it.
   */
  addFaces<Out extends FaceSink>(out: Out, region: Region, light?: Float64Array): Out {
    const { cells, columns, rows, top } = this;
    const left = cellAt(region.left, columns), right = cellAt(region.right, columns);
    const back = cellAt(region.back, rows), front = cellAt(region.front, rows);
    const size = [columns, top, rows];
    // For each column and each of a cell's six faces: the first row that no face has taken.
    const freeFrom = new Array<number>(6 * Math.max(0, right + 1 - left)).fill(0);
    // Where the cells end, from one on to the right, that have a face like its own still free.
    const endOfRun = (x: number, z: number, face: number, low: number, high: number): number => {
      while (
        x <= right && cells[z * columns + x] === high && freeFrom[6 * (x - left) + face] <= z &&
        this.buriedUpTo(x, z, face) === low
      ) x++;
      return x;
    };
    for (let row = back; row <= front; row++) {
      for (let column = left; column <= right; column++) {
        const high = cells[row * columns + column];
        for (let face = 0; face < 6 && high > 0; face++) {
          if (freeFrom[6 * (column - left) + face] > row) continue;
          const axis = face % 3, isFar = +(face > 2);
          const plane = axis === 1 ? isFar * high : isFar + (axis === 0 ? column : row);
          if (light && light[axis] > (2 * plane / size[axis] - 1) * light[3] !== face > 2) continue;
          const low = this.buriedUpTo(column, row, face);
          if (low >= high) continue;
          const end = endOfRun(column, row, face, low, high);
          let endRow = row + 1;
          while (endRow <= front && endOfRun(column, endRow, face, low, high) >= end) endRow++;
          for (let x = column; x < end; x++) freeFrom[6 * (x - left) + face] = endRow;
          const box = [column, low, row, end, high, endRow];
          for (let i = 0; i < 6; i++) box[i] = 2 * box[i] / size[i % 3] - 1;
          for (let i = 0; i < 4; i++) {
            const corner = CUBE_FACES[face][i];
            out.addVertex(
              box[corner & 1 ? 3 : 0],
              box[corner & 2 ? 4 : 1],
              box[corner & 4 ? 5 : 2],
            );
          }
          out.closePolygon(4);
        }
      }
    }
    return out;
  }

  /** The height of the cell that lies against a face. The faces are in the order of `CUBE_FACES`. */
  buriedUpTo(column: number, row: number, face: number): number {
    const outwards = face < 3 ? -1 : 1, axis = face % 3;
    return axis === 1
      ? 0
      : axis === 0
      ? this.at(column + outwards, row)
      : this.at(column, row + outwards);
  }

  private write(cell: number, height: number): void {
    this.cells[cell] = height;
    this.top = Math.max(this.top, this.cells[cell]);
  }
}

/** The nearest of `count` cells to a place along the cube's x or z. */
function cellAt(place: number, count: number): number {
  return Math.min(count - 1, Math.max(0, (place + 1) / 2 * count)) | 0;
}

function checkLength(name: string, list: unknown, by: string, length: number): ArrayLike<unknown> {
  const checked = checkList(`addBlocks: ${name}`, list);
  if (checked.length === length) return checked;
  throw new RangeError(`addBlocks: ${name} has ${checked.length} items, but ${by} is ${length}`);
}
