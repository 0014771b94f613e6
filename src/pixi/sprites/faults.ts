import * as PIXI from "pixi.js";
import { show } from "../../checks.ts";
import { LARGEST } from "../../constants.ts";
import type { Attachment } from "./attachment.ts";

/** Whether all of the art has a place in the world, and one that a run will accept. */
export function makesSense({ figure, plane }: Attachment): boolean {
  const { left, top, right, bottom, facetCount } = figure, { axes } = plane;
  let scale = 0;
  for (let i = 0; i < 6; i++) scale += Math.abs(axes[i]);
  const size = Math.abs(left) + Math.abs(top) + Math.abs(right) + Math.abs(bottom);
  return facetCount === 0 || size * scale + Math.abs(axes[6]) + Math.abs(axes[8]) < LARGEST / 4;
}

/** Names the number to blame for art that makes no sense: one that is NaN, or else the largest. */
export function describeFault({ art, plane: { orientation } }: Attachment): string {
  const suspects: [string, number][] = [];
  const addTree = (node: PIXI.Container): void => {
    const name = node.label ? `part ${show(node.label)}` : "part";
    suspects.push(...numbersOf(node, node === art ? "its art's" : `in its art, a ${name}'s`));
    node.children.forEach(addTree);
  };
  addTree(art);
  for (let above = art.parent; above && orientation !== "billboard"; above = above.parent) {
    suspects.push(...numbersOf(above, "above its art, a container's"));
  }
  const sizeOf = ([, value]: [string, number]): number =>
    Number.isNaN(value) ? Infinity : Math.abs(value);
  const worst = suspects.reduce((most, next) => sizeOf(next) > sizeOf(most) ? next : most);
  return sizeOf(worst) > Math.sqrt(LARGEST)
    ? `${worst[0]} is ${worst[1]}`
    : "a vertex of its art is too large, or a texture's frame is NaN";
}

function numbersOf(node: PIXI.Container, owner: string): [string, number][] {
  const { scale, skew, pivot, position } = node;
  const anchor = node instanceof PIXI.Sprite ? node.anchor : new PIXI.Point();
  return Object.entries({ scale, skew, pivot, anchor, position })
    .flatMap(([name, { x, y }]): [string, number][] => [[`${name}.x`, x], [`${name}.y`, y]])
    .concat([["rotation", node.rotation]])
    .map(([field, value]) => [`${owner} ${field}`, value]);
}
