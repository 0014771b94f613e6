import type { Asset } from "../assets/assets.ts";
import type { Grid } from "../assets/grid.ts";
import { writeBoxOf } from "../assets/level-faces.ts";
import type { EntitySet } from "../components/entity-set.ts";
import { BOX } from "../geometry/box-tree.ts";
import { POSE } from "../geometry/pose.ts";
import { grow } from "../grow.ts";
import { NO_CASTER } from "../scene/casters.ts";
import type { Scene } from "../scene/scene.ts";

/** With more changes than this for each light, finding their lights costs more than it saves. */
const MOST_FOR_A_LIGHT = 16;

/** The places where casters came or went in this run, and so the lights whose shadows changed. */
export class Disturbances {
  /** Whether every light counts as touched, so that there is no more to add. */
  isEverywhere = false;
  private readonly scene: Scene;
  private boxes: Float64Array = new Float64Array(0);
  private count = 0;
  private limit = 0;
  private readonly box = new Float64Array(BOX);

  constructor(scene: Scene) {
    this.scene = scene;
  }

  start(): void {
    this.count = 0;
    this.limit = MOST_FOR_A_LIGHT * this.scene.lightIndex.rangedCount;
    this.isEverywhere = false;
  }

  /** Adds the places of the entity's casters, as they are now. */
  addCastersOf(entity: number): void {
    if (!this.isEverywhere) this.addEachOf(entity);
  }

  /** Adds the cells that `setBlock` has changed, wherever one of `entities` shows their grid. */
  addEditedCells(grids: Set<Asset | undefined>, { entities, count }: EntitySet): void {
    const { casters } = this.scene;
    for (let i = 0; i < count; i++) {
      for (let id = casters.firstOf(entities[i]); id !== NO_CASTER; id = casters.nextOf(id)) {
        if (!grids.has(casters.assets[id])) continue;
        casters.changedAt[id] = this.scene.version;
        for (const region of (casters.assets[id] as Grid).changes) {
          if (this.makeRoom()) {
            writeBoxOf(region, casters.poses, POSE * id, this.boxes, BOX * this.count++);
          }
        }
      }
    }
  }

  /** Tells the scene and the lights. The index of lights is up to date. */
  spread(): void {
    const { scene, box, boxes } = this, { lights, version } = scene;
    if (this.count === 0 && !this.isEverywhere) return;
    scene.castersChangedAt = version;
    if (this.isEverywhere) {
      for (const light of lights) light.touchedAt = version;
      return;
    }
    for (let at = 0; at < BOX * this.count; at += BOX) {
      for (let i = 0; i < BOX; i++) box[i] = boxes[at + i];
      const { ids, count } = scene.lightIndex.inBox(box);
      for (let i = 0; i < count; i++) lights[ids[i]].touchedAt = version;
    }
  }

  private addEachOf(entity: number): void {
    const { casters } = this.scene;
    for (let id = casters.firstOf(entity); id !== NO_CASTER; id = casters.nextOf(id)) {
      if (this.makeRoom() && casters.writeBox(id, this.boxes, BOX * this.count)) this.count++;
      else this.isEverywhere = true;
    }
  }

  private makeRoom(): boolean {
    this.isEverywhere ||= this.count === this.limit;
    if (!this.isEverywhere) this.boxes = grow(this.boxes, BOX * (this.count + 1));
    return !this.isEverywhere;
  }
}
