import type { ComponentName, ShadowComponents } from "../components/types.ts";
import { LARGEST, ROUNDING } from "../constants.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";
import { Changes, MOVED, PAINTED, RECAST, type Sources } from "./changes.ts";
import { Disturbances } from "./disturbances.ts";
import type { Faults } from "./faults.ts";
import { BillboardGatherer } from "./gather-billboards.ts";
import { CasterGatherer } from "./gather-casters.ts";
import { paintLight, placeEye, placeLight } from "./gather-lights.ts";
import { CasterMover } from "./move-casters.ts";
import { Transforms } from "./transforms.ts";

/** Their fields are checked one by one. A shape's bad numbers show in its pose. */
const CHECKED: readonly ComponentName[] = [
  "Light",
  "ShadowReceiver",
  "LightSensor",
  "Material",
  "SoftCone",
  "Eye",
];
/** A scene that never held more entities than this is not worth building anew for its memory. */
const SMALL_SCENE = 1024;

/** Keeps the scene in step with the components, by reading again each entity that has changed. */
export class Gatherer {
  private readonly sources: Sources;
  private readonly components: ShadowComponents;
  private readonly scene: Scene;
  private readonly faults: Faults;
  private readonly changes: Changes;
  private readonly transforms: Transforms;
  private readonly casters: CasterGatherer;
  private readonly mover: CasterMover;
  private readonly art: BillboardGatherer;
  private readonly disturbances: Disturbances;
  /** The bits of `CHECKED`, and of the components that give the scene more than a caster. */
  private readonly checkedBits: number;
  private readonly placedBits: number;

  /** The scene is empty. */
  constructor(sources: Sources, components: ShadowComponents, scene: Scene, faults: Faults) {
    this.sources = sources;
    this.components = components;
    this.scene = scene;
    this.faults = faults;
    this.changes = new Changes(sources, scene.hierarchy, (entity) => faults.forget(entity));
    const { bits } = this.changes;
    this.transforms = new Transforms(components.Transform);
    this.disturbances = new Disturbances(scene);
    this.checkedBits = CHECKED.reduce((all, name) => all | bits[name], 0);
    this.placedBits = bits.Light | bits.ShadowReceiver | bits.LightSensor | bits.Eye |
      bits.billboard;
    this.casters = new CasterGatherer(
      scene,
      sources,
      components,
      this.transforms,
      bits,
      this.placedBits,
    );
    this.art = new BillboardGatherer(scene, components, sources.billboards, this.casters);
    this.mover = new CasterMover(
      scene,
      components,
      this.transforms,
      this.casters,
      this.disturbances,
    );
  }

  /** Whether most of what the scene's memory once held has gone. */
  get isOversized(): boolean {
    const { partCount, peakCount } = this.changes;
    return peakCount > SMALL_SCENE && peakCount > 4 * partCount;
  }

  run(): void {
    const { scene, changes, disturbances } = this;
    scene.version++;
    const editedGrids = this.sources.assets.commitBlocks();
    changes.find();
    const { entities, flags, masks } = changes;
    if (entities.count === 0 && !editedGrids) return;
    this.transforms.updateNodes(scene.hierarchy, flags);
    disturbances.start();
    const unmoved = this.mover.movePlain(changes);
    const { ids, count } = this.art.move(unmoved, changes, disturbances);
    for (let i = 0; i < count; i++) {
      const entity = ids[i];
      if (flags[entity] === PAINTED && this.repaint(entity, masks[entity])) continue;
      this.reread(entity, masks[entity], flags[entity]);
    }
    if (editedGrids) disturbances.addEditedCells(editedGrids, this.sources.stores.Blocks.members);
    changes.clear();
    this.casters.endRun();
    scene.lightIndex.update();
    disturbances.spread();
  }

  disconnect(): void {
    this.changes.disconnect();
  }

  /** Takes new colours, and says whether that is all there is to do. */
  private repaint(entity: number, mask: number): boolean {
    if (this.faults.skipped.has(entity) || !this.hasGoodFields(entity, mask)) return false;
    const light = this.scene.lightOf(entity);
    if (light) {
      paintLight(light, this.components.Light);
      light.paintedAt = this.scene.version;
    }
    return true;
  }

