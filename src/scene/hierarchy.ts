import { EntitySet } from "../components/entity-set.ts";
import { NO_PARENT, type Parents, TWO_PARENTS } from "../components/parents.ts";
import { grow } from "../grow.ts";
import { IdList } from "../id-list.ts";

/** In place of a node: nothing above moves the entity. */
export const ROOT = -1;
/** The node above all whose parents make no sense. Its pose is NaN, which leaves them out. */
const BROKEN = 0;
const CLIMBING = -2;

/**
 * The ancestors of the entities that take part, as of the last run. Each ancestor that has a
 * `Transform` gets a node, which is where its pose is kept. Nothing else in the world is looked at.
 */
export class Hierarchy {
  /** Those that take part and have a parent, and their ancestors. Parents come first. */
  readonly known: IdList = new IdList();
  /** Nodes are numbered under this. */
  nodeLimit = 1;
  /** The entities that were given a node, until whoever poses them empties it. */
  readonly unposed: EntitySet = new EntitySet();
  /** What is wrong with the parents of those directly under `BROKEN`. */
  readonly problems: Map<number, string> = new Map();

  private readonly parents: Parents;
  private readonly transforms: EntitySet;
  // By entity id, and valid where `isKnown` is 1.
  private isKnown: Uint8Array = new Uint8Array(0);
  /** What `Parents.of` said. */
  private links: Int32Array = new Int32Array(0);
  /** The same with loops cut. */
  private parentIds: Uint32Array = new Uint32Array(0);
  private nodesAbove: Int32Array = new Int32Array(0);
  private ownNodes: Int32Array = new Int32Array(0);
  private readonly freeNodes = new IdList();
  private readonly path = new IdList();
  /** Entities whose place has to be learnt again. */
  private readonly stale = new EntitySet();
  private readonly forgotten = new IdList();
  /** Whether `Parents` could not vouch for some link when it was last read. */
  private hasDoubts = false;

  constructor(parents: Parents, transforms: EntitySet) {
    this.parents = parents;
    this.transforms = transforms;
  }

  clear(): void {
    this.isKnown.fill(0);
    this.nodeLimit = 1;
    for (const list of [this.known, this.unposed, this.problems, this.freeNodes, this.stale]) {
      list.clear();
    }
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

  /** A known entity's own node, or `ROOT` if nothing hangs from it. */
  nodeOf(entity: number): number {
    return this.ownNodes[entity];
  }

  knows(entity: number): boolean {
    return entity < this.isKnown.length && this.isKnown[entity] === 1;
  }

  /** For an entity that has gained or lost its parent or its `Transform`. */
  noteChange(entity: number): void {
    if (this.knows(entity)) this.stale.add(entity);
  }

  /** Forgets each entity whose place has changed, and its descendants. Lists them until the next call. */
  forgetChanged(): IdList {
    const { stale, known, isKnown, parentIds } = this, forgotten = this.forgotten.clear();
    this.findReparented();
    if (stale.count === 0) return forgotten;
    // Any change may have opened a loop, whose members were cut from each other.
    for (const entity of this.problems.keys()) stale.add(entity);
    this.problems.clear();
    const { ids, count } = known;
    known.count = 0;
    for (let i = 0; i < count; i++) {
      const entity = ids[i], parent = parentIds[entity];
      if (!stale.has(entity) && (parent === NO_PARENT || isKnown[parent] === 1)) {
        ids[known.count++] = entity;
        continue;
      }
      isKnown[entity] = 0;
      if (this.ownNodes[entity] !== ROOT) this.freeNodes.push(this.ownNodes[entity]);
      forgotten.push(entity);
    }
    stale.clear();
    return forgotten;
  }

  /** Takes in the entity's ancestors. */
  learn(entity: number): void {
    if (!this.parents.children.has(entity)) return;
    // Up to the first ancestor that is known already, with no recursion: chains may be very long.
    const path = this.path.clear();
    let met = entity;
    for (; met !== NO_PARENT && !this.knows(met); met = this.parentIds[met]) {
      path.push(met);
      this.enter(met);
    }
    const { ids } = path, { parentIds, nodesAbove } = this;
    if (met !== NO_PARENT && nodesAbove[met] === CLIMBING) {
      do {
        this.cut(ids[--path.count], "its parents form a loop");
        this.known.push(ids[path.count]);
      } while (ids[path.count] !== met);
    }
    while (path.count > 0) {
      const child = ids[--path.count], parent = parentIds[child];
      if (parent !== NO_PARENT) nodesAbove[child] = this.claimNode(parent);
      this.known.push(child);
    }
  }

  /** bitecs reports no change from one parent to another, so we look wherever there may be one. */
  private findReparented(): void {
    const { parents, links, known: { ids, count } } = this;
    if (!this.hasDoubts && !parents.hasNews) return;
    this.hasDoubts = false;
    for (let i = 0; i < count; i++) {
      const entity = ids[i], link = links[entity];
      if (link === NO_PARENT || parents.keptAllChildren(link)) continue;
      this.hasDoubts = true;
      if (parents.of(entity) !== link) this.stale.add(entity);
    }
    parents.forgetNews();
  }

  private enter(entity: number): void {
    if (entity >= this.isKnown.length) {
      const { length } = this.isKnown = grow(this.isKnown, entity + 1);
      this.links = grow(this.links, length);
      this.parentIds = grow(this.parentIds, length);
      this.nodesAbove = grow(this.nodesAbove, length);
      this.ownNodes = grow(this.ownNodes, length);
    }
    const parent = this.links[entity] = this.parents.of(entity);
    this.hasDoubts ||= parent !== NO_PARENT && !this.parents.keptAllChildren(parent);
    this.isKnown[entity] = 1;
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

  /** The node that the entity's children hang from. */
  private claimNode(entity: number): number {
    if (!this.transforms.has(entity)) return this.nodesAbove[entity];
    if (this.ownNodes[entity] === ROOT) {
      const { freeNodes } = this;
      this.ownNodes[entity] = freeNodes.count > 0
        ? freeNodes.ids[--freeNodes.count]
        : this.nodeLimit++;
      this.unposed.add(entity);
    }
    return this.ownNodes[entity];
  }
}
