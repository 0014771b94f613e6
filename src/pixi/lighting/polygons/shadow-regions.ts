import { bearingOf, FULL_TURN, turnBetween } from "../../../geometry/bearing.ts";
import { BOX } from "../../../geometry/box-tree.ts";
import { grow } from "../../../grow.ts";
import type { Face } from "../../surfaces/faces.ts";

/** Doubles in a face's shadow: five planes (x, y, z, w), measured from the screen's centre. */
export const SHADOW_PLANES = 20;

/** Only so many of the first regions are asked whether they hold something: one for each bit of a word. */
export const MOST_ASKED = 32;
/** Round a lamp. A power of two. */
const SECTORS = 64;

/** Convex parts of the world, each bounded by the planes of a face's shadow. */
export class ShadowRegions {
  planes: Float64Array = new Float64Array(0);
  /** Their indices. */
  readonly order: number[] = [];
  /** By region: the box round its face, and the square of that box's distance from a lamp. */
  private boxes: Float64Array = new Float64Array(0);
  private distances: Float64Array = new Float64Array(0);
  /** By region: the first and the last sector that its face lies in. They may pass a full turn. */
  private spans: Int32Array = new Int32Array(0);
  /** By sector: a bit for each of the first places in `order` whose face lies in it. */
  private readonly bySector = new Int32Array(SECTORS);
  private lamp!: Float64Array;
  private centre!: Float64Array;
  private readonly byDistance = (a: number, b: number): number =>
    this.distances[a] - this.distances[b];

  clear(): void {
    this.order.length = 0;
    this.bySector.fill(0);
  }

  /** Takes the planes that the shadow has now. */
  add(
    { planes, face: { corners: c } }: { planes: Float64Array; face: Face },
    light: Float64Array,
  ): void {
    const region = this.order.length;
    if (region === this.distances.length) {
      this.distances = grow(this.distances, region + 1);
      this.planes = grow(this.planes, SHADOW_PLANES * this.distances.length);
      this.boxes = grow(this.boxes, BOX * this.distances.length);
      this.spans = grow(this.spans, 2 * this.distances.length);
    }
    for (let i = 0; i < SHADOW_PLANES; i++) this.planes[SHADOW_PLANES * region + i] = planes[i];
    this.order.push(region);
    if (light[3] === 0) return;
    let squared = 0;
    for (let i = 0, at = BOX * region; i < 3; i++, at++) {
      const least = this.boxes[at] = Math.min(c[i], c[3 + i], c[6 + i], c[9 + i]);
      const most = this.boxes[at + 3] = Math.max(c[i], c[3 + i], c[6 + i], c[9 + i]);
      squared += Math.max(0, least - light[i], light[i] - most) ** 2;
    }
    this.distances[region] = squared;
    this.findSpan(region, c, light);
  }

  /** Puts a lamp's umbras in order from near to far, and drops each whose face is in a nearer one. */
  settle(lamp: Float64Array, centre: Float64Array): void {
    const { order, spans, boxes, bySector } = this;
    let count = 0;
    this.lamp = lamp;
    this.centre = centre;
    for (const region of order.sort(this.byDistance)) {
      if (this.holds(boxes, BOX * region, 0)) continue;
      const last = count < MOST_ASKED ? spans[2 * region + 1] : -Infinity;
      for (let sector = spans[2 * region]; sector <= last; sector++) {
        bySector[sector & SECTORS - 1] |= 1 << count;
      }
      order[count++] = region;
    }
    order.length = count;
  }

  /** After `settle`: whether the world box that starts `from` is inside one of them, padding and all. */
  holds(boxes: Float64Array, from: number, padding: number): boolean {
    const { planes: p, order, lamp, centre } = this;
    const middleX = (boxes[from] + boxes[from + 3]) / 2, x = middleX - centre[0];
    const middleY = (boxes[from + 1] + boxes[from + 4]) / 2, y = middleY - centre[1];
    const middleZ = (boxes[from + 2] + boxes[from + 5]) / 2, z = middleZ - centre[2];
    const halfX = middleX - boxes[from] + padding, halfY = middleY - boxes[from + 1] + padding;
    const halfZ = middleZ - boxes[from + 2] + padding;
    const sector = sectorOf(bearingOf(middleX - lamp[0], middleZ - lamp[2]));
    for (let places = this.bySector[sector & SECTORS - 1]; places !== 0; places &= places - 1) {
      let at = SHADOW_PLANES * order[31 - Math.clz32(places & -places)];
      const end = at + SHADOW_PLANES;
      for (; at < end; at += 4) {
        const a = p[at], b = p[at + 1], c = p[at + 2];
        const reach = Math.abs(a) * halfX + Math.abs(b) * halfY + Math.abs(c) * halfZ;
        if (!(a * x + b * y + c * z + p[at + 3] > reach)) break;
      }
      if (at === end) return true;
    }
    return false;
  }

  private findSpan(region: number, c: Float64Array, lamp: Float64Array): void {
    const reference = bearingOf(c[0] - lamp[0], c[2] - lamp[2]);
    let least = 0, most = 0;
    for (let at = 3; at < 12; at += 3) {
      const turn = turnBetween(reference, bearingOf(c[at] - lamp[0], c[at + 2] - lamp[2]));
      least = Math.min(least, turn);
      most = Math.max(most, turn);
    }
    const isRoundIt = most - least >= FULL_TURN / 2;
    this.spans[2 * region] = isRoundIt ? 0 : sectorOf(reference + least);
    this.spans[2 * region + 1] = isRoundIt ? SECTORS - 1 : sectorOf(reference + most);
  }
}

function sectorOf(bearing: number): number {
  return Math.floor(bearing * SECTORS / FULL_TURN);
}
