// A floor's probes lie on a square lattice. In lattice space lengths are in steps between probes,
// probe (i, j) is at x = i, z = j, and y is the height above the floor.
import type { Ray } from "../geometry/ray.ts";
import type { BounceFloor } from "../scene/bounce-floor.ts";

export const STEPS_PER_SPREAD = 2;

/** Steps. Beyond this a probe's place has no exact key. */
export const FURTHEST: number = 2 ** 29;

/** The floor samples round each probe. Sets of them are masks of so many bits. */
export const SAMPLES = 16;
export const ALL_SAMPLES = 0xffff;

/** From a probe. The samples form a turned 4 by 4 grid, so that no two share an x or a z. */
export function sampleX(sample: number): number {
  return (4 * (sample & 3) + 3.5 - (sample >> 2)) / SAMPLES - 0.5;
}

export function sampleZ(sample: number): number {
  return (sample + 0.5) / SAMPLES - 0.5;
}

export function countSamples(mask: number): number {
  const pairs = mask - (mask >> 1 & 0x5555), fours = (pairs & 0x3333) + (pairs >> 2 & 0x3333);
  const eights = fours + (fours >> 4) & 0x0f0f;
  return eights + (eights >> 8) & 0x1f;
}

// Which of its neighbours a probe exchanges light with: the next along x, and the next along z.
export const LINKED_X = 1;
export const LINKED_Z = 2;

/** A rectangle of probes. Their data lies row by row, from the least x and z. */
export class Area {
  left = 0;
  back = 0;
  columns = 0;
  rows = 0;

  get count(): number {
    return this.columns * this.rows;
  }

  set(left: number, back: number, columns: number, rows: number): this {
    this.left = left | 0;
    this.back = back | 0;
    this.columns = columns | 0;
    this.rows = rows | 0;
    return this;
  }

  /** Becomes another area, with `border` more probes on each side. */
  setAround({ left, back, columns, rows }: Area, border: number): this {
    return this.set(left - border, back - border, columns + 2 * border, rows + 2 * border);
  }

  /** Becomes what two areas have in common. False if that is nothing. */
  setOverlap(a: Area, b: Area): boolean {
    const left = Math.max(a.left, b.left), back = Math.max(a.back, b.back);
    const columns = Math.min(a.left + a.columns, b.left + b.columns) - left;
    const rows = Math.min(a.back + a.rows, b.back + b.rows) - back;
    this.set(left, back, Math.max(0, columns), Math.max(0, rows));
    return columns > 0 && rows > 0;
  }

  equals({ left, back, columns, rows }: Area): boolean {
    return left === this.left && back === this.back && columns === this.columns &&
      rows === this.rows;
  }

  indexOf(column: number, row: number): number {
    return (row - this.back) * this.columns + column - this.left;
  }
}

/** Converts between the world and one floor's lattice space. */
export class Lattice {
  /** The world length of a step. */
  readonly step: number;
  /** The floor's height in the world. */
  readonly floorY: number;
  /** The height at which the light travels, in steps above the floor. */
  readonly travelY: number;

  constructor({ spread, y, height }: BounceFloor) {
    this.step = spread / STEPS_PER_SPREAD;
    this.floorY = y;
    this.travelY = height / this.step;
  }

  /** For x or z. The half step keeps probes off the walls of a tile map. */
  toLattice(place: number): number {
    return place / this.step - 0.5;
  }

  toWorld(place: number): number {
    return (place + 0.5) * this.step;
  }

  toHeight(y: number): number {
    return (y - this.floorY) / this.step;
  }

  /** The ray's origin. One that is a hair under the floor is on it. */
  locate({ ox, oy, oz }: Ray, out: Float64Array): void {
    out[0] = this.toLattice(ox);
    out[1] = Math.max(0, this.toHeight(oy));
    out[2] = this.toLattice(oz);
  }

  /** Writes the world box over an area, a step wider on each side, from the floor up without end. */
  writeBox({ left, back, columns, rows }: Area, out: Float64Array): Float64Array {
    out[0] = this.toWorld(left - 1);
    out[1] = this.floorY - this.step;
    out[2] = this.toWorld(back - 1);
    out[3] = this.toWorld(left + columns);
    out[4] = Infinity;
    out[5] = this.toWorld(back + rows);
    return out;
  }
}

/** One number for a square of the lattice. Near the origin it is a small integer, and no garbage. */
export function keyOf(column: number, row: number): number {
  const a = column < 0 ? -2 * column - 1 : 2 * column, b = row < 0 ? -2 * row - 1 : 2 * row;
  // Szudzik's pairing, which counts the squares ring by ring.
  return a < b ? b * b + a : a * a + a + b;
}
