import { grow } from "../grow.ts";

/** A sparse set of entity ids. Unlike a bitecs query, it never holds a pending removal. */
export class EntitySet {
  entities: Uint32Array = new Uint32Array(0);
  count = 0;
  /** Is told of each entity that comes or goes. */
  onChange: ((entity: number) => void) | undefined = undefined;
  /** Counts additions and removals, so that derived lists know when they are stale. */
  version = 0;
  /** By entity id: its place in `entities` plus one, or 0. */
  private places: Uint32Array = new Uint32Array(0);

  has(entity: number): boolean {
    return entity < this.places.length && this.places[entity] > 0;
  }

  add(entity: number): void {
    if (this.has(entity)) return;
    if (entity >= this.places.length) this.places = grow(this.places, entity + 1);
    if (this.count === this.entities.length) this.entities = grow(this.entities, this.count + 1);
    this.entities[this.count++] = entity;
    this.places[entity] = this.count;
    this.version++;
    this.onChange?.(entity);
  }

  remove(entity: number): void {
    if (!this.has(entity)) return;
    const last = this.entities[--this.count];
    this.entities[this.places[entity] - 1] = last;
    this.places[last] = this.places[entity];
    this.places[entity] = 0;
    this.version++;
    this.onChange?.(entity);
  }

  clear(): void {
    while (this.count > 0) this.remove(this.entities[this.count - 1]);
  }
}
