import { grouped } from "../checks.ts";
import { MAX_SHADOW_TRIANGLES, ROUNDING } from "../constants.ts";
import type { Pair } from "../frame/pair.ts";
import type { PairProjection } from "../frame/pair-projection.ts";
import type { Circle } from "../geometry/circle.ts";
import { ELLIPSE } from "../geometry/ellipse.ts";
import { ellipsesIn, HOLED, numbersIn, pointsIn, STEEP } from "../geometry/outline.ts";
import { grow, trim } from "../grow.ts";
import type { Scene } from "../scene/scene.ts";
import { Clipper, FARTHEST } from "./clipper.ts";
import type { RowPolygons } from "./row-polygons.ts";

/** Triangles whose union is a hard shadow. Treat both arrays as read-only. */
export interface ShadowTriangles {
  /** x, z pairs in receiver space. */
  readonly positions: Float32Array;
  /** Three vertices for each triangle. All are wound alike, from +x towards +z. */
  readonly indices: Uint32Array;
}

/** So many triangles may be written before it is known that they are within the limit. */
const TRIANGLES_ON_TRUST = 8_000_000;

/** Makes each pair's triangles when they are first asked for, in buffers that later frames reuse. */
export class Triangulator {
  private readonly scene: Scene;
  private readonly projection: PairProjection;
  private readonly polygons: RowPolygons;
  private readonly out = new Clipper();
  /** In the order of asking. A game may write into them, so nothing in them is relied on. */
  private readonly buffers: { positions: Float32Array; indices: Uint32Array }[] = [];
  private readonly results = new Map<Pair, ShadowTriangles>();
  private version = -1;
  /** Whole ellipses at the output's start always have the same indices. Copying those is faster. */
  private fans: Uint32Array = new Uint32Array(0);
  private fanLength = 0;

  constructor(scene: Scene, projection: PairProjection, polygons: RowPolygons) {
    this.scene = scene;
    this.projection = projection;
    this.polygons = polygons;
  }

  of(pair: Pair | undefined): ShadowTriangles {
    if (!pair) return { positions: new Float32Array(0), indices: new Uint32Array(0) };
    if (this.version !== this.scene.version) {
      this.version = this.scene.version;
      this.buffers.length = Math.min(this.buffers.length, 2 * this.results.size);
      this.results.clear();
    }
    let result = this.results.get(pair);
    if (!result) this.results.set(pair, result = this.make(pair, this.results.size));
    return result;
  }

  private make(pair: Pair, place: number): ShadowTriangles {
    const { out } = this, { halfWidth, halfDepth } = pair.receiver, last = this.buffers[place];
    // A game may have sent the last frame's buffers to a worker, which empties them.
    out.positions = last?.positions.length ? last.positions : new Float32Array(0);
    out.indices = last?.indices.length ? last.indices : new Uint32Array(0);
    this.projection.set(pair.light, pair.receiver);
    out.openWindow();
    for (let sign = -1; sign <= 1; sign += 2) {
      if (halfWidth < Infinity) out.addLine(sign, 0, halfWidth);
      if (halfDepth < Infinity) out.addLine(0, sign, halfDepth);
    }
    if (!this.write(pair, TRIANGLES_ON_TRUST, true)) {
      if (!this.write(pair, MAX_SHADOW_TRIANGLES, false)) {
        throw new RangeError(
          `triangles: this shadow is over the limit of ${grouped(MAX_SHADOW_TRIANGLES)} ` +
            "triangles; use simpler meshes, fewer segments, or a light with a range",
        );
      }
      this.write(pair, Infinity, true);
    }
    out.indices.set(this.fans.subarray(0, this.fanLength));
    if (this.fanLength > this.fans.length) this.fans = out.indices.slice(0, this.fanLength);
    const positions = trim(out.positions, 2 * out.vertexCount);
    const indices = trim(out.indices, out.indexCount);
    this.buffers[place] = { positions, indices };
    return {
      positions: positions.subarray(0, 2 * out.vertexCount),
      indices: indices.subarray(0, out.indexCount),
    };
  }

