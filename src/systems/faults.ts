import type { Assets } from "../assets/assets.ts";
import type { Largest } from "../assets/largest.ts";
import { EntitySet } from "../components/entity-set.ts";
import type { Store } from "../components/store.ts";
import type { Stores } from "../components/stores.ts";
import { LARGEST } from "../constants.ts";
import type { Hierarchy } from "../scene/hierarchy.ts";

/**
 * The entities left out of the scene, and the one warning for each. The run's loops only notice
 * that something is wrong; finding out what is left to this slow path.
 */
export class Faults {
  readonly skipped: EntitySet = new EntitySet();
  /** Messages for the next report, from the views. */
  readonly notes: string[] = [];
  private causes = new EntitySet();
  private warned = new EntitySet();
  private isStale = false;
  private readonly stores: Stores;
  private readonly assets: Assets;
  private readonly hierarchy: Hierarchy;

  constructor(stores: Stores, assets: Assets, hierarchy: Hierarchy) {
    this.stores = stores;
    this.assets = assets;
    this.hierarchy = hierarchy;
  }

  /** A recycled id deserves a warning of its own. */
  forget(entity: number): void {
    this.warned.remove(entity);
  }

  /** Says whether an entity that was just read has to be left out. */
  set(entity: number, isBad: boolean): void {
    if (!isBad && !this.skipped.has(entity)) return;
    this.isStale = true;
    if (isBad) this.skipped.add(entity);
    else this.skipped.remove(entity);
  }

  /** Warns of each cause that is new. If `onWarning` throws, it still gets the other messages. */
  report(onWarning: (message: string) => void): void {
    if (!this.isStale && this.notes.length === 0) return;
    this.isStale = false;
    const { skipped, causes, warned } = this;
    const messages = this.notes.splice(0), causeByEntity = new Map<number, number>();
    for (let i = 0; i < skipped.count; i++) {
      const cause = this.causeAbove(skipped.entities[i], causeByEntity) || skipped.entities[i];
      if (!warned.has(cause) && !causes.has(cause)) messages.push(this.describe(cause));
      causes.add(cause);
    }
    this.warned = causes;
    this.causes = warned;
    warned.clear();
    const errors: unknown[] = [];
    for (const message of messages) {
      try {
        onWarning(message);
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  }

  /** The highest entity from this one up whose place makes no sense, or 0. */
  private causeAbove(entity: number, known: Map<number, number>): number {
    const path: number[] = [];
    for (; entity !== 0 && !known.has(entity); entity = this.hierarchy.parentOf(entity)) {
      path.push(entity);
    }
    let cause = known.get(entity) ?? 0;
    for (const next of path.reverse()) {
      if (cause === 0 && this.placeProblemOf(next)) cause = next;
      known.set(next, cause);
    }
    return cause;
  }

  private placeProblemOf(entity: number): string | undefined {
    const { Transform } = this.stores;
    return this.hierarchy.problems.get(entity) ?? Transform.problemOf(entity) ??
      blameLargest(extentsOf(entity, Transform), LARGEST);
  }

  private describe(entity: number): string {
    const misplaced = this.placeProblemOf(entity);
    const problem = misplaced ?? this.ownProblemOf(entity) ?? this.excessOf(entity);
    const whom = misplaced ? "is left out, with any descendants" : "is left out";
    return `bitecs-shadows: entity ${entity} ${whom}: ${problem}`;
  }

  private ownProblemOf(entity: number): string | undefined {
    const { stores, assets } = this;
    let problem: string | undefined;
    for (const store of Object.values(stores)) problem ??= store.problemOf(entity);
    for (const { component, registry } of assets.users) {
      const { members, columns } = stores[component];
      if (members.has(entity)) {
        problem ??= registry.problemOf(`${component}.id`, columns.id[entity]);
      }
    }
    return problem;
  }

  /** Every number is valid by itself, so together they make something too large. */
  private excessOf(entity: number): string | undefined {
    const { stores } = this;
    const extents = Object.values(stores).flatMap((store) => extentsOf(entity, store));
    for (const { component, registry } of this.assets.users) {
      const { members, columns } = stores[component];
      const asset = members.has(entity) ? registry.get(columns.id[entity]) : undefined;
      if (asset && "largest" in asset) extents.push(asset.largest());
    }
    return blameLargest(extents, -1);
  }
}

/** The lengths and scales in one of the entity's components, if it has that. */
function extentsOf(entity: number, { name, members, columns, schema }: Store): Largest[] {
  return schema.fields.filter(({ isExtent }) => isExtent && members.has(entity))
    .map((field) => ({ name: `${name}.${field.name}`, value: columns[field.name][entity] }));
}

/** Names the finite one that is furthest from 0, if that is over `least`. */
function blameLargest(extents: Largest[], least: number): string | undefined {
  let blamed: string | undefined;
  for (const { name, value } of extents) {
    const size = Math.abs(value);
    if (size <= least || size === Infinity) continue;
    least = size;
    blamed = `${name} is ${value}`;
  }
  return blamed && `${blamed}, which with all scales takes it beyond ${LARGEST.toExponential()}`;
}
