import { grow } from "../../grow.ts";
import { IdList } from "../../id-list.ts";
import type { SceneReader } from "../../scene-reader.ts";
import { NO_KIN } from "./region.ts";

/**
 * Numbers the owners of art and their ancestors so that each one's descendants follow it. A shader
 * then knows the sensors' rule by one test: a caster is kin to art if their ranges overlap.
 */
export class Family {
  /** By entity: its own number, and that of its last descendant. */
  firsts: Int32Array = new Int32Array(0);
  lasts: Int32Array = new Int32Array(0);
  private readonly scene: SceneReader;
  /** Parents come first. */
  private readonly members = new IdList();
  private sizes: Int32Array = new Int32Array(0);

  constructor(scene: SceneReader) {
    this.scene = scene;
  }

  clear(): void {
    const { ids, count } = this.members;
    for (let i = 0; i < count; i++) this.sizes[ids[i]] = 0;
    this.members.clear();
  }

  add(entity: number): void {
    const { members } = this, start = members.count;
    for (let next = entity; next !== 0 && !this.has(next); next = this.scene.parentOf(next)) {
      if (next >= this.sizes.length) this.sizes = grow(this.sizes, next + 1);
      this.sizes[next] = 1;
      members.push(next);
    }
    const { ids } = members;
    for (let low = start, high = members.count - 1; low < high; low++, high--) {
      const child = ids[low];
      ids[low] = ids[high];
      ids[high] = child;
    }
  }

  /** Follows the last `add`. */
  number(): void {
    const { scene, sizes } = this, { ids, count } = this.members;
    const firsts = this.firsts = grow(this.firsts, sizes.length);
    const lasts = this.lasts = grow(this.lasts, sizes.length);
    for (let i = count - 1; i >= 0; i--) {
      const parent = scene.parentOf(ids[i]);
      if (parent !== 0) sizes[parent] += sizes[ids[i]];
    }
    for (let i = 0, next = 0; i < count; i++) {
      const entity = ids[i], parent = scene.parentOf(entity);
      firsts[entity] = lasts[entity] = parent === 0 ? next : lasts[parent] + 1;
      if (parent === 0) next += sizes[entity];
      else lasts[parent] += sizes[entity];
    }
  }

  /** A caster never shades its own entity's art or its ancestors'. A level does shade its descendants'. */
  readonly kinOf = (caster: number, out: Int32Array): void => {
    const { scene } = this, { casters } = scene, entity = casters.entities[caster];
    let member = entity;
    while (member !== 0 && !this.has(member)) member = scene.parentOf(member);
    out[0] = out[1] = member === 0 ? NO_KIN : this.firsts[member];
    if (member === entity && !casters.isLevel(caster) && !casters.receiverOf(caster)) {
      out[1] = this.lasts[member];
    }
  };

  private has(entity: number): boolean {
    return entity < this.sizes.length && this.sizes[entity] > 0;
  }
}