  /** It gives up, and says false, past `most` triangles. Without `keep` it only counts them. */
  private write(pair: Pair, most: number, keep: boolean): boolean {
    const { out, polygons } = this, { forms, numbers, count } = pair;
    let dropped = out.vertexCount = out.indexCount = this.fanLength = 0;
    for (let row = 0, at = 0; row < count; at += numbersIn(forms[row++])) {
      const form = forms[row];
      if (form === 0 || form & (STEEP | HOLED)) {
        polygons.addFaces(out, pair.casters[row], pair.receiver.area === Infinity);
      } else {
        for (let i = at; i < at + ELLIPSE * ellipsesIn(form); i += ELLIPSE) {
          if (polygons.circle.segments % 4 === 0 && isWhole(pair, i, polygons.circle)) {
            this.addWholeEllipse(numbers, i);
          } else polygons.addEllipse(out, numbers, i);
        }
        if (pointsIn(form) > 0) polygons.addSwollenPoints(out, pair, row, at);
      }
      if (dropped + out.indexCount > 3 * most) return false;
      if (keep) continue;
      dropped += out.indexCount;
      out.vertexCount = out.indexCount = 0;
    }
    return true;
  }

  /** A tuned loop: it is `RowPolygons.addEllipse` without the clipper, for `segments` in fours. */
  private addWholeEllipse(numbers: Float64Array, at: number): void {
    const { out } = this, { segments, cos } = this.polygons.circle;
    const first = out.vertexCount, firstIndex = out.indexCount;
    out.vertexCount += segments;
    out.indexCount += 3 * (segments - 2);
    if (2 * out.vertexCount > out.positions.length || out.indexCount > out.indices.length) {
      out.positions = grow(out.positions, 2 * out.vertexCount);
      out.indices = grow(out.indices, out.indexCount);
    }
    const { positions, indices } = out;
    const x = numbers[at], z = numbers[at + 1], a = Math.sqrt(numbers[at + 2]);
    const b = numbers[at + 3] / a, c = Math.sqrt(numbers[at + 4] - b * b);
    // One cosine and sine give four corners, a quarter turn apart.
    const quarter = segments >> 2, step = 2 * quarter;
    for (let i = 0, to = 2 * first; i < quarter; i++, to += 2) {
      const cosine = cos[i], sine = cos[quarter - i];
      const dx = a * cosine, dz = b * cosine + c * sine, ex = a * sine, ez = b * sine - c * cosine;
      positions[to] = x + dx;
      positions[to + 1] = z + dz;
      positions[to + step] = x - ex;
      positions[to + step + 1] = z - ez;
      positions[to + 2 * step] = x - dx;
      positions[to + 2 * step + 1] = z - dz;
      positions[to + 3 * step] = x + ex;
      positions[to + 3 * step + 1] = z + ez;
    }
    if (firstIndex === this.fanLength && 3 * (segments - 2) * first === segments * firstIndex) {
      this.fanLength = out.indexCount;
      if (this.fanLength <= this.fans.length) return;
    }
    for (let i = 2, to = firstIndex; i < segments; i++) {
      indices[to++] = first;
      indices[to++] = first + i - 1;
      indices[to++] = first + i;
    }
  }
}

/** Whether an ellipse lies on the receiver, and rounding to float32 can flip none of its triangles. */
function isWhole({ numbers, receiver }: Pair, at: number, circle: Circle): boolean {
  const halfX = Math.sqrt(numbers[at + 2]), halfZ = Math.sqrt(numbers[at + 4]);
  const farX = Math.abs(numbers[at]) + halfX, farZ = Math.abs(numbers[at + 1]) + halfZ;
  if (!(farX <= receiver.halfWidth && farZ <= receiver.halfDepth && farX + farZ < FARTHEST)) {
    return false;
  }
  // Where the ellipse is the unit circle, the thinnest triangle is 1 - cos(step) high, and each
  // corner is off by far less than `error` over the root of the ellipse's determinant.
  const determinant = numbers[at + 2] * numbers[at + 4] - numbers[at + 3] * numbers[at + 3];
  const error = ROUNDING * (farX * halfZ + farZ * halfX), thinnest = 1 - circle.cos[1];
  return thinnest * thinnest * determinant > error * error;
}
