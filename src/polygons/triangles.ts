import { grouped } from "../checks.ts";
import { MAX_SHADOW_TRIANGLES, ROUNDING } from "../constants.ts";
import type { Pair } from "../frame/pair.ts";
import type { PairProjection } from "../frame/pair-projection.ts";
import { ELLIPSE } from "../geometry/ellipse.ts";
import { ellipsesIn, HOLED, numbersIn, ONE_ELLIPSE, pointsIn, STEEP } from "../geometry/outline.ts";
import { grow } from "../grow.ts";
import { IdList } from "../id-list.ts";
import type { Scene } from "../scene/scene.ts";
import { Clipper } from "./clipper.ts";
import type { RowPolygons } from "./row-polygons.ts";

/** Triangles whose union is a hard shadow. Treat both arrays as read-only. */
export interface ShadowTriangles {
  /** x, z pairs in receiver space. */
  readonly positions: Float32Array;
  /** Three vertices for each triangle, in either winding. */
  readonly indices: Uint32Array;
}

/** An ellipse thinner than this share of its coordinates may round to triangles with no area. */
const SLIVER = 100 * ROUNDING;

/** So many triangles may be written before it is known that they are within the limit. */
const TRIANGLES_ON_TRUST = 8_000_000;
/** An output keeps room for this many numbers beyond four times what it last held. */
const SLACK = 256;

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
  /** Where the numbers of the ellipses that need clipping start. */
  private readonly cutEllipses = new IdList();
  /** The indices of whole ellipses, which are the same in every frame. */
  private fans: Uint32Array = new Uint32Array(0);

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
    if (!this.write(pair, TRIANGLES_ON_TRUST)) {
      this.refuseTooMany(pair);
      this.write(pair, Infinity);
    }
    const positions = trim(out.positions, 2 * out.vertexCount);
    const indices = trim(out.indices, out.indexCount);
    this.buffers[place] = { positions, indices };
    return {
      positions: positions.subarray(0, 2 * out.vertexCount),
      indices: indices.subarray(0, out.indexCount),
    };
  }

  /** It gives up, and says false, once there are over `most` triangles. */
  private write(pair: Pair, most: number): boolean {
    const { out, polygons } = this, { forms, numbers, count } = pair;
    let ellipses = 0, hasOthers = false;
    for (let row = 0; row < count; row++) {
      ellipses += ellipsesIn(forms[row]);
      hasOthers ||= forms[row] !== ONE_ELLIPSE;
    }
    if (ellipses * (polygons.circle.segments - 2) > most) return false;
    this.writeWholeEllipses(pair, ellipses);
    this.writeFans();
    const { ids, count: cutCount } = this.cutEllipses;
    for (let i = 0; i < cutCount; i++) polygons.addEllipse(out, numbers, ids[i]);
    for (let row = 0, at = 0; hasOthers && row < count; at += numbersIn(forms[row++])) {
      this.addAllButEllipses(pair, row, at);
      if (out.indexCount > 3 * most) return false;
    }
    return true;
  }

  private addAllButEllipses(pair: Pair, row: number, at: number): void {
    const { out, polygons } = this, form = pair.forms[row];
    if (form === 0 || form & (STEEP | HOLED)) {
      polygons.addFaces(out, pair.casters[row], pair.receiver.area === Infinity);
    } else if (pointsIn(form) > 0) polygons.addSwollenPoints(out, pair, row, at);
  }

  /** Counts the triangles row by row, and keeps none. */
  private refuseTooMany(pair: Pair): void {
    const { out, polygons } = this, { forms, numbers, count } = pair;
    let total = 0;
    for (let row = 0, at = 0; row < count; at += numbersIn(forms[row++])) {
      out.vertexCount = out.indexCount = 0;
      this.addAllButEllipses(pair, row, at);
      for (let i = 0; !(forms[row] & (STEEP | HOLED)) && i < ellipsesIn(forms[row]); i++) {
        if (isWhole(pair, at + ELLIPSE * i)) total += polygons.circle.segments - 2;
        else polygons.addEllipse(out, numbers, at + ELLIPSE * i);
      }
      total += out.indexCount / 3;
      if (total <= MAX_SHADOW_TRIANGLES) continue;
      throw new RangeError(
        `triangles: this shadow has more than the limit of ${grouped(MAX_SHADOW_TRIANGLES)} ` +
          "triangles; use simpler meshes, fewer segments, or a light with a range",
      );
    }
  }

  /**
   * Starts the output with the vertices of all ellipses that need no clipping, and lists the others.
   * A tuned loop: it is `RowPolygons.addEllipse` without the clipper.
   */
  private writeWholeEllipses(pair: Pair, ellipses: number): void {
    const { out } = this, { forms, numbers, count } = pair, cut = this.cutEllipses.clear();
    const { segments, cos, sin } = this.polygons.circle;
    const positions = out.positions = grow(out.positions, 2 * segments * ellipses);
    const quarter = segments % 4 === 0 ? segments / 4 : 0, step = 2 * quarter;
    let to = 0;
    for (let row = 0, first = 0; row < count; first += numbersIn(forms[row++])) {
      if (forms[row] & (STEEP | HOLED)) continue;
      for (let at = first; at < first + ELLIPSE * ellipsesIn(forms[row]); at += ELLIPSE) {
        if (!isWhole(pair, at)) {
          cut.push(at);
          continue;
        }
        const x = numbers[at], z = numbers[at + 1], a = Math.sqrt(numbers[at + 2]);
        const b = numbers[at + 3] / a, c = Math.sqrt(numbers[at + 4] - b * b);
        // Where the count allows, one cosine and sine give four corners, a quarter turn apart.
        for (let i = 0; i < quarter; i++) {
          const cosine = cos[i], sine = cos[quarter - i], corner = to + 2 * i;
          const dx = a * cosine, dz = b * cosine + c * sine;
          const ex = a * sine, ez = b * sine - c * cosine;
          positions[corner] = x + dx;
          positions[corner + 1] = z + dz;
          positions[corner + step] = x - ex;
          positions[corner + step + 1] = z - ez;
          positions[corner + 2 * step] = x - dx;
          positions[corner + 2 * step + 1] = z - dz;
          positions[corner + 3 * step] = x + ex;
          positions[corner + 3 * step + 1] = z + ez;
        }
        for (let i = 4 * quarter; i < segments; i++) {
          positions[to + 2 * i] = x + a * cos[i];
          positions[to + 2 * i + 1] = z + b * cos[i] + c * sin[i];
        }
        to += 2 * segments;
      }
    }
    out.vertexCount = to / 2;
  }

  private writeFans(): void {
    const { out } = this, { segments } = this.polygons.circle, perFan = 3 * (segments - 2);
    const length = out.indexCount = perFan * out.vertexCount / segments;
    if (length > this.fans.length) {
      const fans = this.fans = grow(this.fans, length);
      for (let at = 0, first = 0; at < fans.length; first += segments) {
        for (let i = 2; i < segments && at < fans.length; i++, at += 3) {
          fans[at] = first;
          fans[at + 1] = first + i - 1;
          fans[at + 2] = first + i;
        }
      }
    }
    out.indices = grow(out.indices, length);
    if (length > 0) out.indices.set(this.fans.subarray(0, length));
  }
}

/** Whether an ellipse lies on the receiver, and is thick enough for all its triangles to have area. */
function isWhole({ numbers, receiver }: Pair, at: number): boolean {
  const xx = numbers[at + 2], xz = numbers[at + 3], zz = numbers[at + 4], halfX = Math.sqrt(xx);
  const farX = Math.abs(numbers[at]) + halfX, farZ = Math.abs(numbers[at + 1]) + Math.sqrt(zz);
  return farX <= receiver.halfWidth && farZ <= receiver.halfDepth && halfX > SLIVER * farX &&
    zz * xx - xz * xz > (SLIVER * farZ) ** 2 * xx && farX + farZ < 1e38;
}

function trim<T extends Float32Array | Uint32Array>(array: T, length: number): T {
  return array.length > 4 * length + SLACK ? array.slice(0, length) as T : array;
}
