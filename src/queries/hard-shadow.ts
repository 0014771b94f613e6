import { BOUND } from "../scene/casters.ts";
import type { Light } from "../scene/light.ts";
import type { Scene } from "../scene/scene.ts";
import { LightGrid, MOST_EVERYWHERE } from "./light-grid.ts";
import type { Probe } from "./probe.ts";

/** Building a light's grid costs what one walk of the tree does for this many casters. */
const CASTERS_PER_WALK = 8;
/** A longer list than this is slower to go through than the tree. */
const LONGEST_LIST = 200;

class LightIndex {
  readonly grid: LightGrid = new LightGrid();
  version = -1;
  /** Points asked in that frame, and the number at which the grid is built. */
  asked = 0;
  buildAt = Infinity;
  usable = false;
  /** Whether the light is in front of every endless receiver. */
  facesEndless = false;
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
    const { probe, scene, indexes } = this, { count, boundedCount, firstPanel } = scene.casters;
    const known = light.index < indexes.length && indexes[light.index].version === scene.version;
    const index = known ? indexes[light.index] : this.startFrame(light);
    for (let slot = boundedCount; slot < count; slot++) {
      if (index.facesEndless && scene.receivers[slot - firstPanel].isBelow(probe.ray)) continue;
      if (probe.isHiddenBy(slot, light)) return true;
    }
    if (++index.asked >= index.buildAt) this.build(index, light);
    if (!index.usable) return this.walkTree(light);
    const { grid } = index, { starts, slots, stride } = grid, upper = grid.cornerOf(probe.ray);
    const first = starts[upper], end = starts[upper + 2];
    const lowerFirst = starts[upper + stride], lowerEnd = starts[upper + stride + 2];
    if (end - first + lowerEnd - lowerFirst > LONGEST_LIST) return this.walkTree(light);
    return (first < end && this.anyHides(slots, first, end, light)) ||
      (lowerFirst < lowerEnd && this.anyHides(slots, lowerFirst, lowerEnd, light)) ||
      (grid.everywhereCount > 0 && this.anyHides(grid.everywhere, 0, grid.everywhereCount, light));
  }

  /** A tuned loop: it passes over casters whose bounds the ray's line misses, with no call. */
  private anyHides(slots: Uint32Array, first: number, end: number, light: Light): boolean {
    const { probe } = this, { bounds, firstPanel } = this.scene.casters;
    const { ox, oy, oz, dx, dy, dz } = probe.ray, squared = dx * dx + dy * dy + dz * dz;
    for (let i = first; i < end; i++) {
      const slot = slots[i], from = BOUND * slot, radius = bounds[from + 3];
      const x = bounds[from] - ox, y = bounds[from + 1] - oy, z = bounds[from + 2] - oz;
      const along = x * dx + y * dy + z * dz;
      // Shortened a little, so that rounding never rules out a caster that the exact test would keep.
      const tangent = (x * x + y * y + z * z) * (1 - 1e-12) - radius * radius;
      if (tangent * squared > along * along && slot < firstPanel) continue;
      if (probe.isHiddenBy(slot, light)) return true;
    }
    return false;
  }

  private walkTree(light: Light): boolean {
    const tree = this.scene.tree(), { firsts, items, nodeCount } = tree, { ray } = this.probe;
    for (let leaf = tree.nextLeaf(ray, 0); leaf < nodeCount; leaf = tree.nextLeaf(ray, leaf + 1)) {
      if (this.anyHides(items, firsts[leaf], firsts[leaf + 1], light)) return true;
    }
    return false;
  }

  private startFrame(light: Light): LightIndex {
    const { version, casters, receivers, receiverCount } = this.scene, count = casters.boundedCount;
    while (this.indexes.length <= light.index) this.indexes.push(new LightIndex());
    const index = this.indexes[light.index], worthIt = Math.ceil(count / CASTERS_PER_WALK);
    // A game asks much the same each frame, so the last one tells whether a grid will pay.
    index.buildAt = count <= MOST_EVERYWHERE ? Infinity : index.asked >= worthIt ? 0 : worthIt;
    index.version = version;
    index.asked = 0;
    index.usable = false;
    index.facesEndless = true;
    for (let i = count - casters.firstPanel; i < receiverCount; i++) {
      index.facesEndless &&= receivers[i].faces(light);
    }
    return index;
  }

  private build(index: LightIndex, light: Light): void {
    index.buildAt = Infinity;
    index.usable = index.grid.build(this.scene.casters, light);
  }
}
