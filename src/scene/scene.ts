import { ROUNDING } from "../constants.ts";
import { BOX, BoxTree } from "../geometry/box-tree.ts";
import { POSE } from "../geometry/pose.ts";
import { grow } from "../grow.ts";
import { BOUND, Casters } from "./casters.ts";
import type { Hierarchy } from "./hierarchy.ts";
import type { Light } from "./light.ts";
import type { Receiver } from "./receiver.ts";

/** The world as the last ShadowSystem run saw it. Later writes to components do not show here. */
export class Scene {
  /** Counts the runs, so that what is derived from one knows when it is stale. */
  version = 0;
  readonly casters: Casters = new Casters();
  // Pools: only the first `lightCount` and `receiverCount` are in use. Endless receivers come last.
  readonly lights: Light[] = [];
  readonly receivers: Receiver[] = [];
  lightCount = 0;
  receiverCount = 0;
  readonly hierarchy: Hierarchy;

  private readonly boxTree = new BoxTree();
  private boxes: Float64Array = new Float64Array(0);
  private treeVersion = -1;
  private readonly lightsByEntity = new Map<number, Light>();
  private readonly receiversByEntity = new Map<number, Receiver>();
  private lookupVersion = -1;

  constructor(hierarchy: Hierarchy) {
    this.hierarchy = hierarchy;
  }

  lightOf(entity: number): Light | undefined {
    this.updateLookups();
    return this.lightsByEntity.get(entity);
  }

  receiverOf(entity: number): Receiver | undefined {
    this.updateLookups();
    return this.receiversByEntity.get(entity);
  }

  /** A tree over the slots of the bounded casters. Only frames that ask for it pay for it. */
  tree(): BoxTree {
    if (this.treeVersion !== this.version) {
      this.treeVersion = this.version;
      this.fillBoxes();
      this.boxTree.update(this.boxes, this.casters.boundedCount);
    }
    return this.boxTree;
  }

  private updateLookups(): void {
    if (this.lookupVersion === this.version) return;
    this.lookupVersion = this.version;
    this.lightsByEntity.clear();
    this.receiversByEntity.clear();
    for (let i = 0; i < this.lightCount; i++) {
      this.lightsByEntity.set(this.lights[i].entity, this.lights[i]);
    }
    for (let i = 0; i < this.receiverCount; i++) {
      this.receiversByEntity.set(this.receivers[i].entity, this.receivers[i]);
    }
  }

  private fillBoxes(): void {
    const { bounds, poses, shapes, ballCount, boundedCount } = this.casters;
    const boxes = this.boxes = grow(this.boxes, BOX * boundedCount);
    for (let slot = 0; slot < boundedCount; slot++) {
      const x = bounds[BOUND * slot], y = bounds[BOUND * slot + 1], z = bounds[BOUND * slot + 2];
      const radius = bounds[BOUND * slot + 3], at = POSE * (slot - ballCount);
      let halfX = radius, halfY = radius, halfZ = radius;
      if (slot >= ballCount && !shapes[slot - ballCount].hinged) {
        halfX = Math.abs(poses[at]) + Math.abs(poses[at + 3]) + Math.abs(poses[at + 6]);
        halfY = Math.abs(poses[at + 1]) + Math.abs(poses[at + 4]) + Math.abs(poses[at + 7]);
        halfZ = Math.abs(poses[at + 2]) + Math.abs(poses[at + 5]) + Math.abs(poses[at + 8]);
      }
      // Whatever counts as on a caster has to be inside its box.
      const margin = 4 * ROUNDING * (Math.abs(x) + Math.abs(y) + Math.abs(z) + radius);
      boxes[BOX * slot] = x - halfX - margin;
      boxes[BOX * slot + 1] = y - halfY - margin;
      boxes[BOX * slot + 2] = z - halfZ - margin;
      boxes[BOX * slot + 3] = x + halfX + margin;
      boxes[BOX * slot + 4] = y + halfY + margin;
      boxes[BOX * slot + 5] = z + halfZ + margin;
    }
  }
}
