// All that we read of bitecs 0.4 beyond its functions. Nothing here writes to it.
import { $internal, type InternalWorld, type Relation, type World } from "bitecs";

type Tagged = Record<symbol, unknown>;

export function isWorld(value: unknown): value is World {
  return typeof value === "object" && value !== null && $internal in value;
}

export function hasVersionedIds(world: World): boolean {
  return (world as InternalWorld)[$internal].entityIndex.versioning;
}

/** Something that `resetWorld` replaces and `deleteWorld` removes. */
export function epochOf(world: World): unknown {
  return (world as InternalWorld)[$internal]?.componentMap;
}

/**
 * The live set of an entity's components. `getEntityComponents` would copy it on each call. A
 * recycled id gets a new set, so it also tells one holder of an id from the next.
 */
export function componentSetOf(world: World, entity: number): ReadonlySet<object> | undefined {
  return (world as InternalWorld)[$internal]?.entityComponents.get(entity);
}

export function isExclusive(relation: Relation<unknown>): boolean {
  const data = (relation as unknown as Tagged)[Symbol.for("bitecs-relationData")];
  return (data as { exclusiveRelation: boolean }).exclusiveRelation;
}

/** Makes a function that gives the entity a component points to through `relation`, or 0. */
export function targetReader(relation: Relation<unknown>): (component: object) => number {
  const relationKey = Symbol.for("bitecs-relation");
  const targetKey = Symbol.for("bitecs-pairTarget");
  return (component) => {
    if ((component as Tagged)[relationKey] !== relation) return 0;
    const target = (component as Tagged)[targetKey];
    return typeof target === "number" ? target : 0;
  };
}
