import type * as PIXI from "pixi.js";
import { grow } from "../../grow.ts";
import type { Attachment } from "./attachment.ts";

/** In place of a number of children: they are no part of the art. */
const CHILDLESS = -1;

/**
 * Notices changes to the containers of attached art, of which Pixi tells no listener. They lie in
 * flat lists, each attachment's in a run: art that stands still then costs a few comparisons.
 */
export class Watch {
  private readonly wake: (attachment: Attachment) => void;
  // By slot. One that has been given up has no node.
  private readonly nodes: (PIXI.Container | undefined)[] = [];
  private readonly owners: (Attachment | undefined)[] = [];
  private readonly parents: (PIXI.Container | null)[] = [];
  private stamps: Float64Array = new Float64Array(0);
  private childCounts: Int32Array = new Int32Array(0);
  private emptyCount = 0;
  /** A pool, for the containers of the art that is being listed. */
  private readonly found: (PIXI.Container | undefined)[] = [];
  private foundCount = 0;

  constructor(wake: (attachment: Attachment) => void) {
    this.wake = wake;
  }

  /** Wakes each attachment of which a container has changed since it was last looked at. */
  poll(): void {
    if (2 * this.emptyCount > this.nodes.length) this.compact();
    const { nodes, parents, stamps, childCounts } = this;
    for (let slot = 0; slot < nodes.length; slot++) {
      const node = nodes[slot];
      if (node === undefined) continue;
      const isSame = stampOf(node) === stamps[slot] && node.parent === parents[slot] &&
        (childCounts[slot] === CHILDLESS || childCounts[slot] === node.children.length);
      if (isSame) continue;
      const owner = this.owners[slot]!;
      this.note(slot, node, owner);
      owner.isStale = true;
      this.wake(owner);
    }
  }

  /** Watches the containers that the art has now. True if they or their order have changed. */
  list(attachment: Attachment): boolean {
    const { nodes, found } = this, { firstSlot, slotCount } = attachment;
    this.foundCount = 0;
    this.find(attachment.art, attachment);
    let isSame = this.foundCount === slotCount;
    for (let i = 0; isSame && i < slotCount; i++) isSame = nodes[firstSlot + i] === found[i];
    if (!isSame) {
      this.drop(attachment);
      attachment.firstSlot = nodes.length;
      attachment.slotCount = this.foundCount;
      attachment.treeVersion++;
      for (let i = 0; i < this.foundCount; i++) this.note(nodes.length, found[i]!, attachment);
    }
    for (let i = 0; i < this.foundCount; i++) found[i] = undefined;
    return !isSame;
  }

  drop(attachment: Attachment): void {
    const { firstSlot, slotCount } = attachment, end = firstSlot + slotCount;
    this.nodes.fill(undefined, firstSlot, end);
    this.owners.fill(undefined, firstSlot, end);
    this.parents.fill(null, firstSlot, end);
    this.emptyCount += slotCount;
    attachment.slotCount = 0;
  }

  private find(node: PIXI.Container, attachment: Attachment): void {
    this.found[this.foundCount++] = node;
    if (attachment.isAlone || !node.visible) return;
    if (node.sortableChildren) node.sortChildren();
    const { children } = node, { except } = attachment.settings;
    for (let i = 0; i < children.length; i++) {
      if (!except.includes(children[i])) this.find(children[i], attachment);
    }
  }

  private note(slot: number, node: PIXI.Container, owner: Attachment): void {
    if (slot >= this.stamps.length) {
      this.stamps = grow(this.stamps, slot + 1);
      this.childCounts = grow(this.childCounts, this.stamps.length);
    }
    this.nodes[slot] = node;
    this.owners[slot] = owner;
    this.parents[slot] = node.parent;
    this.stamps[slot] = stampOf(node);
    this.childCounts[slot] = owner.isAlone ? CHILDLESS : node.children.length;
  }

  private compact(): void {
    const { nodes, owners, parents, stamps, childCounts } = this;
    let count = 0;
    for (let slot = 0; slot < nodes.length; slot++) {
      const owner = owners[slot];
      if (!owner) continue;
      if (owner.firstSlot === slot) owner.firstSlot = count;
      nodes[count] = nodes[slot];
      owners[count] = owner;
      parents[count] = parents[slot];
      stamps[count] = stamps[slot];
      childCounts[count++] = childCounts[slot];
    }
    nodes.length = owners.length = parents.length = count;
    this.emptyCount = 0;
  }
}

/**
 * Pixi counts each write to a container's transform, alpha, visibility, texture and anchor. That it
 * has become a mask, or has been destroyed, is not counted.
 */
function stampOf(node: PIXI.Container): number {
  const writes = node._didContainerChangeTick + node._didViewChangeTick;
  return node.destroyed ? -1 : 2 * writes + (node.includeInBuild ? 1 : 0);
}
