import type { Assets } from "../assets/assets.ts";
import type { ShadowComponents } from "../components/types.ts";
import { LARGEST, ROUNDING } from "../constants.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";
import type { Archetype } from "./archetypes.ts";
import type { CasterGatherer } from "./gather-casters.ts";
import { SourceGatherer } from "./gather-sources.ts";

/** Keeps in the scene what an entity is beyond a caster: a light, a receiver, a sensor and so on. */
export class RoleGatherer {
  private readonly scene: Scene;
  private readonly components: ShadowComponents;
  private readonly casters: CasterGatherer;
  private readonly sources: SourceGatherer;

  constructor(scene: Scene, assets: Assets, components: ShadowComponents, casters: CasterGatherer) {
    this.scene = scene;
    this.components = components;
    this.casters = casters;
    this.sources = new SourceGatherer(scene, assets, components);
  }

  /** False if the numbers make no sense. `isFlattened` says that a scale of 0 is in the pose. */
  add(entity: number, archetype: Archetype, pose: Float64Array, isFlattened: boolean): boolean {
    const { has } = archetype, groups = this.casters.groupsOf(entity, archetype);
    if (has.LightSensor) this.addSensor(entity, pose);
    if (has.SightTarget) this.addTarget(entity, pose);
    if (has.Eye && !this.sources.addEye(entity, groups, pose)) return false;
    if (has.Light && !this.sources.addLight(entity, archetype, groups, pose)) return false;
    if (has.ShadowReceiver && !this.addReceiver(entity, archetype, pose, isFlattened)) return false;
    if (has.Bounce) this.addBounceFloor(entity, archetype, pose);
    return true;
  }

  /** Takes the fields that change no shadow. */
  paint(entity: number, archetype: Archetype): void {
    const { scene } = this, light = scene.lightOf(entity), floor = scene.bounceList.get(entity);
    if (light) this.sources.paintLight(light, archetype);
    if (!floor) return;
    const { r, g, b } = this.components.Bounce;
    floor.colour[0] = r[entity];
    floor.colour[1] = g[entity];
    floor.colour[2] = b[entity];
    scene.bounceChangedAt = scene.version;
  }

  /** Takes out the entity's roles, but for those of an archetype. */
  dropAllBut(entity: number, kept?: Archetype): void {
    const { scene } = this, has = kept?.has;
    if (!has?.Light) this.sources.dropLight(entity);
    if (!has?.ShadowReceiver) this.dropReceiver(entity);
    if (!has?.LightSensor) scene.sensorList.remove(entity);
    if (!has?.Eye) scene.eyeList.remove(entity);
    if (!has?.SightTarget && scene.targetList.remove(entity)) {
      scene.changedTargets.add(entity);
    }
    if (!has?.Bounce) this.dropBounceFloor(entity);
  }

  private addSensor(entity: number, pose: Float64Array): void {
    const sensor = this.scene.sensorList.claim(entity);
    for (let i = 0; i < 3; i++) sensor.position[i] = pose[9 + i];
    sensor.measuredAt = 0;
  }

  private addTarget(entity: number, pose: Float64Array): void {
    const { scene } = this, { position } = scene.targetList.claim(entity);
    for (let i = 0; i < 3; i++) position[i] = pose[9 + i];
    position[1] += this.components.SightTarget.y[entity];
    scene.changedTargets.add(entity);
  }

  private addReceiver(
    entity: number,
    archetype: Archetype,
    pose: Float64Array,
    isFlattened: boolean,
  ): boolean {
    const { scene } = this, { width, depth } = this.components.ShadowReceiver;
    const receiver = scene.receiverList.claim(entity);
    this.unlist(receiver);
    receiver.halfWidth = width[entity] / 2;
    receiver.halfDepth = depth[entity] / 2;
    const hasArea = width[entity] > 0 && depth[entity] > 0 && !isFlattened &&
      receiver.setPose(pose);
    if (!hasArea || receiver.allowance > ROUNDING * LARGEST) {
      scene.receiverList.remove(entity);
      return !hasArea;
    }
    if (receiver.area === Infinity) scene.endlessReceivers.push(receiver);
    this.casters.addPanel(receiver, archetype);
    return true;
  }

  private dropReceiver(entity: number): void {
    const { receiverList } = this.scene, receiver = receiverList.get(entity);
    if (receiver) this.unlist(receiver);
    receiverList.remove(entity);
  }

  /** Notes that it changes, and takes it off the list of endless ones. */
  private unlist(receiver: Receiver): void {
    const { scene } = this, { endlessReceivers } = scene;
    scene.receiversChangedAt = scene.version;
    if (receiver.area === Infinity) endlessReceivers.splice(endlessReceivers.indexOf(receiver), 1);
    receiver.area = 0;
  }

  private addBounceFloor(entity: number, archetype: Archetype, pose: Float64Array): void {
    const { scene } = this, { spread, height } = this.components.Bounce;
    const receiver = scene.receiverOf(entity);
    // A receiver of no size bounds the floor to nothing.
    if (archetype.has.ShadowReceiver && !receiver) return this.dropBounceFloor(entity);
    const floor = scene.bounceList.claim(entity);
    const hasEdge = receiver && Math.min(receiver.halfWidth, receiver.halfDepth) < Infinity;
    // A floor with no edge is the same wherever along its plane the entity goes.
    const isSame = floor.changedAt > 0 && !hasEdge && !floor.receiver && floor.y === pose[10] &&
      floor.spread === spread[entity] && floor.height === height[entity];
    if (!isSame) floor.changedAt = scene.version;
    floor.y = pose[10];
    floor.spread = spread[entity];
    floor.height = height[entity];
    floor.receiver = hasEdge ? receiver : undefined;
    this.paint(entity, archetype);
  }

  private dropBounceFloor(entity: number): void {
    const { scene } = this;
    if (scene.bounceList.remove(entity)) scene.bounceChangedAt = scene.version;
  }
}
