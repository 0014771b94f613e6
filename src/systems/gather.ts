import type { Assets } from "../assets/assets.ts";
import type { Parents } from "../components/parents.ts";
import type { Stores } from "../components/stores.ts";
import { LightType, type ShadowComponents } from "../components/types.ts";
import { LARGEST, ROUNDING, WIDEST_SUN } from "../constants.ts";
import { magnitude } from "../geometry/vector.ts";
import type { Billboards } from "../scene/billboards.ts";
import { Light } from "../scene/light.ts";
import { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";
import type { Shape } from "../shapes/shape.ts";
import { sphere } from "../shapes/sphere.ts";
import { SHAPES } from "../shapes/table.ts";
import type { Faults } from "./faults.ts";
import { CasterGatherer } from "./gather-casters.ts";
import { Group, Roster } from "./roster.ts";
import { Transforms } from "./transforms.ts";

export interface Sources {
  readonly stores: Stores;
  readonly components: ShadowComponents;
  readonly parents: Parents;
  readonly assets: Assets;
  readonly billboards: Billboards;
}

/** The first half of a frame: from components to the scene in world space. */
export class Gatherer {
  readonly transforms: Transforms;
  readonly sensors: Group;
  private readonly sources: Sources;
  private readonly scene: Scene;
  private readonly faults: Faults;
  private readonly roster: Roster;
  private readonly casters: CasterGatherer;
  private readonly spheres: Group;
  private readonly otherShapes: { shape: Shape; group: Group }[];
  private readonly billboards: Group;
  private readonly lights: Group;
  private readonly receivers: Group;
  private readonly painted = new Group();

  constructor(sources: Sources, scene: Scene, faults: Faults) {
    const { stores, components, parents, assets, billboards } = this.sources = sources;
    const roster = this.roster = new Roster(stores.Transform.members, parents, scene.hierarchy);
    this.scene = scene;
    this.faults = faults;
    this.transforms = new Transforms(components.Transform);
    this.casters = new CasterGatherer(
      scene.casters,
      components,
      assets,
      this.transforms,
      faults.skipped,
    );
    this.spheres = roster.enlist(stores.Sphere.members);
    this.otherShapes = SHAPES.filter((shape) => shape.component && shape !== sphere)
      .map((shape) => ({ shape, group: roster.enlist(stores[shape.component!].members) }));
    this.billboards = roster.enlist(billboards.members);
    this.lights = roster.enlist(stores.Light.members);
    this.receivers = roster.enlist(stores.ShadowReceiver.members);
    this.sensors = roster.enlist(stores.LightSensor.members);
    roster.follow(stores.Material.members);
  }

  run(): void {
    const { scene, faults, casters } = this, { stores, billboards } = this.sources;
    scene.version++;
    if (this.roster.update()) this.roster.select(stores.Material.members, this.painted);
    this.transforms.updateNodes(scene.hierarchy);

    faults.skipped.clear();
    faults.checkFields(stores.Light, this.lights);
    faults.checkFields(stores.ShadowReceiver, this.receivers);
    faults.checkFields(stores.LightSensor, this.sensors);
    faults.checkFields(stores.Material, this.painted);

    casters.addShapes(sphere, casters.startWithBalls(this.spheres));
    for (const { shape, group } of this.otherShapes) casters.addShapes(shape, group);
    casters.addBillboards(billboards, this.billboards);
    this.gatherLights();
    // One bad component leaves out the whole entity, its good shapes too.
    if (faults.skipped.count > 0) scene.casters.drop(faults.skipped);

    scene.receiverCount = 0;
    scene.casters.firstPanel = scene.casters.count;
    this.gatherReceivers(true);
    scene.casters.boundedCount = scene.casters.count;
    this.gatherReceivers(false);
  }

  /** The pose of a group's `i`th entity, unless it is left out of this frame. */
  poseIn({ entities, nodes }: Group, i: number): Float64Array | undefined {
    const { skipped } = this.faults, entity = entities[i];
    const pose = skipped.has(entity) ? undefined : this.transforms.poseOf(entity, nodes[i]);
    if (!pose) skipped.add(entity);
    return pose;
  }

  private gatherLights(): void {
    const { scene, lights } = this, source = this.sources.components.Light;
    scene.lightCount = 0;
    for (let i = 0; i < lights.count; i++) {
      const entity = lights.entities[i], pose = this.poseIn(lights, i);
      if (!pose) continue;
      const light = scene.lights[scene.lightCount] ??= new Light();
      const { position, axis, colour } = light, type = source.type[entity];
      const dx = source.dx[entity], dy = source.dy[entity], dz = source.dz[entity];
      for (let k = 0; k < 3; k++) axis[k] = pose[k] * dx + pose[3 + k] * dy + pose[6 + k] * dz;
      const length = Math.sqrt(axis[0] ** 2 + axis[1] ** 2 + axis[2] ** 2);
      if (type !== LightType.Point && length === 0) {
        // A scale of 0 is an ordinary way to hide something. No direction is a mistake.
        if (dx === 0 && dy === 0 && dz === 0) this.faults.skipped.add(entity);
        continue;
      }
      const directional = type === LightType.Directional, angle = source.angle[entity];
      for (let k = 0; k < 3; k++) {
        axis[k] /= length || 1;
        position[k] = directional ? -axis[k] : pose[9 + k];
      }
      position[3] = directional ? 0 : 1;
      light.entity = entity;
      light.index = scene.lightCount++;
      light.cosAngle = type === LightType.Spot && angle < Math.PI ? Math.cos(angle) : -2;
      light.range = directional ? Infinity : source.range[entity];
      light.radius = source.radius[entity];
      if (directional) light.radius = Math.tan(Math.min(light.radius, WIDEST_SUN));
      light.intensity = source.intensity[entity];
      light.allowance = directional ? 0 : ROUNDING * magnitude(position);
      colour[0] = source.r[entity], colour[1] = source.g[entity], colour[2] = source.b[entity];
    }
  }

  private gatherReceivers(bounded: boolean): void {
    const { scene, receivers } = this, { width, depth } = this.sources.components.ShadowReceiver;
    for (let i = 0; i < receivers.count; i++) {
      const entity = receivers.entities[i];
      if (width[entity] + depth[entity] < Infinity !== bounded) continue;
      const pose = this.poseIn(receivers, i);
      if (!pose || width[entity] === 0 || depth[entity] === 0) continue;
      if (this.transforms.isFlattened(entity, receivers.nodes[i])) continue;
      const receiver = scene.receivers[scene.receiverCount] ??= new Receiver();
      receiver.halfWidth = width[entity] / 2;
      receiver.halfDepth = depth[entity] / 2;
      if (!receiver.setPose(pose)) continue;
      if (receiver.allowance > ROUNDING * LARGEST) {
        this.faults.skipped.add(entity);
        continue;
      }
      receiver.entity = entity;
      receiver.index = scene.receiverCount++;
      this.casters.addPanel(receiver);
    }
  }
}
