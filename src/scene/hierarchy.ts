import type { EntitySet } from "../components/entity-set.ts";
import { NO_PARENT, type Parents, TWO_PARENTS } from "../components/parents.ts";
import { grow } from "../grow.ts";
import { IdList } from "../id-list.ts";

/** In place of a node: nothing above moves the entity. */
export const ROOT = -1;
/** The node above all whose parents make no sense. Its pose is NaN, which leaves them out. */
const BROKEN = 0;
const CLIMBING = -2;

/**
 * The ancestors of the entities that take part, as of the last frame. Each that has a `Transform`
 * is a node, and nodes are listed parents first. Nothing else in the world is looked at.
 */
export class Hierarchy {
  /** Those that take part and have a parent, and their ancestors. Parents come first. */
  readonly known: IdList = new IdList();
  /** Changes whenever the nodes are numbered anew. */
  stamp = 1;
  nodeCount = 1;
  nodeEntities: Uint32Array = new Uint32Array(1);
  nodeParents: Int32Array = new Int32Array(1);
  /** What is wrong with the parents of those directly under `BROKEN`. */
  readonly problems: Map<number, string> = new Map();

  private readonly parents: Parents;
  private readonly transforms: EntitySet;
  // By entity id, and valid where `stamps` holds the current `stamp`.
  private stamps: Uint32Array = new Uint32Array(0);
  private parentIds: Uint32Array = new Uint32Array(0);
  private nodesAbove: Int32Array = new Int32Array(0);
  private ownNodes: Int32Array = new Int32Array(0);
  private path: Uint32Array = new Uint32Array(0);
  /** From `forgetLinks` to `relink`: each entity that was known, and its link. */
  private readonly forgotten = new IdList();

  constructor(parents: Parents, transforms: EntitySet) {
    this.parents = parents;
    this.transforms = transforms;
  }

  clear(): void {
    this.stamp++;
    this.nodeCount = 1;
    this.known.clear();
    if (this.problems.size > 0) this.problems.clear();
    this.parents.unwatchAll();
  }

  /** Clears it, but remembers enough for `relink`. */
  forgetLinks(): void {
    const { ids, count } = this.known, forgotten = this.forgotten.clear();
    for (let i = 0; i < count; i++) {
      forgotten.push(ids[i]);
      forgotten.push(this.linkOf(ids[i]));
    }
    this.clear();
  }

  /** Learns again those whose mask is not 0, and reports each whose link is not what it was. */
  relink(takesPart: (entity: number) => boolean, onMoved: (entity: number) => void): void {
    const { ids, count } = this.forgotten;
    for (let i = 0; i < count; i += 2) if (takesPart(ids[i])) this.learn(ids[i]);
    for (let i = 0; i < count; i += 2) if (this.linkOf(ids[i]) !== ids[i + 1]) onMoved(ids[i]);
  }

  /** The entity's parent, or 0. Loops are cut, so climbing always ends. */
  parentOf(entity: number): number {
    return this.knows(entity) ? this.parentIds[entity] : 0;
  }

  /** Whether `entity` is `ancestor` or one of its descendants. */
  isUnder(entity: number, ancestor: number): boolean {
    while (entity !== 0 && entity !== ancestor) entity = this.parentOf(entity);
    return entity !== 0;
  }

  /** The node of the entity's nearest ancestor that has one. */
  nodeAbove(entity: number): number {
    return this.knows(entity) ? this.nodesAbove[entity] : ROOT;
  }

  /** Takes in the entity's ancestors. */
  learn(entity: number): void {
    if (!this.parents.children.has(entity)) return;
    // Up to the first ancestor that is known already, with no recursion: chains may be very long.
    let depth = 0;
    for (let next = entity; next !== NO_PARENT && !this.knows(next); next = this.parentIds[next]) {
      this.path = grow(this.path, depth + 1);
      this.path[depth++] = next;
      this.enter(next);
    }
    const { path, parentIds, nodesAbove } = this;
    const met = depth > 0 ? parentIds[path[depth - 1]] : NO_PARENT;
    if (met !== NO_PARENT && nodesAbove[met] === CLIMBING) {
      do {
        this.cut(path[--depth], "its parents form a loop");
        this.known.push(path[depth]);
      } while (path[depth] !== met);
    }
    while (depth > 0) {
      const child = path[--depth], parent = parentIds[child];
      if (parent !== NO_PARENT) nodesAbove[child] = this.nodeOf(parent);
      this.known.push(child);
    }
  }

  knows(entity: number): boolean {
    return entity < this.stamps.length && this.stamps[entity] === this.stamp;
  }

  /** Its parent, or itself if its parents make no sense. */
  private linkOf(entity: number): number {
    return this.problems.size > 0 && this.problems.has(entity) ? entity : this.parentOf(entity);
  }

  private enter(entity: number): void {
    if (entity >= this.stamps.length) {
      const { length } = this.stamps = grow(this.stamps, entity + 1);
      this.parentIds = grow(this.parentIds, length);
      this.nodesAbove = grow(this.nodesAbove, length);
      this.ownNodes = grow(this.ownNodes, length);
    }
    const parent = this.parents.watch(entity);
    this.stamps[entity] = this.stamp;
    this.ownNodes[entity] = ROOT;
    this.parentIds[entity] = parent;
    this.nodesAbove[entity] = parent === NO_PARENT ? ROOT : CLIMBING;
    if (parent === TWO_PARENTS) this.cut(entity, "it has two parents or more");
  }

  private cut(entity: number, problem: string): void {
    this.parentIds[entity] = NO_PARENT;
    this.nodesAbove[entity] = BROKEN;
    this.problems.set(entity, problem);
  }

  private nodeOf(entity: number): number {
    if (!this.transforms.has(entity)) return this.nodesAbove[entity];
    if (this.ownNodes[entity] === ROOT) {
      const node = this.ownNodes[entity] = this.nodeCount++;
      this.nodeEntities = grow(this.nodeEntities, node + 1);
      this.nodeParents = grow(this.nodeParents, node + 1);
      this.nodeEntities[node] = entity;
      this.nodeParents[node] = this.nodesAbove[entity];
    }
    return this.ownNodes[entity];
  }
}
