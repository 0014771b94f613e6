import type { LevelAsset } from "../assets/assets.ts";
import { ROUNDING } from "../constants.ts";
import { invertAxes, POSE, turnToFace } from "../geometry/pose.ts";
import { Ray } from "../geometry/ray.ts";
import { type Vector, vector } from "../geometry/vector.ts";
import { swellOf } from "../geometry/way.ts";
import type { Wedge } from "../geometry/wedges.ts";
import { Body, type Primitive, type Shape } from "../shapes/shape.ts";
import { sphere } from "../shapes/sphere.ts";
import { BOUND, type Casters, HINGE } from "./casters.ts";
import type { Source } from "./source.ts";

const OUTSIDE = 0;
export const ON_SURFACE = 1;
export const INSIDE = 2;

/** A homogeneous point, and how far it may be off through rounding. A source is one. */
export type Place = Pick<Source, "position" | "allowance">;

/** One of the scene's casters, loaded for exact work on it. */
export class Caster extends Body {
  shape: Shape = sphere;
  readonly pose: Float64Array = new Float64Array(POSE);
  /** The rows of the pose's inverted axes, and their lengths: cube units to a world length. */
  readonly inverse: Float64Array = new Float64Array(9);
  readonly perLength: Float64Array = vector();
  /** How far its surface may be off through rounding. A level's is that of its origin… */
  allowance = 0;
  /** …and grows from there, up to this. */
  greatestAllowance = 0;
  /** The world length of a level's cell. */
  grain = 0;
  /** By how much to widen the cube along each axis, so that it overlaps what it touches. */
  readonly swell: Float64Array = vector();

  /** The ray of `aim` in the shape's cube. Its t is the world's minus `shift`. */
  readonly local: Ray = new Ray();
  shift = 0;
  /** What `aim` scaled that ray by: 1, or less to make the shape swell. */
  readonly shrink: Float64Array = vector();
  /** At the crossing that `cross` found: the unit normal in the world… */
  readonly normal: Float64Array = vector();
  /** …and how far the ray moves along it for each unit of t. */
  climb = 0;
  private readonly place = new Float64Array(4);
  private readonly allowances = vector();
  /** The caster that was last loaded… */
  id = -1;
  /** …and its version then. */
  private changedAt = 0;

  /** `load`, unless it is here already: many rays in a row meet the same caster. */
  hold(casters: Readonly<Casters>, id: number, light?: Source): this {
    if (id !== this.id || casters.changedAt[id] !== this.changedAt || this.shape.hinged) {
      this.load(casters, id, light);
    }
    return this;
  }

  /** With a light, a hinged shape is turned to face it. */
  load(casters: Readonly<Casters>, id: number, light?: Source): void {
    const { inverse: m } = this, { bounds } = casters, at = BOUND * id;
    const x = Math.abs(bounds[at]), y = Math.abs(bounds[at + 1]), z = Math.abs(bounds[at + 2]);
    const size = 2 * bounds[at + 3];
    this.loadPose(casters, id, light);
    this.id = id;
    this.changedAt = casters.changedAt[id];
    for (let axis = 0; axis < 3; axis++) {
      const a = m[3 * axis], b = m[3 * axis + 1], c = m[3 * axis + 2];
      const per = this.perLength[axis] = Math.sqrt(a * a + b * b + c * c);
      // Far out along x, heights are still exact.
      const own = ROUNDING * (Math.abs(a) * x + Math.abs(b) * y + Math.abs(c) * z + per * size);
      this.swell[axis] = swellOf(this.allowance * per, own, 1);
    }
    if (this.shape.slanted) this.swell[0] = this.swell[2] = Math.max(this.swell[0], this.swell[2]);
    if (this.shape.isLevel) this.measureLevel(this.asset as LevelAsset);
  }

