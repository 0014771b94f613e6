/** Centred on the plane's origin. */
export interface Rectangle {
  readonly halfWidth: number;
  readonly halfDepth: number;
}

/**
 * Flattens points onto a plane, away from a light. Three affine functions of the point give U, V
 * and its height H above the plane. With W = 1 - H·`convergence` it lands at (U / W, V / W) in the
 * plane's own coordinates. Only points with H ≥ 0 and W > 0 lie between the two, and cast.
 */
export class Projection {
  ux = 0;
  uy = 0;
  uz = 0;
  u0 = 0;
  vx = 0;
  vy = 0;
  vz = 0;
  v0 = 0;
  hx = 0;
  hy = 0;
  hz = 0;
  h0 = 0;
  /** One over the light's height; 0 for a directional light. */
  convergence = 0;

  /** Becomes `world` as seen from the local space of a pose. */
  setLocal(world: Projection, poses: Float64Array, at: number): void {
    const { ux, uy, uz, vx, vy, vz, hx, hy, hz } = world;
    const ax = poses[at], ay = poses[at + 1], az = poses[at + 2];
    this.ux = ux * ax + uy * ay + uz * az;
    this.vx = vx * ax + vy * ay + vz * az;
    this.hx = hx * ax + hy * ay + hz * az;
    const bx = poses[at + 3], by = poses[at + 4], bz = poses[at + 5];
    this.uy = ux * bx + uy * by + uz * bz;
    this.vy = vx * bx + vy * by + vz * bz;
    this.hy = hx * bx + hy * by + hz * bz;
    const cx = poses[at + 6], cy = poses[at + 7], cz = poses[at + 8];
    this.uz = ux * cx + uy * cy + uz * cz;
    this.vz = vx * cx + vy * cy + vz * cz;
    this.hz = hx * cx + hy * cy + hz * cz;
    const x = poses[at + 9], y = poses[at + 10], z = poses[at + 11];
    this.u0 = ux * x + uy * y + uz * z + world.u0;
    this.v0 = vx * x + vy * y + vz * z + world.v0;
    this.h0 = hx * x + hy * y + hz * z + world.h0;
    this.convergence = world.convergence;
  }

  /** How far the cube from -1 to 1 reaches above its centre. */
  rise(): number {
    return Math.abs(this.hx) + Math.abs(this.hy) + Math.abs(this.hz);
  }

  /** Makes what it projects larger, by a fraction along each axis. */
  widen(fractions: Float64Array): void {
    const x = 1 + fractions[0], y = 1 + fractions[1], z = 1 + fractions[2];
    this.ux *= x;
    this.vx *= x;
    this.hx *= x;
    this.uy *= y;
    this.vy *= y;
    this.hy *= y;
    this.uz *= z;
    this.vz *= z;
    this.hz *= z;
  }

  /**
   * Writes the plane (a, b, c, d) through the light and one of a rectangle's four edges. It is
   * half·W ± U or half·W ± V, which is positive on the rectangle's side.
   */
  findEdgePlane(out: Float64Array, at: number, rectangle: Rectangle, edge: number): void {
    const alongX = edge < 2, half = alongX ? rectangle.halfWidth : rectangle.halfDepth;
    const sign = edge & 1 ? 1 : -1, perHeight = -half * this.convergence;
    out[at] = perHeight * this.hx + sign * (alongX ? this.ux : this.vx);
    out[at + 1] = perHeight * this.hy + sign * (alongX ? this.uy : this.vy);
    out[at + 2] = perHeight * this.hz + sign * (alongX ? this.uz : this.vz);
    out[at + 3] = half + perHeight * this.h0 + sign * (alongX ? this.u0 : this.v0);
  }
}
