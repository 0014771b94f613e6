import type { Pair } from "../frame/pair.ts";
import type { Circle } from "../geometry/circle.ts";
import { ELLIPSE } from "../geometry/ellipse.ts";
import { ONE_ELLIPSE } from "../geometry/outline.ts";
import { grow } from "../grow.ts";
import { type Clipper, FARTHEST } from "./clipper.ts";

/** The most that two neighbouring float32 numbers differ, as a fraction of their size. */
const FLOAT32_STEP = 2 ** -23;

/**
 * A tuned twin of `RowPolygons.addEllipse`, for the ellipses that need no clipping. A crowd of balls
 * has hardly any others, and its triangles are several times faster this way.
 */
export class WholeEllipses {
  private readonly circle: Circle;
  /** The indices of an output that is all whole ellipses. Copying them is faster than counting. */
  private fans: Uint32Array = new Uint32Array(0);

  constructor(circle: Circle) {
    this.circle = circle;
  }

  /** Adds the pair's ellipse whose numbers start `at`. False, with nothing added, if it is not whole. */
  add(out: Clipper, pair: Pair, at: number): boolean {
    const first = out.vertexCount, firstIndex = out.indexCount, { segments } = this.circle;
    if (!this.addCorners(out, pair, at)) return false;
    out.indexCount += 3 * (segments - 2);
    if (out.indexCount > out.indices.length) out.indices = grow(out.indices, out.indexCount);
    writeFan(out.indices, firstIndex, first, segments);
    return true;
  }

  /**
   * Fills an empty output with the pair's first rows, while each is one whole ellipse and they have
   * no more than `mostTriangles`. Returns how many it took.
   */
  addLeadingRows(out: Clipper, pair: Pair, mostTriangles: number): number {
    const { segments } = this.circle, { forms } = pair, perFan = 3 * (segments - 2);
    const limit = Math.min(pair.count, Math.floor(mostTriangles / (segments - 2)));
    let rows = 0;
    while (
      rows < limit && forms[rows] === ONE_ELLIPSE && this.addCorners(out, pair, ELLIPSE * rows)
    ) {
      rows++;
    }
    if (rows === 0) return 0;
    out.indexCount = perFan * rows;
    if (out.indexCount > this.fans.length) {
      const fans = this.fans = new Uint32Array(perFan * Math.ceil(1.25 * rows));
      for (let i = 0; perFan * i < fans.length; i++) {
        writeFan(fans, perFan * i, segments * i, segments);
      }
    }
    out.indices = grow(out.indices, out.indexCount);
    out.indices.set(this.fans.subarray(0, out.indexCount));
    return rows;
  }

  private addCorners(out: Clipper, pair: Pair, at: number): boolean {
    const { circle } = this, { segments, cos } = circle, { numbers } = pair;
    if (segments % 4 !== 0 || !isWhole(pair, at, circle)) return false;
    const first = out.vertexCount, end = 2 * (out.vertexCount += segments);
    if (end > out.positions.length) out.positions = grow(out.positions, end);
    const { positions } = out;
    // As in `factorEllipse`.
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
    return true;
  }
}

function writeFan(indices: Uint32Array, at: number, firstVertex: number, corners: number): void {
  for (let i = 2; i < corners; i++) {
    indices[at++] = firstVertex;
    indices[at++] = firstVertex + i - 1;
    indices[at++] = firstVertex + i;
  }
}

/** Whether an ellipse lies on the receiver, and rounding to float32 can flip none of its triangles. */
function isWhole({ numbers, receiver }: Pair, at: number, circle: Circle): boolean {
  const halfX = Math.sqrt(numbers[at + 2]), halfZ = Math.sqrt(numbers[at + 4]);
  const farX = Math.abs(numbers[at]) + halfX, farZ = Math.abs(numbers[at + 1]) + halfZ;
  // Where the ellipse is the unit circle, the thinnest triangle is 1 - cos(step) high, and a
  // float32 step moves a corner by at most `error` over the root of the ellipse's determinant.
  const determinant = numbers[at + 2] * numbers[at + 4] - numbers[at + 3] * numbers[at + 3];
  const error = FLOAT32_STEP * (farX * halfZ + farZ * halfX), thinnest = 1 - circle.cos[1];
  return farX <= receiver.halfWidth && farZ <= receiver.halfDepth && farX + farZ < FARTHEST &&
    thinnest * thinnest * determinant > error * error;
}
