import type * as PIXI from "pixi.js";
import type { Mask } from "../../assets/mask.ts";
import { THIN } from "../../constants.ts";
import { Billboard } from "../../scene/billboards.ts";
import type { Attachment } from "./attachment.ts";
import type { Frame } from "./frames.ts";

/**
 * One picture of some attached art: a sprite's frame, or a snapshot. Its maps have six numbers, as
 * Pixi's matrices do, and take (s, t), which run from 0 to 1 over the picture from its top left.
 */
export class Piece extends Billboard {
  readonly owner: Attachment;
  frame: Frame;
  /** The frame's version when the piece was laid out. */
  frameVersion = 0;
  /** Its own, times that of its ancestors within the art. */
  alpha = 1;
  roundPixels = false;
  /** To pixels from the art's foot, in the space of the art's parent. */
  readonly outline: Float64Array = new Float64Array(6);

  constructor(owner: Attachment, frame: Frame) {
    super(owner.position);
    this.owner = owner;
    this.frame = frame;
    frame.users++;
    this.faceLight = owner.settings.faceLight;
  }

  show(frame: Frame): void {
    this.frame.users--;
    frame.users++;
    this.frame = frame;
    this.frameVersion = frame.version;
  }

  /** Lays the picture on a rectangle of its node, which `toFoot` places. True if it has moved. */
  layOn({ x, y, width, height }: PIXI.Rectangle, toFoot: PIXI.Matrix): boolean {
    const { outline } = this, { a, b, c, d } = toFoot;
    const tx = a * x + c * y + toFoot.tx, ty = b * x + d * y + toFoot.ty;
    const isSame = outline[0] === a * width && outline[1] === b * width &&
      outline[2] === c * height && outline[3] === d * height &&
      outline[4] === tx && outline[5] === ty;
    if (isSame) return false;
    outline[0] = a * width;
    outline[1] = b * width;
    outline[2] = c * height;
    outline[3] = d * height;
    outline[4] = tx;
    outline[5] = ty;
    return true;
  }

  /** Stands the outline upright in the world, along the level unit vector `right`. */
  standUp(right: Float64Array): void {
    const { basis, outline } = this, { unit } = this.owner;
    const rightX = unit * right[0], rightZ = unit * right[2];
    // The screen's y runs down the world's.
    basis[0] = outline[0] * rightX;
    basis[1] = -outline[1] * unit;
    basis[2] = outline[0] * rightZ;
    basis[6] = outline[2] * rightX;
    basis[7] = -outline[3] * unit;
    basis[8] = outline[2] * rightZ;
    basis[9] = outline[4] * rightX;
    basis[10] = -outline[5] * unit;
    basis[11] = outline[4] * rightZ;
    const thickness = THIN * (Math.abs(outline[0]) + Math.abs(outline[1]));
    basis[3] = -thickness * rightZ;
    basis[5] = thickness * rightX;
  }

  /** True if that is a change. */
  castBy(mask: Mask | undefined): boolean {
    if (mask === this.mask) return false;
    this.mask = mask;
    return true;
  }
}
