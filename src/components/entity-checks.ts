import type { World } from "bitecs";
import { checkNumber, complaint, type Rule } from "../checks.ts";
import { componentSetOf } from "./bitecs-internals.ts";
import type { Store } from "./store.ts";

export const ENTITY_ID: Rule = { min: 0, max: 0xffffffff, whole: true, wanted: "an entity id" };

export function checkEntity(name: string, world: World, entity: number): void {
  // `entityExists` would also say yes for another world that shares the entity index.
  if (!componentSetOf(world, checkNumber(name, entity, ENTITY_ID))) {
    throw new RangeError(complaint(name, "an entity of this world", entity));
  }
}

/** Refuses an entity that lacks the component that the argument is for. */
export function checkRole(name: string, entity: number, store: Store): void {
  if (!store.members.has(checkNumber(name, entity, ENTITY_ID))) {
    const article = store.name === "Eye" ? "an" : "a";
    throw new TypeError(
      `${name} must be an entity with ${article} ${store.name}, but ${entity} has none`,
    );
  }
}
