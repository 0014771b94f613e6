import { vec3 } from "gl-matrix";
import { vector } from "../../geometry/vector.ts";
import { grow } from "../../grow.ts";
import type { Source } from "../../scene/source.ts";
import type { Screen } from "../screen.ts";
import type { Footprint } from "../surfaces/footprint.ts";

/** With more faces than this a rectangle is split first, since each is tried against every piece. */
export const MOST_FACES = 96;

/** Doubles in a corner: its x and y, and the line of the edge that starts there. */
export const CORNER = 3;
/** Doubles in a line: its x, y and constant. It is positive inside. */
export const LINE = 3;
/** In pixels. A corner as near to a line as this lies on it. */
const ON_LINE = 1e-5;

/**
 * Cuts the hard shadows of faces out of convex polygons on a ground, in pixels. That leaves convex
 * pieces which the light reaches.
 *
 * A line goes by its place in `lines`, plus 1; the negative stands for its other side.
 */
export class ShadowCutter {
  lines: Float64Array = new Float64Array(0);
  /** A stack of polygons. Each is known by its start and its end. */
  corners: Float64Array = new Float64Array(0);
  private readonly screen: Screen;
  private readonly addPiece: (start: number, end: number) => void;
  private plane!: Footprint;
  private lineCount = 0;
  /** The first lines hold all that is in front of the eye and within the light's range. */
  private limitCount = 0;
  /** From near the light to far: where each face's lines start and end, and its distance. */
  private firsts: Int32Array = new Int32Array(0);
  private ends: Int32Array = new Int32Array(0);
  private distances: Float64Array = new Float64Array(0);
  private faceCount = 0;
  private faceStart = 0;
  /** The end of the polygon that is being given. */
  private given = 0;
  private readonly across = vector();
  private readonly along = vector();

  constructor(screen: Screen, addPiece: (start: number, end: number) => void) {
    this.screen = screen;
    this.addPiece = addPiece;
  }

  /** The faces follow, and then any number of polygons. */
  start(plane: Footprint, light: Source): void {
    this.plane = plane;
    this.lineCount = this.faceCount = 0;
    if (!this.screen.isParallel) this.addLine(plane.map[7], plane.map[11], plane.map[3]);
    if (light.range < Infinity) this.addRange(light);
    this.limitCount = this.faceStart = this.lineCount;
  }

  /** Adds to the present face the side of a world plane on which its value is positive. */
  addPlane(x: number, y: number, z: number, constant: number): number {
    const m = this.plane.map, { centre } = this.screen;
    const w = constant + x * centre[0] + y * centre[1] + z * centre[2];
    return this.addLine(
      x * m[4] + y * m[5] + z * m[6] + w * m[7],
      x * m[8] + y * m[9] + z * m[10] + w * m[11],
      x * m[0] + y * m[1] + z * m[2] + w * m[3],
    );
  }

  /** Near faces go first, since what they hide then costs nothing. */
  endFace(distance: number): void {
    let place = this.faceCount++;
    if (place === this.firsts.length) {
      this.firsts = grow(this.firsts, place + 1);
      this.ends = grow(this.ends, place + 1);
      this.distances = grow(this.distances, place + 1);
    }
    const { firsts, ends, distances } = this;
    for (; place > 0 && distances[place - 1] > distance; place--) {
      firsts[place] = firsts[place - 1];
      ends[place] = ends[place - 1];
      distances[place] = distances[place - 1];
    }
    firsts[place] = this.faceStart + 1;
    ends[place] = (this.faceStart = this.lineCount) + 1;
    distances[place] = distance;
  }

  /** `line` is that of the edge which starts there, if the pieces need it. */
  addCorner(x: number, y: number, line = 0): void {
    this.makeRoom(this.given + CORNER);
    this.given = this.put(this.given, x, y, line);
  }

  /** Cuts the polygon of the last corners. */
  cut(): void {
    let start = 0, end = this.given;
    this.given = 0;
    for (let line = 1; line <= this.limitCount && end > start; line++) {
      const next = this.clip(start, end, line, end);
      start = end;
      end = next;
    }
    if (end > start) this.cutFaces(start, end, 0, end);
  }

