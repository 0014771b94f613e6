import { grow } from "../grow.ts";

/** One object for each of some entities, in an array with no gaps. An object lasts while it is in. */
export class EntityList<T extends { entity: number; index: number }> {
  readonly items: T[] = [];
  /** By entity id: its object's index plus one, or 0. */
  private places: Uint32Array = new Uint32Array(0);
  private readonly Item: new () => T;

  constructor(Item: new () => T) {
    this.Item = Item;
  }

  /** Games' arguments come here unchecked, so anything but a member's id gives nothing. */
  get(entity: number): T | undefined {
    const place = typeof entity === "number" && entity < this.places.length
      ? this.places[entity]
      : 0;
    return place > 0 ? this.items[place - 1] : undefined;
  }

  /** The entity's object, which is added if it has none. */
  claim(entity: number): T {
    let item = this.get(entity);
    if (item) return item;
    item = new this.Item();
    item.entity = entity;
    item.index = this.items.length;
    this.places = grow(this.places, entity + 1);
    this.places[entity] = this.items.push(item);
    return item;
  }

  /** Says whether it had one. The last object takes its place. */
  remove(entity: number): boolean {
    const item = this.get(entity);
    if (!item) return false;
    this.places[entity] = 0;
    const last = this.items.pop()!;
    if (last !== item) {
      last.index = item.index;
      this.items[item.index] = last;
      this.places[last.entity] = item.index + 1;
    }
    return true;
  }

  clear(): void {
    this.items.length = 0;
    this.places = new Uint32Array(0);
  }
}
