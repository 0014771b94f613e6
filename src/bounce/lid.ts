import type { Face } from "./faces.ts";
import type { Area } from "./lattice.ts";
import { PLAN_CELLS } from "./plan.ts";

/** Allowances. It shuts the seams between lids, and leaves the pixels beside a lid alone. */
const LID_SWELL = 1 / 4;

/** A face that is not upright, seen from above, and measured from the first probe of a plan. */
export class Lid {
  // The plan's probes that it comes within a step of.
  firstColumn = 0;
  lastColumn = 0;
  firstRow = 0;
  lastRow = 0;
  isHorizontal = false;
  /** How far it has been moved down, or else up, so that a point on it is in front of it. */
  lowering = 0;
  /** a, b and c of four lines `a·x + b·z + c ≥ 0` round it, widened by its swell. */
  private readonly lines = new Float64Array(12);
  // Its height is `slopeX·x + slopeZ·z + height`.
  private slopeX = 0;
  private slopeZ = 0;
  private height = 0;

  set({ corners: c, count, nx, ny, nz, allowance }: Face, { left, back }: Area): this {
    const { lines } = this;
    let leastX = Infinity, mostX = -Infinity, leastZ = Infinity, mostZ = -Infinity;
    for (let i = 0; i < 4; i++) {
      const from = 3 * (i % count), to = 3 * ((i + 1) % count);
      const x = c[from] - left, z = c[from + 2] - back;
      const dx = c[to] - c[from], dz = c[to + 2] - c[from + 2];
      const scale = Math.sign(ny) / (Math.sqrt(dx * dx + dz * dz) || 1);
      lines[i] = dz * scale;
      lines[4 + i] = -dx * scale;
      lines[8 + i] = LID_SWELL * allowance - lines[i] * x - lines[4 + i] * z;
      leastX = Math.min(leastX, x);
      mostX = Math.max(mostX, x);
      leastZ = Math.min(leastZ, z);
      mostZ = Math.max(mostZ, z);
    }
    this.firstColumn = clampToPlan(Math.ceil(leastX) - 2);
    this.lastColumn = clampToPlan(mostX + 1);
    this.firstRow = clampToPlan(Math.ceil(leastZ) - 2);
    this.lastRow = clampToPlan(mostZ + 1);
    this.slopeX = -nx / ny;
    this.slopeZ = -nz / ny;
    this.isHorizontal = PLAN_CELLS * (Math.abs(this.slopeX) + Math.abs(this.slopeZ)) < allowance;
    this.lowering = allowance / ny;
    this.height = c[1] - this.lowering - this.slopeX * (c[0] - left) - this.slopeZ * (c[2] - back);
    return this;
  }

  heightAt(x: number, z: number): number {
    return this.slopeX * x + this.slopeZ * z + this.height;
  }

  /** How far a point is inside its outline. */
  depthAt(x: number, z: number): number {
    return this.depthOfSquare(x, z, 0);
  }

  coversCell(column: number, row: number, padding: number): boolean {
    return this.depthOfSquare(column + 0.5, row + 0.5, -0.5) >= padding;
  }

  touchesCell(column: number, row: number): boolean {
    return this.depthOfSquare(column + 0.5, row + 0.5, 0.5) >= 0;
  }

  /** Adds it to a cell's list, as `LID` describes. */
  write(out: number[], column: number, row: number): void {
    const { lines } = this;
    for (let i = 0; i < 8; i++) out.push(lines[i]);
    for (let i = 0; i < 4; i++) out.push(lines[i] * column + lines[4 + i] * row + lines[8 + i]);
    out.push(this.slopeX, this.slopeZ, this.heightAt(column, row), 0);
  }

  /** By each line's deepest corner of a square, or with a negative `half` by its least deep. */
  private depthOfSquare(x: number, z: number, half: number): number {
    const { lines } = this;
    let depth = Infinity;
    for (let i = 0; i < 4; i++) {
      const a = lines[i], b = lines[4 + i];
      depth = Math.min(depth, a * x + b * z + lines[8 + i] + half * (Math.abs(a) + Math.abs(b)));
    }
    return depth;
  }
}

function clampToPlan(place: number): number {
  return Math.max(0, Math.min(PLAN_CELLS, place)) | 0;
}
