import type { Asset } from "../assets/assets.ts";
import type { Grid } from "../assets/grid.ts";
import { writeBoxOf } from "../assets/level-faces.ts";
import type { EntitySet } from "../components/entity-set.ts";
import { BOX } from "../geometry/box-tree.ts";
import { POSE } from "../geometry/pose.ts";
import type { IdList } from "../id-list.ts";
import { NO_CASTER } from "../scene/casters.ts";
import type { ChangeLog } from "../scene/change-log.ts";
import type { Scene } from "../scene/scene.ts";
import { MOVED } from "./changes.ts";

/** Past so many changes in a run, and so many more for each lamp, listing them costs more than it saves. */
const MOST_LISTED = 256;
const MORE_FOR_A_LAMP = 16;

/** Writes where casters came or went into the scene's logs, and tells the lights that reach there. */
export class Disturbances {
  private readonly scene: Scene;
  private readonly boxes: EntitySet;
  private readonly box = new Float64Array(BOX);
  /** How many more boxes this run may add to each log. */
  private changesLeft = 0;
  private structureLeft = 0;

  /** `boxes` are the entities that have a `Box`. */
  constructor(scene: Scene, boxes: EntitySet) {
    this.boxes = boxes;
    this.scene = scene;
  }

  start(): void {
    const limit = MOST_LISTED + MORE_FOR_A_LAMP * this.scene.lightIndex.rangedCount;
    this.changesLeft = this.structureLeft = limit;
  }

  /** Adds the places of the entity's casters, as they are now. */
  addCastersOf(entity: number): void {
    const { casters } = this.scene;
    for (let id = casters.firstOf(entity); id !== NO_CASTER; id = casters.nextOf(id)) {
      const isStructure = this.structureLeft >= 0 && casters.isStructure(id);
      if (isStructure || this.changesLeft >= 0) {
        this.add(casters.writeBox(id, this.box, 0), isStructure);
      }
    }
  }

  /** The same for each entity that has moved, by its `flags`. */
  addMoved(changed: IdList, flags: Uint8Array): void {
    for (let i = 0; i < changed.count && this.changesLeft >= 0; i++) {
      if (flags[changed.ids[i]] & MOVED) this.addCastersOf(changed.ids[i]);
    }
    if (this.changesLeft >= 0) return;
    // A crowd has moved. Only structure is still listed, and of plain shapes only a box is that.
    const { entities, count } = this.boxes;
    for (let i = 0; i < count && this.structureLeft >= 0; i++) {
      if (flags[entities[i]] & MOVED) this.addCastersOf(entities[i]);
    }
  }

  /** Adds the cells that `setBlock` has changed, wherever one of `entities` shows their grid. */
  addEditedCells(grids: Set<Asset | undefined>, { entities, count }: EntitySet): void {
    const { casters } = this.scene;
    for (let i = 0; i < count; i++) {
      for (let id = casters.firstOf(entities[i]); id !== NO_CASTER; id = casters.nextOf(id)) {
        if (!grids.has(casters.assets[id])) continue;
        casters.changedAt[id] = this.scene.version;
        for (const region of (casters.assets[id] as Grid).changes) {
          writeBoxOf(region, casters.poses, POSE * id, this.box, 0);
          this.add(true, true);
        }
      }
    }
  }

  /** Ends the run. The index of lights is up to date. */
  touchLights(): void {
    const { box } = this, { lights, lightIndex, changeLog: log, version } = this.scene;
    if (log.everywhereAt === version) { for (const light of lights) light.touchedAt = version; }
    for (let entry = log.count - 1; entry >= 0 && log.versions[entry] === version; entry--) {
      for (let i = 0; i < BOX; i++) box[i] = log.boxes[BOX * entry + i];
      const { ids, count } = lightIndex.inBox(box);
      for (let i = 0; i < count; i++) lights[ids[i]].touchedAt = version;
    }
  }

  private add(isBounded: boolean, isStructure: boolean): void {
    const { changeLog, structureLog } = this.scene;
    this.changesLeft = this.addTo(changeLog, isBounded ? this.changesLeft : 0);
    if (!isStructure) return;
    this.structureLeft = this.addTo(structureLog, isBounded ? this.structureLeft : 0);
  }

  /** Returns how many boxes are left after this one; -1 once the log has "everywhere". */
  private addTo(log: ChangeLog, left: number): number {
    if (left > 0) log.add(this.box, this.scene.version);
    else log.addEverywhere(this.scene.version);
    return Math.max(-1, left - 1);
  }
}
