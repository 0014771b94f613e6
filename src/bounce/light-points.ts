import { ROUNDING } from "../constants.ts";
import { DiscFraction } from "../geometry/disc-areas.ts";
import type { Light } from "../scene/light.ts";
import { ALL_SAMPLES, type Lattice, SAMPLES } from "./lattice.ts";

/** A sphere of this radius is as wide as the unit disc, by the variance of its points. */
const SPHERE_FOR_DISC = Math.sqrt(3 / 4);

/** A light in lattice space. Each floor sample looks at one fixed point of a soft light. */
export class LightPoints {
  /** Homogeneous, as each of the `points` is. */
  readonly centre: Float64Array = new Float64Array(4);
  readonly points: readonly Float64Array[] = Array.from(
    { length: SAMPLES },
    () => new Float64Array(4),
  );
  /** How far a soft lamp's points are from its centre. */
  radius = 0;
  /** The samples whose points are under the floor. */
  sunken = 0;
  /** The fraction of the light that the points stand for. */
  weight = 1;
  /** x, y pairs on the unit disc: rings of equal area, each a golden section of a turn further on. */
  private readonly pattern = Float64Array.from({ length: 2 * SAMPLES }, (_, i) => {
    const ring = i >> 1, angle = ring * Math.PI * (Math.sqrt(5) - 1);
    return Math.sqrt((ring + 0.5) / SAMPLES) * (i & 1 ? Math.sin(angle) : Math.cos(angle));
  });
  private readonly disc = new DiscFraction();

  set(light: Light, lattice: Lattice): void {
    const { centre } = this, { position, radius } = light, isSun = position[3] === 0;
    centre.set(position);
    if (!isSun) {
      centre[0] = lattice.toLattice(position[0]);
      centre[1] = lattice.toHeight(position[1]);
      centre[2] = lattice.toLattice(position[2]);
    }
    const allowance = isSun ? ROUNDING : light.allowance / lattice.step;
    if (centre[1] < 0 && centre[1] >= -allowance) centre[1] = 0;
    this.weight = 1;
    this.sunken = radius === 0 && centre[1] < 0 ? ALL_SAMPLES : 0;
    if (radius > 0 && isSun) this.spreadOverDisc(radius);
    else if (radius > 0) this.spreadOverSphere(SPHERE_FOR_DISC * radius / lattice.step);
  }

  /** They are pressed into the part above the horizon, so that none drops out as the sun sets. */
  private spreadOverDisc(radius: number): void {
    const { centre, pattern, disc } = this, [x, y, z] = centre, horizontal = Math.hypot(x, z);
    const outX = horizontal > 0 ? x / horizontal : 1, outZ = horizontal > 0 ? z / horizontal : 0;
    const depth = disc.distance = Math.min(1, y / (radius * horizontal));
    disc.beforeLine();
    this.weight = disc.fraction;
    if (depth <= -1) this.sunken = ALL_SAMPLES;
    this.points.forEach((point, k) => {
      const across = radius * pattern[2 * k];
      const up = radius * ((pattern[2 * k + 1] + 1) / 2 * (1 + depth) - depth);
      const length = Math.hypot(1, across, up);
      point[0] = (x - up * y * outX - across * outZ) / length;
      point[1] = (y + up * horizontal) / length;
      point[2] = (z - up * y * outZ + across * outX) / length;
      point[3] = 0;
    });
  }

  /** A lamp's disc faces each point that it lights, so a sphere stands in for it. */
  private spreadOverSphere(radius: number): void {
    const { centre, pattern, points } = this;
    this.radius = radius;
    for (let k = 0; k < SAMPLES; k++) {
      // Lambert's projection takes the disc to the sphere, and keeps areas even.
      const x = pattern[2 * k], z = pattern[2 * k + 1], squared = x * x + z * z;
      const scale = 2 * radius * Math.sqrt(1 - squared), point = points[k];
      point[0] = centre[0] + scale * x;
      point[1] = centre[1] + radius * (1 - 2 * squared);
      point[2] = centre[2] + scale * z;
      point[3] = 1;
      if (point[1] < 0) this.sunken |= 1 << k;
    }
  }
}
