import { EntitySet } from "../components/entity-set.ts";
import { KeptTree } from "../geometry/kept-tree.ts";
import { IdList } from "../id-list.ts";
import { BounceFloor } from "./bounce-floor.ts";
import { Casters } from "./casters.ts";
import { ChangeLog } from "./change-log.ts";
import { EntityList } from "./entity-list.ts";
import { Eye } from "./eye.ts";
import type { Hierarchy } from "./hierarchy.ts";
import { LightIndex } from "./light-index.ts";
import { Light } from "./light.ts";
import { Receiver } from "./receiver.ts";
import { Sensor } from "./sensor.ts";
import { SightTarget } from "./sight-target.ts";
import type { Source } from "./source.ts";

/**
 * The world as the last ShadowSystem run saw it. Later writes to components do not show here. It is
 * kept from run to run, and its parts say in which version they last changed, so that whatever is
 * derived from them can tell what to redo.
 */
export class Scene {
  /** Counts the runs. */
  version = 0;
  /** Where casters have changed, and where structure alone has: levels, `Box`es and receivers. */
  readonly changeLog: ChangeLog = new ChangeLog();
  readonly structureLog: ChangeLog = new ChangeLog();
  // The last version in which…
  /** …a receiver changed. */
  receiversChangedAt = 0;
  /** …a `Material` or a `Fade` did, which changes pictures and no shadow. */
  paintedAt = 0;
  /** …a bounce floor came, went or changed in any way. */
  bounceChangedAt = 0;
  /** The sight targets that came, went or moved since their index last sorted them and emptied this. */
  readonly changedTargets: EntitySet = new EntitySet();
  /** `clear` replaces it, so do not keep it from one run to the next. */
  casters: Casters = new Casters();
  readonly hierarchy: Hierarchy;

  readonly lightList: EntityList<Light> = new EntityList(Light);
  readonly receiverList: EntityList<Receiver> = new EntityList(Receiver);
  readonly eyeList: EntityList<Eye> = new EntityList(Eye);
  readonly sensorList: EntityList<Sensor> = new EntityList(Sensor);
  readonly bounceList: EntityList<BounceFloor> = new EntityList(BounceFloor);
  readonly targetList: EntityList<SightTarget> = new EntityList(SightTarget);
  readonly bounceFloors: readonly BounceFloor[] = this.bounceList.items;
  readonly sightTargets: readonly SightTarget[] = this.targetList.items;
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

  /** The last version in which any caster changed. */
  get castersChangedAt(): number {
    return this.changeLog.changedAt;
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
    const version = ++this.version;
    this.changeLog.addEverywhere(version);
    this.structureLog.addEverywhere(version);
    this.receiversChangedAt = this.bounceChangedAt = version;
    this.changedTargets.clear();
    this.casters = new Casters();
    this.casterTree = new KeptTree();
    this.changed = new IdList();
    const { lightList, receiverList, eyeList, sensorList, bounceList, targetList } = this;
    for (const list of [lightList, receiverList, eyeList, sensorList, bounceList, targetList]) {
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
