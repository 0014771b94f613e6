import { hasComponent, Not, observe, onAdd, onRemove, Prefab, type World } from "bitecs";
import { grow } from "../grow.ts";
import { epochOf } from "./bitecs-internals.ts";
import type { Store } from "./store.ts";

/**
 * Follows the lives of a world and its entities. bitecs tells no observer when a prefab gains a
 * component, so a recycled id's rows have to be ready from its birth.
 */
export class Lifetimes {
  /** These are told of each entity as it is removed. */
  readonly onRemoval: Set<(entity: number) => void> = new Set();
  private readonly world: World;
  private readonly stores: Store[];
  private readonly epoch: unknown;
  /** By entity id: whether its last holder was a prefab, which may have written to any row. */
  private wasPrefab: Uint8Array = new Uint8Array(0);

  constructor(world: World, stores: Store[]) {
    this.world = world;
    this.stores = stores;
    this.epoch = epochOf(world);
  }

  /** Returns the functions that end it. */
  connect(): (() => void)[] {
    const { world } = this;
    // Nothing has this tag, so every entity matches from its birth, before it can become a prefab.
    const everyEntity = Not({});
    return [
      observe(world, onAdd(everyEntity), (entity: number) => this.clearRows(entity)),
      observe(world, onRemove(everyEntity), (entity: number) => {
        for (const listener of this.onRemoval) listener(entity);
        if (!hasComponent(world, entity, Prefab)) return;
        this.wasPrefab = grow(this.wasPrefab, entity + 1);
        this.wasPrefab[entity] = 1;
      }),
    ];
  }

  /** Whether `resetWorld` or `deleteWorld` has taken the plugin's observers away. */
  get hasEnded(): boolean {
    return epochOf(this.world) !== this.epoch;
  }

  check(call: string): void {
    if (!this.hasEnded) return;
    throw new TypeError(
      `${call}: the world has been reset or deleted, which ends its plugin; ` +
        "after resetWorld, call createShadowPlugin(world) again and make new views",
    );
  }

  private clearRows(entity: number): void {
    const { stores, wasPrefab } = this;
    const afterPrefab = entity < wasPrefab.length && wasPrefab[entity] === 1;
    if (afterPrefab) wasPrefab[entity] = 0;
    for (let i = 0; i < stores.length; i++) {
      if (afterPrefab || stores[i].isUsed(entity)) stores[i].vacate(entity);
    }
  }
}
