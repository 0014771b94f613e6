import { KeptTree } from "../geometry/kept-tree.ts";
import { IdList } from "../id-list.ts";
import { Casters } from "./casters.ts";
import { EntityList } from "./entity-list.ts";
import { Eye } from "./eye.ts";
import type { Hierarchy } from "./hierarchy.ts";
import { LightIndex } from "./light-index.ts";
import { Light } from "./light.ts";
import { Receiver } from "./receiver.ts";
import { Sensor } from "./sensor.ts";
import type { Source } from "./source.ts";

/**
 * The world as the last ShadowSystem run saw it. Later writes to components do not show here. It is
 * kept from run to run, and its parts say in which version they last changed, so that whatever is
 * derived from them can tell what to redo.
 */
export class Scene {
  /** Counts the runs. */
  version = 0;
  /** The last version in which any caster changed. */
  castersChangedAt = 0;
  /** The same for receivers alone. */
  receiversChangedAt = 0;
  /** `clear` replaces it, so do not keep it from one run to the next. */
  casters: Casters = new Casters();
  readonly hierarchy: Hierarchy;

  readonly lightList: EntityList<Light> = new EntityList(Light);
  readonly receiverList: EntityList<Receiver> = new EntityList(Receiver);
  readonly eyeList: EntityList<Eye> = new EntityList(Eye);
  readonly sensorList: EntityList<Sensor> = new EntityList(Sensor);
  readonly lights: readonly Light[] = this.lightList.items;
  readonly receivers: readonly Receiver[] = this.receiverList.items;
  /** The tree holds none of these, so every search tries them too. */
  readonly endlessReceivers: Receiver[] = [];
  lightIndex: LightIndex = new LightIndex(this.lights);

  private casterTree = new KeptTree();
  private treeVersion = 0;
  private changed = new IdList();

  constructor(hierarchy: Hierarchy) {
    this.hierarchy = hierarchy;
  }

  lightOf(entity: number): Light | undefined {
    return this.lightList.get(entity);
  }

  receiverOf(entity: number): Receiver | undefined {
    return this.receiverList.get(entity);
  }

  eyeOf(entity: number): Eye | undefined {
    return this.eyeList.get(entity);
  }

  /** Whether groups and the `Carried` tag let a caster hide the light. */
  mayHide(id: number, light: Source): boolean {
    return (this.casters.groups[id] & light.groups) !== 0 &&
      !(light.carried && this.isCarrierOf(id, light.entity));
  }

  /** Whether a caster is the entity's own, a descendant's, or an ancestor's shape or art. */
  isCarrierOf(id: number, entity: number): boolean {
    const { casters, hierarchy } = this, owner = casters.entities[id];
    return hierarchy.isUnder(owner, entity) ||
      (casters.isBody(id) && hierarchy.isUnder(entity, owner));
  }

  /** A tree over the ids of the bounded casters. Only frames that ask for it pay for it. */
  tree(): KeptTree {
    if (this.treeVersion < this.castersChangedAt) this.updateTree();
    return this.casterTree;
  }

  /** Empties it, and gives back its memory. */
  clear(): void {
    this.castersChangedAt = ++this.version;
    this.casters = new Casters();
    this.casterTree = new KeptTree();
    this.changed = new IdList();
    for (const list of [this.lightList, this.receiverList, this.eyeList, this.sensorList]) {
      list.clear();
    }
    this.endlessReceivers.length = 0;
    this.lightIndex = new LightIndex(this.lights);
  }

  private updateTree(): void {
    const { casters } = this;
    this.casterTree.update(casters, casters.listChangedSince(this.treeVersion, this.changed));
    this.treeVersion = this.version;
  }
}
