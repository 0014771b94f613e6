/** Points on a source's disc. A straight edge is then measured to about 0.01. */
export const SAMPLES = 512;
/** A set of samples has a bit for each. Those of one word lie close together. */
export const WORDS: number = SAMPLES / 32;
/** The most planes that bound one piece. */
export const MOST_PLANES = 12;
/** Doubles in a line: p, q and r, where p·a + q·b + r ≥ 0 holds on the covered side. */
const LINE = 3;
/** So many lines may wait before their pieces are drawn. */
const MOST_WAITING = 64;

/** What `DiscCover.add` needs of a `Beam`. */
interface Ways {
  readonly way: { readonly step: Float64Array };
  readonly right: Float64Array;
  readonly up: Float64Array;
  readonly planes: Float64Array;
}

/**
 * The part of a light's disc that is covered. Flat faces cover convex pieces, which are drawn onto
 * the samples only when those are asked for: most discs turn out to be clear, or covered by one.
 */
export class DiscCover {
  /** The samples' a, b pairs, on the unit disc. */
  readonly points: Float64Array = layOutSamples();
  /** Set once all of it is known to be covered. */
  isWhole = false;
  /** How many pieces have reached into the disc. */
  pieceCount = 0;
  /** Whether the samples have been asked for, so that the pieces no longer tell all. */
  isSampled = false;
  private readonly open = new Int32Array(WORDS);
  /** By word: the middle and the half-sizes of the rectangle round its samples. */
  readonly patches: Float64Array = boundPatches(this.points);
  private readonly lines = new Float64Array(LINE * (MOST_WAITING + MOST_PLANES));
  /** By waiting piece: where its lines start. The next one's start is its end. */
  private readonly starts = new Int32Array(MOST_WAITING + 2);
  private waiting = 0;

  clear(): this {
    this.isWhole = false;
    this.isSampled = false;
    this.pieceCount = this.waiting = 0;
    return this;
  }

  /**
   * Covers the samples whose rays obey all of the first `count` of the beam's `planes`. A ray's
   * step is linear in its sample's a and b, so each plane is a line on the disc.
   */
  add({ way: { step }, right, up, planes }: Ways, count: number): void {
    const { lines, starts } = this, start = starts[this.waiting];
    let end = start;
    for (let at = 0; at < 4 * count; at += 4) {
      const x = planes[at], y = planes[at + 1], z = planes[at + 2];
      const p = x * right[0] + y * right[1] + z * right[2], q = x * up[0] + y * up[1] + z * up[2];
      const r = x * step[0] + y * step[1] + z * step[2] - planes[at + 3];
      if (r * r < p * p + q * q) {
        lines[end++] = p;
        lines[end++] = q;
        lines[end++] = r;
      } else if (r < 0) return;
    }
    this.pieceCount++;
    if (end === start) this.isWhole = true;
    else starts[++this.waiting] = end;
    if (end >= LINE * MOST_WAITING) this.openSamples();
  }

  /** The samples that nothing covers. The caller may take more of them out. */
  openSamples(): Int32Array {
    const { open, starts } = this;
    let any = 0;
    for (let word = 0; word < WORDS; word++) {
      let bits = this.isWhole ? 0 : this.isSampled ? open[word] : -1;
      for (let piece = 0; piece < this.waiting && bits !== 0; piece++) {
        bits &= ~this.inPiece(word, bits, starts[piece], starts[piece + 1]);
      }
      any |= open[word] = bits;
    }
    this.isWhole = any === 0;
    this.isSampled = true;
    this.waiting = 0;
    return open;
  }

  /** Those of a word's `bits` that are on the covered side of all the lines from `start` to `end`. */
  private inPiece(word: number, bits: number, start: number, end: number): number {
    const { lines, patches, points } = this, patch = 4 * word;
    for (let at = start; at < end && bits !== 0; at += LINE) {
      const p = lines[at], q = lines[at + 1], r = lines[at + 2];
      const middle = p * patches[patch] + q * patches[patch + 1] + r;
      const half = Math.abs(p) * patches[patch + 2] + Math.abs(q) * patches[patch + 3];
      if (middle < -half) return 0;
      if (middle > half) continue;
      let covered = 0;
      for (let bit = 0, from = 64 * word; bit < 32; bit++, from += 2) {
        covered |= +(p * points[from] + q * points[from + 1] + r >= 0) << bit;
      }
      bits &= covered;
    }
    return bits;
  }
}

/** The place of the lowest bit that is set. */
export function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

export function countBits(bits: number): number {
  // Add up neighbouring bits, then pairs, then fours, and last the four bytes.
  const pairs = bits - (bits >>> 1 & 0x55555555) | 0;
  const fours = (pairs & 0x33333333) + (pairs >>> 2 & 0x33333333);
  return Math.imul(fours + (fours >>> 4) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function countSamples(set: Int32Array): number {
  let count = 0;
  for (let word = 0; word < WORDS; word++) count += countBits(set[word]);
  return count;
}

/** Vogel's sunflower, turned by the golden angle, and sorted into four columns of four patches. */
function layOutSamples(): Float64Array {
  const points = Array.from({ length: SAMPLES }, (_, i) => {
    const radius = Math.sqrt((i + 0.5) / SAMPLES), angle = i * Math.PI * (3 - Math.sqrt(5));
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  }).sort((one, other) => one[0] - other[0]);
  const columns = [0, 1, 2, 3].map((column) =>
    points.slice(column * SAMPLES / 4, (column + 1) * SAMPLES / 4)
      .sort((one, other) => one[1] - other[1])
  );
  return Float64Array.from(columns.flat(2));
}

function boundPatches(points: Float64Array): Float64Array {
  const patches = new Float64Array(4 * WORDS);
  for (let word = 0; word < WORDS; word++) {
    for (let axis = 0; axis < 2; axis++) {
      const places = points.subarray(64 * word, 64 * word + 64).filter((_, i) => i % 2 === axis);
      const least = Math.min(...places), most = Math.max(...places);
      patches[4 * word + axis] = (most + least) / 2;
      patches[4 * word + 2 + axis] = (most - least) / 2;
    }
  }
  return patches;
}
