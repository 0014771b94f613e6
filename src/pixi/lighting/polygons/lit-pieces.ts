import { grow } from "../../../grow.ts";
import type { Screen } from "../../screen.ts";
import type { Ground } from "../../surfaces/ground.ts";
import { type FaceShadow, SHADOW_PLANES } from "../face-shadows.ts";
import { familyOnGrounds } from "../families.ts";
import type { ShownLight } from "../shown-light.ts";
import { CORNER, GroundClipper, LINE, stampSwellOf } from "./ground-clipper.ts";

/** Each face is tried against every piece, so only this many of the nearest to a lamp are cut out. */
const MOST_CUT = 96;
/** In pixels. The line of a face's foot repeats that of its plane, and would only leave a sliver. */
const FOOT_EPSILON = 0.01;

/**
 * Covers what a light reaches of a ground with convex pieces, so that nothing is shaded in the umbra
 * of a wall. A hard light's other walls are stamped into its mask.
 */
export class LitPieces {
  private readonly screen: Screen;
  private readonly clipper: GroundClipper;
  private light!: ShownLight;
  private ground!: Ground;
  /** By wall: its shadow's planes, and the square of its distance from a lamp. */
  private planes: Float64Array = new Float64Array(0);
  private distances: Float64Array = new Float64Array(0);
  private readonly order: number[] = [];
  /** By wall that is cut, from near to far: its first line. One more ends the last. */
  private readonly firstLines = new Int32Array(MOST_CUT + 1);
  private cutCount = 0;
  private readonly lines = new Float64Array(4 * LINE);

  constructor(screen: Screen) {
    this.screen = screen;
    this.clipper = new GroundClipper(screen);
  }

  /** The light's walls follow, and then its grounds. */
  start(light: ShownLight): void {
    this.light = light;
    this.order.length = 0;
    light.pieces.clear();
    light.wallStamps.clear();
  }

  addWall(shadow: FaceShadow): void {
    const { position, source: { radius } } = this.light, { corners: c } = shadow.face;
    const isOfUse = position[3] > 0 || familyOnGrounds(this.light) === "polygons";
    if (!isOfUse || shadow.isEdgeOn || shadow.height <= radius) return;
    const wall = this.order.length;
    shadow.findEdgePlanes(position, this.screen.centre, radius);
    if (wall === this.distances.length) {
      this.distances = grow(this.distances, wall + 1);
      this.planes = grow(this.planes, SHADOW_PLANES * this.distances.length);
    }
    const { planes } = this;
    for (let i = 0; i < SHADOW_PLANES; i++) planes[SHADOW_PLANES * wall + i] = shadow.planes[i];
    this.distances[wall] = 0;
    for (let i = 0; i < 3; i++) {
      const least = Math.min(c[i], c[3 + i], c[6 + i]), most = Math.max(c[i], c[3 + i], c[6 + i]);
      this.distances[wall] += Math.max(0, least - position[i], position[i] - most) ** 2;
    }
    this.order.push(wall);
  }

  /** Near walls go first, since what they hide then costs nothing. A sun's shadows hide too little. */
  addGround(ground: Ground): void {
    const { clipper, light, order, firstLines, distances } = this, isLamp = light.position[3] > 0;
    if (!clipper.start(ground.plane, ground.pixels, light)) return;
    if (isLamp) order.sort((a, b) => distances[a] - distances[b]);
    const stamps = familyOnGrounds(light) === "polygons", { reachStart, reachEnd } = clipper;
    this.ground = ground;
    this.cutCount = 0;
    for (const wall of order) {
      const first = clipper.lineCount + 1, cuts = isLamp && this.cutCount < MOST_CUT;
      if (!cuts && !stamps) break;
      const falls = this.addLines(wall);
      if (falls && cuts) {
        firstLines[this.cutCount++] = first;
        continue;
      }
      if (falls) {
        this.stamp(clipper.clipToAll(reachStart, reachEnd, first, clipper.lineCount, reachEnd));
      }
      clipper.lineCount = first - 1;
    }
    firstLines[this.cutCount] = clipper.lineCount + 1;
    this.cutWalls(reachStart, reachEnd, 0, reachEnd);
  }

