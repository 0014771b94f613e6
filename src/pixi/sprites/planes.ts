// Where an attachment's pixels lie in the world.
import type { Lens } from "../../render/camera.ts";
import type { Attachment } from "./attachment.ts";

/** Stands a billboard upright, facing the camera. Its parents play no part. */
export function faceCamera({ plane, settings }: Attachment, lens: Lens): void {
  const { axes, normal } = plane, { right } = lens;
  const unit = 1 / (settings.pixelsPerUnit ?? lens.scale);
  axes[0] = unit * right[0];
  axes[2] = unit * right[2];
  // The screen's y runs down the world's.
  axes[4] = -unit;
  normal[0] = -right[2];
  normal[1] = 0;
  normal[2] = right[0];
}

/** Lays flat or upright art on the rays through the pixels where Pixi draws it. True if it moved. */
export function followRays({ plane, branch, footX, footY }: Attachment, lens: Lens): boolean {
  const { axes } = plane, { corner, perX, perY, eye } = lens;
  const { a, b, c, d, tx, ty } = branch.toLayer;
  const x = a * footX + c * footY + tx, y = b * footX + d * footY + ty;
  let hasMoved = false;
  for (let i = 0; i < 3; i++) {
    const stepX = a * perX[i] + b * perY[i], stepY = c * perX[i] + d * perY[i];
    const origin = corner[i] + x * perX[i] + y * perY[i];
    hasMoved ||= axes[i] !== stepX || axes[3 + i] !== stepY || axes[6 + i] !== origin;
    axes[i] = stepX;
    axes[3 + i] = stepY;
    axes[6 + i] = origin;
    plane.viewer[i] = eye[3] === 0 ? eye[i] : 0;
  }
  return hasMoved;
}
