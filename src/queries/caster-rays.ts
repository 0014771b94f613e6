import { LIFT, ROUNDING } from "../constants.ts";
import { Beam } from "../geometry/beam.ts";
import { CUBE } from "../geometry/cube.ts";
import type { DiscCover } from "../geometry/disc-cover.ts";
import type { Ray } from "../geometry/ray.ts";
import { vector } from "../geometry/vector.ts";
import type { Way } from "../geometry/way.ts";
import { Caster } from "../scene/caster.ts";
import type { Mounts } from "../scene/mounts.ts";
import type { Source } from "../scene/source.ts";
import type { LightCone } from "./light-cone.ts";

/** Swells. An end that is this far from a face is off it, even by its own allowance. */
const CLEAR = 3;

/** Holds one caster at a time, and tests world rays against it. It is swollen, so seams are shut. */
export abstract class CasterRays extends Caster {
  /** Where a ray of unit speed hit it. `normal` and `climb` are of that place too. */
  distance = 0;
  private readonly beam = new Beam();
  protected readonly way: Way = this.beam.way;
  private readonly mounts: Mounts;
  private readonly offset = vector();

  constructor(mounts: Mounts) {
    super();
    this.mounts = mounts;
  }

  /** Whether it lies on a ray that reaches the source at t = 1, or has no end. */
  abstract blocks(ray: Ray, source: Source): boolean;

  /** Writes the middle of the part that was hit: the whole shape, or a level's cell or face. */
  abstract findMiddle(out: Float64Array): Float64Array;

  /** Sets the swell of the way that is being followed. */
  protected abstract swellWay(way: Way): void;

  /**
   * Covers the samples of a disc that it hides from the ray's start. The ray ends at the disc's
   * centre. False if it may hide others too.
   */
  cover(ray: Ray, cone: LightCone, source: Source, out: DiscCover): boolean {
    const { cover } = this.shape;
    return cover !== undefined && cover(this.followBeam(ray, cone, source), this, out);
  }

  /** The same for its whole cube, and so for all the samples that it may hide. */
  coverBounds(ray: Ray, cone: LightCone, source: Source, out: DiscCover): void {
    this.followBeam(ray, cone, source).coverBox(CUBE, out);
  }

  /** The ray as a way in the cube. With no source it has no end. */
  protected follow(ray: Ray, source?: Source): Way {
    const { way, pose, inverse: m, perLength, allowance } = this, { ox, oy, oz, dx, dy, dz } = ray;
    const x = ox - pose[9], y = oy - pose[10], z = oz - pose[11];
    const endless = way.endless = source === undefined || ray.tMax === Infinity;
    const nearStart = way.nearStart = Math.max(allowance, ROUNDING * ray.magnitude());
    const nearEnd = way.nearEnd = endless ? +ROUNDING : Math.max(allowance, source.allowance);
    const { start, step, startAllowance, endAllowance, swell, clearance } = way;
    this.swellWay(way);
    for (let axis = 0; axis < 3; axis++) {
      const a = m[3 * axis], b = m[3 * axis + 1], c = m[3 * axis + 2];
      start[axis] = a * x + b * y + c * z;
      step[axis] = a * dx + b * dy + c * dz;
      startAllowance[axis] = nearStart * perLength[axis];
      endAllowance[axis] = nearEnd * perLength[axis];
      clearance[axis] = endless ? endAllowance[axis] : CLEAR * swell[axis];
    }
    return way;
  }

  /** After `follow`: the way again, lifted off the faces of its source that it runs along, if any. */
  protected followLifted(ray: Ray, source: Source): Way | undefined {
    const { way } = this;
    const lift = way.endless ? undefined : this.mounts.of(source).liftOf(ray, way);
    return lift && this.lift(this.follow(ray, source), lift);
  }

  /** Moves a way clear of the swelling, in a world direction. */
  protected lift(way: Way, direction: Float64Array): Way {
    const offset = this.toCube(this.offset, direction, 0);
    const length = LIFT * Math.max(way.nearStart, way.endless ? 0 : way.nearEnd);
    for (let axis = 0; axis < 3; axis++) way.start[axis] += length * offset[axis];
    return way;
  }

  private followBeam(ray: Ray, cone: LightCone, source: Source): Beam {
    const { beam } = this, { step, endless, nearStart, nearEnd } = this.follow(ray, source);
    this.toCube(beam.right, cone.right, 0);
    this.toCube(beam.up, cone.up, 0);
    if (endless) return beam;
    // A disc that lies flat on a wall is lifted off it, towards the point.
    const offset = this.toCube(this.offset, cone.axis, 0);
    const length = LIFT * (Math.max(nearStart, nearEnd) + ROUNDING * source.radius);
    for (let axis = 0; axis < 3; axis++) step[axis] -= length * offset[axis];
    return beam;
  }
}
