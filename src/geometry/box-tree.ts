import { grow } from "../grow.ts";
import type { IdList } from "../id-list.ts";
import type { Ray } from "./ray.ts";

/** Doubles in a box: the least x, y and z, then the greatest. */
export const BOX = 6;
const LEAF_SIZE = 4;
/** A subtree with more is worth a test of whether a region holds all of it. */
const MANY_NODES = 4;
/** Below this depth items are split by count, so that no spread of them can overflow the stack. */
const DEEPEST_BY_POSITION = 40;
/** A walk sets aside one node at each depth, and halving 2³² items goes 32 deeper. */
const DEEPEST = DEEPEST_BY_POSITION + 33;

/**
 * A bounding volume hierarchy. Nodes lie in depth-first order and each knows where its subtree
 * ends, which is where its sibling starts. A node is a leaf if that end is the next node.
 */
export class BoxTree {
  nodeCount = 0;
  itemCount = 0;
  boxes: Float64Array = new Float64Array(0);
  ends: Uint32Array = new Uint32Array(0);
  /** A leaf holds `items[firsts[leaf]]` up to, but without, `items[firsts[leaf + 1]]`. */
  firsts: Uint32Array = new Uint32Array(1);
  items: Uint32Array = new Uint32Array(0);
  /** By inner node: the axis along which its first child comes before its second. */
  private axes: Uint8Array = new Uint8Array(0);
  /** How loose the nodes are, which is roughly what a walk costs. */
  private girth = 0;
  private girthWhenBuilt = 0;
  /** The nodes that the walk has yet to visit. */
  private readonly waiting = new Int32Array(DEEPEST);
  private waitingCount = 0;

  /** Takes the first `count` of `items`, or without that list the boxes from 0 on. */
  build(itemBoxes: Float64Array, count: number, items?: Uint32Array): void {
    this.itemCount = count;
    this.nodeCount = 0;
    this.items = grow(this.items, count);
    for (let i = 0; i < count; i++) this.items[i] = items ? items[i] : i;
    if (count > 0) this.split(itemBoxes, 0, count, 0);
    this.firsts[this.nodeCount] = count;
    this.boxes = grow(this.boxes, BOX * this.nodeCount);
    this.refit(itemBoxes);
    this.girthWhenBuilt = this.girth;
  }

  /** Follows its items to their new boxes. It keeps its branches while they still serve. */
  follow(itemBoxes: Float64Array): void {
    this.refit(itemBoxes);
    if (this.girth > 1.25 * this.girthWhenBuilt) this.build(itemBoxes, this.itemCount, this.items);
  }

  startWalk(): void {
    this.waiting[0] = 0;
    this.waitingCount = this.nodeCount > 0 ? 1 : 0;
  }

  /** The next leaf whose box the ray meets, roughly from near to far, or -1. */
  nextLeaf(ray: Ray): number {
    if (this.waitingCount === 0) return -1;
    const { boxes, ends, axes, waiting } = this;
    const { ox, oy, oz, tMin, tMax } = ray;
    const ix = 1 / ray.dx, iy = 1 / ray.dy, iz = 1 / ray.dz;
    const nearX = ix < 0 ? 3 : 0, nearY = iy < 0 ? 4 : 1, nearZ = iz < 0 ? 5 : 2;
    const farX = 3 - nearX, farY = 5 - nearY, farZ = 7 - nearZ;
    const backwards = +(ix < 0) | +(iy < 0) << 1 | +(iz < 0) << 2;
    for (let count = this.waitingCount; count > 0;) {
      for (let node = waiting[--count];;) {
        const at = BOX * node;
        const x0 = (boxes[at + nearX] - ox) * ix, x1 = (boxes[at + farX] - ox) * ix;
        const y0 = (boxes[at + nearY] - oy) * iy, y1 = (boxes[at + farY] - oy) * iy;
        const z0 = (boxes[at + nearZ] - oz) * iz, z1 = (boxes[at + farZ] - oz) * iz;
        // One branch for the slabs against each other: each by itself would be a coin toss.
        // A ray in a slab's very plane gives NaN, which rightly counts as no miss.
        const missed = +(x0 > y1) | +(x0 > z1) | +(y0 > x1) | +(y0 > z1) | +(z0 > x1) | +(z0 > y1);
        if (missed || x0 > tMax || y0 > tMax || z0 > tMax || x1 < tMin || y1 < tMin || z1 < tMin) {
          break;
        }
        const first = node + 1;
        if (ends[node] === first) {
          this.waitingCount = count;
          return node;
        }
        const second = ends[first], swap = (first ^ second) & -(backwards >> axes[node] & 1);
        waiting[count++] = second ^ swap;
        node = first ^ swap;
      }
    }
    this.waitingCount = 0;
    return -1;
  }

