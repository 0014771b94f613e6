import type { ShadowComponents } from "../components/types.ts";
import type { Scene } from "../scene/scene.ts";
import type { Archetype } from "./archetypes.ts";
import { Changes, type Inputs, MOVED, PAINTED, RECAST } from "./changes.ts";
import { Disturbances } from "./disturbances.ts";
import type { Faults } from "./faults.ts";
import { BillboardGatherer } from "./gather-billboards.ts";
import { CasterGatherer } from "./gather-casters.ts";
import { RoleGatherer } from "./gather-roles.ts";
import { CasterMover } from "./move-casters.ts";
import { Transforms } from "./transforms.ts";

/** A scene that never held more entities than this is not worth building anew for its memory. */
const SMALL_SCENE = 1024;

/** Keeps the scene in step with the components, by reading again each entity that has changed. */
export class Gatherer {
  private readonly inputs: Inputs;
  private readonly scene: Scene;
  private readonly faults: Faults;
  private readonly changes: Changes;
  private readonly transforms: Transforms;
  private readonly disturbances: Disturbances;
  private readonly casters: CasterGatherer;
  private readonly roles: RoleGatherer;
  private readonly art: BillboardGatherer;
  private readonly mover: CasterMover;

  /** The scene is empty. */
  constructor(inputs: Inputs, components: ShadowComponents, scene: Scene, faults: Faults) {
    this.inputs = inputs;
    this.scene = scene;
    this.faults = faults;
    this.changes = new Changes(inputs, scene.hierarchy, (entity) => faults.forget(entity));
    const transforms = this.transforms = new Transforms(components.Transform);
    const casters = this.casters = new CasterGatherer(scene, inputs.assets, components, transforms);
    this.disturbances = new Disturbances(scene, inputs.stores.Box.members);
    this.roles = new RoleGatherer(scene, inputs.assets, components, casters);
    this.art = new BillboardGatherer(scene, components, inputs.billboards, casters);
    this.mover = new CasterMover(scene, components, transforms, casters, this.disturbances);
  }

  /** Whether most of what the scene's memory once held has gone. */
  get isOversized(): boolean {
    const { partCount, peakCount } = this.changes;
    return peakCount > SMALL_SCENE && peakCount > 4 * partCount;
  }

  run(): void {
    const { scene, changes, disturbances } = this;
    scene.version++;
    const editedGrids = this.inputs.assets.commitBlocks();
    changes.find();
    const { entities, flags, archetypes } = changes;
    if (entities.count === 0 && !editedGrids) return;
    this.transforms.updateNodes(scene.hierarchy, flags);
    disturbances.start();
    const { ids, count } = this.art.move(this.mover.movePlain(changes), changes, disturbances);
    for (let i = 0; i < count; i++) {
      const entity = ids[i], archetype = archetypes.of(entity);
      if (!archetype.takesPart) this.drop(entity, flags[entity]);
      else if (flags[entity] !== PAINTED || !this.repaint(entity, archetype)) {
        this.reread(entity, archetype, flags[entity]);
      }
    }
    if (editedGrids) disturbances.addEditedCells(editedGrids, this.inputs.stores.Blocks.members);
    changes.clear();
    this.casters.endRun();
    scene.lightIndex.update();
    disturbances.touchLights();
  }

  disconnect(): void {
    this.changes.disconnect();
  }

  /** Takes the fields that change no shadow, and says whether that is all there is to do. */
  private repaint(entity: number, archetype: Archetype): boolean {
    if (this.faults.skipped.has(entity) || !this.hasGoodFields(entity, archetype)) return false;
    const { scene } = this, { has } = archetype;
    this.roles.paint(entity, archetype);
    if (has.Fade) this.casters.fade(entity);
    if (has.Fade || has.Material) scene.paintedAt = scene.version;
    return true;
  }

  private reread(entity: number, archetype: Archetype, flags: number): void {
    const { scene, faults, disturbances } = this, node = scene.hierarchy.nodeAbove(entity);
    disturbances.addCastersOf(entity);
    scene.casters.removeAllOf(entity, scene.version);
    if (flags & RECAST) this.roles.dropAllBut(entity, archetype);
    const checksFields = (flags & ~MOVED) !== 0 || faults.skipped.has(entity);
    const isGood = (!checksFields || this.hasGoodFields(entity, archetype)) &&
      this.casters.addShapes(entity, archetype, node) &&
      (!archetype.hasRoles || this.addRoles(entity, archetype, node));
    faults.set(entity, !isGood);
    if (isGood) disturbances.addCastersOf(entity);
    // One bad component leaves out the whole entity, its good shapes too.
    else this.remove(entity);
  }

  /** For an entity that takes no part. It may just be a neighbour or an ancestor of one that does. */
  private drop(entity: number, flags: number): void {
    if (!(flags & RECAST)) return;
    this.disturbances.addCastersOf(entity);
    this.faults.set(entity, false);
    this.remove(entity);
  }

  private remove(entity: number): void {
    this.scene.casters.removeAllOf(entity, this.scene.version);
    this.roles.dropAllBut(entity);
    this.art.drop(entity);
  }

  private hasGoodFields(entity: number, { checked, has }: Archetype): boolean {
    if (checked.length === 0) return true;
    const { stores, assets, hints } = this.inputs;
    for (const store of checked) if (store.problemOf(entity)) return false;
    if (has.Cookie && !assets.images.accepts(stores.Cookie.columns.id[entity])) return false;
    hints.inspectEntity(entity);
    return true;
  }

  private addRoles(entity: number, archetype: Archetype, node: number): boolean {
    const { transforms } = this, pose = transforms.poseOf(entity, node);
    return pose !== undefined && (!archetype.has.art || this.art.add(entity, archetype, pose)) &&
      this.roles.add(entity, archetype, pose, transforms.isFlattened(entity, node));
  }
}
