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
import { addGridFaces } from "./grid-faces.ts";
import type { Largest } from "./largest.ts";
import { type FaceSink, type Region, WHOLE_CUBE } from "./level-faces.ts";

/** A tile map's heights, row by row: flat or nested, in plain or typed arrays. */
export type Cells = ArrayLike<number | boolean> | ArrayLike<ArrayLike<number | boolean>>;

/** A copy of a tile map, in the form that `addBlocks` takes. */
export interface BlocksCopy {
  /** The heights, row by row. */
  cells: Float32Array;
  columns: number;
  rows: number;
}

/** Changed cells are merged within each of so many patches along a side, which bounds their memory. */
const PATCHES = 32;

const CELL: Rule = { ...NOT_NEGATIVE, wanted: `${NOT_NEGATIVE.wanted}, true or false` };

/** The cells of `Blocks`. In the cube, x spans the columns, z the rows, and y from 0 to `top`. */
export class Grid {
  readonly columns: number;
  readonly rows: number;
  readonly cells: Float32Array;
  /** Along the cube's x and z: where the entity's origin is, and how long a cell is. */
  readonly origin: readonly number[] = [-1, -1];
  readonly cell: readonly number[];
  /** The greatest cell. It follows from the cells alone, so no answer depends on earlier edits. */
  top = 0;
  /** Counts the `commit`s that changed something. */
  version = 0;
  /** Where this version differs from the one before. If `top` changed, that is everywhere. */
  changes: readonly Region[] = [];
  /** How many cells are as high as `top`. Only when the last of them falls are all searched. */
  private topCount = 0;
  private readonly columnRule: Rule;
  private readonly rowRule: Rule;
  private readonly pending = new Map<number, number>();

  constructor(cells: Cells, columns: number, rows: number) {
    const count = checkGrid("addBlocks", { columns, rows }, MAX_BLOCKS);
    const nested = isList(checkList("addBlocks: cells", cells)[0]);
    if (nested) checkLength("cells", cells, "rows", rows);
    else checkLength("cells", cells, `columns ${columns} × rows ${rows}`, count);
    this.columns = columns;
    this.rows = rows;
    this.cell = [2 / columns, 2 / rows];
    this.columnRule = wholeFrom(0, columns - 1);
    this.rowRule = wholeFrom(0, rows - 1);
    this.cells = new Float32Array(count);
    for (let row = 0, at = 0; at < count; row++) {
      const name = nested ? `cells[${row}]` : "cells";
      const values = nested ? checkLength(name, cells[row], "columns", columns) : cells;
      for (let i = 0; i < values.length; i++) {
        const value = values[i];
        const isGood = typeof value === "boolean" || obeys(value, CELL);
        this.cells[at++] = isGood ? +value : checkNumber(`addBlocks: ${name}[${i}]`, value, CELL);
      }
    }
    this.findTop();
  }

  /** 0 outside the grid. */
  at(column: number, row: number): number {
    const inside = column >= 0 && column < this.columns && row >= 0 && row < this.rows;
    return inside ? this.cells[row * this.columns + column] : 0;
  }

  /** Takes effect with the next `commit`. */
  set(column: number, row: number, cell: number | boolean): void {
    checkNumber("setBlock: column", column, this.columnRule);
    checkNumber("setBlock: row", row, this.rowRule);
    const height = typeof cell === "boolean" ? +cell : checkNumber("setBlock: cell", cell, CELL);
    this.pending.set(row * this.columns + column, Math.fround(height));
  }

  /** Applies what was `set`, and says whether that changed anything. */
  commit(): boolean {
    if (this.pending.size === 0) return false;
    const { cells, top } = this, patches = new Map<number, Region>();
    for (const [cell, height] of this.pending) {
      if (cells[cell] === height) continue;
      if (cells[cell] === this.top) this.topCount--;
      cells[cell] = height;
      this.noteHeight(height);
      this.noteChange(cell, patches);
    }
    this.pending.clear();
    if (patches.size === 0) return false;
    if (this.topCount === 0) this.findTop();
    this.changes = this.top === top ? [...patches.values()] : [WHOLE_CUBE];
    this.version++;
    return true;
  }

  /** It has what was `set` since the last `commit`, too. */
  copy(): BlocksCopy {
    const { columns, rows } = this, cells = this.cells.slice();
    for (const [cell, height] of this.pending) cells[cell] = height;
    return { cells, columns, rows };
  }

  largest(): Largest {
    const { columns, top } = this, cell = this.cells.indexOf(top);
    return {
      name: `the cell at column ${cell % columns}, row ${Math.floor(cell / columns)}`,
      value: top,
    };
  }

  /**
   * Adds the merged outer faces of the cells that reach into a region. With a homogeneous `light`,
   * only those that face it.
   */
  addFaces<Out extends FaceSink>(out: Out, region: Region, light?: Float64Array): Out {
    addGridFaces(out, this, region, light);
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

  private findTop(): void {
    const { cells } = this;
    this.top = this.topCount = 0;
    for (let cell = 0; cell < cells.length; cell++) this.noteHeight(cells[cell]);
  }

  private noteHeight(height: number): void {
    if (height === this.top) this.topCount++;
    else if (height > this.top) {
      this.top = height;
      this.topCount = 1;
    }
  }

  /** Widens the region of the cell's patch to hold it. */
  private noteChange(cell: number, patches: Map<number, Region>): void {
    const { columns, rows } = this, column = cell % columns, row = Math.floor(cell / columns);
    const left = 2 * column / columns - 1, right = 2 * (column + 1) / columns - 1;
    const back = 2 * row / rows - 1, front = 2 * (row + 1) / rows - 1;
    const patch = PATCHES * Math.floor(PATCHES * row / rows) +
      Math.floor(PATCHES * column / columns);
    const region = patches.get(patch);
    if (!region) return void patches.set(patch, { left, right, back, front });
    region.left = Math.min(region.left, left);
    region.right = Math.max(region.right, right);
    region.back = Math.min(region.back, back);
    region.front = Math.max(region.front, front);
  }
}

function checkLength(name: string, list: unknown, by: string, length: number): ArrayLike<unknown> {
  const checked = checkList(`addBlocks: ${name}`, list);
  if (checked.length === length) return checked;
  throw new RangeError(`addBlocks: ${name} has ${checked.length} items, but ${by} is ${length}`);
}
