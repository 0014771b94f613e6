import { SWOLLEN_BOUND } from "../constants.ts";
import { BOX } from "../geometry/box-tree.ts";
import type { Ray } from "../geometry/ray.ts";
import { perpendiculars, vector } from "../geometry/vector.ts";
import { BOUND } from "../scene/casters.ts";
import type { Source } from "../scene/source.ts";

/** Four planes round a cone, and one across its end. */
export const CONE_PLANES = 5;

/** The cone from a point to a light's disc, which faces it, in the world. */
export class LightCone {
  readonly point: Float64Array = vector();
  /** To the disc's centre. A sun's disc is at distance 1, and its cone goes on from there. */
  readonly step: Float64Array = vector();
  endless = false;
  /** The step's direction and length, and the disc's radius over that. */
  readonly axis: Float64Array = vector();
  distance = 0;
  slope = 0;
  /** Two radii of the disc, at right angles. */
  readonly right: Float64Array = vector();
  readonly up: Float64Array = vector();
  /** The region and the box that hold it, as `BoxTree.collect` takes them. */
  readonly planes: Float64Array = new Float64Array(4 * CONE_PLANES);
  readonly box: Float64Array = new Float64Array(BOX);

  /** Round a ray that is aimed at the light. False if the point is the light's centre. */
  set({ ox, oy, oz, dx, dy, dz, tMax }: Ray, { radius }: Source): boolean {
    const { point, step, axis, right, up, planes, box } = this;
    const distance = this.distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
    if (distance === 0) return false;
    point[0] = ox;
    point[1] = oy;
    point[2] = oz;
    axis[0] = (step[0] = dx) / distance;
    axis[1] = (step[1] = dy) / distance;
    axis[2] = (step[2] = dz) / distance;
    this.endless = tMax === Infinity;
    const slope = this.slope = radius / distance;
    perpendiculars(axis, right, up);
    for (let i = 0; i < 3; i++) {
      planes[i] = slope * axis[i] - right[i];
      planes[4 + i] = slope * axis[i] + right[i];
      planes[8 + i] = slope * axis[i] - up[i];
      planes[12 + i] = slope * axis[i] + up[i];
      planes[16 + i] = -axis[i];
      right[i] *= radius;
      up[i] *= radius;
      const least = step[i] - radius, most = step[i] + radius;
      box[i] = point[i] + (least < 0 ? least * tMax : 0);
      box[i + 3] = point[i] + (most > 0 ? most * tMax : 0);
    }
    for (let at = 0; at < 4 * CONE_PLANES; at += 4) {
      planes[at + 3] = -(planes[at] * ox + planes[at + 1] * oy + planes[at + 2] * oz);
    }
    planes[4 * CONE_PLANES - 1] += distance * tMax;
    return true;
  }

  /** Whether a caster's bounding sphere reaches into it, were it to go on for ever. */
  touches(bounds: Float64Array, id: number): boolean {
    const { point, axis, slope } = this, at = BOUND * id, radius = bounds[at + 3];
    const x = bounds[at] - point[0], y = bounds[at + 1] - point[1], z = bounds[at + 2] - point[2];
    const along = x * axis[0] + y * axis[1] + z * axis[2];
    const across = Math.sqrt(
      (x - along * axis[0]) ** 2 + (y - along * axis[1]) ** 2 + (z - along * axis[2]) ** 2,
    );
    return along > -radius && across - slope * along < radius * Math.sqrt(1 + slope * slope);
  }

  /** Whether a caster's bounding sphere comes within a lamp's radius of its centre. */
  touchesDisc(bounds: Float64Array, id: number): boolean {
    const { point, step } = this, at = BOUND * id;
    const reach = bounds[at + 3] + this.slope * this.distance;
    let squared = 0;
    for (let i = 0; i < 3; i++) squared += (bounds[at + i] - point[i] - step[i]) ** 2;
    return !this.endless && squared <= SWOLLEN_BOUND * reach * reach;
  }

  /** Makes a ray lead from the point to the disc's centre. */
  aimAtCentre(ray: Ray): Ray {
    const { point, step } = this;
    ray.ox = point[0];
    ray.oy = point[1];
    ray.oz = point[2];
    ray.dx = step[0];
    ray.dy = step[1];
    ray.dz = step[2];
    return ray;
  }

  /** Makes it start at a lamp's centre, and go nowhere. The ways to the samples then lie in the disc. */
  startAtCentre(ray: Ray): Ray {
    const { point, step } = this;
    ray.ox = point[0] + step[0];
    ray.oy = point[1] + step[1];
    ray.oz = point[2] + step[2];
    ray.dx = ray.dy = ray.dz = 0;
    return ray;
  }
}
