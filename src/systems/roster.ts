import type { EntitySet } from "../components/entity-set.ts";
import type { Parents } from "../components/parents.ts";
import { grow } from "../grow.ts";
import type { Hierarchy } from "../scene/hierarchy.ts";

/** Entities, each with the node above it. */
export class Group {
  count = 0;
  entities: Uint32Array = new Uint32Array(0);
  nodes: Int32Array = new Int32Array(0);

  /** Empties it and makes room. */
  reset(capacity: number): void {
    this.count = 0;
    this.entities = grow(this.entities, capacity);
    this.nodes = grow(this.nodes, capacity);
  }
}

/** Who takes part in a frame. It is drawn up anew only when components or parents have changed. */
export class Roster {
  private readonly transforms: EntitySet;
  private readonly parents: Parents;
  private readonly hierarchy: Hierarchy;
  private readonly sources: EntitySet[] = [];
  private readonly groups: Group[] = [];
  private readonly followed: EntitySet[];
  private version = -1;

  constructor(transforms: EntitySet, parents: Parents, hierarchy: Hierarchy) {
    this.transforms = transforms;
    this.parents = parents;
    this.hierarchy = hierarchy;
    this.followed = [transforms, parents.children];
  }

  /** A group that `update` keeps filled with those members of `source` that have a `Transform`. */
  enlist(source: EntitySet): Group {
    this.sources.push(source);
    this.follow(source);
    return this.groups[this.groups.push(new Group()) - 1];
  }

  /** Makes `update` report changes to `source` too. */
  follow(source: EntitySet): void {
    this.followed.push(source);
  }

  /** Returns whether anything changed. */
  update(): boolean {
    let version = 0;
    for (const source of this.followed) version += source.version;
    if (version === this.version && !this.parents.anyMoved()) return false;
    this.version = version;
    this.hierarchy.clear();
    for (let i = 0; i < this.sources.length; i++) this.fill(this.groups[i], this.sources[i]);
    return true;
  }

  /** Fills `out` with the members of `source` that are in any group. */
  select(source: EntitySet, out: Group): void {
    let most = 0;
    for (const group of this.groups) most += group.count;
    out.reset(source.count > 0 ? most : 0);
    for (const { entities, count } of source.count > 0 ? this.groups : []) {
      for (let i = 0; i < count; i++) {
        if (source.has(entities[i])) out.entities[out.count++] = entities[i];
      }
    }
  }

  private fill(group: Group, source: EntitySet): void {
    group.reset(source.count);
    for (let i = 0; i < source.count; i++) {
      const entity = source.entities[i];
      if (!this.transforms.has(entity)) continue;
      group.entities[group.count] = entity;
      group.nodes[group.count++] = this.hierarchy.nodeAbove(entity);
    }
  }
}
