import type { BounceFloors } from "../bounce/floors.ts";
import {
  checkGrid,
  checkKeys,
  checkList,
  checkNumber,
  checkNumbers,
  checkVector,
  complaint,
  countTriples,
  isList,
  type Rule,
} from "../checks.ts";
import { checkRole, ENTITY_ID } from "../components/entity-checks.ts";
import { BITS } from "../components/schemas.ts";
import type { Stores } from "../components/stores.ts";
import type { Vector } from "../geometry/vector.ts";
import type { Scene } from "../scene/scene.ts";
import { LightMeter } from "./light-meter.ts";
import { NearestHit } from "./nearest-hit.ts";

/** Narrows a query. */
export interface QueryFilter {
  /** Only this light counts. */
  readonly light?: number;
  /** This entity and its descendants are not in the way. Their lights still shine. */
  readonly ignore?: number;
  /** What has no bit of its `ShadowGroups` in common with this is not in the way. */
  readonly groups?: number;
  /** For `raycast`: what is further than this world length is not met. */
  readonly maxDistance?: number;
}

/** Where a ray meets a caster or a receiver. */
export interface RaycastHit {
  entity: number;
  /** A world length, whatever the length of the direction. */
  distance: number;
  /** Of unit length, in the world: out of a solid, and back along the ray from anything else. */
  normal: [x: number, y: number, z: number];
}

/** A plain or typed array that results go into. */
export interface WritableNumbers {
  readonly length: number;
  [index: number]: number;
}

const FILTER_KEYS = ["light", "ignore", "groups", "maxDistance"];
const DISTANCE: Rule = { min: 0, max: Infinity, wanted: "a number from 0" };

/** The questions that a game asks, with the checks on their arguments. */
export class Queries {
  readonly meter: LightMeter;
  readonly nearest: NearestHit;
  private readonly scene: Scene;
  private readonly stores: Stores;

  constructor(scene: Scene, stores: Stores, bounce: BounceFloors) {
    this.scene = scene;
    this.stores = stores;
    this.meter = new LightMeter(scene, bounce);
    this.nearest = new NearestHit(scene, this.meter.probe);
  }

  /**
   * Sets the point for the next three calls. It does no more, so that an engine has room to inline it
   * into the game's loop. Otherwise the coordinates are boxed.
   */
  at(call: string, x: number, y: number, z: number): this {
    // `Number.isFinite` would box them too.
    const areNumbers = typeof x === "number" && typeof y === "number" && typeof z === "number";
    if (!(areNumbers && 0 * x + 0 * y + 0 * z === 0)) checkNumbers(call, { x, y, z });
    this.meter.probe.moveTo(x, y, z);
    return this;
  }

  isInShadow(filter?: QueryFilter): boolean {
    this.setFilter("isInShadow", filter);
    return this.meter.isInShadow();
  }

  /** The result is the meter's `brightness`. */
  measureBrightness(filter?: QueryFilter): LightMeter {
    this.setFilter("lightAt", filter);
    this.meter.measureBrightness();
    return this.meter;
  }

  measureColour(filter?: QueryFilter): Float64Array {
    this.setFilter("colorAt", filter);
    return this.meter.measureColour();
  }

  lightAtPoints<T extends WritableNumbers>(
    points: ArrayLike<number>,
    out: T,
    filter?: QueryFilter,
  ): T {
    const { meter } = this, { length } = checkList("lightAtPoints: points", points);
    checkRoom("lightAtPoints: out", out, countTriples("lightAtPoints: points", length));
    for (let i = 0; i < length; i++) {
      if (!Number.isFinite(points[i])) checkNumber(`lightAtPoints: points[${i}]`, points[i]);
    }
    this.setFilter("lightAtPoints", filter);
    for (let i = 0; 3 * i < length; i++) {
      meter.probe.moveTo(points[3 * i], points[3 * i + 1], points[3 * i + 2]);
      meter.measureBrightness();
      out[i] = meter.brightness;
    }
    return out;
  }

