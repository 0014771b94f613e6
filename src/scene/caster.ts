import { ROUNDING } from "../constants.ts";
import { invertAxes, POSE, turnToFace } from "../geometry/pose.ts";
import type { Ray } from "../geometry/ray.ts";
import { vector } from "../geometry/vector.ts";
import { Body, type Shape, ShapeRay } from "../shapes/shape.ts";
import { sphere } from "../shapes/sphere.ts";
import { BOUND, type Casters, HINGE } from "./casters.ts";
import type { Light } from "./light.ts";

export const OUTSIDE = 0;
export const ON_SURFACE = 1;
export const INSIDE = 2;

/** One of the scene's casters, loaded for exact work on it. */
export class Caster extends Body {
  shape: Shape = sphere;
  readonly pose: Float64Array = new Float64Array(POSE);
  /** The rows of the pose's inverted axes. */
  readonly inverse: Float64Array = new Float64Array(9);
  /** How far its surface may be off through rounding. */
  allowance = 0;

  /** The ray of `aim` in the shape's cube. Its t is the world's minus `shift`. */
  readonly local: ShapeRay = new ShapeRay();
  shift = 0;
  /** At the crossing that `cross` found: the unit normal in the world… */
  readonly normal: Float64Array = vector();
  /** …and how far the ray moves along it for each unit of t. */
  climb = 0;

  /** With a light, a hinged shape is turned to face it. */
  load(casters: Readonly<Casters>, id: number, light?: Light): void {
    const { pose } = this, { bounds } = casters, at = BOUND * id;
    this.allowance = ROUNDING * Math.max(
      Math.abs(bounds[at]),
      Math.abs(bounds[at + 1]),
      Math.abs(bounds[at + 2]),
      2 * bounds[at + 3],
    );
    this.shape = casters.shapes[id]!;
    this.detail = casters.details[id];
    this.asset = casters.assets[id];
    casters.readPose(id, pose);
    if (light && this.shape.hinged) turnToFace(pose, casters.hinges, HINGE * id, light.position);
    invertAxes(this.inverse, pose);
  }

  /** Takes a world ray into the cube, with `local.tMin` at the world ray's. */
  aim(world: Ray): void {
    const { pose, inverse: m, local } = this, { dx, dy, dz } = world;
    const x = world.ox - pose[9], y = world.oy - pose[10], z = world.oz - pose[11];
    local.ox = m[0] * x + m[1] * y + m[2] * z;
    local.oy = m[3] * x + m[4] * y + m[5] * z;
    local.oz = m[6] * x + m[7] * y + m[8] * z;
    local.dx = m[0] * dx + m[1] * dy + m[2] * dz;
    local.dy = m[3] * dx + m[4] * dy + m[5] * dz;
    local.dz = m[6] * dx + m[7] * dy + m[8] * dz;
    this.startNearCentre();
    local.tMin = world.tMin - this.shift;
  }

  /** Looks for a crossing between `local.tMin` and `local.tMax`, and leaves it in the latter. */
  cross(): boolean {
    const { local, inverse: m, normal } = this;
    local.found = false;
    this.shape.intersect(local, this);
    if (!local.found) return false;
    // Normals go by the inverse's transpose, which keeps their dot product with the direction.
    const { nx, ny, nz } = local;
    const x = m[0] * nx + m[3] * ny + m[6] * nz, y = m[1] * nx + m[4] * ny + m[7] * nz;
    const z = m[2] * nx + m[5] * ny + m[8] * nz, scale = 1 / Math.sqrt(x * x + y * y + z * z);
    normal[0] = x * scale;
    normal[1] = y * scale;
    normal[2] = z * scale;
    this.climb = (nx * local.dx + ny * local.dy + nz * local.dz) * scale;
    return true;
  }

  /**
   * Where a light is with respect to a solid, found by following each of the cube's axes through
   * it. `ON_SURFACE` leaves the outward normal there in `normal`.
   */
  locate(light: Light): number {
    const { pose, inverse: m, local } = this, { position } = light;
    if (!this.shape.solid || position[3] === 0) return OUTSIDE;
    const x = position[0] - pose[9], y = position[1] - pose[10], z = position[2] - pose[11];
    const lx = m[0] * x + m[1] * y + m[2] * z, ly = m[3] * x + m[4] * y + m[5] * z;
    const lz = m[6] * x + m[7] * y + m[8] * z;
    if (Math.abs(lx) > 2 || Math.abs(ly) > 2 || Math.abs(lz) > 2) return OUTSIDE;
    let leaving = 0;
    for (let axis = 0; axis < 3; axis++) {
      const length = Math.sqrt(
        pose[3 * axis] ** 2 + pose[3 * axis + 1] ** 2 + pose[3 * axis + 2] ** 2,
      );
      const slack = Math.max(this.allowance, light.allowance) / length;
      local.ox = lx, local.oy = ly, local.oz = lz;
      local.dx = +(axis === 0), local.dy = +(axis === 1), local.dz = +(axis === 2);
      this.startNearCentre();
      local.tMin = -this.shift - slack;
      local.tMax = Infinity;
      if (!this.cross()) continue;
      if (local.tMax + this.shift <= slack) return ON_SURFACE;
      if (this.climb > 0) leaving++;
    }
    // A majority, since one axis may merely graze the surface.
    return leaving >= 2 ? INSIDE : OUTSIDE;
  }

  /** Whether the light lies in the plane of this flat shape, and so sees nothing of it. */
  isEdgeOnTo(light: Light): boolean {
    const { pose, inverse: m } = this, { position } = light, w = position[3];
    let height = 0;
    for (let i = 0; i < 3; i++) height += m[3 + i] * (position[i] - w * pose[9 + i]);
    const allowance = w === 0 ? ROUNDING : Math.max(this.allowance, light.allowance);
    return height * height <= allowance * allowance * (m[3] * m[3] + m[4] * m[4] + m[5] * m[5]);
  }

  /** Far from the shape, the squares in its equations would drown the answer in rounding. */
  private startNearCentre(): void {
    const { local } = this, { dx, dy, dz } = local;
    const shift = -(local.ox * dx + local.oy * dy + local.oz * dz) / (dx * dx + dy * dy + dz * dz);
    local.ox += shift * dx;
    local.oy += shift * dy;
    local.oz += shift * dz;
    this.shift = shift;
  }
}