  /**
   * Adds the items that may reach into a convex region: without their boxes, all of each leaf that
   * may. Each plane is (a, b, c, d), with a·x + b·y + c·z + d ≥ 0 inside. A box `around` a small
   * region rules out most nodes sooner.
   */
  collect(
    planes: Float64Array,
    planeCount: number,
    out: IdList,
    itemBoxes?: Float64Array,
    around?: Float64Array,
  ): void {
    const { boxes, ends, firsts, items, nodeCount } = this;
    for (let node = 0; node < nodeCount;) {
      const end = ends[node];
      if (!around && end - node > MANY_NODES && isInside(planes, planeCount, boxes, BOX * node)) {
        for (let i = firsts[node]; i < firsts[end]; i++) out.push(items[i]);
        node = end;
      } else if (mayReach(planes, planeCount, around, boxes, BOX * node)) {
        // An inner node starts where its first child does, so this loop runs for leaves alone.
        for (let i = firsts[node]; i < firsts[node + 1]; i++) {
          if (!itemBoxes || mayReach(planes, planeCount, around, itemBoxes, BOX * items[i])) {
            out.push(items[i]);
          }
        }
        node++;
      } else node = end;
    }
  }

  /** Adds exactly the items whose boxes touch `box`. */
  collectInBox(box: Float64Array, itemBoxes: Float64Array, out: IdList): void {
    const { boxes, ends, firsts, items, nodeCount } = this;
    // Read once: the compiler cannot know that `out.push` leaves them alone.
    const x0 = box[0], y0 = box[1], z0 = box[2], x1 = box[3], y1 = box[4], z1 = box[5];
    for (let node = 0; node < nodeCount;) {
      const at = BOX * node;
      if (
        boxes[at] > x1 || boxes[at + 3] < x0 || boxes[at + 2] > z1 || boxes[at + 5] < z0 ||
        boxes[at + 1] > y1 || boxes[at + 4] < y0
      ) {
        node = ends[node];
        continue;
      }
      for (let i = firsts[node], end = firsts[++node]; i < end; i++) {
        if (boxesTouch(box, itemBoxes, BOX * items[i])) out.push(items[i]);
      }
    }
  }

  private split(itemBoxes: Float64Array, first: number, end: number, depth: number): void {
    const node = this.nodeCount++;
    if (node + 2 > this.firsts.length) {
      this.firsts = grow(this.firsts, node + 2);
      this.ends = grow(this.ends, this.firsts.length);
      this.axes = grow(this.axes, this.firsts.length);
    }
    this.firsts[node] = first;
    if (end - first > LEAF_SIZE) {
      let middle = depth < DEEPEST_BY_POSITION
        ? this.partition(itemBoxes, node, first, end)
        : first;
      if (middle === first || middle === end) middle = (first + end) >> 1;
      this.split(itemBoxes, first, middle, depth + 1);
      this.split(itemBoxes, middle, end, depth + 1);
    }
    this.ends[node] = this.nodeCount;
  }

