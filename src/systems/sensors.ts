import { addComponent, entityExists, removeComponent, type World } from "bitecs";
import { EntitySet } from "../components/entity-set.ts";
import type { Stores } from "../components/stores.ts";
import type { LightMeter } from "../queries/light-meter.ts";
import type { Scene } from "../scene/scene.ts";
import type { Sensor } from "../scene/sensor.ts";

/** Writes each sensor's level, and keeps the `InDark` tag in step with it. */
export class Sensors {
  private readonly world: World;
  private readonly stores: Stores;
  private readonly scene: Scene;
  /** The entities whose tag is wrong. */
  private readonly due = new EntitySet();
  private isTagging = false;

  constructor(world: World, stores: Stores, scene: Scene) {
    this.world = world;
    this.stores = stores;
    this.scene = scene;
  }

  measure(meter: LightMeter): void {
    const { LightSensor, InDark } = this.stores, { level } = LightSensor.columns;
    for (const sensor of this.scene.sensorList.items) {
      const { entity } = sensor;
      this.read(sensor, meter);
      level[entity] = meter.brightness;
      if (this.isDark(entity) !== InDark.members.has(entity)) this.due.add(entity);
    }
    for (let i = 0; i < InDark.members.count; i++) {
      const entity = InDark.members.entities[i];
      if (!LightSensor.members.has(entity)) this.due.add(entity);
    }
  }

  /**
   * Last in a frame: the game's observers run here, and may change anything. If one runs
   * ShadowSystem, that run's tags join this one's, so that it does not go on to nest.
   */
  tag(): void {
    if (this.isTagging) return;
    const { world, due } = this, { InDark, Transform } = this.stores;
    this.isTagging = true;
    try {
      for (let i = 0; i < due.count; i++) {
        const entity = due.entities[i];
        if (!entityExists(world, entity)) continue;
        if (!this.isDark(entity)) removeComponent(world, entity, InDark.columns);
        else if (Transform.members.has(entity)) addComponent(world, entity, InDark.columns);
      }
    } finally {
      this.isTagging = false;
      due.clear();
    }
  }

  /**
   * Leaves the reading in the meter. The last direct light holds while the same lights are near, and
   * nothing about them has changed. The bounce keeps its own results.
   */
  private read(sensor: Sensor, meter: LightMeter): void {
    const { scene } = this, { probe } = meter, { position, measuredAt } = sensor;
    probe.moveTo(position[0], position[1], position[2]);
    const { ids, count } = scene.lightIndex.near(probe.ray);
    let holds = measuredAt > 0 && count === sensor.lightCount;
    for (let i = 0; holds && i < count; i++) {
      const { touchedAt, paintedAt } = scene.lights[ids[i]];
      holds = touchedAt <= measuredAt && paintedAt <= measuredAt;
    }
    probe.reset().ignored = probe.carried = sensor.entity;
    if (holds) meter.brightness = sensor.level;
    else {
      meter.measureDirectBrightness();
      sensor.level = meter.brightness;
      sensor.measuredAt = scene.version;
      sensor.lightCount = count;
    }
    meter.bounce.startCall();
    meter.addBounce();
  }

  private isDark(entity: number): boolean {
    const { members, columns } = this.stores.LightSensor;
    return members.has(entity) && columns.level[entity] < columns.threshold[entity];
  }
}
