import type * as PIXI from "pixi.js";

/** Where a container stood among those that Pixi draws in turn with it. */
export class Place {
  private siblings: PIXI.Container[] | undefined = undefined;
  private index = 0;

  set(siblings: PIXI.Container[], index: number): void {
    this.siblings = siblings;
    this.index = index;
  }

  holds(node: PIXI.Container): boolean {
    const siblings = siblingsOf(node);
    if (!siblings) return true;
    return siblings === this.siblings && siblings[this.index] === node;
  }
}

/** A `RenderLayer` draws the containers that it has been lent in its own place. */
function siblingsOf(node: PIXI.Container): PIXI.Container[] | undefined {
  return node.parentRenderLayer?.renderLayerChildren ?? node.parent?.children;
}
