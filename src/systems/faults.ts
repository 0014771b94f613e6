import { observe, onRemove, type World } from "bitecs";
import type { Assets } from "../assets/assets.ts";
import { EntitySet } from "../components/entity-set.ts";
import { FLAG } from "../components/schemas.ts";
import type { Store } from "../components/store.ts";
import type { Stores } from "../components/stores.ts";
import { LARGEST } from "../constants.ts";
import type { Hierarchy } from "../scene/hierarchy.ts";
import type { Group } from "./roster.ts";

/**
 * The entities left out of this frame, and the one warning for each. The frame's loops only notice
 * that something is wrong; finding out what is left to this slow path.
 */
export class Faults {
  readonly skipped: EntitySet = new EntitySet();
  private causes = new EntitySet();
  private warned = new EntitySet();
  private readonly stores: Stores;
  private readonly assets: Assets;
  private readonly hierarchy: Hierarchy;

  constructor(stores: Stores, assets: Assets, hierarchy: Hierarchy) {
    this.stores = stores;
    this.assets = assets;
    this.hierarchy = hierarchy;
  }

  /** A recycled id deserves a warning of its own. Returns the function that ends this. */
  connect(world: World): () => void {
    const forget = (entity: number): void => this.warned.remove(entity);
    return observe(world, onRemove(this.stores.Transform.columns), forget);
  }

  /** Skips each entity of the group that has a field out of range. */
  checkFields(store: Store, { entities, count }: Group): void {
    if (count === 0) return;
    for (const { name, rule, written } of store.schema.fields) {
      if (rule === FLAG || written) continue;
      const column = store.columns[name], { min, max } = rule;
      for (let i = 0; i < count; i++) {
        const value = column[entities[i]];
        if (!(value >= min && value <= max)) this.skipped.add(entities[i]);
      }
    }
  }

  /** Warns of each cause that is new since the last frame. */
  report(onWarning: (message: string) => void): void {
    const { skipped, causes, warned } = this;
    if (skipped.count === 0 && warned.count === 0) return;
    const messages: string[] = [], causeByEntity = new Map<number, number>();
    for (let i = 0; i < skipped.count; i++) {
      const cause = this.causeAbove(skipped.entities[i], causeByEntity) || skipped.entities[i];
      if (!warned.has(cause) && !causes.has(cause)) messages.push(this.describe(cause));
      causes.add(cause);
    }
    this.warned = causes;
    this.causes = warned;
    warned.clear();
    for (const message of messages) onWarning(message);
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
      excessOf(entity, [Transform], LARGEST);
  }

  private describe(entity: number): string {
    const misplaced = this.placeProblemOf(entity);
    const problem = misplaced ?? this.ownProblemOf(entity) ??
      excessOf(entity, Object.values(this.stores), -1);
    const whom = misplaced ? "is left out, with any descendants" : "is left out";
    return `bitecs-shadows: entity ${entity} ${whom}: ${problem}`;
  }

  private ownProblemOf(entity: number): string | undefined {
    const { stores, assets } = this;
    const idOf = ({ members, columns }: Store): number =>
      members.has(entity) ? columns.id[entity] : 0;
    return Object.values(stores).map((store) => store.problemOf(entity)).find(Boolean) ??
      assets.meshes.problemOf("TriangleMesh.id", idOf(stores.TriangleMesh)) ??
      assets.masks.problemOf("Cutout.id", idOf(stores.Cutout));
  }
}

/** Blames the entity's largest length or scale, if that is over `least`, for its being too large. */
function excessOf(entity: number, stores: Store[], least: number): string | undefined {
  let blamed: string | undefined;
  for (const { name, members, columns } of stores) {
    if (!members.has(entity) || /Light|Material/.test(name)) continue;
    for (const field in columns) {
      const value = columns[field][entity], size = Math.abs(value);
      if (size <= least || size === Infinity || /^(q.|id)$/.test(field)) continue;
      least = size;
      blamed = `${name}.${field} is ${value}`;
    }
  }
  return blamed && `${blamed}, which with all scales takes it beyond ${LARGEST.toExponential()}`;
}