  lightMap(
    entity: number,
    columns: number,
    rows: number,
    out?: Float32Array,
    filter?: QueryFilter,
  ): Float32Array {
    const { meter } = this, receiver = this.scene.receiverOf(entity);
    if (!receiver) checkRole("lightMap: receiver", entity, this.stores.ShadowReceiver);
    else if (receiver.area === Infinity) {
      throw new RangeError(
        `lightMap: receiver ${entity} must be bounded, but its width or depth is Infinity`,
      );
    }
    const cells = checkGrid("lightMap", { columns, rows });
    if (out !== undefined) checkRoom("lightMap: out", out, cells);
    this.setFilter("lightMap", filter);
    const map = out ?? new Float32Array(cells);
    if (!receiver) return map.fill(0, 0, cells);
    const { origin, axisX, axisZ, halfWidth, halfDepth } = meter.probe.ground = receiver;
    for (let row = 0; row < rows; row++) {
      const z = halfDepth * ((2 * row + 1) / rows - 1);
      for (let column = 0; column < columns; column++) {
        const x = halfWidth * ((2 * column + 1) / columns - 1);
        meter.probe.moveTo(
          origin[0] + x * axisX[0] + z * axisZ[0],
          origin[1] + x * axisX[1] + z * axisZ[1],
          origin[2] + x * axisX[2] + z * axisZ[2],
        );
        meter.measureBrightness();
        map[row * columns + column] = meter.brightness;
      }
    }
    return map;
  }

  raycast(origin: Vector, direction: Vector, filter?: QueryFilter): RaycastHit | undefined {
    const { nearest } = this, { probe } = this.meter;
    const [x, y, z] = checkVector("raycast: origin", origin, 3);
    const [dx, dy, dz] = checkVector("raycast: direction", direction, 3),
      length = Math.hypot(dx, dy, dz);
    if (length === 0) {
      throw new RangeError(complaint("raycast: direction", "longer than 0", direction));
    }
    this.setFilter("raycast", filter);
    probe.moveTo(x, y, z);
    probe.ray.dx = dx / length;
    probe.ray.dy = dy / length;
    probe.ray.dz = dz / length;
    if (!nearest.find(filter?.maxDistance)) return undefined;
    const { id, distance, normal } = nearest;
    return {
      entity: this.scene.casters.entities[id],
      distance,
      normal: [normal[0], normal[1], normal[2]],
    };
  }

  private setFilter(call: string, filter: QueryFilter | undefined): void {
    this.meter.probe.reset();
    this.meter.bounce.startCall();
    if (filter === undefined) return;
    try {
      this.applyFilter(filter);
    } catch (error) {
      // Putting the names together beforehand would be garbage.
      (error as Error).message = `${call}: ${(error as Error).message}`;
      throw error;
    }
  }

  private applyFilter(filter: QueryFilter): void {
    const { probe } = this.meter;
    if (!isList(filter) || filter.length > 0) checkKeys("filter", filter, FILTER_KEYS, "field");
    const { light, ignore, groups, maxDistance }: QueryFilter = filter;
    // A light that has been removed since the last frame still counts.
    if (light !== undefined && !this.scene.lightOf(checkNumber("filter.light", light, ENTITY_ID))) {
      checkRole("filter.light", light, this.stores.Light);
    }
    probe.onlyLight = light ?? 0;
    if (ignore !== undefined) probe.ignored = checkNumber("filter.ignore", ignore, ENTITY_ID);
    if (groups !== undefined) probe.groups = checkNumber("filter.groups", groups, BITS) | 0;
    if (maxDistance !== undefined) checkNumber("filter.maxDistance", maxDistance, DISTANCE);
  }
}

export function checkRoom(name: string, out: WritableNumbers, length: number): void {
  if (checkList(name, out).length < length) {
    throw new RangeError(`${name} has room for ${out.length} numbers, but needs ${length}`);
  }
}
