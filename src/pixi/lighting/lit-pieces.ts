import type { Table } from "../gpu/table.ts";
import { type Rectangle, TILE } from "../rectangle.ts";
import type { Screen } from "../screen.ts";
import { CORNER, LINE, ShadowCutter } from "./shadow-cutter.ts";

/**
 * Covers what is lit of some tiles of a ground with quads, so that nothing is shaded in a wall's
 * shadow and no pixel reads a list. Neighbours test their samples against one and the same line, so
 * each sample belongs to exactly one of them.
 */
export class LitPieces {
  /** The caller starts it, and gives it the faces. */
  readonly cutter: ShadowCutter;
  /** The four numbers of `addresses` for the pieces to come. */
  readonly addresses: Float32Array = new Float32Array(4);
  private table!: Table;

  constructor(screen: Screen) {
    this.cutter = new ShadowCutter(screen, (start, end) => this.addPolygon(start, end));
  }

  add(table: Table, { left, top, right, bottom }: Rectangle): void {
    const { cutter } = this;
    this.table = table;
    cutter.addCorner(TILE * left, TILE * top, cutter.addLine(0, 1, -TILE * top));
    cutter.addCorner(TILE * right, TILE * top, cutter.addLine(-1, 0, TILE * right));
    cutter.addCorner(TILE * right, TILE * bottom, cutter.addLine(0, -1, TILE * bottom));
    cutter.addCorner(TILE * left, TILE * bottom, cutter.addLine(1, 0, -TILE * left));
    cutter.cut();
  }

  /** Adds it as a fan of quads. */
  private addPolygon(start: number, end: number): void {
    const { cutter, table, addresses } = this, c = cutter.corners;
    let firstLine = c[start + 2];
    for (let second = start + CORNER; second + CORNER < end; second += 2 * CORNER) {
      const third = second + CORNER, last = Math.min(third + CORNER, end - CORNER);
      const x = c[last] - c[start], y = c[last + 1] - c[start + 1];
      const lastLine = last + CORNER === end
        ? c[last + 2]
        : cutter.addLine(y, -x, x * c[start + 1] - y * c[start]);
      table.push(c[start], c[start + 1], c[second], c[second + 1]);
      table.push(c[third], c[third + 1], c[last], c[last + 1]);
      const at = table.extend(LINE + 1), { data } = table;
      this.writeLine(data, at, firstLine);
      this.writeLine(data, at + 1, c[second + 2]);
      this.writeLine(data, at + 2, last === third ? lastLine : c[third + 2]);
      this.writeLine(data, at + 3, lastLine);
      table.push(addresses[0], addresses[1], addresses[2], addresses[3]);
      firstLine = -lastLine;
    }
  }

  private writeLine(out: Float32Array, at: number, line: number): void {
    const sign = Math.sign(line), from = LINE * (sign * line - 1);
    for (let i = 0; i < LINE; i++) out[at + 4 * i] = sign * this.cutter.lines[from + i];
    out[at + 4 * LINE] = sign;
  }
}
