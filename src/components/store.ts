import { observe, onGet, onSet, type World } from "bitecs";
import { checkKeys, checkNumber, complaint, grouped, obeys } from "../checks.ts";
import { MAX_ENTITIES } from "../constants.ts";
import { grow, type NumberArray } from "../grow.ts";
import { EntitySet } from "./entity-set.ts";
import { observeMembers } from "./observe-members.ts";
import { FLAG, type Schema } from "./schemas.ts";
import type { ComponentName } from "./types.ts";

type Values = Record<string, number | boolean | undefined>;

/** One component of one world: its arrays, who has it, and the checks on what goes in. */
export class Store {
  readonly name: ComponentName;
  readonly schema: Schema;
  /** The object that bitecs and the game know as the component. */
  readonly columns: Record<string, NumberArray>;
  readonly members: EntitySet = new EntitySet();
  private readonly fieldNames: string[];
  /** By entity id: whether its holder has had the component, as far as bitecs has told. */
  private used: Uint8Array = new Uint8Array(0);
  private rowCount: number;

  constructor(name: ComponentName, schema: Schema, capacity: number) {
    this.name = name;
    this.schema = schema;
    this.rowCount = capacity;
    this.fieldNames = schema.fields.map((field) => field.name);
    this.columns = Object.fromEntries(schema.fields.map((field) => [
      field.name,
      new field.Type(capacity).fill(field.initial),
    ]));
  }

  /** Follows the world's changes to this component. Returns the functions that end that. */
  connect(world: World): (() => void)[] {
    const gain = (entity: number): void => {
      this.claimRow(entity);
      this.writeDefaults(entity);
      this.members.add(entity);
    };
    return [
      ...observeMembers(world, this.columns, gain, (entity) => this.members.remove(entity)),
      observe(world, onSet(this.columns), (entity: number, values: Values) => {
        this.claimForPrefab(entity);
        this.check(values, entity);
        for (const name of this.fieldNames) {
          if (values[name] !== undefined) this.columns[name][entity] = Number(values[name]);
        }
      }),
      observe(world, onGet(this.columns), (entity: number) => {
        this.claimForPrefab(entity);
        return Object.fromEntries(
          this.fieldNames.map((name) => [name, this.columns[name][entity]]),
        );
      }),
    ];
  }

  private isUsed(entity: number): boolean {
    return entity < this.used.length && this.used[entity] === 1;
  }

  /** Readies the row for the next holder of its id. */
  vacate(entity: number): void {
    this.writeDefaults(entity);
    if (this.isUsed(entity)) this.used[entity] = 0;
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
    for (const { name, rule, effect } of this.schema.fields) {
      const value = this.columns[name][entity];
      if (rule !== FLAG && effect !== "output" && !obeys(value, rule)) {
        return complaint(`${this.name}.${name}`, rule.wanted, value);
      }
    }
    return this.schema.conflict && this.conflictOf(entity);
  }

  /** Apart, since its closure would make garbage of every call of `problemOf`. */
  private conflictOf(entity: number): string | undefined {
    return this.schema.conflict!((name) => this.columns[name][entity]);
  }

  /** Makes room for the row, and keeps what it holds. */
  private claimRow(entity: number): void {
    if (entity >= MAX_ENTITIES) {
      throw new RangeError(
        `${this.name}: entity id ${entity} is too large; ids must be under ${
          grouped(MAX_ENTITIES)
        }`,
      );
    }
    this.used = grow(this.used, entity + 1);
    this.used[entity] = 1;
    if (entity < this.rowCount) return;
    for (const { name, initial } of this.schema.fields) {
      const column = this.columns[name];
      this.columns[name] = grow(column, entity + 1);
      if (initial !== 0) this.columns[name].fill(initial, column.length);
      this.rowCount = this.columns[name].length;
    }
  }

  /** A prefab is never a member. Nor is an entity that is being removed, whose row is in use. */
  private claimForPrefab(entity: number): void {
    if (this.isUsed(entity)) return;
    this.claimRow(entity);
    // A save holds NaN for the rows that the arrays of its world did not reach.
    for (const { name, initial } of this.schema.fields) {
      if (Number.isNaN(this.columns[name][entity])) this.columns[name][entity] = initial;
    }
  }

  private writeDefaults(entity: number): void {
    if (entity >= this.rowCount) return;
    // Every new entity comes here for every component, and `in` is far faster than a look-up by name.
    const { columns, schema: { fields } } = this;
    let field = 0;
    for (const name in columns) {
      if (field < fields.length) columns[name][entity] = fields[field++].initial;
    }
  }
}
