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
  const nodes = [root];
  let isUnread = false, isBounded = true, isDetailed = except.some((node) => isWithin(node, root));
  for (const node of nodes) {
    if (node instanceof PIXI.Sprite || isPlainMesh(node)) {
      isDetailed ||= hasNormals(node.texture.source);
    } else if (isSpine(node)) isDetailed = true;
    else if (isDrawn(node)) {
      isUnread = true;
      isBounded &&= node.bounds.isPositive;
    }
    if (nodes.length + node.children.length > MOST_NODES) [isUnread, isBounded] = [true, false];
    nodes.push(...node.children.slice(0, MOST_NODES - nodes.length));
  }
  const drawsItself = isDrawn(root) && !(root instanceof PIXI.Sprite || isPlainMesh(root)) &&
    !isSpine(root);
  if (!isUnread || (isDetailed && !drawsItself)) return undefined;
  if (isBounded) return PIXI.getLocalBounds(root, new PIXI.Bounds()).rectangle;
  return { x: -ENDLESS, y: -ENDLESS, width: 2 * ENDLESS, height: 2 * ENDLESS };
}
