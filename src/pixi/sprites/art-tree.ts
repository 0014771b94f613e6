import * as PIXI from "pixi.js";

/** Whether `node` is `ancestor` or one of its descendants. */
export function isWithin(node: PIXI.Container | null, ancestor: PIXI.Container): boolean {
  while (node && node !== ancestor) node = node.parent;
  return node === ancestor;
}

/** Whether a container draws something of its own. */
export function isDrawn(node: PIXI.Container): node is PIXI.ViewContainer {
  return node instanceof PIXI.ViewContainer;
}

/** Whether Pixi uses a container as a mask, and so does not show it. */
export function isMask(node: PIXI.Container): boolean {
  return !node.includeInBuild || !(node.measurable || node.renderable);
}
