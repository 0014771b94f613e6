import { vec3 } from "gl-matrix";
import * as PIXI from "pixi.js";
import { ROUNDING } from "../constants.ts";
import { vector } from "../geometry/vector.ts";
import { type Lens, PARALLEL_RAY_START } from "../render/camera.ts";
import type { Receiver } from "../scene/receiver.ts";
import { Rectangle } from "./rectangle.ts";

/**
 * In pixels. A pixel's point lies this far past its centre, so that an edge through the centre gives
 * the pixel to the same side as the GPU does with the game's art.
 */
const NUDGE = 1 / 256;

/** In pixels: how far the image may scroll either way before all that is kept has to be redone. */
const SCROLL_ROOM = 32;

const UNIFORMS = [
  "uScroll",
  "uWindowMiddle",
  "uRayStart",
  "uRounding",
  "uStartPerX",
  "uStartPerY",
  "uHeading",
  "uHeadingPerX",
  "uHeadingPerY",
] as const;

/**
 * How the world lies on the pixels of a window that is a little larger than a view's image. The
 * window stays put while the image scrolls in it, so what is worked out in its pixels can be kept.
 */
export class Screen {
  lens!: Lens;
  /** Rises when the window is laid anew. */
  version = 0;
  readonly whole: Rectangle = new Rectangle();
  readonly tiles: Rectangle = new Rectangle();
  /** Three rows of four that take a world point to (x·w, y·w, w), with w > 0 in front. */
  readonly rows: Float64Array = new Float64Array(12);
  /** The four planes round all that is in the window. */
  readonly planes: Float64Array = new Float64Array(16);
  /** A world point in view. Shaders measure from it, since float32 is coarse far from 0. */
  readonly centre: Float64Array = vector();
  /** A pixel p gives `corner + p.x·perX + p.y·perY`: its ray's heading in perspective, else its start. */
  readonly corner: Float64Array = vector();
  readonly perX: Float64Array = vector();
  readonly perY: Float64Array = vector();
  isParallel = true;
  /** In world lengths: how far a parallel camera's points may be off in a shader. */
  rounding = 0;
  /** `uScroll` is the window's pixel at the image's corner. `uRayStart` is where a ray starts to see. */
  readonly uniforms: Record<typeof UNIFORMS[number], Float32Array> = Object.fromEntries(
    UNIFORMS.map((name) => [name, new Float32Array(4)]),
  ) as Screen["uniforms"];
  /** From the view's local pixels to the window's, when that was laid. */
  private readonly toWindow = new PIXI.Matrix();
  private pixelSize = 0;

  /** `toImage` takes the view's local pixels to those of its image, and must have an inverse. */
  follow(lens: Lens, toImage: PIXI.Matrix, width: number, height: number): void {
    const across = width + 2 * SCROLL_ROOM, down = height + 2 * SCROLL_ROOM;
    const isAlike = across === this.whole.right && down === this.whole.bottom &&
      this.differsOnlyByAShift(lens, toImage);
    if (isAlike && this.scrollTo(lens, toImage)) return;
    this.toWindow.copyFrom(toImage).translate(SCROLL_ROOM - NUDGE, SCROLL_ROOM - NUDGE);
    this.lay(lens, across, down);
    this.uniforms.uScroll.fill(SCROLL_ROOM, 0, 2);
  }

  /** Lays the window anew. Without `follow`, its pixels are the view's own. */
  lay(lens: Lens, width: number, height: number): void {
    const { a, b, c, d, tx, ty } = this.toWindow, { rows, planes } = this, m = lens.matrix;
    this.version++;
    this.lens = lens;
    this.isParallel = lens.eye[3] === 0;
    this.whole.set(0, 0, width, height);
    this.tiles.setTilesOf(this.whole);
    for (let i = 0; i < 4; i++) {
      const x = m[4 * i], y = m[4 * i + 1], w = rows[8 + i] = m[4 * i + 3];
      planes[i] = rows[i] = a * x + c * y + tx * w;
      planes[4 + i] = rows[4 + i] = b * x + d * y + ty * w;
      planes[8 + i] = width * w - rows[i];
      planes[12 + i] = height * w - rows[4 + i];
    }
    const area = a * d - b * c, { corner, perX, perY } = this;
    for (let i = 0; i < 3; i++) {
      perX[i] = (d * lens.perX[i] - b * lens.perY[i]) / area;
      perY[i] = (a * lens.perY[i] - c * lens.perX[i]) / area;
      corner[i] = lens.corner[i] - tx * perX[i] - ty * perY[i];
    }
    this.pixelSize = Math.max(vec3.length(perX), vec3.length(perY));
    this.setRays(width, height);
  }

  /** About how far apart the points of two neighbouring pixels are, near a world point. */
  pixelSizeAt(point: Float64Array): number {
    return this.isParallel ? this.pixelSize : this.pixelSize * vec3.distance(point, this.centre);
  }

