import {
  addComponent,
  addEntity,
  type Relation,
  removeEntity,
  setComponent,
  type World,
} from "bitecs";
import { checkKeys } from "../checks.ts";
import { checkEntity } from "./entity-checks.ts";
import type { Stores } from "./stores.ts";
import type { ComponentName, SpawnSpec } from "./types.ts";

export function spawn(
  world: World,
  stores: Stores,
  childOf: Relation<unknown>,
  spec: SpawnSpec,
  parent?: number,
): number {
  checkKeys("spawn: spec", spec, Object.keys(stores), "component");
  const names = (Object.keys(spec) as ComponentName[]).filter((name) => spec[name] !== undefined);
  for (const name of names) stores[name].check(spec[name]);
  if (parent !== undefined) checkEntity("spawn: parent", world, parent);

  const entity = addEntity(world);
  try {
    setComponent(world, entity, stores.Transform.columns, spec.Transform);
    for (const name of names) {
      if (name !== "Transform") setComponent(world, entity, stores[name].columns, spec[name]);
    }
    if (parent !== undefined) addComponent(world, entity, childOf(parent));
  } catch (error) {
    // The id was too large, or one of the game's own observers threw.
    removeEntity(world, entity);
    throw error;
  }
  return entity;
}
