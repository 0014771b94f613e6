import { ROUNDING } from "../constants.ts";
import type { Ray } from "../geometry/ray.ts";
import { perpendiculars, vector } from "../geometry/vector.ts";
import { grow } from "../grow.ts";
import type { IdList } from "../id-list.ts";
import { BOUND, type Casters } from "../scene/casters.ts";
import type { Source } from "../scene/source.ts";

/** Doubles in a rectangle of the view: its centre u and v, and its half-sizes. */
export const VIEWED = 4;
/** A panorama's u runs from -1 to 3, and then round again. */
export const FULL_TURN = 4;
/** A fraction of the coordinates involved. It holds every allowance and swell. */
const PADDING = 4 * ROUNDING;
/** A picture taken straight down is too stretched where |u| + |v| is over this. */
const WIDEST_SLOPE = 6;
/** With more casters than this outside that picture, a lamp takes a panorama. */
const MOST_UNSEEN = 4;

/**
 * The casters as a light sees them, where a whole ray is one point (u, v). A sun looks along its
 * rays, a lamp high above looks down, and any other lamp looks all round.
 */
export class LightView {
  /** By place in the list, a rectangle that holds the caster. Its half-sizes are infinite if there is none. */
  rectangles: Float64Array = new Float64Array(0);
  isPanorama = false;
  /** The result of `locate`. */
  u = 0;
  v = 0;
  // A lamp's place, or 0 for a sun, and the axes of a sun's picture.
  private ex = 0;
  private ey = 0;
  private ez = 0;
  private isSun = false;
  private readonly right = vector();
  private readonly down = vector();

  look(casters: Casters, list: IdList, { position }: Source): void {
    const w = position[3];
    this.ex = w * position[0];
    this.ey = w * position[1];
    this.ez = w * position[2];
    this.isSun = w === 0;
    this.rectangles = grow(this.rectangles, VIEWED * list.count);
    if (this.isSun) perpendiculars(position, this.right, this.down);
    this.isPanorama = !this.lookAhead(casters, list);
    if (this.isPanorama) this.lookAround(casters, list);
  }

  /** Finds the ray's origin in the view. Above a lamp that looks down, any place will do. */
  locate({ ox, oy, oz }: Ray): void {
    const x = ox - this.ex, y = oy - this.ey, z = oz - this.ez;
    if (this.isSun) {
      const { right, down } = this;
      this.u = right[0] * x + right[1] * y + right[2] * z;
      this.v = down[0] * x + down[1] * y + down[2] * z;
    } else if (this.isPanorama) {
      this.u = bearingOf(x, z);
      this.v = y / (Math.abs(y) + Math.sqrt(x * x + z * z));
    } else {
      const scale = -1 / y;
      this.u = x * scale;
      this.v = z * scale;
    }
  }

  /** False if too many casters are beside or above a lamp. */
  private lookAhead({ bounds }: Casters, { ids, count }: IdList): boolean {
    const { rectangles, ex, ey, ez, isSun, right, down } = this;
    const padding = PADDING * (Math.abs(ex) + Math.abs(ey) + Math.abs(ez));
    let unseen = 0;
    for (let i = 0, at = 0; i < count; i++, at += VIEWED) {
      const from = BOUND * ids[i];
      const x = bounds[from] - ex, y = bounds[from + 1] - ey, z = bounds[from + 2] - ez;
      const sideways = Math.abs(x) + Math.abs(z);
      const radius = bounds[from + 3] * (1 + PADDING) + padding +
        PADDING * (sideways + Math.abs(y));
      if (isSun) {
        rectangles[at] = right[0] * x + right[1] * y + right[2] * z;
        rectangles[at + 1] = down[0] * x + down[1] * y + down[2] * z;
        rectangles[at + 2] = rectangles[at + 3] = radius;
      } else if (radius < -0.9 * y && sideways < -WIDEST_SLOPE * y) {
        // Moving by r changes u = x / depth by at most r·√(1 + u²) / (depth - r).
        const scale = -1 / y, u = x * scale, v = z * scale, size = radius / (-y - radius);
        rectangles[at] = u;
        rectangles[at + 1] = v;
        rectangles[at + 2] = size * Math.sqrt(1 + u * u);
        rectangles[at + 3] = size * Math.sqrt(1 + v * v);
      } else if (++unseen > MOST_UNSEEN) return false;
      else rectangles[at + 2] = rectangles[at + 3] = Infinity;
    }
    return true;
  }

  /** Neither u nor v changes faster than its angle does, and an angle is under its tangent. */
  private lookAround({ bounds }: Casters, { ids, count }: IdList): void {
    const { rectangles, ex, ey, ez } = this;
    const padding = PADDING * (Math.abs(ex) + Math.abs(ey) + Math.abs(ez));
    for (let i = 0, at = 0; i < count; i++, at += VIEWED) {
      const from = BOUND * ids[i];
      const x = bounds[from] - ex, y = bounds[from + 1] - ey, z = bounds[from + 2] - ez;
      const horizontal = x * x + z * z, way = Math.abs(y) + Math.sqrt(horizontal);
      const radius = bounds[from + 3] * (1 + PADDING) + padding + 2 * PADDING * way;
      // The squared lengths of the tangents to the caster, seen from above and in space.
      const beside = horizontal - radius * radius, outside = beside + y * y;
      const allRound = !(4 * beside > radius * radius);
      rectangles[at] = allRound ? 1 : bearingOf(x, z);
      rectangles[at + 1] = y / way;
      rectangles[at + 2] = allRound ? FULL_TURN / 2 : radius / Math.sqrt(beside);
      rectangles[at + 3] = outside > 0 ? radius / Math.sqrt(outside) : Infinity;
    }
  }
}

/** Grows with the angle round the y axis, at a fraction of an arc tangent's cost. */
function bearingOf(x: number, z: number): number {
  const rise = z / (Math.abs(x) + Math.abs(z));
  return rise + +(x < 0) * (2 - 2 * rise);
}
