import { ROUNDING } from "../constants.ts";
import { Ray } from "../geometry/ray.ts";
import { type Vector, vector } from "../geometry/vector.ts";
import type { BounceFloor } from "../scene/bounce-floor.ts";
import type { Scene } from "../scene/scene.ts";
import { type Field, PROBE, type Tile } from "./field.ts";
import type { BounceFloors } from "./floors.ts";
import { FURTHEST } from "./lattice.ts";
import { LEAST_WEIGHT, ON_AN_EDGE, PLAN_BITS, PLAN_CELLS, PLAN_PROBES } from "./plan.ts";

/** The work that one call may do. Each of its points adds one to this, and each new tile takes from it. */
const BUDGET = 65_536;
const TILE_COST = 16;
/** The cost of a tile once its floor is known to be too fine. */
const FINE_TILE_COST = 256;
/** Allowances. So far a point steps off a wall or an edge that it is on. */
const STEP_OFF = 4;
/** With no normal it tries so many directions, which leaves one for a room's corner. */
const DIRECTIONS = 8;

/** Reads the bounced light at points. */
export class BounceMeter {
  /** The result: red, green and blue, and their mean without the lights' own colours. */
  readonly light: Float64Array = new Float64Array(PROBE);
  private readonly scene: Scene;
  private readonly floors: BounceFloors;
  /** What the call in hand has spent of `BUDGET`. */
  private spent = 0;
  /** The last tile that was read, and its field. Points mostly come near each other. */
  private tile: Tile | undefined = undefined;
  private field: Field | undefined = undefined;
  /** The point in lattice space, and from the least corner of its cell. */
  private readonly point = vector();
  private readonly inCell = vector();
  private readonly brightest = new Float64Array(PROBE);
  private readonly foot = new Ray();

  constructor(scene: Scene, floors: BounceFloors) {
    this.scene = scene;
    this.floors = floors;
  }

  /** Renews the work that may be spent. Points that lie too far apart use it up, and then get none. */
  startCall(): void {
    this.spent = 0;
  }

  /** At the ray's origin. A point on a wall takes the side of its `normal`, or else the brighter. */
  measure(ray: Ray, normal?: Vector): Float64Array {
    const { light, point } = this, field = this.findField(ray);
    for (let i = 0; i < PROBE; i++) light[i] = 0;
    if (!field) return light;
    field.lattice.locate(ray, point);
    this.spent--;
    if (!this.read(field)) this.readBeside(field, normal);
    return light;
  }

  private findField(ray: Ray): Field | undefined {
    const fields = this.floors.list();
    for (let i = 0; i < fields.length; i++) if (this.isOver(fields[i].floor, ray)) return fields[i];
    return undefined;
  }

  private isOver({ y, receiver }: BounceFloor, ray: Ray): boolean {
    if (y > ray.oy && y - ray.oy > ROUNDING * ray.magnitude() + (receiver?.allowance ?? 0)) {
      return false;
    }
    if (!receiver) return true;
    const { foot } = this;
    foot.ox = ray.ox;
    foot.oy = y;
    foot.oz = ray.oz;
    return receiver.covers(foot, 0);
  }

  private readBeside(field: Field, normal: Vector | undefined): void {
    const { light, point, brightest } = this, x = point[0], z = point[2];
    const distance = STEP_OFF * this.tile!.plan.allowance;
    const hasSide = normal !== undefined && (normal[0] !== 0 || normal[2] !== 0);
    brightest.fill(0);
    for (let i = 0; i < (hasSide ? 1 : DIRECTIONS); i++) {
      const angle = hasSide ? Math.atan2(normal[2], normal[0]) : (2 * i + 1) * Math.PI / DIRECTIONS;
      point[0] = x + distance * Math.cos(angle);
      point[2] = z + distance * Math.sin(angle);
      this.read(field);
      if (light[3] > brightest[3]) brightest.set(light);
      light.fill(0);
    }
    light.set(brightest);
  }

  /** Mixes the probes that `point` sees into `light`, which is 0. False if it is on an edge. */
  private read(field: Field): boolean {
    const { point, inCell, light } = this;
    if (!(Math.abs(point[0]) < FURTHEST / 2 && Math.abs(point[2]) < FURTHEST / 2)) {
      this.floors.warnTooFine(field.floor, "points so far from the origin");
      return true;
    }
    const column = Math.floor(point[0]) | 0, row = Math.floor(point[2]) | 0;
    const tile = this.findTile(field, column >> PLAN_BITS, row >> PLAN_BITS);
    if (!tile) return true;
    const x = inCell[0] = point[0] - column, z = inCell[2] = point[2] - row;
    inCell[1] = point[1];
    const { plan, values } = tile, i = column & PLAN_CELLS - 1, j = row & PLAN_CELLS - 1;
    const seen = plan.findCornersSeen(j * PLAN_CELLS + i, inCell);
    if (seen === ON_AN_EDGE) return false;
    let red = 0, green = 0, blue = 0, mean = 0, total = 0;
    for (let corner = 0; corner < 4; corner++) {
      const probe = (j + (corner >> 1)) * PLAN_PROBES + i + (corner & 1), at = PROBE * probe;
      if (!(seen >> corner & plan.isLive[probe])) continue;
      const weight = ((corner & 1 ? x : 1 - x) + LEAST_WEIGHT) *
        ((corner & 2 ? z : 1 - z) + LEAST_WEIGHT);
      red += weight * values[at];
      green += weight * values[at + 1];
      blue += weight * values[at + 2];
      mean += weight * values[at + 3];
      total += weight;
    }
    if (total === 0) return true;
    light[0] = red / total;
    light[1] = green / total;
    light[2] = blue / total;
    light[3] = mean / total;
    return true;
  }

  private findTile(field: Field, x: number, z: number): Tile | undefined {
    const last = this.tile, { version } = this.scene;
    const isLast = field === this.field && last!.area.left === x * PLAN_CELLS &&
      last!.area.back === z * PLAN_CELLS;
    const kept = isLast ? last : field.keptTileAt(x, z);
    if (!kept && !this.affordsTile(field)) return undefined;
    this.field = field;
    return this.tile = kept?.usedAt === version ? kept : field.tileAt(x, z);
  }

  private affordsTile(field: Field): boolean {
    const spent = this.spent + (field.isTooFine ? FINE_TILE_COST : TILE_COST);
    if (spent <= BUDGET) {
      this.spent = spent;
      return true;
    }
    field.isTooFine = true;
    this.floors.warnTooFine(field.floor, "so many points so far apart");
    return false;
  }
}
