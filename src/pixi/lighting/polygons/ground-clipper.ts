import { vec3 } from "gl-matrix";
import { ROUNDING } from "../../../constants.ts";
import { magnitude, vector } from "../../../geometry/vector.ts";
import { grow } from "../../../grow.ts";
import type { Source } from "../../../scene/source.ts";
import { Rectangle } from "../../rectangle.ts";
import type { Screen } from "../../screen.ts";
import { FAR_LINE, type Footprint } from "../../surfaces/footprint.ts";

/** Doubles in a corner: its x and y, and the line of the edge that starts there. */
export const CORNER = 3;
/** Doubles in a line: its x, y and constant. It is positive inside. */
export const LINE = 3;
/** In pixels. A corner as near to a line as this lies on it. */
const LINE_EPSILON = 1e-5;
/** In pixels: the most by which polygons grow. */
const MOST_SWELL = 0.25;
const RANGE_SIDES = 8;

/** In pixels. Polygons that abut leave no gap, though both their places and their pixels are rounded. */
export function stampSwellOf({ centre, perX, whole, isParallel }: Screen): number {
  const fromOrigin = (isParallel ? magnitude(centre) : 1) / magnitude(perX);
  return Math.min(ROUNDING / 4 * (whole.right + whole.bottom + fromOrigin), MOST_SWELL);
}

/**
 * Clips convex polygons on a ground, in the window's pixels. They lie on a stack, and each is known by
 * its start and its end. A line goes by its place in `lines` plus 1, and its other side by the negative.
 */
export class GroundClipper {
  lines: Float64Array = new Float64Array(0);
  lineCount = 0;
  corners: Float64Array = new Float64Array(0);
  /** After `start`: the polygon round all that the light may reach. */
  reachStart = 0;
  reachEnd = 0;
  /** After `readQuad`: four corners, as x and y. */
  readonly quad: Float64Array = new Float64Array(8);
  private readonly screen: Screen;
  private map!: Float64Array;
  private readonly window = new Rectangle();
  private readonly across = vector();
  private readonly along = vector();
  private readonly plane = new Float64Array(4);

  constructor(screen: Screen) {
    this.screen = screen;
  }

  /** Starts on some pixels of a plane. False if the light reaches none of them. */
  start(
    plane: Footprint,
    pixels: Rectangle,
    light: { source: Source; pixels: Rectangle },
  ): boolean {
    const { window } = this, { map } = plane;
    window.copy(pixels);
    if (!window.snapInto(light.pixels)) return false;
    const { left, top, right, bottom } = window;
    this.map = map;
    this.lineCount = this.reachStart = 0;
    this.corners = grow(this.corners, 4 * CORNER);
    this.put(0, left, top, this.addLine(0, 1, -top));
    this.put(CORNER, right, top, this.addLine(-1, 0, right));
    this.put(2 * CORNER, right, bottom, this.addLine(0, -1, bottom));
    this.reachEnd = this.put(3 * CORNER, left, bottom, this.addLine(1, 0, -left));
    if (!this.screen.isParallel) this.cutReach(this.addLine(map[7], map[11], map[3]));
    if (light.source.range < Infinity) this.cutToRange(plane, light.source);
    return this.reachEnd > this.reachStart;
  }

  /** Adds the line along which a plane, measured from the screen's centre, meets the ground. */
  addPlane(planes: Float64Array, at: number): number {
    const { map: m } = this,
      x = planes[at],
      y = planes[at + 1],
      z = planes[at + 2],
      w = planes[at + 3];
    return this.addLine(
      x * m[4] + y * m[5] + z * m[6] + w * m[7],
      x * m[8] + y * m[9] + z * m[10] + w * m[11],
      x * m[0] + y * m[1] + z * m[2] + w * m[3],
    );
  }

  addLine(x: number, y: number, constant: number): number {
    const at = LINE * this.lineCount;
    if (at + LINE > this.lines.length) this.lines = grow(this.lines, at + LINE);
    const { lines } = this;
    const length = Math.sqrt(x * x + y * y), isFar = Math.abs(constant) >= FAR_LINE * length;
    lines[at] = isFar ? 0 : x / length;
    lines[at + 1] = isFar ? 0 : y / length;
    lines[at + 2] = isFar ? (constant < 0 ? -1 : 1) : constant / length;
    return ++this.lineCount;
  }

