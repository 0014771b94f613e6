import { LARGEST } from "../constants.ts";
import { type DiscCover, MOST_PLANES } from "./disc-cover.ts";
import { vector } from "./vector.ts";
import { Way } from "./way.ts";
import type { Wedge } from "./wedges.ts";

/**
 * The ways from one point to all of a light's disc. The way to the sample (a, b) of the unit disc
 * has the step `way.step + a·right + b·up`.
 */
export class Beam {
  /** To the disc's centre. */
  readonly way: Way = new Way();
  readonly right: Float64Array = vector();
  readonly up: Float64Array = vector();
  /** After `meets`: how far the disc reaches from its centre along each axis. */
  readonly spread: Float64Array = vector();
  /** Room for the planes of a piece. A step obeys (x, y, z, w) if step · (x, y, z) ≥ w. */
  readonly planes: Float64Array = new Float64Array(4 * MOST_PLANES);
  // For `coverBox`, by axis: how far the box is from the start, and in which direction. The gap is
  // 0 in a face's plane, and -1 between the two faces.
  private readonly gaps = vector();
  private readonly signs = vector();

  /** As `Way.rescale`. */
  rescale(box: Float64Array): void {
    this.way.rescale(box);
    for (let axis = 0; axis < 3; axis++) {
      this.right[axis] *= box[axis + 3] / 2;
      this.up[axis] *= box[axis + 3] / 2;
    }
  }

  /** Whether any of it may lie in the swollen box. Sets `way.enter` and `way.leave` for all of it. */
  meets(box: ArrayLike<number>): boolean {
    const { way, right, up, spread } = this, { start, step, swell } = way;
    let enter = 0, leave = way.endless ? +LARGEST : 1;
    for (let axis = 0; axis < 3; axis++) {
      spread[axis] = Math.sqrt(right[axis] * right[axis] + up[axis] * up[axis]);
      for (let side = 0; side < 2; side++) {
        // The beam's foremost edge has to come as far as each face.
        const inwards = 1 - 2 * side, speed = inwards * step[axis] + spread[axis];
        const gap = inwards * (box[axis + 3 * side] - start[axis]) - swell[axis];
        if (gap > 0 && speed <= 0) return false;
        if (gap > 0) enter = Math.max(enter, gap / speed);
        else if (speed < 0) leave = Math.min(leave, gap / speed);
      }
    }
    way.enter = enter;
    way.leave = leave;
    return enter <= leave;
  }

  /**
   * Covers the samples that a swollen box hides. A way meets the box if it reaches each face that it
   * starts in front of, and by then has not left the box along another axis.
   */
  coverBox(box: ArrayLike<number>, cover: DiscCover): void {
    const { way, planes, gaps, signs } = this, { start, swell, endless } = way;
    const near = way.touches(box, 0) ? way.startAllowance : swell;
    for (let axis = 0; axis < 3; axis++) {
      const before = box[axis] - start[axis], after = start[axis] - box[axis + 3];
      const gap = Math.max(before, after);
      signs[axis] = before > after ? 1 : -1;
      gaps[axis] = gap > near[axis] ? gap - swell[axis] : gap < -near[axis] ? -1 : 0;
    }
    let at = 0;
    for (let axis = 0; axis < 3; axis++) {
      const gap = gaps[axis], sign = signs[axis];
      if (gap < 0) continue;
      planes[at] = planes[at + 1] = planes[at + 2] = 0;
      planes[at + axis] = sign;
      planes[at + 3] = gap === 0 ? -way.clearance[axis] : endless ? 0 : gap;
      at += 4;
      for (let face = 0; face < 6 && gap > 0; face++) {
        const other = face % 3, outwards = face < 3 ? -1 : 1;
        if (other === axis || (gaps[other] >= 0 && signs[other] !== outwards)) continue;
        // It arrives after gap / (sign·step[axis]) steps, and has this much room along the other.
        const room = outwards * (box[face] - start[other]) + swell[other];
        planes[at + axis] = sign * room;
        planes[at + other] = -outwards * gap;
        planes[at + 3 - axis - other] = planes[at + 3] = 0;
        at += 4;
      }
    }
    cover.add(this, at / 4);
  }

  /** Covers the samples whose ways lead into a wedge at their start, or not clearly out of it. */
  coverWedge(wedge: Wedge, cover: DiscCover): void {
    const { way, planes } = this;
    for (let face = 0; face < wedge.length; face++) {
      let squared = 0;
      for (let axis = 0; axis < 3; axis++) {
        planes[4 * face + axis] = -wedge[face][axis];
        squared += (wedge[face][axis] * way.clearance[axis]) ** 2;
      }
      planes[4 * face + 3] = -Math.sqrt(squared);
    }
    cover.add(this, wedge.length);
  }
}
