import * as PIXI from "pixi.js";
import { isInRenderGroup } from "../gpu/pixi-internals.ts";

/** Where a container stood among those that Pixi draws in turn with it. */
export interface Place {
  siblings: PIXI.Container[] | undefined;
  index: number;
}

/** A container that holds art, with what it hands down. */
export class Branch implements Place {
  readonly node: PIXI.Container;
  /** From its local pixels to its parent's, and to the layer's. */
  readonly toParent: PIXI.Matrix = new PIXI.Matrix();
  readonly toLayer: PIXI.Matrix = new PIXI.Matrix();
  /** Its own and its ancestors', together. */
  visible = true;
  alpha = 1;
  /** The last sweep in which one of the last three changed. */
  changedIn = -1;
  /** Its parent's branch. */
  above: Branch | undefined = undefined;
  /** The last sweep that brought it up to date, and the last that found it above the layer. */
  sweep = -1;
  holdsLayerIn = -1;
  /** For `DrawOrder`. */
  siblings: PIXI.Container[] | undefined = undefined;
  index = 0;
  sortedIn = -1;

  constructor(node: PIXI.Container) {
    this.node = node;
  }

  setToLayer(to: PIXI.Matrix, sweep: number): void {
    const { toLayer: m } = this;
    const isSame = m.a === to.a && m.b === to.b && m.c === to.c && m.d === to.d &&
      m.tx === to.tx && m.ty === to.ty;
    if (isSame) return;
    m.copyFrom(to);
    this.changedIn = sweep;
  }
}

/**
 * Works out where containers lie relative to a layer, once in a sweep. Pixi's own world transforms
 * are those of its last render, and would lag by a frame.
 */
export class Branches {
  /** Counts the sweeps over the art. */
  sweep = 0;
  private readonly layer: PIXI.Container;
  private readonly byNode = new WeakMap<PIXI.Container, Branch>();
  /** From the space that the trees' roots lie in. */
  private readonly globalToLayer = new PIXI.Matrix();
  /**
   * V8 takes the fields of all matrices for integers until one holds a fraction. If that comes after
   * the first sweeps, it may never optimise them, and a crowd makes ten times the garbage.
   */
  private readonly scratch = new PIXI.Matrix(0.5, 0.5, 0.5, 0.5, 0.5, 0.5);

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
      branch.setToLayer(toLayer, this.sweep);
      toLayer.append(this.scratch.copyFrom(branch.toParent).invert());
    }
  }

  /** Brings a branch up to date, and says whether this sweep has changed what it hands down. */
  hasChanged(branch: Branch): boolean {
    if (branch.sweep !== this.sweep) this.update(branch);
    return branch.changedIn === this.sweep;
  }

  private update(branch: Branch): void {
    const { node } = branch;
    branch.sweep = this.sweep;
    this.readPlace(branch);
    const { above } = branch;
    if (above && above.sweep !== this.sweep) this.update(above);
    const visible = node.visible && (!above || above.visible);
    const alpha = above ? node.alpha * above.alpha : node.alpha;
    if (visible !== branch.visible || alpha !== branch.alpha) branch.changedIn = this.sweep;
    branch.visible = visible;
    branch.alpha = alpha;
    if (branch.holdsLayerIn === this.sweep) return;
    const outer = above ? above.toLayer : this.globalToLayer;
    branch.setToLayer(this.scratch.appendFrom(branch.toParent, outer), this.sweep);
  }

  private readPlace(branch: Branch): void {
    const { node } = branch, { parent } = node;
    // While Pixi renders a container on its own, it takes away its parent and its transform.
    if (node.destroyed || (!parent && isInRenderGroup(node))) return;
    if (!parent) branch.above = undefined;
    else if (parent !== branch.above?.node) branch.above = this.of(parent);
    node.updateLocalTransform();
    branch.toParent.copyFrom(node.localTransform);
  }
}