  /** The cheap part of `load`, which is enough for a shape's record and for `isEdgeOnTo`. */
  loadPose(casters: Readonly<Casters>, id: number, light?: Source): void {
    const { pose } = this, { bounds } = casters, at = BOUND * id;
    const x = Math.abs(bounds[at]), y = Math.abs(bounds[at + 1]), z = Math.abs(bounds[at + 2]);
    this.allowance = this.greatestAllowance = ROUNDING * Math.max(x, y, z, 2 * bounds[at + 3]);
    this.id = -1;
    this.shape = casters.shapes[id]!;
    this.detail = casters.details[id];
    this.asset = casters.assets[id];
    casters.readPose(id, pose);
    if (light && this.shape.hinged) turnToFace(pose, casters.hinges, HINGE * id, light.position);
    invertAxes(this.inverse, pose);
  }

  /** Writes a world point (`w` 1) or direction (0) in the cube's space. */
  toCube(out: Float64Array, vector: Vector, w: number): Float64Array {
    const { pose, inverse: m } = this;
    const x = vector[0] - w * pose[9], y = vector[1] - w * pose[10], z = vector[2] - w * pose[11];
    for (let i = 0; i < 3; i++) out[i] = m[3 * i] * x + m[3 * i + 1] * y + m[3 * i + 2] * z;
    return out;
  }

  /** The light in the cube's space, as a homogeneous point. Valid until the next call. */
  placeOf({ position }: Place): Float64Array {
    this.place[3] = position[3];
    return this.toCube(this.place, position, position[3]);
  }

  /** How near to the surface a lamp is on it, along each of the cube's axes. Valid likewise. */
  allowancesOf(light: Place): Float64Array {
    const allowance = Math.max(this.allowance, light.allowance);
    for (let i = 0; i < 3; i++) this.allowances[i] = allowance * this.perLength[i];
    return this.allowances;
  }

  /** Takes a world ray into the cube, with `local.tMin` at the world ray's. */
  aim(world: Ray, swollen: boolean): void {
    const { pose, inverse: m, local, swell, shrink } = this, { dx, dy, dz } = world;
    const x = world.ox - pose[9], y = world.oy - pose[10], z = world.oz - pose[11];
    const sx = shrink[0] = swollen ? 1 / (1 + swell[0]) : 1;
    const sy = shrink[1] = swollen ? 1 / (1 + swell[1]) : 1;
    const sz = shrink[2] = swollen ? 1 / (1 + swell[2]) : 1;
    local.ox = (m[0] * x + m[1] * y + m[2] * z) * sx;
    local.oy = (m[3] * x + m[4] * y + m[5] * z) * sy;
    local.oz = (m[6] * x + m[7] * y + m[8] * z) * sz;
    local.dx = (m[0] * dx + m[1] * dy + m[2] * dz) * sx;
    local.dy = (m[3] * dx + m[4] * dy + m[5] * dz) * sy;
    local.dz = (m[6] * dx + m[7] * dy + m[8] * dz) * sz;
    this.startNearCentre();
    local.tMin = world.tMin - this.shift;
  }

  /** Looks for a crossing between `local.tMin` and `local.tMax`, and leaves it in the latter. */
  cross(): boolean {
    const { local, shrink, normal } = this;
    local.found = false;
    (this.shape as Primitive).intersect(local, this);
    if (!local.found) return false;
    normal[0] = local.nx * shrink[0];
    normal[1] = local.ny * shrink[1];
    normal[2] = local.nz * shrink[2];
    this.climb = local.nx * local.dx + local.ny * local.dy + local.nz * local.dz;
    this.normalToWorld();
    return true;
  }

  /** Takes `normal` from the cube to the world and to unit length, and `climb` with it. */
  normalToWorld(): void {
    // Normals go by the inverse's transpose, which keeps their dot product with a direction.
    const { inverse: m, normal } = this, nx = normal[0], ny = normal[1], nz = normal[2];
    const x = m[0] * nx + m[3] * ny + m[6] * nz, y = m[1] * nx + m[4] * ny + m[7] * nz;
    const z = m[2] * nx + m[5] * ny + m[8] * nz, scale = 1 / Math.sqrt(x * x + y * y + z * z);
    normal[0] = x * scale;
    normal[1] = y * scale;
    normal[2] = z * scale;
    this.climb *= scale;
  }

