import { hasComponent, noCommit, query, type Relation, Wildcard, type World } from "bitecs";
import { grow } from "../grow.ts";
import { componentSetOf, isExclusive, targetReader } from "./bitecs-internals.ts";
import { EntitySet } from "./entity-set.ts";
import { observeMembers } from "./observe-members.ts";

export const NO_PARENT = 0;
export const TWO_PARENTS = -1;

/** What was last found among a child's components. */
interface Link {
  readonly components: ReadonlySet<object>;
  pair: object | undefined;
  parent: number;
}

/** Who is whose child in the world right now. */
export class Parents {
  readonly children: EntitySet = new EntitySet();
  private readonly world: World;
  private readonly relation: Relation<unknown>;
  private readonly exclusive: boolean;
  private readonly targetOf: (component: object) => number;
  /** By entity id. */
  private readonly links: (Link | undefined)[] = [];
  /**
   * Parents that carry bitecs's mark of a relation's target. It takes the mark off when any one
   * child leaves, so while it stays on, all of them have stayed.
   */
  private readonly marked = new EntitySet();
  /** Those whose mark has come or gone since `forgetNews`. */
  private readonly news = new EntitySet();
  /** Counts the times that news was forgotten. */
  private round = 0;
  /**
   * By entity id: its parent when it was last looked for, and the round then. That spares `canSee` a
   * look into bitecs's sets, which lie all over the heap.
   */
  private found: Int32Array = new Int32Array(0);

  constructor(world: World, relation: Relation<unknown>) {
    this.world = world;
    this.relation = relation;
    this.exclusive = isExclusive(relation);
    this.targetOf = targetReader(relation);
    this.marked.onChange = (entity) => this.news.add(entity);
  }

  /** Follows the world's changes. Returns the functions that end that. */
  connect(): (() => void)[] {
    const { world, children, links, marked } = this, anyParent = this.relation(Wildcard);
    for (const entity of query(world, [anyParent], noCommit)) {
      if (hasComponent(world, entity, anyParent)) children.add(entity);
    }
    const unlink = (entity: number): void => {
      children.remove(entity);
      if (2 * entity < this.found.length) this.found[2 * entity] = NO_PARENT;
      if (entity < links.length) links[entity] = undefined;
    };
    return [
      ...observeMembers(
        world,
        Wildcard(this.relation),
        (entity) => marked.add(entity),
        (entity) => marked.remove(entity),
      ),
      ...observeMembers(world, anyParent, (entity) => children.add(entity), unlink),
    ];
  }

  /** The entity's parent right now, `NO_PARENT` or `TWO_PARENTS`. */
  of(entity: number): number {
    if (!this.children.has(entity)) return NO_PARENT;
    const { found, round } = this, at = 2 * entity;
    if (at + 1 < found.length && found[at + 1] === round && this.keptAllChildren(found[at])) {
      return found[at];
    }
    if (at + 2 > found.length) this.found = grow(found, at + 2);
    this.found[at + 1] = round;
    return this.found[at] = this.find(entity);
  }

  private find(entity: number): number {
    const link = (entity < this.links.length && this.links[entity]) || this.addLink(entity);
    if (this.exclusive && link.pair && link.components.has(link.pair)) return link.parent;
    link.parent = NO_PARENT;
    for (const component of link.components) {
      const target = this.targetOf(component);
      if (target === 0) continue;
      link.parent = link.parent === NO_PARENT ? target : TWO_PARENTS;
      link.pair = component;
    }
    // An observer may ask in the middle of a change from one parent to another.
    if (link.parent <= 0) link.pair = undefined;
    return link.parent;
  }

  /**
   * True only if each of its children since `forgetNews` still has it as its only parent. A relation
   * that is not exclusive can add a second parent, and take nothing from the first.
   */
  keptAllChildren(parent: number): boolean {
    return this.exclusive && parent > 0 && this.marked.has(parent) && !this.news.has(parent);
  }

  /** Whether `keptAllChildren` may have become false for any parent since `forgetNews`. */
  get hasNews(): boolean {
    return this.news.count > 0;
  }

  forgetNews(): void {
    if (this.hasNews) this.round++;
    this.news.clear();
  }

  private addLink(entity: number): Link {
    const { links } = this, components = componentSetOf(this.world, entity)!;
    // Writing far past its end would turn the array into a hash table.
    while (links.length < entity) links.push(undefined);
    return links[entity] = { components, pair: undefined, parent: NO_PARENT };
  }
}
