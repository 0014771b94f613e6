import { grow } from "../grow.ts";
import { type Area, LINKED_X, LINKED_Z, STEPS_PER_SPREAD } from "./lattice.ts";

/**
 * Diffusion for a time of `spread²`, in two parts. One implicit step along rows and columns carries
 * the light far. It leaves streaks along those, which short explicit steps then even out.
 */
const SHORT_STEPS = 6;
/** A short step is the mean of a probe and its four neighbours. It stands in for those not linked. */
const SHORT_STEP = 1 / 5;
const COUPLING: number = STEPS_PER_SPREAD ** 2 - SHORT_STEPS * SHORT_STEP;
/** After so many links along a line, the factors no longer change. */
const LONGEST_RUN = 31;
// What its links add to the place of a probe's factors: each that leads up to it, and one that leads on.
const LINK_BEFORE = 4;
const LINK_AFTER = 2;

/** Spreads light over linked probes. It keeps their sum, and leaves an even light as it is. */
export class Diffusion {
  private readonly factors = factorsFor(COUPLING);
  // By probe: where its factors are, for its row and for its column.
  private inRow: Uint8Array = new Uint8Array(0);
  private inColumn: Uint8Array = new Uint8Array(0);
  private other: Float64Array = new Float64Array(0);
  private columns = 0;
  private count = 0;

  /** Takes the links of an area's probes. Those that lead out of it are cut. */
  link(links: Uint8Array, { columns, count }: Area): void {
    const inRow = this.inRow = grow(this.inRow, count);
    const inColumn = this.inColumn = grow(this.inColumn, count);
    this.other = grow(this.other, count);
    this.columns = columns;
    this.count = count;
    for (let first = 0; first < count; first += columns) {
      const end = first + columns, down = end < count ? LINKED_Z : 0;
      for (let i = first, left = 0; i < end; i++) {
        const above = first > 0 ? inColumn[i - columns] : 0;
        left = inRow[i] = placeAfter(left, i + 1 < end && (links[i] & LINKED_X) > 0);
        inColumn[i] = placeAfter(above, (links[i] & down) > 0);
      }
    }
  }

  /** For one channel. */
  spread(values: Float64Array): void {
    const { other, count } = this;
    // Either order alone would favour one axis at corners and doors.
    this.solveColumns(values, other);
    this.solveRows(values, other);
    this.solveColumns(values, values);
    for (let i = 0; i < count; i++) values[i] = (values[i] + other[i]) / 2;
    for (let i = 0; i < SHORT_STEPS; i += 2) {
      this.stepShort(values, other);
      this.stepShort(other, values);
    }
  }

  private stepShort(from: Float64Array, to: Float64Array): void {
    const { inRow, inColumn, columns, count } = this;
    for (let i = 0; i < count; i++) {
      const own = from[i], row = inRow[i], column = inColumn[i];
      const left = row >= LINK_BEFORE ? from[i - 1] : own,
        right = row & LINK_AFTER ? from[i + 1] : own;
      const back = column >= LINK_BEFORE ? from[i - columns] : own,
        front = column & LINK_AFTER ? from[i + columns] : own;
      to[i] = (own + left + right + back + front) * SHORT_STEP;
    }
  }

  /** Two arrays at once, since along a row each result has to wait for the last. */
  private solveRows(first: Float64Array, second: Float64Array): void {
    const { factors, inRow, count } = this;
    for (let i = 0, a = 0, b = 0; i < count; i++) {
      const carry = factors[inRow[i]];
      a = carry * (first[i] += a);
      b = carry * (second[i] += b);
    }
    for (let i = count - 1, a = 0, b = 0; i >= 0; i--) {
      const at = inRow[i], carry = factors[at], gain = factors[at + 1];
      a = first[i] = gain * first[i] + carry * a;
      b = second[i] = gain * second[i] + carry * b;
    }
  }

  private solveColumns(from: Float64Array, to: Float64Array): void {
    const { factors, inColumn, columns, count } = this, lastRow = count - columns;
    for (let i = 0; i < columns; i++) to[i] = from[i];
    for (let i = 0; i < lastRow; i++) {
      to[i + columns] = from[i + columns] + factors[inColumn[i]] * to[i];
    }
    for (let i = lastRow; i < count; i++) to[i] *= factors[inColumn[i] + 1];
    for (let i = lastRow - 1; i >= 0; i--) {
      const at = inColumn[i];
      to[i] = factors[at + 1] * to[i] + factors[at] * to[i + columns];
    }
  }
}

/**
 * One implicit step of diffusion along a line is `xᵢ + λ Σⱼ (xᵢ - xⱼ) = bᵢ`, over the linked
 * neighbours j. The Thomas algorithm solves that in a sweep out and a sweep back. A probe's factors
 * in it depend only on how many links lead up to it, and on whether one leads on.
 *
 * For each number of links this gives four: for the line's last probe and then for any other, how
 * much of a result is carried between it and the next, and the inverse of its pivot.
 */
function factorsFor(coupling: number): Float64Array {
  const factors = new Float64Array(4 * (LONGEST_RUN + 1));
  for (let at = 0; at < factors.length; at += 4) {
    const pivot = 1 + (at > 0 ? coupling * (1 - factors[at - 2]) : 0);
    factors[at + 1] = 1 / pivot;
    factors[at + 3] = 1 / (pivot + coupling);
    factors[at + 2] = coupling * factors[at + 3];
  }
  return factors;
}

/** Where a probe's factors are, given where those of the probe before it are. */
function placeAfter(before: number, leadsOn: boolean): number {
  const run = Math.min(before - LINK_AFTER + LINK_BEFORE, LINK_BEFORE * LONGEST_RUN);
  return (before & LINK_AFTER ? run : 0) + (leadsOn ? LINK_AFTER : 0);
}
