import { grow } from "../grow.ts";

/** Doubles in a corner: U, V, W and H, as `Projection` defines them. */
export const CORNER = 4;
export const MOST_LINES = 16;
/** Output is float32. Clamping, where a receiver's scale is tiny, keeps Infinity out of it. */
export const FARTHEST = 1e38;

/** Bit 0 of an outcode: the corner is under the plane. Bit `i` + 1: it is outside line `i`. */
const UNDER = 1;

/**
 * Cuts convex polygons to H ≥ 0 and to a window, before dividing by W, and writes them as triangles.
 * This is the one path for whatever is sunk, reaches the light's height, or crosses an edge.
 */
export class Clipper {
  positions: Float32Array = new Float32Array(0);
  indices: Uint32Array = new Uint32Array(0);
  vertexCount = 0;
  indexCount = 0;
  /** The window: lines (a, b, c) with a·U + b·V + c·W ≥ 0 inside. The first is W ≥ 0. */
  readonly lines: Float64Array = new Float64Array(3 * MOST_LINES);
  lineCount = 0;
  /** The polygon that `addPolygon` takes. */
  corners: Float64Array = new Float64Array(0);
  private readonly cutPlane = new Float64Array(CORNER + 1);
  private spare: Float64Array = new Float64Array(0);

  openWindow(): void {
    this.lineCount = 0;
    this.addLine(0, 0, 1);
  }

  addLine(a: number, b: number, c: number): void {
    const at = 3 * this.lineCount++;
    this.lines[at] = a;
    this.lines[at + 1] = b;
    this.lines[at + 2] = c;
  }

  /** Makes room in `corners`, with one more corner for each cut. */
  startPolygon(count: number): Float64Array {
    const length = CORNER * (count + 2 * MOST_LINES);
    if (length <= this.spare.length && length <= this.corners.length) return this.corners;
    this.spare = grow(this.spare, length);
    return this.corners = grow(this.corners, length);
  }

  outcode(corners: Float64Array, at: number): number {
    const { lines, lineCount } = this, u = corners[at], v = corners[at + 1], w = corners[at + 2];
    let code = +(corners[at + 3] < 0);
    for (let i = 0; i < lineCount; i++) {
      code |= +(lines[3 * i] * u + lines[3 * i + 1] * v + lines[3 * i + 2] * w < 0) << (i + 1);
    }
    return code;
  }

  addPolygon(count: number): void {
    const { cutPlane, lines } = this;
    let anyOutside = 0, allOutside = -1;
    for (let i = 0; i < count; i++) {
      const code = this.outcode(this.corners, CORNER * i);
      anyOutside |= code;
      allOutside &= code;
    }
    if (allOutside !== 0) return;
    for (let bit = 0; anyOutside >> bit !== 0 && count >= 3; bit++) {
      if (!(anyOutside & (1 << bit))) continue;
      const under = 1 << bit === UNDER;
      for (let i = 0; i < 3; i++) cutPlane[i] = under ? 0 : lines[3 * (bit - 1) + i];
      cutPlane[3] = +under;
      cutPlane[4] = 0;
      count = this.cut(count, cutPlane);
    }
    const first = this.vertexCount, firstIndex = this.indexCount;
    for (let i = 0; i < count; i++) {
      if (this.addVertex(this.corners, CORNER * i) >= 0) continue;
      // Only the light itself has no place in the output, and a polygon through it has no area.
      count = 0;
    }
    // Backwards if need be, so that each triangle of the fan starts with the edge that the last ended on.
    const step = count > 3 && this.areaOf(first, first + 1, first + count - 1) < 0 ? -1 : 1;
    for (let i = 2, at = first + (step > 0 ? 1 : count - 1); i < count; i++, at += step) {
      this.addTriangle(first, at, at + step);
    }
    if (this.indexCount === firstIndex) this.vertexCount = first;
  }

  /** Returns the vertex's index, or -1 if it is at infinity. */
  addVertex(corners: Float64Array, at: number): number {
    const w = corners[at + 2], out = 2 * this.vertexCount;
    if (!(w > 0)) return -1;
    const x = corners[at] / w, y = corners[at + 1] / w;
    if (out + 2 > this.positions.length) this.positions = grow(this.positions, out + 2);
    this.positions[out] = Math.abs(x) < FARTHEST ? x : Math.sign(x) * FARTHEST;
    this.positions[out + 1] = Math.abs(y) < FARTHEST ? y : Math.sign(y) * FARTHEST;
    return this.vertexCount++;
  }

  /**
   * Winds the triangle from +x towards +z, as its rounded corners lie. One with no area is left out,
   * since a game's point-in-triangle test might trip over it.
   */
  addTriangle(a: number, b: number, c: number): void {
    const area = this.areaOf(a, b, c), at = this.indexCount;
    if (area === 0) return;
    if (at + 3 > this.indices.length) this.indices = grow(this.indices, at + 3);
    this.indices[at] = a;
    this.indices[at + 1] = area > 0 ? b : c;
    this.indices[at + 2] = area > 0 ? c : b;
    this.indexCount += 3;
  }

  /**
   * One step of Sutherland and Hodgman's algorithm: it keeps the part of `corners` where
   * `plane`·(U, V, W, H, 1) ≥ 0, and returns the new number of corners.
   */
  cut(count: number, plane: Float64Array): number {
    const { corners, spare } = this;
    const a = plane[0], b = plane[1], c = plane[2], d = plane[3], e = plane[4];
    let out = 0, from = CORNER * (count - 1);
    let before = a * corners[from] + b * corners[from + 1] + c * corners[from + 2] +
      d * corners[from + 3] + e;
    for (
      let to = 0;
      to < CORNER * count && out + 2 * CORNER <= spare.length;
      from = to, to += CORNER
    ) {
      const u = corners[to], v = corners[to + 1], w = corners[to + 2], h = corners[to + 3];
      const after = a * u + b * v + c * w + d * h + e;
      if (before < 0 !== after < 0) {
        // Symmetric in its ends, so that two faces cut their shared edge in the very same place.
        const first = Math.abs(after), second = Math.abs(before), scale = 1 / (first + second);
        spare[out++] = (first * corners[from] + second * u) * scale;
        spare[out++] = (first * corners[from + 1] + second * v) * scale;
        spare[out++] = (first * corners[from + 2] + second * w) * scale;
        spare[out++] = (first * corners[from + 3] + second * h) * scale;
      }
      if (after >= 0) {
        spare[out++] = u;
        spare[out++] = v;
        spare[out++] = w;
        spare[out++] = h;
      }
      before = after;
    }
    this.corners = spare;
    this.spare = corners;
    return out / CORNER;
  }

  /** Twice the area of three vertices of the output, positive if they turn from +x towards +z. */
  private areaOf(a: number, b: number, c: number): number {
    const { positions: p } = this, x = p[2 * a], z = p[2 * a + 1];
    return (p[2 * b] - x) * (p[2 * c + 1] - z) - (p[2 * b + 1] - z) * (p[2 * c] - x);
  }
}
