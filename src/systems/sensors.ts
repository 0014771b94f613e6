import { addComponent, entityExists, removeComponent, type World } from "bitecs";
import type { Stores } from "../components/stores.ts";
import { grow } from "../grow.ts";
import type { LightMeter } from "../queries/light-meter.ts";
import type { Gatherer } from "./gather.ts";

/** Writes each sensor's level, and keeps the `InDark` tag in step with it. */
export class Sensors {
  private readonly world: World;
  private readonly stores: Stores;
  private readonly gatherer: Gatherer;
  private readonly meter: LightMeter;
  private changed: Uint32Array = new Uint32Array(0);
  private changedCount = 0;

  constructor(world: World, stores: Stores, gatherer: Gatherer, meter: LightMeter) {
    this.world = world;
    this.stores = stores;
    this.gatherer = gatherer;
    this.meter = meter;
  }

  measure(): void {
    const { gatherer, meter } = this, { sensors } = gatherer, { probe } = meter;
    const { LightSensor, InDark } = this.stores;
    this.changed = grow(this.changed, sensors.count + InDark.members.count);
    this.changedCount = 0;
    for (let i = 0; i < sensors.count; i++) {
      const entity = sensors.entities[i], pose = gatherer.poseIn(sensors, i);
      if (!pose) continue;
      probe.reset().ignored = probe.carried = entity;
      probe.moveTo(pose[9], pose[10], pose[11]);
      meter.sumShares();
      LightSensor.columns.level[entity] = meter.level;
      if (this.isDark(entity) !== InDark.members.has(entity)) {
        this.changed[this.changedCount++] = entity;
      }
    }
    for (let i = 0; i < InDark.members.count; i++) {
      const entity = InDark.members.entities[i];
      if (!LightSensor.members.has(entity)) this.changed[this.changedCount++] = entity;
    }
  }

  /** Last in a frame: the game's observers run here, and may change anything. */
  tag(): void {
    const { world } = this, { InDark, Transform } = this.stores;
    for (let i = 0; i < this.changedCount; i++) {
      const entity = this.changed[i];
      if (!entityExists(world, entity)) continue;
      if (!this.isDark(entity)) removeComponent(world, entity, InDark.columns);
      else if (Transform.members.has(entity)) addComponent(world, entity, InDark.columns);
    }
  }

  private isDark(entity: number): boolean {
    const { members, columns } = this.stores.LightSensor;
    return members.has(entity) && columns.level[entity] < columns.threshold[entity];
  }
}
