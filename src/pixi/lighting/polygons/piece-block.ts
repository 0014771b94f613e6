import { Block } from "../../gpu/block.ts";
import { LIT_PIECE } from "../../shaders/grounds.ts";
import { CORNER, type GroundClipper, LINE } from "./ground-clipper.ts";

/** Convex parts of the grounds on which one light is drawn with one shader. */
export class PieceBlock extends Block {
  private readonly piece = LIT_PIECE.writer(this);
  private readonly lines = new Float64Array(4 * LINE);
  private readonly light: number;

  /** `light` is the address of its record. */
  constructor(light: number) {
    super();
    this.light = light;
  }

  /** Adds a polygon as a fan of quads. Neighbours get one and the same line, so each sample is in just one. */
  add(clipper: GroundClipper, start: number, end: number, ground: number): void {
    const { piece, lines: l } = this, { corners: c, quad: q } = clipper;
    let firstLine = c[start + 2];
    for (let second = start + CORNER; second + CORNER < end; second += 2 * CORNER) {
      const third = second + CORNER, last = clipper.readQuad(start, second, end);
      const x = q[6] - q[0], y = q[7] - q[1], isClosed = last + CORNER === end;
      const lastLine = isClosed ? c[last + 2] : clipper.addLine(y, -x, x * q[1] - y * q[0]);
      this.readLine(0, clipper, firstLine);
      this.readLine(1, clipper, c[second + 2]);
      this.readLine(2, clipper, last === third ? lastLine : c[third + 2]);
      this.readLine(3, clipper, lastLine);
      piece.add();
      piece.firstTwo(q[0], q[1], q[2], q[3]).lastTwo(q[4], q[5], q[6], q[7]);
      piece.linesX(l[0], l[1], l[2], l[3]).linesY(l[4], l[5], l[6], l[7]);
      piece.lines(l[8], l[9], l[10], l[11]).light(this.light).ground(ground);
      firstLine = -lastLine;
    }
  }

  private readLine(edge: number, { lines }: GroundClipper, line: number): void {
    const sign = Math.sign(line), from = LINE * (sign * line - 1);
    for (let i = 0; i < LINE; i++) this.lines[4 * i + edge] = sign * lines[from + i];
  }
}
