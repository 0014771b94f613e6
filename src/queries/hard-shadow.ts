import type { Light } from "../scene/light.ts";
import type { Scene } from "../scene/scene.ts";
import { LightGrid, LONGEST_LIST } from "./light-grid.ts";
import type { Probe } from "./probe.ts";

/** Building a light's grid costs what one walk of the tree does for this many casters. */
const CASTERS_PER_WALK = 8;

class LightIndex {
  readonly grid: LightGrid = new LightGrid();
  version = -1;
  /** Points asked in this frame, and in the last one that asked. */
  asked = 0;
  askedBefore = 0;
  tried = false;
  usable = false;
}

/**
 * Says whether a light's centre is hidden. The scene's tree serves any light; one that is asked
 * often gets a grid of its own, where its place allows. Both only choose whom to test, so the
 * answer is the same either way.
 */
export class HardShadow {
  private readonly scene: Scene;
  private readonly probe: Probe;
  private readonly indexes: LightIndex[] = [];

  constructor(scene: Scene, probe: Probe) {
    this.scene = scene;
    this.probe = probe;
  }

  /** The probe's ray is aimed at the light. */
  isHidden(light: Light): boolean {
    const { probe } = this, { count, boundedCount } = this.scene.casters;
    for (let slot = boundedCount; slot < count; slot++) {
      if (probe.isHiddenBy(slot, light)) return true;
    }
    const grid = this.gridOf(light);
    if (grid) {
      const cell = grid.cellOf(probe.ray), first = grid.starts[cell], end = grid.starts[cell + 1];
      if (end - first <= LONGEST_LIST) {
        return this.anyHides(grid.slots, first, end, light) ||
          this.anyHides(grid.everywhere, 0, grid.everywhereCount, light);
      }
    }
    return this.walkTree(light);
  }

  private walkTree(light: Light): boolean {
    const tree = this.scene.tree(), { firsts, items, nodeCount } = tree, { ray } = this.probe;
    for (let leaf = tree.nextLeaf(ray, 0); leaf < nodeCount; leaf = tree.nextLeaf(ray, leaf + 1)) {
      if (this.anyHides(items, firsts[leaf], firsts[leaf + 1], light)) return true;
    }
    return false;
  }

  private anyHides(slots: Uint32Array, first: number, end: number, light: Light): boolean {
    for (let i = first; i < end; i++) if (this.probe.isHiddenBy(slots[i], light)) return true;
    return false;
  }

  private gridOf(light: Light): LightGrid | undefined {
    const { version, casters } = this.scene;
    while (this.indexes.length <= light.index) this.indexes.push(new LightIndex());
    const index = this.indexes[light.index];
    if (index.version !== version) {
      index.version = version;
      index.askedBefore = index.asked;
      index.asked = 0;
      index.tried = index.usable = false;
    }
    index.asked++;
    if (!index.tried && casters.boundedCount > LONGEST_LIST) {
      // A game asks much the same each frame, so the last one tells whether a grid will pay.
      index.tried =
        Math.max(index.asked, index.askedBefore) * CASTERS_PER_WALK > casters.boundedCount;
      index.usable = index.tried && index.grid.build(casters, light);
    }
    return index.usable ? index.grid : undefined;
  }
}
