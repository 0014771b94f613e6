import { ROUNDING } from "../constants.ts";
import { Edge, type Horizon } from "./horizon.ts";

/**
 * A flat drawing with coordinates of its own, such as a grid's cells, whose lines go into a
 * horizon. Numbers travel in fields, as a `Ray`'s do.
 */
export class Plan {
  // One unit along its x and along its z, and its origin, as world offsets from the source.
  xx = 1;
  xz = 0;
  zx = 0;
  zz = 1;
  originX = 0;
  originZ = 0;
  /** The world length by which its lines may be off through rounding. */
  allowance = 0;
  /**
   * The source is mounted on the lines that are this near. They are left out, since `Arcs` shuts
   * them.
   */
  touching = 0;
  // The line from a to b that is to be added, or two opposite corners of a rectangle.
  ax = 0;
  az = 0;
  bx = 0;
  bz = 0;
  private readonly horizon: Horizon;
  private readonly edge = new Edge();

  constructor(horizon: Horizon) {
    this.horizon = horizon;
  }

  /** Makes its coordinates the world's, measured from the source. */
  reset(): this {
    this.xx = this.zz = 1;
    this.xz = this.zx = 0;
    this.originX = this.originZ = 0;
    return this;
  }

  setLine(ax: number, az: number, bx: number, bz: number): this {
    this.ax = ax;
    this.az = az;
    this.bx = bx;
    this.bz = bz;
    return this;
  }

  /** Adds the line as a solid's side. Along +x, its outside is towards +z. */
  addSide(): void {
    if (this.place(false)) this.horizon.add(this.edge);
  }

  /** Adds the line as a sheet, which hides from both sides, but not from a source that is on it. */
  addSheet(): void {
    if (this.place(true)) this.horizon.add(this.edge);
  }

  /** Whether all of the rectangle from a to b is hidden already. `a` is its least corner. */
  hidesRectangle(): boolean {
    const { ax, az, bx, bz, xx, xz, zx, zz, originX, originZ } = this;
    const scale = 1 / (xx * zz - xz * zx);
    // The source in the plan's coordinates. At most two sides face it.
    const x = (originZ * zx - originX * zz) * scale, z = (originX * xz - originZ * xx) * scale;
    const isBeside = x < ax || x > bx, isAhead = z < az || z > bz;
    const nearX = x < ax ? ax : bx, nearZ = z < az ? az : bz;
    return (isBeside || isAhead) && (!isBeside || this.setLine(nearX, az, nearX, bz).hidesLine()) &&
      (!isAhead || this.setLine(ax, nearZ, bx, nearZ).hidesLine());
  }

  private hidesLine(): boolean {
    return this.place(true) && this.horizon.hides(this.edge);
  }

  /** Writes the line to `edge`. False if it is turned away from the source, or seen edge-on. */
  private place(isSheet: boolean): boolean {
    const { xx, xz, zx, zz, originX, originZ, allowance, edge } = this;
    const ax = originX + this.ax * xx + this.az * zx, az = originZ + this.ax * xz + this.az * zz;
    const bx = originX + this.bx * xx + this.bz * zx, bz = originZ + this.bx * xz + this.bz * zz;
    const area = ax * bz - az * bx, isForwards = area > 0;
    if (!isSheet && isForwards !== xx * zz > xz * zx) return false;
    const alongX = bx - ax, alongZ = bz - az, length = Math.sqrt(alongX * alongX + alongZ * alongZ);
    // Like the area, these are lengths times the line's: how far each end reaches past the source.
    const pastA = -ax * alongX - az * alongZ, pastB = bx * alongX + bz * alongZ;
    const apart = Math.max(Math.abs(area), -pastA, -pastB);
    // A line that misses the source by far less than an allowance does so only through noise.
    if (Math.abs(area) <= ROUNDING * allowance * length) return false;
    if (apart <= this.touching * length || (isSheet && apart <= allowance * length)) return false;
    edge.allowance = allowance;
    edge.setEnds(
      isForwards ? ax : bx,
      isForwards ? az : bz,
      isForwards ? bx : ax,
      isForwards ? bz : az,
    );
    return true;
  }
}
