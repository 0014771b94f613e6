import { Ray } from "./ray.ts";
import { vector } from "./vector.ts";

/**
 * How far a face reaches past its edges, so that two things within `allowance` of each other
 * overlap. Far from the origin that would bloat a thing of a small `size`, which then only gets a
 * float32 step: an eighth of the `rounding` in that direction.
 */
export function swellOf(allowance: number, rounding: number, size: number): number {
  return Math.min(allowance / 2, Math.max(rounding / 8, size / 256));
}

/**
 * The way from a point to a light in a shape's own space, with its tolerances along each axis. A
 * box is the least x, y and z, then the greatest.
 */
export class Way {
  readonly start: Float64Array = vector();
  /** To the end, unless it is `endless`. */
  readonly step: Float64Array = vector();
  endless = false;
  /** World lengths: how far each end may be off through rounding; for an endless way, its `step`. */
  nearStart = 0;
  nearEnd = 0;
  /** The same along each axis. */
  readonly startAllowance: Float64Array = vector();
  readonly endAllowance: Float64Array = vector();
  readonly swell: Float64Array = vector();
  /** How far an end has to be from a face to be clearly off it; for an endless way, its `step`. */
  readonly clearance: Float64Array = vector();
  /** The steps at which it enters and leaves the box that it last met. */
  enter = 0;
  leave = 0;
  /** Takes the crossings of a ray cast. */
  readonly nearest: Ray = new Ray();
  /** The middle of the cell or the face that the nearest is on. */
  readonly middle: Float64Array = vector();
  /** Room for a shape's work. */
  readonly box: Float64Array = new Float64Array(6);
  private readonly point = vector();

  /** Its point after `t` steps. Valid until the next call. */
  at(t: number): Float64Array {
    const { point, start, step } = this;
    for (let axis = 0; axis < 3; axis++) point[axis] = start[axis] + t * step[axis];
    return point;
  }

  /** Changes the units, so that the cube runs from 0 to a box's greatest corner. */
  rescale(box: Float64Array): void {
    const { start, step, startAllowance, endAllowance, swell } = this;
    for (let axis = 0; axis < 3; axis++) {
      const scale = box[axis + 3] / 2;
      start[axis] = (start[axis] + 1) * scale;
      step[axis] *= scale;
      startAllowance[axis] *= scale;
      endAllowance[axis] *= scale;
      swell[axis] *= scale;
      this.clearance[axis] *= scale;
    }
  }

  /** Whether any of it lies in the swollen box. */
  meets(box: ArrayLike<number>): boolean {
    const { start, step, swell } = this;
    let enter = 0, leave = this.endless ? Infinity : 1;
    for (let axis = 0; axis < 3; axis++) {
      const low = box[axis] - swell[axis] - start[axis];
      const high = box[axis + 3] + swell[axis] - start[axis], per = 1 / step[axis];
      const first = (per < 0 ? high : low) * per, last = (per < 0 ? low : high) * per;
      if (first > enter) enter = first;
      if (last < leave) leave = last;
    }
    this.enter = enter;
    this.leave = leave;
    return enter <= leave && leave < Infinity;
  }

  /** For the box that it last met. It cannot depart from one that it does, and this is quicker. */
  goesDeepInto(box: ArrayLike<number>): boolean {
    const t = (this.enter + this.leave) / 2;
    for (let axis = 0; axis < 3; axis++) {
      const place = this.start[axis] + t * this.step[axis];
      const allowance = this.startAllowance[axis] + this.endAllowance[axis];
      if (place < box[axis] + allowance || place > box[axis + 3] - allowance) return false;
    }
    return true;
  }

  /**
   * Whether one end lies in the plane of a face and the other clearly outside it. Such a way only
   * skims the swelling, as it does from any point of a tiled wall.
   */
  departsFrom(box: ArrayLike<number>): boolean {
    const { start, step, startAllowance, endAllowance, swell, endless } = this;
    const startTouches = this.touches(box, 0), endTouches = !endless && this.touches(box, 1);
    for (let face = 0; face < 6; face++) {
      const axis = face < 3 ? face : face - 3, outwards = face < 3 ? -1 : 1;
      const first = outwards * (start[axis] - box[face]), climb = outwards * step[axis];
      const nearStart = startTouches ? startAllowance[axis] : swell[axis];
      if (first < -nearStart) continue;
      const clear = this.clearance[axis];
      if ((endless ? climb : first + climb) > clear) return true;
      const nearEnd = endTouches ? endAllowance[axis] : swell[axis];
      if (!endless && first > clear && first + climb >= -nearEnd) return true;
    }
    return false;
  }

  /** Whether the start (0) or the end (1) is in the box, give or take its rounding. */
  touches(box: ArrayLike<number>, end: number): boolean {
    const allowance = end === 0 ? this.startAllowance : this.endAllowance;
    for (let axis = 0; axis < 3; axis++) {
      const place = this.start[axis] + end * this.step[axis];
      if (place < box[axis] - allowance[axis] || place > box[axis + 3] + allowance[axis]) {
        return false;
      }
    }
    return true;
  }
}
