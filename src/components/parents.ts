import { hasComponent, noCommit, query, type Relation, Wildcard, type World } from "bitecs";
import { componentSetOf, isExclusive, targetReader } from "./bitecs-internals.ts";
import { EntitySet } from "./entity-set.ts";
import { observeMembers } from "./observe-members.ts";

export const NO_PARENT = 0;
export const TWO_PARENTS = -1;

interface Link {
  readonly components: ReadonlySet<object>;
  pair: object;
  parent: number;
}

/** Who is whose child in the world right now. */
export class Parents {
  readonly children: EntitySet = new EntitySet();
  private readonly world: World;
  private readonly relation: Relation<unknown>;
  private readonly exclusive: boolean;
  private readonly targetOf: (component: object) => number;
  private readonly links = new Map<number, Link>();
  private readonly watched: Link[] = [];
  private watchedCount = 0;
  /**
   * Parents that carry bitecs's mark of a relation's target. It takes the mark off when any one
   * child leaves, so while it stays on, all of them have stayed.
   */
  private readonly marked = new EntitySet();
  /** The watched links that no mark vouches for, as of this version of `marked`. */
  private readonly doubtful: Link[] = [];
  private doubtfulCount = 0;
  private doubtsVersion = -1;

  constructor(world: World, relation: Relation<unknown>) {
    this.world = world;
    this.relation = relation;
    this.exclusive = isExclusive(relation);
    this.targetOf = targetReader(relation);
  }

  /** Follows the world's changes. Returns the functions that end that. */
  connect(): (() => void)[] {
    const { world, children, links } = this, anyParent = this.relation(Wildcard);
    for (const entity of query(world, [anyParent], noCommit)) {
      if (hasComponent(world, entity, anyParent)) children.add(entity);
    }
    const { marked } = this, mark = Wildcard(this.relation);
    const unlink = (entity: number): void => {
      children.remove(entity);
      links.delete(entity);
    };
    return [
      ...observeMembers(
        world,
        mark,
        (entity) => marked.add(entity),
        (entity) => marked.remove(entity),
      ),
      ...observeMembers(world, anyParent, (entity) => children.add(entity), unlink),
    ];
  }

  /** The entity's parent right now, `NO_PARENT` or `TWO_PARENTS`. `anyMoved` takes no notice. */
  of(entity: number): number {
    if (!this.children.has(entity)) return NO_PARENT;
    const link = this.links.get(entity);
    if (link && this.exclusive && link.components.has(link.pair)) return link.parent;
    const components = componentSetOf(this.world, entity)!;
    const fresh = { components, pair: this, parent: NO_PARENT };
    this.read(fresh);
    return fresh.parent;
  }

  /** The same, and from now on `anyMoved` watches it. */
  watch(entity: number): number {
    if (!this.children.has(entity)) return NO_PARENT;
    let link = this.links.get(entity);
    if (!link) {
      link = { components: componentSetOf(this.world, entity)!, pair: this, parent: NO_PARENT };
      this.links.set(entity, link);
    }
    if (!this.exclusive || !link.components.has(link.pair)) this.read(link);
    this.watched[this.watchedCount++] = link;
    return link.parent;
  }

  unwatchAll(): void {
    this.watchedCount = 0;
    this.doubtsVersion = -1;
  }

  /** Whether a watched entity has another parent now. bitecs reports no such change, so we look. */
  anyMoved(): boolean {
    const { watched, watchedCount, doubtful, marked, exclusive } = this;
    if (this.doubtsVersion === marked.version) return this.anyMovedOf(doubtful, this.doubtfulCount);
    if (this.anyMovedOf(watched, watchedCount)) return true;
    this.doubtsVersion = marked.version;
    this.doubtfulCount = 0;
    for (let i = 0; i < watchedCount; i++) {
      // A relation that is not exclusive can add a second parent, and take nothing from the first.
      const link = watched[i], vouched = exclusive && link.parent > 0 && marked.has(link.parent);
      if (!vouched) doubtful[this.doubtfulCount++] = link;
    }
    return false;
  }

  private anyMovedOf(links: Link[], count: number): boolean {
    for (let i = 0; i < count; i++) {
      const link = links[i], before = link.parent;
      if (this.exclusive && link.components.has(link.pair)) continue;
      this.read(link);
      if (link.parent !== before) return true;
    }
    return false;
  }

  private read(link: Link): void {
    link.parent = NO_PARENT;
    for (const component of link.components) {
      const target = this.targetOf(component);
      if (target === 0) continue;
      link.parent = link.parent === NO_PARENT ? target : TWO_PARENTS;
      link.pair = component;
    }
  }
}
