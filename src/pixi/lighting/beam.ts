import type { Source } from "../../scene/source.ts";

/** All the ways from the points of a region to a light. */
export class Beam {
  // The region's box, and the radius of a ball round it.
  x = 0;
  y = 0;
  z = 0;
  halfX = 0;
  halfY = 0;
  halfZ = 0;
  size = 0;
  /** After `aim`: whether the whole region is within the light's range and cone. */
  isAllReached = false;
  /** The most that its falloff leaves of the light there. */
  strongest = 0;
  // The unit vector to the light, the distance, and how fast the beam's radius grows on the way.
  private dx = 0;
  private dy = 0;
  private dz = 0;
  private length = 0;
  private widening = 0;

  /** False if the light cannot reach the region. An eye's cone is measured round the y axis alone. */
  aim(region: Float64Array, light: Source): boolean {
    const { position, range, radius } = light, w = position[3];
    const halfX = this.halfX = (region[3] - region[0]) / 2;
    const halfY = this.halfY = (region[4] - region[1]) / 2;
    const halfZ = this.halfZ = (region[5] - region[2]) / 2;
    const dx = position[0] - w * (this.x = region[0] + halfX);
    const dy = position[1] - w * (this.y = region[1] + halfY);
    const dz = position[2] - w * (this.z = region[2] + halfZ);
    const x = Math.abs(dx), y = Math.abs(dy), z = Math.abs(dz);
    const nearest = Math.max(0, x - halfX) ** 2 + Math.max(0, y - halfY) ** 2 +
      Math.max(0, z - halfZ) ** 2;
    if (nearest > range * range) return false;
    this.strongest = (1 - nearest / (range * range)) ** 2;
    this.isAllReached = (x + halfX) ** 2 + (y + halfY) ** 2 + (z + halfZ) ** 2 <= range * range;

    const size = this.size = Math.sqrt(halfX * halfX + halfY * halfY + halfZ * halfZ);
    const length = Math.max(1e-30, Math.sqrt(dx * dx + dy * dy + dz * dz));
    this.dx = dx / length;
    this.dy = dy / length;
    this.dz = dz / length;
    this.length = w === 0 ? Infinity : length;
    this.widening = w === 0 ? radius : (radius - size) / length;
    return light.cosAngle < -1 || this.isInCone(light, -dx, light.isEye ? 0 : -dy, -dz);
  }

  /** Whether a bounding sphere may lie in the way. */
  meetsBall(bounds: Float64Array, at: number): boolean {
    const { widening } = this;
    const x = bounds[at] - this.x, y = bounds[at + 1] - this.y, z = bounds[at + 2] - this.z;
    const along = x * this.dx + y * this.dy + z * this.dz;
    const across = Math.sqrt(Math.abs(x * x + y * y + z * z - along * along));
    if (widening >= 1) return true;
    // The beam is a row of balls. This is the one that comes nearest.
    const best = widening <= -1
      ? 0
      : along + widening * across / Math.sqrt(1 - widening * widening);
    const t = Math.min(Math.max(best, 0), this.length);
    const reach = 1.0001 * (bounds[at + 3] + this.size + widening * t);
    return (along - t) ** 2 + across * across <= reach * reach;
  }

  private isInCone(light: Source, x: number, y: number, z: number): boolean {
    const { cosAngle, axis } = light;
    const distance = Math.sqrt(x * x + y * y + z * z);
    if (distance <= this.size) {
      this.isAllReached = false;
      return true;
    }
    const apart = Math.acos(
      Math.max(-1, Math.min(1, (x * axis[0] + y * axis[1] + z * axis[2]) / distance)),
    );
    const outside = apart - Math.acos(cosAngle), spread = Math.asin(this.size / distance);
    this.isAllReached &&= outside < -spread;
    return outside <= spread;
  }
}