  private reread(entity: number, mask: number, flags: number): void {
    const { scene, faults, disturbances } = this, node = scene.hierarchy.nodeAbove(entity);
    disturbances.addCastersOf(entity);
    scene.casters.removeAllOf(entity, scene.version);
    if (flags & RECAST) this.dropAllBut(entity, mask);
    const checksFields = (flags & ~MOVED) !== 0 || faults.skipped.has(entity);
    const isGood = (!checksFields || this.hasGoodFields(entity, mask)) &&
      this.casters.addShapes(entity, mask, node) &&
      (!(mask & this.placedBits) || this.placeOthers(entity, mask, node));
    faults.set(entity, !isGood);
    if (isGood) return disturbances.addCastersOf(entity);
    // One bad component leaves out the whole entity, its good shapes too.
    scene.casters.removeAllOf(entity, scene.version);
    this.dropAllBut(entity, 0);
  }

  private hasGoodFields(entity: number, mask: number): boolean {
    if (!(mask & this.checkedBits)) return true;
    for (const name of CHECKED) {
      if (mask & this.changes.bits[name] && this.sources.stores[name].problemOf(entity)) {
        return false;
      }
    }
    this.sources.hints.inspectEntity(entity);
    return true;
  }

  private placeOthers(entity: number, mask: number, node: number): boolean {
    const { bits } = this.changes, pose = this.transforms.poseOf(entity, node);
    if (!pose) return false;
    if (mask & bits.LightSensor) {
      const sensor = this.scene.sensorList.claim(entity);
      for (let i = 0; i < 3; i++) sensor.position[i] = pose[9 + i];
      sensor.measuredAt = 0;
    }
    return (!(mask & bits.billboard) || this.art.add(entity, mask & ~bits.Scenery, pose)) &&
      (!(mask & bits.Eye) || this.addEye(entity, mask, pose)) &&
      (!(mask & bits.Light) || this.addLight(entity, mask, pose)) &&
      (!(mask & bits.ShadowReceiver) || this.addReceiver(entity, mask, node, pose));
  }

  private addEye(entity: number, mask: number, pose: Float64Array): boolean {
    const { Eye } = this.components, eye = this.scene.eyeList.claim(entity);
    placeEye(eye, Eye, pose);
    eye.movedAt = this.scene.version;
    eye.groups = this.casters.groupsOf(entity, mask);
    return eye.cosAngle < -1 || Eye.dx[entity] !== 0 || Eye.dz[entity] !== 0;
  }

  private addLight(entity: number, mask: number, pose: Float64Array): boolean {
    const { scene } = this, { bits } = this.changes, { Light, SoftCone } = this.components;
    const light = scene.lightList.claim(entity);
    if (!placeLight(light, Light, pose)) {
      this.dropLight(entity);
      // A scale of 0 is an ordinary way to hide something. No direction is a mistake.
      return Light.dx[entity] !== 0 || Light.dy[entity] !== 0 || Light.dz[entity] !== 0;
    }
    paintLight(light, Light);
    light.feather = mask & bits.SoftCone && light.angle > 0 ? SoftCone.feather[entity] : 0;
    light.groups = this.casters.groupsOf(entity, mask);
    light.carried = (mask & bits.Carried) !== 0;
    light.movedAt = light.touchedAt = light.paintedAt = scene.version;
    scene.lightIndex.noteChangeAt(light.index);
    return true;
  }

  private addReceiver(entity: number, mask: number, node: number, pose: Float64Array): boolean {
    const { scene } = this, { width, depth } = this.components.ShadowReceiver;
    const receiver = scene.receiverList.claim(entity);
    this.unlist(receiver);
    receiver.halfWidth = width[entity] / 2;
    receiver.halfDepth = depth[entity] / 2;
    const hasArea = width[entity] > 0 && depth[entity] > 0 &&
      !this.transforms.isFlattened(entity, node) && receiver.setPose(pose);
    if (!hasArea || receiver.allowance > ROUNDING * LARGEST) {
      scene.receiverList.remove(entity);
      return !hasArea;
    }
    if (receiver.area === Infinity) scene.endlessReceivers.push(receiver);
    this.casters.addPanel(receiver, mask);
    return true;
  }

  /** Takes out all that the entity has in the scene, beyond casters, with no bit in `mask`. */
  private dropAllBut(entity: number, mask: number): void {
    const { scene } = this, { bits } = this.changes;
    if (!(mask & bits.Light)) this.dropLight(entity);
    if (!(mask & bits.ShadowReceiver)) this.dropReceiver(entity);
    if (!(mask & bits.LightSensor)) scene.sensorList.remove(entity);
    if (!(mask & bits.Eye)) scene.eyeList.remove(entity);
    if (mask === 0) this.art.drop(entity);
  }

  private dropLight(entity: number): void {
    const { lightList, lightIndex, lights } = this.scene, light = lightList.get(entity);
    if (!light) return;
    lightIndex.noteChangeAt(light.index);
    lightIndex.noteChangeAt(lights.length - 1);
    lightList.remove(entity);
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
}
