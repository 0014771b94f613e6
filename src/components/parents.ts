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
  private watched: Link[] = [];
  /**
   * Parents that carry bitecs's mark of a relation's target. It takes the mark off when any one
   * child leaves, so while it stays on, all of them have stayed.
   */
  private readonly marked = new EntitySet();
  /** The watched links that no mark vouches for, as of this version of `marked`. */
  private doubtful: Link[] = [];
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
    return this.children.has(entity) ? this.linkOf(entity).parent : NO_PARENT;
  }

  /** The same, and from now on `anyMoved` watches it. */
  watch(entity: number): number {
    if (!this.children.has(entity)) return NO_PARENT;
    const link = this.linkOf(entity);
    this.links.set(entity, link);
    this.watched.push(link);
    if (this.isDoubtful(link)) this.doubtful.push(link);
    return link.parent;
  }

  unwatchAll(): void {
    this.watched = [];
    this.doubtsVersion = -1;
  }

  /** Whether a watched entity has another parent now. bitecs reports no such change, so we look. */
  anyMoved(): boolean {
    const { watched, marked } = this;
    if (this.doubtsVersion === marked.version) return this.doubtful.some(this.hasMoved);
    this.doubtsVersion = marked.version;
    this.doubtful = watched.filter(this.isDoubtful);
    return watched.some(this.hasMoved);
  }

  /** A relation that is not exclusive can add a second parent, and take nothing from the first. */
  private readonly isDoubtful = ({ parent }: Link): boolean =>
    !(this.exclusive && parent > 0 && this.marked.has(parent));

  private readonly hasMoved = (link: Link): boolean => link.parent !== this.refresh(link).parent;

  /** A watched link has to keep what it last saw, so one in doubt is not reused. */
  private linkOf(entity: number): Link {
    const link = this.links.get(entity);
    if (link && this.holds(link)) return link;
    return this.refresh({
      components: componentSetOf(this.world, entity)!,
      pair: this,
      parent: NO_PARENT,
    });
  }

  private holds(link: Link): boolean {
    return this.exclusive && link.components.has(link.pair);
  }

  private refresh(link: Link): Link {
    if (this.holds(link)) return link;
    link.parent = NO_PARENT;
    for (const component of link.components) {
      const target = this.targetOf(component);
      if (target === 0) continue;
      link.parent = link.parent === NO_PARENT ? target : TWO_PARENTS;
      link.pair = component;
    }
    return link;
  }
}
