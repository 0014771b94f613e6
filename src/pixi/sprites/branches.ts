import * as PIXI from "pixi.js";
import { Place } from "./place.ts";

/** A container that holds art, with what it hands down. */
export class Branch {
  readonly node: PIXI.Container;
  /** From its local pixels to the layer's. */
  readonly toLayer: PIXI.Matrix = new PIXI.Matrix();
  /** Its own and its ancestors', together. */
  visible = true;
  alpha = 1;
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
  private readonly inverse = new PIXI.Matrix();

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
    for (let node: PIXI.Container | null = this.layer; node; node = node.parent) {
      const branch = this.of(node);
      branch.holdsLayerIn = this.sweep;
      branch.toLayer.copyFrom(toLayer);
      node.updateLocalTransform();
      toLayer.append(this.inverse.copyFrom(node.localTransform).invert());
    }
  }

  update(branch: Branch): void {
    if (branch.sweep !== this.sweep) this.redo(branch);
  }

  private redo(branch: Branch): void {
    const { node } = branch, { parent } = node;
    branch.sweep = this.sweep;
    if (node.destroyed) return;
    if (!parent) branch.above = undefined;
    else if (parent !== branch.above?.node) branch.above = this.of(parent);
    const { above } = branch;
    if (above) this.update(above);
    branch.visible = node.visible && (!above || above.visible);
    branch.alpha = above ? node.alpha * above.alpha : node.alpha;
    if (branch.holdsLayerIn === this.sweep) return;
    node.updateLocalTransform();
    branch.toLayer.appendFrom(node.localTransform, above ? above.toLayer : this.globalToLayer);
  }
}
