import { vec3 } from "gl-matrix";
import { ROUNDING } from "../constants.ts";
import type { Projection } from "../geometry/projection.ts";
import type { Ray } from "../geometry/ray.ts";
import { magnitude, vector } from "../geometry/vector.ts";
import type { Source } from "./source.ts";

/** A receiver in world space, as the last run saw it. */
export class Receiver {
  entity = 0;
  /** Its place among the scene's receivers. */
  index = 0;
  /** Its id among the casters. */
  panel = 0;
  readonly origin: Float64Array = vector();
  /** One unit of receiver space along x, and along z. */
  readonly axisX: Float64Array = vector();
  readonly axisZ: Float64Array = vector();
  /** Of unit length, out of the front. */
  readonly normal: Float64Array = vector();
  /** Their dot products with an offset from the origin give its x and z in receiver space. */
  readonly toX: Float64Array = vector();
  readonly toZ: Float64Array = vector();
  /** In receiver space. Either may be infinite. */
  halfWidth = 0;
  halfDepth = 0;
  /** In the world; infinite if it is endless. */
  area = 0;
  /** How far its plane may be off through rounding. */
  allowance = 0;

  /** Takes all but the half-sizes from a pose. False if that is flattened by a scale of 0. */
  setPose(pose: Float64Array): boolean {
    const { origin, axisX, axisZ, normal, toX, toZ, halfWidth, halfDepth } = this;
    for (let i = 0; i < 3; i++) {
      axisX[i] = pose[i];
      axisZ[i] = pose[6 + i];
      origin[i] = pose[9 + i];
    }
    vec3.cross(normal, axisZ, axisX);
    const upward = normal[0] * pose[3] + normal[1] * pose[4] + normal[2] * pose[5];
    const cell = vec3.length(normal);
    if (upward === 0 || !(cell > 0)) return false;
    vec3.cross(toX, normal, axisZ);
    vec3.cross(toZ, axisX, normal);
    for (let i = 0; i < 3; i++) {
      toX[i] /= cell * cell;
      toZ[i] /= cell * cell;
      normal[i] /= upward < 0 ? -cell : cell;
    }
    const width = halfWidth < Infinity ? 2 * halfWidth * magnitude(axisX) : 0;
    const depth = halfDepth < Infinity ? 2 * halfDepth * magnitude(axisZ) : 0;
    this.area = 4 * halfWidth * halfDepth * cell;
    this.allowance = ROUNDING * Math.max(magnitude(origin), width, depth);
    return true;
  }

  /** The light's height above the plane; for a directional light, the sine of its elevation. */
  heightOf({ position }: Source): number {
    return this.along(this.normal, position);
  }

  /** How small a `heightOf` counts as in the plane. */
  allowanceFor(light: Source): number {
    // Without the plus, V8 boxes the other branch to match the import.
    return light.position[3] === 0 ? +ROUNDING : Math.max(this.allowance, light.allowance);
  }

  faces(light: Source): boolean {
    return this.heightOf(light) > this.allowanceFor(light);
  }

  /** The projection onto this receiver from a light that it faces. */
  project(light: Source, out: Projection): void {
    const { origin, normal, toX, toZ } = this, { position } = light, w = position[3];
    const height = this.heightOf(light);
    const hx = out.hx = normal[0], hy = out.hy = normal[1], hz = out.hz = normal[2];
    // A point H above the plane is pushed away from the light by H times the light's slope.
    const slopeX = this.along(toX, position) / height, slopeZ = this.along(toZ, position) / height;
    out.ux = toX[0] - slopeX * hx;
    out.uy = toX[1] - slopeX * hy;
    out.uz = toX[2] - slopeX * hz;
    out.vx = toZ[0] - slopeZ * hx;
    out.vy = toZ[1] - slopeZ * hy;
    out.vz = toZ[2] - slopeZ * hz;
    out.h0 = -vec3.dot(normal, origin);
    out.u0 = -vec3.dot(toX, origin) - slopeX * out.h0;
    out.v0 = -vec3.dot(toZ, origin) - slopeZ * out.h0;
    out.convergence = w / height;
  }

  /** Whether the ray's point at `t` is over the rectangle. Tiles overlap by their allowance. */
  covers(ray: Ray, t: number): boolean {
    const { origin, toX, toZ, allowance } = this;
    const x = ray.ox + t * ray.dx - origin[0], y = ray.oy + t * ray.dy - origin[1];
    const z = ray.oz + t * ray.dz - origin[2];
    const pastX = Math.abs(toX[0] * x + toX[1] * y + toX[2] * z) - this.halfWidth;
    const pastZ = Math.abs(toZ[0] * x + toZ[1] * y + toZ[2] * z) - this.halfDepth;
    return (pastX <= 0 || pastX <= allowance * magnitude(toX)) &&
      (pastZ <= 0 || pastZ <= allowance * magnitude(toZ));
  }

  /** For a ray that ends on the rectangle: whether it ends on an edge, and comes from beyond that. */
  isEnteredAtEdge(ray: Ray): boolean {
    const { origin, allowance } = this, { dx, dy, dz } = ray;
    const x = ray.ox + dx - origin[0], y = ray.oy + dy - origin[1], z = ray.oz + dz - origin[2];
    for (let axis = 0; axis < 2; axis++) {
      const to = axis === 0 ? this.toX : this.toZ, end = to[0] * x + to[1] * y + to[2] * z;
      const half = axis === 0 ? this.halfWidth : this.halfDepth,
        edgeAllowance = allowance * magnitude(to);
      const inwards = -Math.sign(end) * (to[0] * dx + to[1] * dy + to[2] * dz);
      if (Math.abs(end) >= half - edgeAllowance && inwards > 2 * edgeAllowance) return true;
    }
    return false;
  }

  /** The height of the ray's origin above the plane. */
  heightAt(ray: Ray): number {
    const { origin, normal } = this;
    return normal[0] * (ray.ox - origin[0]) + normal[1] * (ray.oy - origin[1]) +
      normal[2] * (ray.oz - origin[2]);
  }

  /** The height that the ray gains for each unit of t. */
  climbOf(ray: Ray): number {
    return this.normal[0] * ray.dx + this.normal[1] * ray.dy + this.normal[2] * ray.dz;
  }

  /** The dot product of an axis with a homogeneous point's offset from the origin. */
  private along(axis: Float64Array, point: Float64Array): number {
    const { origin } = this, w = point[3];
    return axis[0] * (point[0] - w * origin[0]) + axis[1] * (point[1] - w * origin[1]) +
      axis[2] * (point[2] - w * origin[2]);
  }

  /** Of two that overlap in one plane, the smaller is seen: a rug lies on the floor. */
  liesOver(other: Receiver): boolean {
    return this.area === other.area ? this.entity > other.entity : this.area < other.area;
  }
}
