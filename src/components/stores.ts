import { createSchemas } from "./schemas.ts";
import { Store } from "./store.ts";
import type { ComponentName, ShadowComponents } from "./types.ts";

export type Stores = Readonly<Record<ComponentName, Store>>;

export function createStores(capacity: number): Stores {
  const stores = Object.entries(createSchemas())
    .map(([name, schema]) => [name, new Store(name as ComponentName, schema, capacity)]);
  return Object.fromEntries(stores) as Stores;
}

export function componentsOf(stores: Stores): ShadowComponents {
  const components = Object.values(stores).map((store) => [store.name, store.columns]);
  return Object.freeze(Object.fromEntries(components)) as ShadowComponents;
}
