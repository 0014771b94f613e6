import {
  checkGrid,
  checkList,
  checkNumber,
  grouped,
  isList,
  NOT_NEGATIVE,
  obeys,
  type Rule,
  wholeFrom,
} from "../checks.ts";
import { MAX_BLOCKS } from "../constants.ts";
import type { TriangleList } from "../geometry/triangle-list.ts";
import { addSide, maySee, type Region } from "./level-faces.ts";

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
  /** No cell that is not empty is lower. */
  private lowest = Infinity;
  /** Counts the `commit`s that changed something. */
  version = 0;
  /** Where this version differs from the one before. If `top` rose, that is everywhere. */
  changes: Region[] = [];
  private readonly pending = new Map<number, number>();

  constructor(cells: Cells, columns: number, rows: number) {
    if (typeof columns === "number" && typeof rows === "number" && columns * rows > MAX_BLOCKS) {
      throw new RangeError(
        `addBlocks: columns ${columns} × rows ${rows} is over the limit of ${
          grouped(MAX_BLOCKS)
        } cells`,
      );
    }
    const count = checkGrid("addBlocks", { columns, rows });
    const nested = isList(checkList("addBlocks: cells", cells)[0]);
    if (nested) checkLength("cells", cells, "rows", rows);
    else checkLength("cells", cells, `columns ${columns} × rows ${rows}`, count);
    this.columns = columns;
    this.rows = rows;
    this.cell = [2 / columns, 2 / rows];
    this.cells = new Float32Array(count);
    if (!nested) this.copy("cells", cells, 0);
    for (let row = 0; nested && row < rows; row++) {
      const name = `cells[${row}]`;
      this.copy(name, checkLength(name, cells[row], "columns", columns), row * columns);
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
      cells[cell] = height;
      this.note(height);
      const left = 2 * (cell % columns) / columns - 1;
      const back = 2 * Math.floor(cell / columns) / rows - 1;
      changes.push({ left, right: left + 2 / columns, back, front: back + 2 / rows });
    }
    this.pending.clear();
    if (changes.length === 0) return false;
    this.changes = this.top > top ? [{ left: -1, right: 1, back: -1, front: 1 }] : changes;
    this.version++;
    return true;
  }

  /**
   * Adds the merged outer faces of the cells that reach into a region. With a homogeneous `light`,
   * only those that face it.
   */
  addFaces(out: TriangleList, region: Region, light?: Float64Array): TriangleList {
    const { columns, rows } = this;
    const left = Math.max(0, Math.floor((region.left + 1) / 2 * columns));
    const right = Math.min(columns, Math.ceil((region.right + 1) / 2 * columns));
    const back = Math.max(0, Math.floor((region.back + 1) / 2 * rows));
    const front = Math.min(rows, Math.ceil((region.front + 1) / 2 * rows));
    if (!(left < right && back < front)) return out;
    const cells = { left, right, back, front };
    this.addSides(out, cells, true, light);
    this.addSides(out, cells, false, light);
    if (maySee(light, 1, this.lowest * (2 / this.top) - 1)) {
      this.addLevelFaces(out, cells, 1, light);
    }
    if (maySee(light, -1, -1)) this.addLevelFaces(out, cells, -1, light);
    return out;
  }

  private note(height: number): void {
    if (height > this.top) this.top = height;
    if (height > 0 && height < this.lowest) this.lowest = height;
  }

  private copy(name: string, values: ArrayLike<unknown>, first: number): void {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      const height = typeof value === "boolean" || (typeof value === "number" && obeys(value, CELL))
        ? Math.fround(+value)
        : checkNumber(`addBlocks: ${name}[${i}]`, value, CELL);
      this.cells[first + i] = height;
      this.note(height);
    }
  }

  /** Follows each grid line, and adds a face for each run of one step in height across it. */
  private addSides(out: TriangleList, within: Region, alongX: boolean, light?: Float64Array): void {
    const { cells, columns, rows } = this, perHeight = 2 / this.top;
    // A region's fields are doubles, and the loop is twice as fast on integers.
    const firstLine = (alongX ? within.back : within.left) | 0;
    const lastLine = (alongX ? within.front : within.right) | 0;
    const first = (alongX ? within.left : within.back) | 0,
      end = (alongX ? within.right : within.front) | 0;
    const lines = alongX ? rows : columns, length = alongX ? columns : rows;
    const across = alongX ? columns : 1, along = alongX ? 1 : columns;
    for (let line = firstLine; line <= lastLine; line++) {
      const place = 2 * line / lines - 1;
      const lightSide = light ? light[alongX ? 2 : 0] - place * light[3] : NaN;
      // A face belongs to its higher cell, which has to be within the region.
      const wantsFalls = line > firstLine && !(lightSide <= 0);
      const wantsRises = line < lastLine && !(lightSide >= 0);
      let start = first, before = 0, after = 0;
      for (let i = first; i <= end; i++) {
        const cell = line * across + i * along;
        const nextBefore = i < end && line > 0 ? cells[cell - across] : 0;
        const nextAfter = i < end && line < lines ? cells[cell] : 0;
        if (nextBefore === before && nextAfter === after) continue;
        if (before > after ? wantsFalls : before < after && wantsRises) {
          const forwards = before > after === alongX;
          const from = 2 * (forwards ? start : i) / length - 1;
          const to = 2 * (forwards ? i : start) / length - 1;
          const low = Math.min(before, after) * perHeight - 1;
          const high = Math.max(before, after) * perHeight - 1;
          if (alongX) addSide(out, from, place, to, place, low, high);
          else addSide(out, place, from, place, to, low, high);
        }
        start = i;
        before = nextBefore;
        after = nextAfter;
      }
    }
  }

  /** Tops (`facing` 1) or bottoms (-1). A run of cells grows forwards while the rows repeat it. */
  private addLevelFaces(
    out: TriangleList,
    within: Region,
    facing: number,
    light?: Float64Array,
  ): void {
    const { cells, columns, rows } = this, left = within.left | 0, right = within.right | 0;
    // The first vertices of the faces that reach the last row, and this one, from left to right.
    let growing: number[] = [];
    for (let row = within.back | 0; row < within.front; row++) {
      const near = 2 * row / rows - 1, far = 2 * (row + 1) / rows - 1, grown: number[] = [];
      for (let end = left, next = 0; end < right;) {
        const start = end++, height = cells[row * columns + start];
        if (height === 0) continue;
        for (; end < right; end++) {
          const other = cells[row * columns + end];
          if (facing > 0 ? other !== height : other === 0) break;
        }
        const y = facing > 0 ? height * (2 / this.top) - 1 : -1;
        if (!maySee(light, facing, y)) continue;
        const from = 2 * (facing > 0 ? start : end) / columns - 1;
        const to = 2 * (facing > 0 ? end : start) / columns - 1, { positions } = out;
        while (next < growing.length && positions[3 * growing[next]] < from) next++;
        const at = next < growing.length ? 3 * growing[next] : -1;
        if (
          at >= 0 && positions[at] === from && positions[at + 1] === y && positions[at + 6] === to
        ) {
          positions[at + 5] = positions[at + 8] = far;
          grown.push(growing[next]);
        } else {
          grown.push(out.addVertex(from, y, near));
          out.addVertex(from, y, far);
          out.addVertex(to, y, far);
          out.addVertex(to, y, near);
          out.closePolygon(4);
        }
      }
      growing = grown;
    }
  }
}

function checkLength(name: string, list: unknown, by: string, length: number): ArrayLike<unknown> {
  const checked = checkList(`addBlocks: ${name}`, list);
  if (checked.length === length) return checked;
  throw new RangeError(`addBlocks: ${name} has ${checked.length} items, but ${by} is ${length}`);
}
