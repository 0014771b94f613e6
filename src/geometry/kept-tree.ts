import { grow } from "../grow.ts";
import { IdList } from "../id-list.ts";
import { BOX, BoxTree } from "./box-tree.ts";
import type { Ray } from "./ray.ts";

/** The items of a `KeptTree`, by id. */
export interface BoxSource {
  /** Writes an item's box. False if there is no such item. */
  writeBox(id: number, out: Float64Array, at: number): boolean;
}

// Which tree an item is in.
const NEITHER = 0;
const SETTLED = 1;
const MOVING = 2;

/**
 * A tree over items that come, move and go, at a cost that follows those. What stands still is in
 * one `BoxTree`, which is left alone. An item that changes goes over to a second, small one.
 */
export class KeptTree {
  /** By id. */
  boxes: Float64Array = new Float64Array(0);
  private homes: Uint8Array = new Uint8Array(0);
  private readonly settled = new BoxTree();
  private readonly moving = new BoxTree();
  private readonly members = new IdList();
  /** Items that are still listed in the settled tree, though they have left it. */
  private departed = 0;
  /** The work spent on items in the moving tree that did not move, in items. */
  private wasted = 0;
  // The walk: its tree, and what is left of its leaf.
  private walking = SETTLED;
  private nextPlace = 0;
  private endPlace = 0;

  /** Takes in the items that have come, moved or gone, each listed once. */
  update(source: BoxSource, changed: IdList): void {
    if (changed.count === 0) return;
    const isFirst = this.settled.itemCount + this.moving.itemCount === 0;
    const members = this.members.clear(), { ids, count } = changed;
    let hasLost = false;
    for (let i = 0; i < count; i++) {
      const id = ids[i];
      if (id >= this.homes.length) this.reserve(id + 1);
      const before = this.homes[id];
      const home = this.homes[id] = source.writeBox(id, this.boxes, BOX * id) ? MOVING : NEITHER;
      if (before === SETTLED) this.departed++;
      if (before === MOVING) hasLost ||= home !== MOVING;
      else if (home === MOVING) members.push(id);
    }
    this.wasted += Math.max(0, this.moving.itemCount - count);
    const size = this.settled.itemCount + this.moving.itemCount;
    if (isFirst) this.resettle(undefined);
    else if (this.wasted > size || 2 * this.departed > this.settled.itemCount) {
      this.resettle(changed);
    } else if (hasLost || members.count > 0) this.rebuildMoving();
    else this.moving.follow(this.boxes);
  }

  /** Starts a walk along a ray. There is one walk at a time, but `collect` does not disturb it. */
  startWalk(): void {
    this.walking = SETTLED;
    this.nextPlace = this.endPlace = 0;
    this.settled.startWalk();
    this.moving.startWalk();
  }

  /** The next item that the ray may meet before its `tMax`, roughly from near to far, or -1. */
  nextItem(ray: Ray): number {
    for (;;) {
      const tree = this.walking === SETTLED ? this.settled : this.moving;
      while (this.nextPlace < this.endPlace) {
        const id = tree.items[this.nextPlace++];
        if (this.homes[id] === this.walking) return id;
      }
      const leaf = tree.nextLeaf(ray);
      if (leaf >= 0) {
        this.nextPlace = tree.firsts[leaf];
        this.endPlace = tree.firsts[leaf + 1];
      } else if (this.walking === SETTLED && this.moving.itemCount > 0) this.walking = MOVING;
      else return -1;
    }
  }

  /** Lists the items that may reach into a convex region, as `BoxTree.collect` takes it. */
  collect(planes: Float64Array, planeCount: number, out: IdList, around?: Float64Array): IdList {
    this.settled.collect(planes, planeCount, out.clear(), this.boxes, around);
    this.dropDeparted(out);
    this.moving.collect(planes, planeCount, out, this.boxes, around);
    return out;
  }

  /** Lists exactly the items whose boxes touch `box`. */
  collectInBox(box: Float64Array, out: IdList): IdList {
    this.settled.collectInBox(box, this.boxes, out.clear());
    this.dropDeparted(out);
    this.moving.collectInBox(box, this.boxes, out);
    return out;
  }

  private reserve(length: number): void {
    this.homes = grow(this.homes, length);
    this.boxes = grow(this.boxes, BOX * this.homes.length);
  }

  private dropDeparted(list: IdList): void {
    if (this.departed === 0) return;
    const { ids, count } = list;
    list.count = 0;
    for (let i = 0; i < count; i++) if (this.homes[ids[i]] === SETTLED) ids[list.count++] = ids[i];
  }

  /** `members` holds the newcomers. */
  private rebuildMoving(): void {
    const { members, moving } = this;
    for (let i = 0; i < moving.itemCount; i++) {
      if (this.homes[moving.items[i]] === MOVING) members.push(moving.items[i]);
    }
    moving.build(this.boxes, members.count, members.ids);
  }

  /** Builds both trees anew, with all items settled but `restless`. */
  private resettle(restless: IdList | undefined): void {
    const { homes, members } = this;
    for (let id = 0; id < homes.length; id++) if (homes[id] === MOVING) homes[id] = SETTLED;
    for (let i = 0; restless && i < restless.count; i++) {
      if (homes[restless.ids[i]] === SETTLED) homes[restless.ids[i]] = MOVING;
    }
    for (let home = SETTLED; home <= MOVING; home++) {
      members.clear();
      for (let id = 0; id < homes.length; id++) if (homes[id] === home) members.push(id);
      (home === SETTLED ? this.settled : this.moving).build(this.boxes, members.count, members.ids);
    }
    this.departed = this.wasted = 0;
  }
}
