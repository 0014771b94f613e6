import { EntitySet } from "../components/entity-set.ts";
import { BOX } from "../geometry/box-tree.ts";
import { KeptTree } from "../geometry/kept-tree.ts";
import type { Ray } from "../geometry/ray.ts";
import { IdList } from "../id-list.ts";
import type { Light } from "./light.ts";

/** Fewer lights than this are looked through faster than the tree is asked. */
const FEW_LIGHTS = 12;

/** Finds the lights that may reach a place, as their indices. A list is valid until the next call. */
export class LightIndex {
  private readonly lights: readonly Light[];
  private readonly tree = new KeptTree();
  /** The indices at which a light has come, moved or gone since `update`. */
  private readonly changed = new EntitySet();
  /** The lights with no range, which the tree cannot hold. */
  private readonly endless = new EntitySet();
  private readonly all = new IdList();
  private readonly found = new IdList();
  private readonly point = new Float64Array(BOX);

  constructor(lights: readonly Light[]) {
    this.lights = lights;
  }

  noteChangeAt(index: number): void {
    this.changed.add(index);
  }

  update(): void {
    const { changed, lights, all } = this, list = this.found.clear();
    for (let i = 0; i < changed.count; i++) {
      const index = changed.entities[i];
      list.push(index);
      if (index < lights.length && lights[index].range === Infinity) this.endless.add(index);
      else this.endless.remove(index);
    }
    changed.clear();
    this.tree.update(this, list);
    all.count = Math.min(all.count, lights.length);
    while (all.count < lights.length) all.push(all.count);
  }

  /** A box round all that can come between the light, soft or not, and what it lights. */
  writeBox(index: number, out: Float64Array, at: number): boolean {
    if (index >= this.lights.length || this.lights[index].range === Infinity) return false;
    const { position, range, radius, allowance } = this.lights[index];
    for (let i = 0; i < 3; i++) {
      out[at + i] = position[i] - (range + radius + allowance);
      out[at + 3 + i] = position[i] + (range + radius + allowance);
    }
    return true;
  }

  /** For the ray's origin. */
  near(ray: Ray): IdList {
    if (this.lights.length < FEW_LIGHTS) return this.all;
    return this.inBox(ray.originAsBox(this.point));
  }

  inBox(box: Float64Array): IdList {
    return this.addEndless(this.tree.collectInBox(box, this.found));
  }

  /** For a convex region, as `BoxTree.collect` takes it. */
  inRegion(planes: Float64Array, planeCount: number): IdList {
    return this.addEndless(this.tree.collect(planes, planeCount, this.found));
  }

  /** The number of lights that have a range. */
  get rangedCount(): number {
    return this.lights.length - this.endless.count;
  }

  private addEndless(list: IdList): IdList {
    for (let i = 0; i < this.endless.count; i++) list.push(this.endless.entities[i]);
    return list;
  }
}
