import type { EntitySet } from "../components/entity-set.ts";
import type { Store } from "../components/store.ts";
import type { ComponentName } from "../components/types.ts";
import { grow } from "../grow.ts";
import type { Shape } from "../shapes/shape.ts";
import { SHAPES } from "../shapes/table.ts";

/** One combination of components, with what follows from it for every entity that has just those. */
export class Archetype {
  readonly stores: readonly Store[];
  readonly has: Readonly<Record<ComponentName | "art", boolean>>;
  readonly shapes: readonly Shape[];
  /** The components whose fields are checked one by one. The others' bad numbers show in a pose. */
  readonly checked: readonly Store[];
  /** Whether the scene gets more from it than shapes: a light, a receiver, attached art and so on. */
  readonly hasRoles: boolean;
  readonly takesPart: boolean;
  /** All that it has in the scene is one shape, or is attached art. */
  readonly isLoneShape: boolean;
  readonly isLoneArt: boolean;

  constructor(all: readonly Store[], own: readonly Store[], art: boolean) {
    const flags = all.map((store) => [store.name, own.includes(store)]);
    const has = this.has = Object.fromEntries([...flags, ["art", art]]);
    const roles = own.filter(({ schema }) => schema.kind === "role");
    const modifiers = own.filter(({ schema }) => schema.kind === "modifier");
    const shapes = this.shapes = SHAPES.filter(({ component }) => component && has[component]);
    this.stores = own;
    this.checked = [...roles, ...modifiers];
    this.hasRoles = art || roles.length > 0;
    this.takesPart = has.Transform && (this.hasRoles || shapes.length > 0);
    this.isLoneShape = shapes.length === 1 && !this.hasRoles;
    this.isLoneArt = art && own.length === 1 && has.Transform;
  }
}

/** A step in the search for an archetype, at which one more component is found there or not. */
interface Branch {
  readonly next: [without?: Branch, with_?: Branch];
  /** After the last step. */
  index?: number;
}

/** The archetype of each entity, as of its last `update`. There is no limit to the components. */
export class Archetypes {
  private readonly stores: readonly Store[];
  /** Who has each component, and last who has attached art. */
  private readonly sets: readonly EntitySet[];
  /** The first is that of an entity with nothing. */
  private readonly all: Archetype[];
  private readonly root: Branch = { next: [] };
  private indices: Uint32Array = new Uint32Array(0);

  constructor(stores: readonly Store[], art: EntitySet) {
    this.stores = stores;
    this.sets = [...stores.map(({ members }) => members), art];
    this.all = [new Archetype(stores, [], false)];
  }

  of(entity: number): Archetype {
    return this.all[entity < this.indices.length ? this.indices[entity] : 0];
  }

  update(entity: number): Archetype {
    let branch = this.root;
    for (const set of this.sets) branch = branch.next[+set.has(entity)] ??= { next: [] };
    branch.index ??= this.all.push(this.create(entity)) - 1;
    this.indices = grow(this.indices, entity + 1);
    this.indices[entity] = branch.index;
    return this.all[branch.index];
  }

  private create(entity: number): Archetype {
    const own = this.stores.filter(({ members }) => members.has(entity));
    return new Archetype(this.stores, own, this.sets.at(-1)!.has(entity));
  }
}
