import * as PIXI from "pixi.js";
import { isDrawn, isWithin } from "./art-tree.ts";
import { isPlainMesh } from "./meshes.ts";
import { isSpine } from "./spine.ts";

/** A tree of more containers than this is drawn again sooner than it is walked. */
const MOST_NODES = 256;
/** Pixels. It stands for bounds that are not known, and is more than any map needs. */
const ENDLESS = 2 ** 30;

/**
 * If a tree is best left to the renderer as a whole, the area that it may draw in, in its own
 * pixels. That is so if it is large, or draws something other than textured triangles. A tree that
 * holds an exception or a normal map has to be taken apart.
 */
export function unreadAreaOf(
  root: PIXI.Container,
  except: readonly PIXI.Container[],
  hasNormals: (source: PIXI.TextureSource) => boolean,
): PIXI.RectangleLike | undefined {
  const nodes = firstNodesOf(root), isLarge = nodes.length > MOST_NODES;
  if (!isLarge && !nodes.some(needsRenderer)) return undefined;
  const hasParts = (): boolean =>
    except.some((node) => isWithin(node, root)) ||
    nodes.some((node) => isSpine(node) || (isTextured(node) && hasNormals(node.texture.source)));
  if (!needsRenderer(root) && hasParts()) return undefined;
  if (isLarge || nodes.some((node) => needsRenderer(node) && !node.bounds.isPositive)) {
    return { x: -ENDLESS, y: -ENDLESS, width: 2 * ENDLESS, height: 2 * ENDLESS };
  }
  return addBounds(new PIXI.Bounds(), root, new PIXI.Matrix()).rectangle;
}

/**
 * Whether a tree is large, and is sure to look the same as a render group. What a group's root draws
 * itself is tinted twice, and `@pixi/tilemap` applies a group's transform twice.
 */
export function gainsAsRenderGroup(root: PIXI.Container): boolean {
  const isPlain = (node: PIXI.Container): boolean =>
    (!isDrawn(node) || isTextured(node) || node instanceof PIXI.Graphics) &&
    !node.parentRenderLayer &&
    !node.isRenderGroup && node.children.every(isPlain);
  return !isDrawn(root) && firstNodesOf(root).length > MOST_NODES && isPlain(root);
}

/** All of a small tree's, or one more than `MOST_NODES`. */
function firstNodesOf(root: PIXI.Container): PIXI.Container[] {
  const nodes = [root];
  for (const node of nodes) nodes.push(...node.children.slice(0, MOST_NODES + 1 - nodes.length));
  return nodes;
}

function isTextured(node: PIXI.Container): node is PIXI.Sprite | PIXI.Mesh {
  return node instanceof PIXI.Sprite || isPlainMesh(node);
}

function needsRenderer(node: PIXI.Container): node is PIXI.ViewContainer {
  return isDrawn(node) && !isTextured(node) && !isSpine(node);
}

/** Unlike Pixi's own bounds, these need no mask to lie in the tree. */
function addBounds(bounds: PIXI.Bounds, node: PIXI.Container, toRoot: PIXI.Matrix): PIXI.Bounds {
  if (isDrawn(node)) bounds.addBounds(node.bounds, toRoot);
  for (const child of node.children) {
    child.updateLocalTransform();
    addBounds(bounds, child, child.localTransform.clone().prepend(toRoot));
  }
  return bounds;
}