  /**
   * Bounds a world box. False if the box reaches behind the eye, where no rectangle can hold it;
   * `out` is then endless.
   */
  boundBox(out: Rectangle, box: Float64Array): boolean {
    const { rows: m } = this;
    const halfX = (box[3] - box[0]) / 2, halfY = (box[4] - box[1]) / 2;
    const halfZ = (box[5] - box[2]) / 2;
    const x = box[0] + halfX, y = box[1] + halfY, z = box[2] + halfZ;
    const w = m[8] * x + m[9] * y + m[10] * z + m[11];
    const wide = Math.abs(m[8]) * halfX + Math.abs(m[9]) * halfY + Math.abs(m[10]) * halfZ;
    if (!(w > wide)) return boundBehind(out, w <= -wide);
    const px = (m[0] * x + m[1] * y + m[2] * z + m[3]) / w;
    const py = (m[4] * x + m[5] * y + m[6] * z + m[7]) / w;
    // An offset v moves the pixel by (row - pixel·depthRow)·v over the depth there.
    const across = (Math.abs(m[0] - px * m[8]) * halfX + Math.abs(m[1] - px * m[9]) * halfY +
      Math.abs(m[2] - px * m[10]) * halfZ) / (w - wide);
    const down = (Math.abs(m[4] - py * m[8]) * halfX + Math.abs(m[5] - py * m[9]) * halfY +
      Math.abs(m[6] - py * m[10]) * halfZ) / (w - wide);
    out.set(px - across, py - down, px + across, py + down);
    return true;
  }

  /** The same for a receiver, which may also be endless. `toScreen` gets `writePlane`'s rows. */
  boundReceiver(out: Rectangle, receiver: Receiver, toScreen: Float64Array): boolean {
    const { halfWidth, halfDepth } = receiver, m = toScreen;
    this.writePlane(m, receiver);
    const wide = Math.abs(m[6]) * halfWidth + Math.abs(m[7]) * halfDepth;
    if (!(m[8] > wide)) return boundBehind(out, m[8] <= -wide);
    out.setEmpty();
    for (let corner = 0; corner < 4; corner++) {
      const x = corner & 1 ? halfWidth : -halfWidth, z = corner & 2 ? halfDepth : -halfDepth;
      const w = m[6] * x + m[7] * z + m[8];
      out.include((m[0] * x + m[1] * z + m[2]) / w, (m[3] * x + m[4] * z + m[5]) / w);
    }
    return true;
  }

  /** A parallel camera with another origin only shifts the picture. */
  private differsOnlyByAShift(lens: Lens, { a, b, c, d }: PIXI.Matrix): boolean {
    const { toWindow: own } = this;
    if (a !== own.a || b !== own.b || c !== own.c || d !== own.d) return false;
    for (let i = 0; i < 12 && lens !== this.lens; i++) {
      if (!this.isParallel || lens.matrix[i] !== this.lens.matrix[i]) return false;
    }
    return true;
  }

  /** False if the image would leave the window. */
  private scrollTo({ matrix }: Lens, { a, b, c, d, tx, ty }: PIXI.Matrix): boolean {
    const { toWindow, uniforms: { uScroll } } = this, own = this.lens.matrix;
    const x = own[12] - matrix[12], y = own[13] - matrix[13];
    uScroll[0] = toWindow.tx - tx + NUDGE + a * x + c * y;
    uScroll[1] = toWindow.ty - ty + NUDGE + b * x + d * y;
    return Math.max(Math.abs(uScroll[0] - SCROLL_ROOM), Math.abs(uScroll[1] - SCROLL_ROOM)) <
      SCROLL_ROOM - 1;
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

  private setRays(width: number, height: number): void {
    const { uniforms: u, centre, corner, perX, perY, isParallel } = this, { eye } = this.lens;
    let extent = 0;
    for (let i = 0; i < 3; i++) {
      const middle = corner[i] + (width * perX[i] + height * perY[i]) / 2;
      extent = Math.max(extent, (width * Math.abs(perX[i]) + height * Math.abs(perY[i])) / 2);
      centre[i] = isParallel ? middle : eye[i];
      u.uStartPerX[i] = isParallel ? perX[i] : 0;
      u.uStartPerY[i] = isParallel ? perY[i] : 0;
      u.uHeading[i] = isParallel ? -eye[i] : middle;
      u.uHeadingPerX[i] = isParallel ? 0 : perX[i];
      u.uHeadingPerY[i] = isParallel ? 0 : perY[i];
    }
    u.uWindowMiddle[0] = width / 2;
    u.uWindowMiddle[1] = height / 2;
    u.uRayStart[0] = isParallel ? -PARALLEL_RAY_START / eye[1] : 0;
    u.uRounding[0] = this.rounding = isParallel ? ROUNDING * extent : 0;
  }
}

function boundBehind(out: Rectangle, isAllBehind: boolean): boolean {
  if (isAllBehind) out.setEmpty();
  else out.setEndless();
  return isAllBehind;
}
