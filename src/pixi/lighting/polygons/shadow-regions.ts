import { grow } from "../../../grow.ts";
import type { Face } from "../../surfaces/faces.ts";

/** Doubles in a face's shadow: five planes (x, y, z, w), measured from the screen's centre. */
export const SHADOW_PLANES = 20;

/** Only so many of the first regions are asked whether they hold something. */
export const MOST_ASKED = 32;

/** Convex parts of the world, each bounded by the planes of a face's shadow. */
export class ShadowRegions {
  planes: Float64Array = new Float64Array(0);
  /** Their indices. */
  readonly order: number[] = [];
  /** By region: the square of its face's distance from a lamp. */
  private distances: Float64Array = new Float64Array(0);
  private lastHolder = 0;
  private readonly byDistance = (a: number, b: number): number =>
    this.distances[a] - this.distances[b];

  clear(): void {
    this.order.length = 0;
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
    }
    for (let i = 0; i < SHADOW_PLANES; i++) this.planes[SHADOW_PLANES * region + i] = planes[i];
    let squared = 0;
    for (let i = 0; i < 3; i++) {
      const least = Math.min(c[i], c[3 + i], c[6 + i]), most = Math.max(c[i], c[3 + i], c[6 + i]);
      squared += Math.max(0, least - light[i], light[i] - most) ** 2;
    }
    this.distances[region] = squared;
    this.order.push(region);
  }

  /** Whether a box, measured from the screen's centre, is inside one of them. */
  holds(box: Float64Array): boolean {
    const { planes: p, order } = this, count = Math.min(order.length, MOST_ASKED);
    const halfX = (box[3] - box[0]) / 2,
      halfY = (box[4] - box[1]) / 2,
      halfZ = (box[5] - box[2]) / 2;
    const x = box[0] + halfX, y = box[1] + halfY, z = box[2] + halfZ;
    for (let i = -1; i < count; i++) {
      // What held the last box is the likeliest to hold its neighbour.
      const place = i < 0 ? this.lastHolder : i;
      if (place >= count) continue;
      let at = SHADOW_PLANES * order[place];
      const end = at + SHADOW_PLANES;
      for (; at < end; at += 4) {
        const a = p[at], b = p[at + 1], c = p[at + 2];
        const reach = Math.abs(a) * halfX + Math.abs(b) * halfY + Math.abs(c) * halfZ;
        if (!(a * x + b * y + c * z + p[at + 3] > reach)) break;
      }
      if (at < end) continue;
      this.lastHolder = place;
      return true;
    }
    return false;
  }

  sortFromNearToFar(): void {
    this.order.sort(this.byDistance);
  }
}
