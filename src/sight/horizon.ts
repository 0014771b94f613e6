import { bearingOf, FULL_TURN, xAt, zAt } from "../geometry/bearing.ts";
import { grow } from "../grow.ts";

/** Doubles in a line: the x and z of its pole, and how far it may be off through rounding. */
export const LINE = 3;

/** A piece of a line, seen from the origin under less than half a turn. */
export class Edge {
  /**
   * The line is where the dot product with its pole is 1. So the ray t·d meets it at 1 / (pole ·
   * d).
   */
  poleX = 0;
  poleZ = 0;
  /** The bearings of its ends. It passes +x if `to` is less than `from`. */
  from = 0;
  to = 0;
  /** The world length by which it may be off through rounding. */
  allowance = 0;

  /** The second end has to follow the first as bearings grow. */
  setEnds(ax: number, az: number, bx: number, bz: number): void {
    const scale = 1 / (ax * bz - az * bx);
    this.poleX = (bz - az) * scale;
    this.poleZ = (ax - bx) * scale;
    this.from = bearingOf(ax, az);
    this.to = bearingOf(bx, bz);
  }
}

/**
 * The nearest edge in each direction from the origin, as spans of bearings that each show one line.
 * Edges come in any order, and may cross, touch and overlap.
 *
 * Of two lines, the nearer in the direction d has the greater pole · d. Their difference is linear
 * in d, so comparing them at the two ends of a span settles all of it.
 */
export class Horizon {
  spanCount = 0;
  /** By span, and one more: the bearing at which it starts. */
  starts: Float64Array = new Float64Array(16);
  /** By span: its line's place in `lines`. The line at 0 is infinitely far. */
  shown: Int32Array = new Int32Array(16);
  lines: Float64Array = new Float64Array(LINE);
  private lineEnd = LINE;
  // The spans that an edge puts in place of those it covers.
  private newStarts: Float64Array = new Float64Array(16);
  private newShown: Int32Array = new Int32Array(16);
  private readonly part = new Edge();

  clear(): void {
    this.spanCount = 1;
    this.lineEnd = LINE;
    this.starts[0] = this.shown[0] = 0;
    this.starts[1] = FULL_TURN;
  }

  add(edge: Edge): void {
    for (let i = 0, count = partCount(edge); i < count; i++) {
      const part = count === 1 ? edge : this.partOf(edge, i);
      const first = this.firstSpanOf(part);
      if (this.isAnyNearer(part, first)) this.merge(part, first);
    }
  }

  /** Whether adding the edge would change nothing. */
  hides(edge: Edge): boolean {
    for (let i = 0, count = partCount(edge); i < count; i++) {
      const part = count === 1 ? edge : this.partOf(edge, i);
      if (this.isAnyNearer(part, this.firstSpanOf(part))) return false;
    }
    return true;
  }

  /** The part before +x (0), or the one after it (1). */
  private partOf(edge: Edge, which: number): Edge {
    const { part } = this;
    part.poleX = edge.poleX;
    part.poleZ = edge.poleZ;
    part.allowance = edge.allowance;
    part.from = which === 0 ? edge.from : 0;
    part.to = which === 0 ? +FULL_TURN : edge.to;
    return part;
  }

  private firstSpanOf({ from }: Edge): number {
    const { starts } = this;
    let first = 0;
    for (let count = this.spanCount; count > 1;) {
      const half = count >> 1;
      first += half & -(starts[first + half] <= from);
      count -= half;
    }
    return first;
  }

  private isAnyNearer(edge: Edge, first: number): boolean {
    const { starts, shown, lines } = this, { poleX, poleZ, from, to } = edge;
    for (let span = first, low = from; low < to; span++) {
      const high = Math.min(to, starts[span + 1]);
      const x = poleX - lines[shown[span]], z = poleZ - lines[shown[span] + 1];
      if (x * xAt(low) + z * zAt(low) > 0 || x * xAt(high) + z * zAt(high) > 0) return true;
      low = high;
    }
    return false;
  }

  private merge(edge: Edge, first: number): void {
    // An edge can cut each span once, and its two ends cut two more.
    if (2 * this.spanCount + 3 > this.starts.length) this.reserve(2 * this.spanCount + 3);
    const line = this.keepLine(edge);
    const { starts, shown, lines, newStarts, newShown } = this, { poleX, poleZ, from, to } = edge;
    let count = 0, span = first;
    newStarts[count] = starts[first];
    newShown[count++] = shown[first];
    for (let low = from; low < to; span++) {
      const high = Math.min(to, starts[span + 1]), old = shown[span];
      const x = poleX - lines[old], z = poleZ - lines[old + 1];
      const lowX = xAt(low), lowZ = zAt(low), highX = xAt(high), highZ = zAt(high);
      const lowLead = x * lowX + z * lowZ, highLead = x * highX + z * highZ;
      newStarts[count] = low;
      newShown[count++] = (lowLead || highLead) > 0 ? line : old;
      // If the lines cross, it is in the mix of the two directions in which their leads cancel.
      const a = Math.abs(highLead), b = Math.abs(lowLead);
      const crossing = bearingOf(a * lowX + b * highX, a * lowZ + b * highZ);
      if (lowLead * highLead < 0) {
        newStarts[count] = Math.min(high, Math.max(low, crossing));
        newShown[count++] = highLead > 0 ? line : old;
      }
      low = high;
    }
    newStarts[count] = to;
    newShown[count++] = shown[span - 1];
    this.replace(first, span, this.compact(count, span));
  }

  private reserve(length: number): void {
    this.starts = grow(this.starts, length);
    this.shown = grow(this.shown, this.starts.length);
    this.newStarts = new Float64Array(this.starts.length);
    this.newShown = new Int32Array(this.starts.length);
  }

  private keepLine({ poleX, poleZ, allowance }: Edge): number {
    if (this.lineEnd + LINE > this.lines.length) this.lines = grow(this.lines, this.lineEnd + LINE);
    const { lines, lineEnd: line } = this;
    this.lineEnd += LINE;
    lines[line] = poleX;
    lines[line + 1] = poleZ;
    lines[line + 2] = allowance;
    return line;
  }

  /**
   * Drops the new spans that are empty, and joins those that show one line. Returns their number.
   */
  private compact(count: number, nextSpan: number): number {
    const { newStarts, newShown } = this;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const end = i + 1 < count ? newStarts[i + 1] : this.starts[nextSpan];
      if (end === newStarts[i] || (kept > 0 && newShown[kept - 1] === newShown[i])) continue;
      newStarts[kept] = newStarts[i];
      newShown[kept++] = newShown[i];
    }
    return kept;
  }

  /** Puts `count` new spans in place of those from `first` up to `end`. */
  private replace(first: number, end: number, count: number): void {
    const { starts, shown, newStarts, newShown, spanCount } = this;
    this.spanCount += first + count - end;
    if (first + count !== end) {
      starts.copyWithin(first + count, end, spanCount + 1);
      shown.copyWithin(first + count, end, spanCount);
    }
    for (let i = 0; i < count; i++) {
      starts[first + i] = newStarts[i];
      shown[first + i] = newShown[i];
    }
  }
}

/** An edge that is all but a point can have its ends swapped by rounding, and then has no part. */
function partCount({ from, to }: Edge): number {
  return from <= to ? 1 : from - to > 1 ? 2 : 0;
}
