import * as PIXI from "pixi.js";
import { changeCountOf, isBuilt } from "../gpu/pixi-internals.ts";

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
  return !isBuilt(node) || !(node.measurable || node.renderable);
}

/**
 * A number that changes with a container's transform, alpha, visibility, texture or anchor, of which
 * Pixi tells no listener. So it does when the container is destroyed, or becomes a mask.
 */
export function stampOf(node: PIXI.Container): number {
  return node.destroyed ? -1 : changeCountOf(node) << 1 | (isBuilt(node) ? 1 : 0);
}

/** A hash of the same for all that is visible in a tree, and of its order. */
export function stampOfTree(node: PIXI.Container, except: readonly PIXI.Container[]): number {
  let hash = mix(node.uid, stampOf(node));
  if (!node.visible) return hash;
  if (node.sortableChildren) node.sortChildren();
  const { children } = node;
  for (let i = 0; i < children.length; i++) {
    if (!except.includes(children[i])) hash = mix(hash, stampOfTree(children[i], except));
  }
  return hash;
}

function mix(hash: number, value: number): number {
  const mixed = Math.imul(Math.imul(hash, 0x9e3779b1) ^ value, 0x85ebca6b);
  return mixed ^ mixed >>> 15;
}