  /** Parts the items halfway along the axis on which their centres spread most. */
  private partition(itemBoxes: Float64Array, node: number, first: number, end: number): number {
    const { items } = this;
    // A sample finds the spread well enough, at a fraction of the cost.
    const step = 1 + ((end - first) >> 5);
    let axis = 0, widest = -1, halfway = 0;
    for (let a = 0; a < 3; a++) {
      let least = Infinity, most = -Infinity;
      for (let i = first; i < end; i += step) {
        const centre = itemBoxes[BOX * items[i] + a] + itemBoxes[BOX * items[i] + a + 3];
        if (centre < least) least = centre;
        if (centre > most) most = centre;
      }
      if (most - least > widest) {
        widest = most - least;
        halfway = (least + most) / 2;
        axis = a;
      }
    }
    this.axes[node] = axis;
    let middle = first;
    for (let i = first; i < end; i++) {
      const item = items[i];
      items[i] = items[middle];
      items[middle] = item;
      middle += +(itemBoxes[BOX * item + axis] + itemBoxes[BOX * item + axis + 3] < halfway);
    }
    return middle;
  }

  private refit(itemBoxes: Float64Array): void {
    const { boxes, ends, firsts, items } = this;
    let girth = 0;
    for (let node = this.nodeCount - 1; node >= 0; node--) {
      const leaf = ends[node] === node + 1, source = leaf ? itemBoxes : boxes;
      const count = leaf ? firsts[node + 1] - firsts[node] : 2;
      let x0 = Infinity, y0 = Infinity, z0 = Infinity;
      let x1 = -Infinity, y1 = -Infinity, z1 = -Infinity;
      for (let i = 0; i < count; i++) {
        const at = BOX * (leaf ? items[firsts[node] + i] : i === 0 ? node + 1 : ends[node + 1]);
        if (source[at] < x0) x0 = source[at];
        if (source[at + 1] < y0) y0 = source[at + 1];
        if (source[at + 2] < z0) z0 = source[at + 2];
        if (source[at + 3] > x1) x1 = source[at + 3];
        if (source[at + 4] > y1) y1 = source[at + 4];
        if (source[at + 5] > z1) z1 = source[at + 5];
      }
      const at = BOX * node;
      boxes[at] = x0;
      boxes[at + 1] = y0;
      boxes[at + 2] = z0;
      boxes[at + 3] = x1;
      boxes[at + 4] = y1;
      boxes[at + 5] = z1;
      // The root keeps one huge item from hiding what happens to the rest.
      girth += Math.sqrt(x1 - x0 + y1 - y0 + z1 - z0);
    }
    this.girth = girth;
  }
}

export function boxesTouch(box: Float64Array, boxes: Float64Array, at: number): boolean {
  return boxes[at] <= box[3] && boxes[at + 3] >= box[0] && boxes[at + 2] <= box[5] &&
    boxes[at + 5] >= box[2] && boxes[at + 1] <= box[4] && boxes[at + 4] >= box[1];
}

function isInside(planes: Float64Array, count: number, boxes: Float64Array, at: number): boolean {
  for (let p = 0; p < 4 * count; p += 4) {
    const a = planes[p], b = planes[p + 1], c = planes[p + 2];
    const least = a * boxes[a < 0 ? at + 3 : at] + b * boxes[b < 0 ? at + 4 : at + 1] +
      c * boxes[c < 0 ? at + 5 : at + 2];
    if (!(least + planes[p + 3] >= 0)) return false;
  }
  return true;
}

function mayReach(
  planes: Float64Array,
  count: number,
  around: Float64Array | undefined,
  boxes: Float64Array,
  at: number,
): boolean {
  if (around && !boxesTouch(around, boxes, at)) return false;
  for (let p = 0; p < 4 * count; p += 4) {
    const a = planes[p], b = planes[p + 1], c = planes[p + 2];
    const most = a * boxes[a < 0 ? at : at + 3] + b * boxes[b < 0 ? at + 1 : at + 4] +
      c * boxes[c < 0 ? at + 2 : at + 5];
    if (!(most + planes[p + 3] >= 0)) return false;
  }
  return true;
}
