import type * as PIXI from "pixi.js";
import { POSE } from "../geometry/pose.ts";
import { vector } from "../geometry/vector.ts";
import { type Lens, PARALLEL_RAY_START } from "../render/camera.ts";
import { BOUND, type Casters } from "../scene/casters.ts";
import type { Receiver } from "../scene/receiver.ts";
import { Rectangle } from "./rectangle.ts";

/** How the world lies on a view's pixels: its camera, then the transforms of its parents. */
export class Screen {
  readonly whole: Rectangle = new Rectangle();
  /** Three rows of four that take a world point to (x·w, y·w, w), with w > 0 in front. */
  readonly rows: Float64Array = new Float64Array(12);
  /** A world point in view. Shaders measure from it, since float32 is coarse far from 0. */
  readonly centre: Float64Array = vector();
  /** For `shaders/rays.ts`. `uSize` ends with how far along its ray a pixel starts to see. */
  readonly uniforms: Record<RayUniform, Float32Array> = {
    uSize: new Float32Array(4),
    uStartPerX: new Float32Array(4),
    uStartPerY: new Float32Array(4),
    uHeading: new Float32Array(4),
    uHeadingPerX: new Float32Array(4),
    uHeadingPerY: new Float32Array(4),
  };
  private readonly half = vector();

  /** `toPixels` takes the camera's pixels to the screen's. False if it leaves nothing to see. */
  set(lens: Lens, toPixels: PIXI.Matrix, width: number, height: number): boolean {
    const { a, b, c, d, tx, ty } = toPixels, { rows } = this, m = lens.matrix;
    this.whole.set(0, 0, width, height);
    for (let i = 0; i < 4; i++) {
      const x = m[4 * i], y = m[4 * i + 1], w = rows[8 + i] = m[4 * i + 3];
      rows[i] = a * x + c * y + tx * w;
      rows[4 + i] = b * x + d * y + ty * w;
    }
    if (!Number.isFinite(1 / (a * d - b * c) + tx + ty)) return false;
    this.setRays(lens, toPixels, width, height);
    return true;
  }

  /**
   * Bounds the box round a world point that has these half-sizes. False if the box
   * reaches behind the eye, where no rectangle can hold it; `out` is then endless.
   */
  boundBox(out: Rectangle, points: Float64Array, at: number, half: Float64Array): boolean {
    const { rows: m } = this, x = points[at], y = points[at + 1], z = points[at + 2];
    const w = m[8] * x + m[9] * y + m[10] * z + m[11];
    const wide = Math.abs(m[8]) * half[0] + Math.abs(m[9]) * half[1] + Math.abs(m[10]) * half[2];
    if (w <= -wide) return out.setEmpty(), true;
    if (!(w > wide)) return out.setEndless(), false;
    const px = (m[0] * x + m[1] * y + m[2] * z + m[3]) / w;
    const py = (m[4] * x + m[5] * y + m[6] * z + m[7]) / w;
    // An offset v moves the pixel by (row - pixel·depthRow)·v over the depth there.
    let across = 0, down = 0;
    for (let i = 0; i < 3; i++) {
      across += Math.abs(m[i] - px * m[8 + i]) * half[i] / (w - wide);
      down += Math.abs(m[4 + i] - py * m[8 + i]) * half[i] / (w - wide);
    }
    out.set(px - across, py - down, px + across, py + down);
    return true;
  }

  /** The same for a caster, as it stands. */
  boundCaster(out: Rectangle, casters: Casters, slot: number): boolean {
    const { half } = this, { bounds, poses } = casters, at = POSE * slot;
    if (casters.isBall(slot)) {
      half[0] = half[1] = half[2] = bounds[BOUND * slot + 3];
      return this.boundBox(out, bounds, BOUND * slot, half);
    }
    for (let i = 0; i < 3; i++) {
      half[i] = Math.abs(poses[at + i]) + Math.abs(poses[at + 3 + i]) + Math.abs(poses[at + 6 + i]);
    }
    return this.boundBox(out, poses, at + 9, half);
  }

  /** The same for a receiver, which may also be endless. `toScreen` gets `writePlane`'s rows. */
  boundReceiver(out: Rectangle, receiver: Receiver, toScreen: Float64Array): boolean {
    const { halfWidth, halfDepth } = receiver, m = toScreen;
    this.writePlane(m, receiver);
    const wide = Math.abs(m[6]) * halfWidth + Math.abs(m[7]) * halfDepth;
    out.setEmpty();
    if (m[8] <= -wide) return true;
    if (!(m[8] > wide)) return out.setEndless(), false;
    for (let corner = 0; corner < 4; corner++) {
      const x = corner & 1 ? halfWidth : -halfWidth, z = corner & 2 ? halfDepth : -halfDepth;
      const w = m[6] * x + m[7] * z + m[8];
      out.include((m[0] * x + m[1] * z + m[2]) / w, (m[3] * x + m[4] * z + m[5]) / w);
    }
    return true;
  }

  /** Writes the three rows that take (x, z, 1) in receiver space to (x·w, y·w, w). */
  private writePlane(out: Float64Array, { origin, axisX, axisZ }: Receiver): void {
    const { rows: m } = this;
    for (let row = 0, at = 0; row < 9; row += 3, at += 4) {
      out[row] = m[at] * axisX[0] + m[at + 1] * axisX[1] + m[at + 2] * axisX[2];
      out[row + 1] = m[at] * axisZ[0] + m[at + 1] * axisZ[1] + m[at + 2] * axisZ[2];
      out[row + 2] = m[at] * origin[0] + m[at + 1] * origin[1] + m[at + 2] * origin[2] + m[at + 3];
    }
  }

  private setRays(lens: Lens, toPixels: PIXI.Matrix, width: number, height: number): void {
    const { a, b, c, d, tx, ty } = toPixels, area = a * d - b * c;
    const { eye, corner, perX, perY } = lens,
      { uniforms: u, centre } = this,
      parallel = eye[3] === 0;
    const middleX = width / 2 - tx, middleY = height / 2 - ty;
    u.uSize[0] = width;
    u.uSize[1] = height;
    u.uSize[2] = parallel ? -PARALLEL_RAY_START / eye[1] : 0;
    for (let i = 0; i < 3; i++) {
      const stepX = (d * perX[i] - b * perY[i]) / area, stepY = (a * perY[i] - c * perX[i]) / area;
      const middle = corner[i] + middleX * stepX + middleY * stepY;
      centre[i] = parallel ? middle : eye[i];
      u.uStartPerX[i] = parallel ? stepX : 0;
      u.uStartPerY[i] = parallel ? stepY : 0;
      u.uHeading[i] = parallel ? -eye[i] : middle;
      u.uHeadingPerX[i] = parallel ? 0 : stepX;
      u.uHeadingPerY[i] = parallel ? 0 : stepY;
    }
  }
}

type RayUniform = "uSize" | "uHeading" | `u${"Start" | "Heading"}Per${"X" | "Y"}`;
