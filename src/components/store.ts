import { observe, onAdd, onGet, onRemove, onSet, type World } from "bitecs";
import { checkKeys, checkNumber, complaint, grouped, obeys } from "../checks.ts";
import { MAX_ENTITIES } from "../constants.ts";
import { grow, type NumberArray } from "../grow.ts";
import { componentSetOf } from "./bitecs-internals.ts";
import { EntitySet } from "./entity-set.ts";
import { FLAG, type Schema } from "./schemas.ts";

type Values = Record<string, number | boolean | undefined>;

/** One component of one world: its arrays, who has it, and the checks on what goes in. */
export class Store {
  readonly name: string;
  readonly schema: Schema;
  /** The object that bitecs and the game know as the component. */
  readonly columns: Record<string, NumberArray>;
  readonly members: EntitySet = new EntitySet();
  private readonly fieldNames: string[];
  /** By entity id: how often the row has been handed out. */
  private claims: Uint32Array = new Uint32Array(0);
  /** Prefabs whose row is ready. bitecs reports neither their coming nor their going. */
  private readonly readyPrefabs = new WeakSet<object>();

  constructor(name: string, schema: Schema, capacity: number) {
    this.name = name;
    this.schema = schema;
    this.fieldNames = schema.fields.map((field) => field.name);
    this.columns = Object.fromEntries(schema.fields.map((field) => [
      field.name,
      new field.Type(capacity).fill(field.initial),
    ]));
  }

  /** Follows the world's changes to this component. Returns the functions that end that. */
  connect(world: World): (() => void)[] {
    return [
      observe(world, onAdd(this.columns), (entity: number) => {
        this.claimRow(entity);
        this.members.add(entity);
      }),
      observe(world, onRemove(this.columns), (entity: number) => this.members.remove(entity)),
      observe(world, onSet(this.columns), (entity: number, values: Values) => {
        this.readyPrefab(world, entity);
        this.check(values, entity);
        for (const name of this.fieldNames) {
          if (values[name] !== undefined) this.columns[name][entity] = Number(values[name]);
        }
      }),
      observe(world, onGet(this.columns), (entity: number) => {
        this.readyPrefab(world, entity);
        return Object.fromEntries(
          this.fieldNames.map((name) => [name, this.columns[name][entity]]),
        );
      }),
    ];
  }

  /** A number that stays the same for as long as the entity keeps the component, or 0 without it. */
  claimOf(entity: number): number {
    return this.members.has(entity) ? this.claims[entity] : 0;
  }

  /** Throws unless `values` may be written over the entity's row, or over the defaults. */
  check(values: unknown, entity?: number): void {
    checkKeys(this.name, values, this.fieldNames, "field");
    const given = values as Values;
    const merged: Record<string, number> = {};
    for (const { name, rule, initial } of this.schema.fields) {
      const value = given[name];
      if (value === undefined) {
        merged[name] = entity === undefined ? initial : this.columns[name][entity];
      } else if (rule === FLAG && typeof value === "boolean") merged[name] = Number(value);
      else merged[name] = Math.fround(checkNumber(`${this.name}.${name}`, value, rule));
    }
    const conflict = this.schema.conflict?.((name) => merged[name]);
    if (conflict) throw new RangeError(conflict);
  }

  /** What direct writes have left wrong in the entity's row, if anything. */
  problemOf(entity: number): string | undefined {
    if (!this.members.has(entity)) return undefined;
    for (const { name, rule, written } of this.schema.fields) {
      const value = this.columns[name][entity];
      if (rule !== FLAG && !written && !obeys(value, rule)) {
        return complaint(`${this.name}.${name}`, rule.wanted, value);
      }
    }
    return this.schema.conflict?.((name) => this.columns[name][entity]);
  }

  private claimRow(entity: number, keepIfUnused = false): void {
    if (entity >= MAX_ENTITIES) {
      throw new RangeError(
        `${this.name}: entity id ${entity} is too large; ids must be under ${
          grouped(MAX_ENTITIES)
        }`,
      );
    }
    this.claims = grow(this.claims, entity + 1);
    for (const { name, initial } of this.schema.fields) {
      const column = this.columns[name];
      if (entity >= column.length) {
        this.columns[name] = grow(column, entity + 1);
        if (initial !== 0) this.columns[name].fill(initial, column.length);
      } else if (this.claims[entity] > 0 || !keepIfUnused) column[entity] = initial;
    }
    this.claims[entity]++;
  }

  private readyPrefab(world: World, entity: number): void {
    if (this.members.has(entity)) return;
    const identity = componentSetOf(world, entity);
    if (!identity || this.readyPrefabs.has(identity)) return;
    // A fresh row already holds the defaults, plus whatever the game wrote straight into it.
    this.claimRow(entity, true);
    this.readyPrefabs.add(identity);
  }
}
