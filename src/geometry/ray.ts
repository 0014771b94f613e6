/**
 * The points `o + t·d` for t between `tMin` and `tMax`, and the nearest crossing found on them.
 * Numbers travel in fields because engines box doubles that pass through a call they did not inline.
 */
export class Ray {
  ox = 0;
  oy = 0;
  oz = 0;
  dx = 0;
  dy = 0;
  dz = 0;
  tMin = 0;
  /** Shrinks to each nearer crossing. */
  tMax = 0;
  /** The normal at the crossing, of any length. A solid's points outwards. */
  nx = 0;
  ny = 0;
  nz = 0;
  found = false;
  /** A search may stop at the first crossing it meets, which need not be the nearest. */
  anyWillDo = false;

  /** The size of the origin's largest coordinate, which sets how much rounding it carries. */
  magnitude(): number {
    return Math.max(Math.abs(this.ox), Math.abs(this.oy), Math.abs(this.oz));
  }

  /** Writes the origin as a box of no size. */
  originAsBox(out: Float64Array): Float64Array {
    out[0] = out[3] = this.ox;
    out[1] = out[4] = this.oy;
    out[2] = out[5] = this.oz;
    return out;
  }

  /**
   * Keeps the crossing if it is the nearest so far. NaN is no crossing. A shape that is mostly missed
   * offers NaN, since a call that is seldom made is not inlined.
   */
  offer(t: number, nx: number, ny: number, nz: number): void {
    if (t > this.tMin && t < this.tMax) {
      this.tMax = t;
      this.nx = nx;
      this.ny = ny;
      this.nz = nz;
      this.found = true;
    }
  }
}
