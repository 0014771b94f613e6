import * as PIXI from "pixi.js";

/** The containers that make up some art, and whether any has changed since they were listed. */
export class ArtTree {
  readonly root: PIXI.Container;
  /** A sprite casts alone. */
  readonly isAlone: boolean;
  /** Counts the changes to which containers there are. */
  version = 0;
  private readonly except: readonly PIXI.Container[];
  private rootStamp = -1;
  /** The descendants in drawing order. Those of a hidden one are left out. */
  private readonly nodes: PIXI.Container[] = [];
  private readonly stamps: number[] = [];
  private count = 0;
  private hasChanged = false;

  constructor(root: PIXI.Container, except: readonly PIXI.Container[]) {
    this.root = root;
    this.isAlone = root instanceof PIXI.Sprite;
    this.except = except;
  }

  /** True if anything has changed since the last call. */
  update(): boolean {
    const stamp = stampOf(this.root);
    this.hasChanged = stamp !== this.rootStamp;
    this.rootStamp = stamp;
    if (this.isAlone) return this.hasChanged;
    this.count = 0;
    this.listChildren(this.root);
    if (this.count === this.nodes.length) return this.hasChanged;
    this.nodes.length = this.stamps.length = this.count;
    this.version++;
    return true;
  }

  /** Whether a child of one of its containers is part of it. What Pixi uses as a mask is not. */
  takesIn(child: PIXI.Container): boolean {
    const isMask = !child.includeInBuild || !(child.measurable || child.renderable);
    return !isMask && !this.except.includes(child);
  }

  holds(node: PIXI.Container): boolean {
    return isWithin(node, this.root);
  }

  private listChildren(parent: PIXI.Container): void {
    if (!parent.visible) return;
    if (parent.sortableChildren) parent.sortChildren();
    const { nodes, stamps } = this, { children } = parent;
    for (let i = 0; i < children.length; i++) {
      const child = children[i];
      if (!this.takesIn(child)) continue;
      const at = this.count++, stamp = stampOf(child);
      if (at === nodes.length || nodes[at] !== child) {
        nodes[at] = child;
        stamps[at] = -1;
        this.version++;
      }
      if (stamps[at] !== stamp) this.hasChanged = true;
      stamps[at] = stamp;
      if (child.children.length > 0) this.listChildren(child);
    }
  }
}

/** Whether `node` is `ancestor` or one of its descendants. */
export function isWithin(node: PIXI.Container | null, ancestor: PIXI.Container): boolean {
  while (node && node !== ancestor) node = node.parent;
  return node === ancestor;
}

/** Whether a container draws something of its own. */
export function isDrawn(node: PIXI.Container): node is PIXI.ViewContainer {
  return node instanceof PIXI.ViewContainer;
}

/** Pixi counts each write to a container's transform, alpha, visibility, texture and anchor. */
function stampOf(node: PIXI.Container): number {
  return node._didContainerChangeTick + node._didViewChangeTick;
}
