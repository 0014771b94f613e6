import * as PIXI from "pixi.js";
import type { Attachment } from "./attachment.ts";
import { Place } from "./place.ts";

/** A container that holds art, with what it hands down. */
export class Branch {
  readonly node: PIXI.Container;
  /** From its local pixels to its parent's, and to the layer's. */
  readonly toParent: PIXI.Matrix = new PIXI.Matrix();
  readonly toLayer: PIXI.Matrix = new PIXI.Matrix();
  /** Its own and its ancestors', together. */
  visible = true;
  alpha = 1;
  /** Set when `toLayer` or `visible` changes, until its members have been woken. */
  hasChanged = false;
  /** The attachments whose art is its child, or was last. */
  readonly members: Set<Attachment> = new Set();
  isInUse = false;
  /** Its parent's branch. */
  above: Branch | undefined = undefined;
  /** The last sweep that brought it up to date, and the last that found it above the layer. */
  sweep = -1;
  holdsLayerIn = -1;
  /** For `DrawOrder`. */
  readonly place: Place = new Place();
  sortedIn = -1;

  constructor(node: PIXI.Container) {
    this.node = node;
  }

  setToLayer(to: PIXI.Matrix): void {
    const { toLayer: m } = this;
    const isSame = m.a === to.a && m.b === to.b && m.c === to.c && m.d === to.d &&
      m.tx === to.tx && m.ty === to.ty;
    if (isSame) return;
    m.copyFrom(to);
    this.hasChanged = true;
  }
}

/**
 * Works out where containers lie relative to a layer, once in a sweep. Pixi's own world transforms
 * are those of its last render, and would lag by a frame.
 */
export class Branches {
  /** Counts the sweeps over the art. */
  sweep = 0;
  /** Those that have members, or had at the last sweep. */
  readonly inUse: Branch[] = [];
  private readonly layer: PIXI.Container;
  private readonly byNode = new WeakMap<PIXI.Container, Branch>();
  /** From the space that the trees' roots lie in. */
  private readonly globalToLayer = new PIXI.Matrix();
  private readonly scratch = new PIXI.Matrix();

  constructor(layer: PIXI.Container) {
    this.layer = layer;
  }

  of(node: PIXI.Container): Branch {
    let branch = this.byNode.get(node);
    if (!branch) {
      branch = new Branch(node);
      this.byNode.set(node, branch);
    }
    return branch;
  }

  /** Whether it has ever held art or the layer. */
  has(node: PIXI.Container): boolean {
    return this.byNode.has(node);
  }

  /** Goes up from the layer, so that scrolling a parent that art shares with it changes no digit. */
  startSweep(): void {
    const toLayer = this.globalToLayer.identity();
    this.sweep++;
    for (let branch: Branch | undefined = this.of(this.layer); branch; branch = branch.above) {
      this.readPlace(branch);
      branch.holdsLayerIn = this.sweep;
      branch.setToLayer(toLayer);
      toLayer.append(this.scratch.copyFrom(branch.toParent).invert());
    }
  }

  /** Makes an attachment a member of a container's branch, or of none. */
  move(attachment: Attachment, node: PIXI.Container | null): void {
    attachment.branch?.members.delete(attachment);
    attachment.branch = node ? this.of(node) : undefined;
    const { branch } = attachment;
    if (!branch) return;
    branch.members.add(attachment);
    if (!branch.isInUse) this.inUse.push(branch);
    branch.isInUse = true;
    this.update(branch);
  }

  /** Wakes the members of each branch that has changed. */
  poll(wake: (attachment: Attachment) => void): void {
    const { inUse } = this;
    let count = 0;
    for (let i = 0; i < inUse.length; i++) {
      const branch = inUse[i];
      branch.isInUse = branch.members.size > 0;
      if (!branch.isInUse) continue;
      inUse[count++] = branch;
      this.update(branch);
      if (branch.hasChanged) branch.members.forEach(wake);
      branch.hasChanged = false;
    }
    if (count < inUse.length) inUse.length = count;
  }

  private update(branch: Branch): void {
    if (branch.sweep === this.sweep) return;
    const { node } = branch;
    branch.sweep = this.sweep;
    this.readPlace(branch);
    const { above } = branch;
    if (above) this.update(above);
    const visible = node.visible && (!above || above.visible);
    if (visible !== branch.visible) branch.hasChanged = true;
    branch.visible = visible;
    branch.alpha = above ? node.alpha * above.alpha : node.alpha;
    if (branch.holdsLayerIn === this.sweep) return;
    const outer = above ? above.toLayer : this.globalToLayer;
    branch.setToLayer(this.scratch.appendFrom(branch.toParent, outer));
  }

  private readPlace(branch: Branch): void {
    const { node } = branch, { parent } = node;
    // While Pixi renders a container on its own, it takes away its parent and its transform.
    if (node.destroyed || (!parent && node.parentRenderGroup)) return;
    if (!parent) branch.above = undefined;
    else if (parent !== branch.above?.node) branch.above = this.of(parent);
    node.updateLocalTransform();
    branch.toParent.copyFrom(node.localTransform);
  }
}
