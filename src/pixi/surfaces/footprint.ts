import { vec3 } from "gl-matrix";
import { vector } from "../../geometry/vector.ts";
import { Rectangle, TILE } from "../rectangle.ts";
import type { Screen } from "../screen.ts";
import { clampBox, emptyBox, includePoint } from "./boxes.ts";

// How many of some tiles a footprint covers.
export const NO_TILE = 0;
const SOME_TILES = 1;
export const ALL_TILES = 2;

/** In pixels. A line that is further away might as well have no slope. */
export const FAR_LINE = 1e9;
/** In pixels: how far the samples of a tile's pixels may reach over its sides. */
const TILE_PADDING = 0.5;

/** In pixels. Neighbours overlap by this much, so that no sample falls between them. */
const OVERLAP = 0.0005;
/** A cosine. A plane that is seen more nearly edge-on has no pixels. */
const EDGE_ON = 1e-7;

type LineWriter = Record<
  "linesX" | "linesY" | "lines",
  (a: number, b: number, c: number, d: number) => unknown
>;

/** A flat, convex part of the world with up to four sides, as the screen shows it. */
export class Footprint {
  readonly normal: Float64Array = vector();
  /** The plane's value at the screen's centre. */
  offset = 0;
  /** Whether the viewer is on the normal's side. */
  isFront = true;
  /** A homogeneous point from the screen's centre, at pixel (0, 0); then its steps along x and y. */
  readonly map: Float64Array = new Float64Array(12);
  /** A line in pixels, whose value grows as the plane's point comes nearer. */
  readonly closeness: Float64Array = new Float64Array(3);
  /** Four lines in pixels, which are positive inside: their x's, their y's, and their constants. */
  readonly lines: Float64Array = new Float64Array(12);
  /** The caller sets these two: a world box round it, and the pixels that it may touch. */
  readonly box: Float64Array = new Float64Array(6);
  readonly pixels: Rectangle = new Rectangle();
  private sideCount = 0;
  private readonly screen: Screen;

  constructor(screen: Screen) {
    this.screen = screen;
  }

  /** Starts with a whole plane, which `addSide` then cuts. False if it is seen edge-on. */
  setPlane(normal: Float64Array, point: Float64Array): boolean {
    const { map, closeness, lines } = this;
    const { centre, corner, perX, perY, isParallel } = this.screen;
    const { eye } = this.screen.lens;
    const offset = this.offset = vec3.dot(normal, centre) - vec3.dot(normal, point);
    const facing = isParallel ? vec3.dot(normal, eye) : offset;
    this.normal.set(normal);
    this.isFront = facing > 0;
    if (!(Math.abs(facing) > EDGE_ON * (isParallel ? 1 : vec3.distance(centre, point)))) {
      return false;
    }
    for (let column = 0; column < 3; column++) {
      const v = column === 0 ? corner : column === 1 ? perX : perY, isPoint = +(column === 0);
      const climb = vec3.dot(normal, v);
      // A parallel ray's start moves towards the eye; a heading's point is itself over w.
      const rise = isParallel ? (isPoint * vec3.dot(normal, point) - climb) / facing : 0;
      for (let i = 0; i < 3; i++) {
        map[4 * column + i] = isParallel ? v[i] - isPoint * centre[i] + rise * eye[i] : v[i];
      }
      map[4 * column + 3] = isParallel ? isPoint : -climb / offset;
      closeness[(column + 2) % 3] = isParallel ? rise : -climb / offset;
    }
    this.sideCount = 0;
    lines.fill(0, 0, 8).fill(1, 8);
    return true;
  }

  /** Keeps the part where `inward · (p - point) + swell` is positive. */
  addSide(inward: Float64Array, point: Float64Array, swell: number): void {
    const m = this.map, x = inward[0], y = inward[1], z = inward[2];
    const w = vec3.dot(inward, this.screen.centre) - vec3.dot(inward, point) + swell;
    this.addLine(
      x * m[4] + y * m[5] + z * m[6] + w * m[7],
      x * m[8] + y * m[9] + z * m[10] + w * m[11],
      x * m[0] + y * m[1] + z * m[2] + w * m[3],
    );
  }

  /** For a plane that has no sides: keeps the part in front of the eye. */
  addHorizon(): void {
    this.addLine(this.map[7], this.map[11], this.map[3]);
  }

  /** Whether it fills, may touch or misses some tiles. */
  classify(left: number, top: number, right: number, bottom: number): number {
    const { lines } = this, halfX = TILE * (right - left) / 2, halfY = TILE * (bottom - top) / 2;
    let result = ALL_TILES;
    for (let i = 0; i < this.sideCount; i++) {
      const value = lines[i] * (TILE * left + halfX) + lines[4 + i] * (TILE * top + halfY) +
        lines[8 + i];
      const spread = Math.abs(lines[i]) * halfX + Math.abs(lines[4 + i]) * halfY;
      if (value + spread < -TILE_PADDING) return NO_TILE;
      if (value - spread < TILE_PADDING) result = SOME_TILES;
    }
    return result;
  }

  /** Writes a world box, within `limits`, round the plane's points in some tiles. */
  bound(out: Float64Array, limits: Float64Array, { left, top, right, bottom }: Rectangle): void {
    const { map: m } = this, { centre } = this.screen;
    emptyBox(out);
    for (let corner = 0; corner < 4; corner++) {
      const x = TILE * (corner & 1 ? right : left), y = TILE * (corner & 2 ? bottom : top);
      const scale = 1 / (m[3] + x * m[7] + y * m[11]);
      if (!(scale > 0 && scale < Infinity)) return out.set(limits);
      includePoint(
        out,
        centre[0] + (m[0] + x * m[4] + y * m[8]) * scale,
        centre[1] + (m[1] + x * m[5] + y * m[9]) * scale,
        centre[2] + (m[2] + x * m[6] + y * m[10]) * scale,
      );
    }
    clampBox(out, limits);
  }

  /** Writes the lines into a record, measured from a pixel. */
  writeLines(out: LineWriter, x: number, y: number): void {
    const { lines: l } = this;
    out.linesX(l[0], l[1], l[2], l[3]);
    out.linesY(l[4], l[5], l[6], l[7]);
    out.lines(
      l[8] + l[0] * x + l[4] * y,
      l[9] + l[1] * x + l[5] * y,
      l[10] + l[2] * x + l[6] * y,
      l[11] + l[3] * x + l[7] * y,
    );
  }

  private addLine(x: number, y: number, constant: number): void {
    const { lines } = this, i = this.sideCount++, length = Math.sqrt(x * x + y * y);
    const isFar = Math.abs(constant) >= FAR_LINE * length;
    lines[i] = isFar ? 0 : x / length;
    lines[4 + i] = isFar ? 0 : y / length;
    lines[8 + i] = isFar ? Math.sign(constant) : constant / length + OVERLAP;
  }
}