  /** Adds those of a wall's lines that matter. False if its shadow misses the light's reach. */
  private addLines(wall: number): boolean {
    const { clipper, planes } = this,
      { reachStart, reachEnd } = clipper,
      own = LINE * clipper.lineCount;
    for (let at = 0; at < SHADOW_PLANES; at += 4) {
      const line = clipper.addPlane(planes, SHADOW_PLANES * wall + at), { lines } = clipper;
      if (!clipper.reachesInto(reachStart, reachEnd, line)) return false;
      const last = LINE * (line - 1), isEverywhere = lines[last] === 0 && lines[last + 1] === 0;
      const turn = Math.abs(lines[last] - lines[own]) + Math.abs(lines[last + 1] - lines[own + 1]);
      const apart = Math.abs(lines[last + 2] - lines[own + 2]) + turn * this.screen.whole.right;
      if (at > 0 && (isEverywhere || apart < FOOT_EPSILON)) clipper.lineCount--;
    }
    return true;
  }

  private stamp(end: number): void {
    const { clipper } = this, start = clipper.reachEnd, swell = stampSwellOf(this.screen);
    for (let second = start + CORNER; second + CORNER < end; second += 2 * CORNER) {
      clipper.readQuad(start, second, end);
      this.light.wallStamps.addPolygon(clipper.quad, this.ground.id, swell);
    }
  }

  /** Cuts the walls from `wall` on out of a polygon. The stack is free from `top`. */
  private cutWalls(start: number, end: number, wall: number, top: number): void {
    const { clipper, firstLines } = this;
    while (wall < this.cutCount && !this.overlaps(start, end, wall, top)) wall++;
    if (wall === this.cutCount) return this.addPiece(start, end);
    // Its own plane, which is listed first, cuts last: it then bounds a piece only at the wall's foot.
    for (let line = firstLines[wall + 1] - 1; line >= firstLines[wall] && end > start; line--) {
      const outside = clipper.clip(start, end, -line, top);
      if (outside === top) continue;
      this.cutWalls(top, outside, wall + 1, outside);
      const inside = clipper.clip(start, end, line, top);
      start = top;
      end = top = inside;
    }
  }

  private overlaps(start: number, end: number, wall: number, top: number): boolean {
    const { clipper } = this, first = this.firstLines[wall], last = this.firstLines[wall + 1] - 1;
    for (let line = first; line <= last; line++) {
      if (!clipper.reachesInto(start, end, line)) return false;
    }
    return clipper.clipToAll(start, end, first, last, top) > top;
  }

  /** Adds it as a fan of quads. Neighbours get one and the same line, so each sample is in just one. */
  private addPiece(start: number, end: number): void {
    const { clipper, lines: l } = this, { corners: c, quad: q } = clipper, { piece } = this.light;
    let firstLine = c[start + 2];
    for (let second = start + CORNER; second + CORNER < end; second += 2 * CORNER) {
      const third = second + CORNER, last = clipper.readQuad(start, second, end);
      const x = q[6] - q[0], y = q[7] - q[1];
      const lastLine = last + CORNER === end
        ? c[last + 2]
        : clipper.addLine(y, -x, x * q[1] - y * q[0]);
      this.readLine(0, firstLine);
      this.readLine(1, c[second + 2]);
      this.readLine(2, last === third ? lastLine : c[third + 2]);
      this.readLine(3, lastLine);
      piece.add();
      piece.firstTwo(q[0], q[1], q[2], q[3]).lastTwo(q[4], q[5], q[6], q[7])
        .linesX(l[0], l[1], l[2], l[3]).linesY(l[4], l[5], l[6], l[7]).lines(
          l[8],
          l[9],
          l[10],
          l[11],
        )
        .light(this.light.address).ground(this.ground.address);
      firstLine = -lastLine;
    }
  }

  private readLine(edge: number, line: number): void {
    const sign = Math.sign(line), from = LINE * (sign * line - 1);
    for (let i = 0; i < LINE; i++) this.lines[4 * i + edge] = sign * this.clipper.lines[from + i];
  }
}
