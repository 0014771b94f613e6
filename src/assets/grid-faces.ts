import { addSide, type FaceSink, maySee, type Region } from "./level-faces.ts";

/** A tile map's heights, row by row, and the greatest of them. */
export interface Heights {
  readonly cells: Float32Array;
  readonly columns: number;
  readonly rows: number;
  readonly top: number;
}

/** Columns and rows, from the first up to, but without, the end. */
interface CellRange {
  readonly firstColumn: number;
  readonly endColumn: number;
  readonly firstRow: number;
  readonly endRow: number;
}

/**
 * Adds the merged outer faces of the cells that reach into a region. With a homogeneous `light`,
 * only those that face it.
 */
export function addGridFaces(
  out: FaceSink,
  grid: Heights,
  { left, right, back, front }: Region,
  light?: Float64Array,
): void {
  const range = {
    firstColumn: cellAt(left, grid.columns),
    endColumn: cellAt(right, grid.columns) + 1,
    firstRow: cellAt(back, grid.rows),
    endRow: cellAt(front, grid.rows) + 1,
  };
  if (range.firstColumn >= range.endColumn || range.firstRow >= range.endRow) return;
  addSides(out, grid, range, true, light);
  addSides(out, grid, range, false, light);
  if (maySee(light, 1, -1)) addLids(out, grid, range, 1, light);
  if (maySee(light, -1, -1)) addLids(out, grid, range, -1, light);
}

/** The nearest of `count` cells to a place along the cube's x or z. */
function cellAt(place: number, count: number): number {
  return Math.min(count - 1, Math.max(0, (place + 1) / 2 * count)) | 0;
}

/** Follows each grid line, and adds a face for each span with one step in height across it. */
function addSides(
  out: FaceSink,
  { cells, columns, rows, top }: Heights,
  range: CellRange,
  alongX: boolean,
  light?: Float64Array,
): void {
  const firstLine = alongX ? range.firstRow : range.firstColumn;
  const lastLine = alongX ? range.endRow : range.endColumn;
  const first = alongX ? range.firstColumn : range.firstRow;
  const end = alongX ? range.endColumn : range.endRow;
  const lines = alongX ? rows : columns, length = alongX ? columns : rows;
  const across = alongX ? columns : 1, along = alongX ? 1 : columns;
  for (let line = firstLine; line <= lastLine; line++) {
    const place = 2 * line / lines - 1;
    const lightSide = light ? light[alongX ? 2 : 0] - place * light[3] : NaN;
    // A face belongs to its higher cell, which has to be within the range.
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
        const low = 2 * Math.min(before, after) / top - 1;
        const high = 2 * Math.max(before, after) / top - 1;
        if (alongX) addSide(out, from, place, to, place, low, high);
        else addSide(out, place, from, place, to, low, high);
      }
      start = i;
      before = nextBefore;
      after = nextAfter;
    }
  }
}

/** Tops (`facing` 1) or bottoms (-1). A span of like cells grows while the next rows repeat it. */
function addLids(
  out: FaceSink,
  { cells, columns, rows, top }: Heights,
  { firstColumn, endColumn, firstRow, endRow }: CellRange,
  facing: number,
  light?: Float64Array,
): void {
  // By column: the first row that no lid has taken.
  const freeFrom = new Array<number>(endColumn - firstColumn).fill(0);
  const endOfSpan = (column: number, row: number, height: number): number => {
    while (
      column < endColumn && cells[row * columns + column] === height &&
      freeFrom[column - firstColumn] <= row
    ) column++;
    return column;
  };
  for (let row = firstRow; row < endRow; row++) {
    for (let column = firstColumn; column < endColumn; column++) {
      const height = cells[row * columns + column];
      if (height === 0 || freeFrom[column - firstColumn] > row) continue;
      const y = facing > 0 ? 2 * height / top - 1 : -1;
      if (!maySee(light, facing, y)) continue;
      const end = endOfSpan(column, row, height);
      let lastRow = row;
      while (lastRow + 1 < endRow && endOfSpan(column, lastRow + 1, height) >= end) lastRow++;
      freeFrom.fill(lastRow + 1, column - firstColumn, end - firstColumn);
      const from = 2 * (facing > 0 ? column : end) / columns - 1;
      const to = 2 * (facing > 0 ? end : column) / columns - 1;
      const back = 2 * row / rows - 1, front = 2 * (lastRow + 1) / rows - 1;
      out.addVertex(from, y, back);
      out.addVertex(from, y, front);
      out.addVertex(to, y, front);
      out.addVertex(to, y, back);
      out.closePolygon(4);
    }
  }
}
