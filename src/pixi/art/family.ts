import { MAX_ENTITIES } from "../../constants.ts";
import { grow } from "../../grow.ts";
import { IdList } from "../../id-list.ts";
import type { SceneReader } from "../../scene-reader.ts";
import type { Kinship } from "../lighting/lists/occluder-lists.ts";

/**
 * Numbers the owners of art and their ancestors so that each one's descendants follow it. A shader
 * then knows the sensors' rule by one test: a caster is kin to art if their ranges overlap.
 *
 * An entity with no parent goes by its id, unless a descendant has art. So most numbers never change.
 */
export class Family implements Kinship {
  version = 0;
  private readonly scene: SceneReader;
  /** By entity: its own number, that of its last descendant, and how many members it stands for. */
  private firsts: Int32Array = new Int32Array(0);
  private lasts: Int32Array = new Int32Array(0);
  private sizes: Int32Array = new Int32Array(0);
  /** Parents come first. */
  private readonly members = new IdList();
  private readonly owners: number[] = [];
  /** Each member and its parent, as they were last numbered. */
  private links = "";

  constructor(scene: SceneReader) {
    this.scene = scene;
  }

  update(art: readonly { readonly entity: number }[]): void {
    const { scene, members, owners } = this;
    for (let i = 0; i < members.count; i++) this.sizes[members.ids[i]] = 0;
    members.clear();
    owners.length = 0;
    for (const { entity } of art) if (scene.parentOf(entity) !== 0) owners.push(entity);
    for (const entity of owners.sort((a, b) => a - b)) this.add(entity);
    this.number();
  }

  /** Writes the range of an entity that has art. */
  rangeOf(entity: number, out: Int32Array): void {
    out[0] = this.has(entity) ? this.firsts[entity] : entity;
    out[1] = this.has(entity) ? this.lasts[entity] : entity;
  }

  /** A caster never shades its own entity's art or its ancestors'. A level does shade its descendants'. */
  kinOf(caster: number, out: Int32Array): void {
    const { scene } = this, entity = scene.casters.entities[caster];
    let member = entity;
    while (!this.has(member) && scene.parentOf(member) !== 0) member = scene.parentOf(member);
    this.rangeOf(member, out);
    if (member !== entity || !scene.casters.isBody(caster)) out[1] = out[0];
  }

  private add(entity: number): void {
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

  private number(): void {
    const { scene, sizes } = this, { ids, count } = this.members;
    const firsts = this.firsts = grow(this.firsts, sizes.length);
    const lasts = this.lasts = grow(this.lasts, sizes.length);
    for (let i = count - 1; i >= 0; i--) {
      const parent = scene.parentOf(ids[i]);
      if (parent !== 0) sizes[parent] += sizes[ids[i]];
    }
    for (let i = 0, next = MAX_ENTITIES; i < count; i++) {
      const entity = ids[i], parent = scene.parentOf(entity);
      firsts[entity] = lasts[entity] = parent === 0 ? next : lasts[parent] + 1;
      if (parent === 0) next += sizes[entity];
      else lasts[parent] += sizes[entity];
    }
    const links = Array.from(ids.subarray(0, count), (id) => `${id}<${scene.parentOf(id)}`).join();
    if (links !== this.links) this.version++;
    this.links = links;
  }

  private has(entity: number): boolean {
    return entity < this.sizes.length && this.sizes[entity] > 0;
  }
}