  /** An octagon. */
  private addRange({ position, range }: Source): void {
    const { across, along } = this, { normal, offset, map } = this.plane;
    const height = vec3.dot(normal, position) - vec3.dot(normal, this.screen.centre) + offset;
    // A little more, for the smoothed edge of an eye's range.
    const radius = 1.02 * Math.sqrt(Math.max(0, range * range - height * height));
    vec3.normalize(across, vec3.cross(across, normal, vec3.set(across, map[4], map[5], map[6])));
    if (!(vec3.length(across) > 0.5)) return;
    vec3.cross(along, across, normal);
    for (let side = 0; side < 8; side++) {
      const cos = Math.cos(side * Math.PI / 4), sin = Math.sin(side * Math.PI / 4);
      const x = cos * across[0] + sin * along[0], y = cos * across[1] + sin * along[1];
      const z = cos * across[2] + sin * along[2];
      this.addPlane(x, y, z, radius - x * position[0] - y * position[1] - z * position[2]);
    }
  }

  addLine(x: number, y: number, constant: number): number {
    const at = LINE * this.lineCount;
    if (at + LINE > this.lines.length) this.lines = grow(this.lines, at + LINE);
    const { lines } = this;
    const length = Math.sqrt(x * x + y * y), isFar = Math.abs(constant) >= 1e9 * length;
    lines[at] = isFar ? 0 : x / length;
    lines[at + 1] = isFar ? 0 : y / length;
    lines[at + 2] = isFar ? (constant < 0 ? -1 : 1) : constant / length;
    return ++this.lineCount;
  }

  private makeRoom(length: number): void {
    if (length > this.corners.length) this.corners = grow(this.corners, length);
  }

  private put(at: number, x: number, y: number, line: number): number {
    const { corners } = this;
    corners[at] = x;
    corners[at + 1] = y;
    corners[at + 2] = line;
    return at + CORNER;
  }

  /** Writes the part of a polygon that is inside a line at `to`, and returns its end: `to` if it is empty. */
  private clip(start: number, end: number, line: number, to: number): number {
    this.makeRoom(to + 2 * (end - start));
    const { corners, lines } = this;
    const sign = Math.sign(line), at = LINE * (sign * line - 1);
    const a = sign * lines[at], b = sign * lines[at + 1], c = sign * lines[at + 2];
    let out = to, isAnyInside = false, from = end - CORNER;
    let before = a * corners[from] + b * corners[from + 1] + c;
    for (let next = start; next < end; from = next, next += CORNER) {
      const after = a * corners[next] + b * corners[next + 1] + c, edge = corners[from + 2];
      isAnyInside ||= after > ON_LINE;
      if (before >= -ON_LINE) {
        const leavesHere = before <= ON_LINE && after < -ON_LINE;
        out = this.put(out, corners[from], corners[from + 1], leavesHere ? line : edge);
      }
      if ((before > ON_LINE && after < -ON_LINE) || (before < -ON_LINE && after > ON_LINE)) {
        const t = before / (before - after), x = corners[from], y = corners[from + 1];
        out = this.put(
          out,
          x + t * (corners[next] - x),
          y + t * (corners[next + 1] - y),
          before > 0 ? line : edge,
        );
      }
      before = after;
    }
    return isAnyInside && out - to >= 3 * CORNER ? out : to;
  }

  /** Cuts the faces from `face` on out of a polygon. The stack is free from `top`. */
  private cutFaces(start: number, end: number, face: number, top: number): void {
    while (face < this.faceCount && !this.overlaps(start, end, face, top)) face++;
    if (face === this.faceCount) return this.addPiece(start, end);
    // Its own plane, which is listed first, cuts last: it then bounds a piece only at the face's foot.
    for (let line = this.ends[face] - 1; line >= this.firsts[face] && end > start; line--) {
      const outside = this.clip(start, end, -line, top);
      if (outside === top) continue;
      this.cutFaces(top, outside, face + 1, outside);
      const inside = this.clip(start, end, line, top);
      start = top;
      end = top = inside;
    }
  }

  private overlaps(start: number, end: number, face: number, top: number): boolean {
    const { corners, lines } = this, first = this.firsts[face], last = this.ends[face];
    for (let at = LINE * (first - 1); at < LINE * (last - 1); at += LINE) {
      let corner = start;
      while (
        corner < end &&
        lines[at] * corners[corner] + lines[at + 1] * corners[corner + 1] + lines[at + 2] <= ON_LINE
      ) {
        corner += CORNER;
      }
      if (corner === end) return false;
    }
    for (let line = first; line < last && end > start; line++) {
      const inside = this.clip(start, end, line, top);
      start = top;
      end = top = inside;
    }
    return end > start;
  }
}
