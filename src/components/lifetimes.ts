import { Not, observe, onAdd, onRemove, type World } from "bitecs";
import type { Store } from "./store.ts";

/**
 * Follows the lives of a world's entities. bitecs tells no observer when a prefab gains a
 * component, so a recycled id's rows have to be ready from its birth. Any of them may have been
 * written to: a deserializer fills the rows of components that an entity does not have.
 */
export class Lifetimes {
  /** These are told of each entity as it is removed. */
  readonly onRemoval: Set<(entity: number) => void> = new Set();
  private readonly world: World;
  private readonly stores: Store[];

  constructor(world: World, stores: Store[]) {
    this.world = world;
    this.stores = stores;
  }

  /** Returns the functions that end it. */
  connect(): (() => void)[] {
    const { world } = this;
    // Nothing has this tag, so every entity matches from its birth, before it can become a prefab.
    const everyEntity = Not({});
    return [
      observe(world, onAdd(everyEntity), (entity: number) => {
        for (const store of this.stores) store.vacate(entity);
      }),
      observe(world, onRemove(everyEntity), (entity: number) => {
        for (const listener of this.onRemoval) listener(entity);
      }),
    ];
  }
}