  /** Whether some corner of a polygon is inside a line. */
  reachesInto(start: number, end: number, line: number): boolean {
    const { corners, lines } = this, sign = line < 0 ? -1 : 1, at = LINE * (sign * line - 1);
    const a = sign * lines[at], b = sign * lines[at + 1], c = sign * lines[at + 2];
    for (let i = start; i < end; i += CORNER) {
      if (a * corners[i] + b * corners[i + 1] + c > LINE_EPSILON) return true;
    }
    return false;
  }

  /** Writes the part of a polygon that is inside a line at `to`, and returns its end: `to` if it is empty. */
  clip(start: number, end: number, line: number, to: number): number {
    const room = to + 2 * (end - start);
    if (room > this.corners.length) this.corners = grow(this.corners, room);
    const { corners, lines } = this;
    const sign = line < 0 ? -1 : 1, at = LINE * (sign * line - 1);
    const a = sign * lines[at], b = sign * lines[at + 1], c = sign * lines[at + 2];
    let out = to, isAnyInside = false, from = end - CORNER;
    let before = a * corners[from] + b * corners[from + 1] + c;
    for (let next = start; next < end; from = next, next += CORNER) {
      const after = a * corners[next] + b * corners[next + 1] + c;
      const x = corners[from], y = corners[from + 1], edge = corners[from + 2];
      const enters = after > LINE_EPSILON, leaves = after < -LINE_EPSILON;
      isAnyInside ||= enters;
      if (before >= -LINE_EPSILON) {
        out = this.put(out, x, y, before <= LINE_EPSILON && leaves ? line : edge);
      }
      if ((before > LINE_EPSILON && leaves) || (before < -LINE_EPSILON && enters)) {
        const t = before / (before - after);
        out = this.put(
          out,
          x + t * (corners[next] - x),
          y + t * (corners[next + 1] - y),
          leaves ? line : edge,
        );
      }
      before = after;
    }
    return isAnyInside && out - to >= 3 * CORNER ? out : to;
  }

  /** The same for all the lines from `first` up to `last`. */
  clipToAll(start: number, end: number, first: number, last: number, to: number): number {
    let top = to;
    for (let line = first; line <= last; line++) {
      if (!this.reachesInto(start, end, line)) return to;
      if (!this.reachesInto(start, end, -line)) continue;
      const next = this.clip(start, end, line, top);
      if (next === top) return to;
      start = top;
      end = top = next;
    }
    for (let i = start; i < end; i++) this.corners[to + i - start] = this.corners[i];
    return to + end - start;
  }

  /** A polygon is a fan of quads, whose second corners are every other of its own. Returns the last corner. */
  readQuad(start: number, second: number, end: number): number {
    const { corners, quad } = this, last = Math.min(second + 2 * CORNER, end - CORNER);
    for (let i = 0; i < 2; i++) {
      quad[i] = corners[start + i];
      quad[2 + i] = corners[second + i];
      quad[4 + i] = corners[second + CORNER + i];
      quad[6 + i] = corners[last + i];
    }
    return last;
  }

  private cutReach(line: number): void {
    const { reachStart: start, reachEnd: end } = this;
    if (end === start) return;
    this.reachEnd = this.clip(start, end, line, end);
    this.reachStart = end;
  }

  /** A polygon round the circle, with room for the smoothed edge of a range that ends abruptly. */
  private cutToRange({ normal, offset, map }: Footprint, source: Source): void {
    const { across, along, plane, screen } = this,
      { position, range } = source,
      { centre } = screen;
    const height = vec3.dot(normal, position) - vec3.dot(normal, centre) + offset;
    const radius = Math.sqrt(Math.max(0, range * range - height * height)) +
      screen.pixelSizeAt(position);
    vec3.normalize(across, vec3.cross(across, normal, vec3.set(across, map[4], map[5], map[6])));
    vec3.cross(along, across, normal);
    for (let side = 0; side < RANGE_SIDES; side++) {
      const angle = 2 * Math.PI * side / RANGE_SIDES, cos = Math.cos(angle), sin = Math.sin(angle);
      plane[3] = Math.abs(height) <= range ? radius : -radius;
      for (let i = 0; i < 3; i++) {
        plane[i] = cos * across[i] + sin * along[i];
        plane[3] += plane[i] * (centre[i] - position[i]);
      }
      this.cutReach(this.addPlane(plane, 0));
    }
  }

  private put(at: number, x: number, y: number, line: number): number {
    const { corners } = this;
    corners[at] = x;
    corners[at + 1] = y;
    corners[at + 2] = line;
    return at + CORNER;
  }
}
