import { grow } from "../../grow.ts";
import type { Table } from "../gpu/table.ts";

/** Numbers for a shape: its first and last column, and row; its kin; and its record's address. */
const SHAPE = 7;
/** The most entries for each shape, and in one cell. Longer shadows are better listed by tiles. */
const MOST_EACH = 12;
const LONGEST_LIST = 48;

/**
 * Lists a crowd's short shadows by the cells of a level grid, in which a shader looks its point up.
 * For 2,000 sprites that takes a third of the JavaScript that lists for the screen's tiles do.
 *
 * In the records it is its corner and its cells to a length; its columns and rows; and then for each
 * cell where its list starts and ends.
 */
export class ShadowGrid {
  private readonly records: Table;
  private readonly frame = new Float64Array(3);
  private columns = 0;
  private rows = 0;
  private shapes: Int32Array = new Int32Array(0);
  private length = 0;
  private entryCount = 0;
  /** By cell: the length of its list, and later where its next entry goes. */
  private cursors: Int32Array = new Int32Array(0);

  constructor(records: Table) {
    this.records = records;
  }

  /** Covers a box with about as many cells as there will be shapes. */
  start(box: Float64Array, count: number): void {
    const width = box[3] - box[0], depth = box[5] - box[2];
    const side = Math.max(Math.sqrt(width * depth / count), (width + depth) / count) || 1;
    this.frame[0] = box[0];
    this.frame[1] = box[2];
    this.frame[2] = 1 / side;
    this.columns = Math.floor(width / side) + 1;
    this.rows = Math.floor(depth / side) + 1;
    this.shapes = grow(this.shapes, SHAPE * count);
    this.length = this.entryCount = 0;
  }

  /** The shape's shadow lies in `box`. */
  add(box: Float64Array, kin: Int32Array, address: number): void {
    const { shapes, frame, length: at } = this, { min, max } = Math;
    const column = this.columns - 1, row = this.rows - 1, scale = frame[2];
    const left = shapes[at] = min(max((box[0] - frame[0]) * scale, 0), column) | 0;
    const right = shapes[at + 1] = min(max((box[3] - frame[0]) * scale, 0), column) | 0;
    const top = shapes[at + 2] = min(max((box[2] - frame[1]) * scale, 0), row) | 0;
    const bottom = shapes[at + 3] = min(max((box[5] - frame[1]) * scale, 0), row) | 0;
    shapes[at + 4] = kin[0];
    shapes[at + 5] = kin[1];
    shapes[at + 6] = address;
    this.length += SHAPE;
    this.entryCount += (right - left + 1) * (bottom - top + 1);
  }

  /** Whether the shadows so far are too long. The first few are given the benefit of the doubt. */
  get isOverfull(): boolean {
    return this.entryCount > MOST_EACH * (this.length / SHAPE + LONGEST_LIST);
  }

  /** Returns its address, or 0 if a list would be too long. Shaders measure from `centre`. */
  write(centre: Float64Array): number {
    const { records, frame, columns, rows } = this, cells = columns * rows;
    if (this.countEntries() > LONGEST_LIST) return 0;
    const address = records.length;
    records.push(frame[0] - centre[0], frame[1] - centre[2], frame[2], 0);
    records.push(columns, rows, 0, 0);
    const first = records.extend(cells + this.entryCount), { data } = records, { cursors } = this;
    for (let cell = 0, next = address + 2 + cells; cell < cells; cell++) {
      const start = data[first + 4 * cell] = next;
      next = data[first + 4 * cell + 1] = start + cursors[cell];
      cursors[cell] = 4 * start;
    }
    this.writeEntries(data);
    return address;
  }

  /** Returns the length of the longest list. */
  private countEntries(): number {
    const { shapes, length, columns } = this, cells = columns * this.rows;
    const cursors = this.cursors = grow(this.cursors, cells).fill(0, 0, cells);
    let longest = 0;
    for (let at = 0; at < length; at += SHAPE) {
      for (let row = shapes[at + 2]; row <= shapes[at + 3]; row++) {
        const last = row * columns + shapes[at + 1];
        for (let cell = row * columns + shapes[at]; cell <= last; cell++) {
          longest = Math.max(longest, ++cursors[cell]);
        }
      }
    }
    return longest;
  }

  private writeEntries(data: Float32Array): void {
    const { shapes, length, columns, cursors } = this;
    for (let at = 0; at < length; at += SHAPE) {
      for (let row = shapes[at + 2]; row <= shapes[at + 3]; row++) {
        const last = row * columns + shapes[at + 1];
        for (let cell = row * columns + shapes[at]; cell <= last; cell++) {
          const to = cursors[cell];
          cursors[cell] = to + 4;
          data[to] = shapes[at + 4];
          data[to + 1] = shapes[at + 5];
          data[to + 2] = shapes[at + 6];
        }
      }
    }
  }
}