  /**
   * Where a light is with respect to a solid that would vanish for it, which a level never does. It
   * is found by following each of the cube's axes through the light. `ON_SURFACE` leaves the outward
   * normal there in `normal`.
   */
  locate(light: Source): number {
    const { local, shape } = this;
    if (!shape.solid || shape.isLevel || light.position[3] === 0) return OUTSIDE;
    const place = this.placeOf(light);
    if (Math.abs(place[0]) > 2 || Math.abs(place[1]) > 2 || Math.abs(place[2]) > 2) return OUTSIDE;
    const allowances = this.allowancesOf(light);
    let leaving = 0;
    this.shrink[0] = this.shrink[1] = this.shrink[2] = 1;
    for (let axis = 0; axis < 3; axis++) {
      local.ox = place[0];
      local.oy = place[1];
      local.oz = place[2];
      local.dx = +(axis === 0);
      local.dy = +(axis === 1);
      local.dz = +(axis === 2);
      this.startNearCentre();
      local.tMin = -this.shift - allowances[axis];
      local.tMax = Infinity;
      if (!this.cross()) continue;
      if (local.tMax + this.shift <= allowances[axis]) return ON_SURFACE;
      if (this.climb > 0) leaving++;
    }
    // A majority, since one axis may merely graze the surface.
    return leaving >= 2 ? INSIDE : OUTSIDE;
  }

  /** Whether a light is in the cube, or on it. */
  cubeHolds(light: Place): boolean {
    const place = this.placeOf(light), allowances = this.allowancesOf(light);
    for (let i = 0; i < 3; i++) if (Math.abs(place[i]) > 1 + allowances[i]) return false;
    return place[3] === 1;
  }

  /** The shape's `wedgesAt` a light, if it has any. */
  wedgesAt(light: Place): readonly Wedge[] | undefined {
    if (!this.shape.wedgesAt || !this.cubeHolds(light)) return undefined;
    // `cubeHolds` has left the light's place and allowances behind.
    const wedges = this.shape.wedgesAt(this.place, this.allowances, this);
    return wedges.length > 0 ? wedges : undefined;
  }

  /** A level may be a million cells long, so its size is no measure of the rounding near a light. */
  private measureLevel({ origin, cell }: LevelAsset): void {
    const { pose, perLength } = this;
    let size = 0;
    for (let i = 0; i < 3; i++) {
      const ofOrigin = pose[i] * origin[0] - pose[3 + i] + pose[6 + i] * origin[1] + pose[9 + i];
      size = Math.max(size, Math.abs(ofOrigin));
    }
    this.grain = Math.max(cell[0] / perLength[0], cell[1] / perLength[2]);
    this.allowance = ROUNDING * Math.max(size, this.grain);
    this.greatestAllowance = Math.max(this.greatestAllowance, this.allowance);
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

/** Whether a caster is a level with the light inside it, which then lights nothing. */
export function buries(caster: Caster, light: Place): boolean {
  return caster.shape.isLevel && caster.wedgesAt(light)?.[0].length === 0;
}

/** Whether the light lies in the plane of a flat caster, and so sees nothing of it. */
export function isEdgeOnTo({ inverse: m, pose, allowance }: Caster, light: Source): boolean {
  const { position: p } = light, w = p[3];
  const height = m[3] * (p[0] - w * pose[9]) + m[4] * (p[1] - w * pose[10]) +
    m[5] * (p[2] - w * pose[11]);
  const perLength = Math.sqrt(m[3] * m[3] + m[4] * m[4] + m[5] * m[5]);
  return Math.abs(height) <=
    (w === 0 ? ROUNDING : Math.max(allowance, light.allowance)) * perLength;
}
