/** One object for each of some entities, in an array with no gaps. An object lasts while it is in. */
export class EntityList<T extends { entity: number; index: number }> {
  readonly items: T[] = [];
  private readonly byEntity = new Map<number, T>();
  private readonly Item: new () => T;

  constructor(Item: new () => T) {
    this.Item = Item;
  }

  get(entity: number): T | undefined {
    return this.byEntity.get(entity);
  }

  /** The entity's object, which is added if it has none. */
  claim(entity: number): T {
    let item = this.byEntity.get(entity);
    if (item) return item;
    item = new this.Item();
    item.entity = entity;
    item.index = this.items.push(item) - 1;
    this.byEntity.set(entity, item);
    return item;
  }

  /** The last object takes its place. */
  remove(entity: number): void {
    const item = this.byEntity.get(entity);
    if (!item) return;
    this.byEntity.delete(entity);
    const last = this.items.pop()!;
    if (last === item) return;
    last.index = item.index;
    this.items[item.index] = last;
  }

  clear(): void {
    this.items.length = 0;
    this.byEntity.clear();
  }
}
