import type * as PIXI from "pixi.js";
import { THIN } from "../../constants.ts";
import { vector } from "../../geometry/vector.ts";
import type { Lens } from "../../render/camera.ts";
import { Billboard } from "../../scene/billboards.ts";

/** A sprite and the cutout that follows it. */
export class Attachment extends Billboard {
  readonly sprite: PIXI.Sprite;
  /** The entity's set of components, which tells it from the next holder of its id. */
  readonly identity: unknown;
  pixelsPerUnit: number | undefined;
  tinted = true;
  casts = true;
  /** From the entity's position to the middle of the sprite. */
  readonly toMiddle: Float64Array = vector();

  constructor(sprite: PIXI.Sprite, identity: unknown) {
    super();
    this.sprite = sprite;
    this.identity = identity;
    this.position[0] = NaN;
  }

  /** Stands the sprite's frame upright, facing the camera. */
  follow(lens: Lens): void {
    const { sprite, basis, toMiddle } = this, { right } = lens;
    sprite.updateLocalTransform();
    const { a, b, c, d } = sprite.localTransform, { orig, trim } = sprite.texture;
    const unit = 1 / (this.pixelsPerUnit ?? lens.scale);
    // In the texture's own pixels, from the anchor.
    const width = trim?.width ?? orig.width, height = trim?.height ?? orig.height;
    const left = (trim?.x ?? 0) - sprite.anchor.x * orig.width,
      top = (trim?.y ?? 0) - sprite.anchor.y * orig.height;
    const toMiddleX = (0.5 - sprite.anchor.x) * orig.width;
    const toMiddleY = (0.5 - sprite.anchor.y) * orig.height;
    for (let i = 0; i < 3; i++) {
      // The screen's y runs down the world's.
      const perX = unit * (i === 1 ? -b : a * right[i]),
        perY = unit * (i === 1 ? -d : c * right[i]);
      basis[i] = width * perX;
      basis[6 + i] = height * perY;
      basis[9 + i] = left * perX + top * perY;
      toMiddle[i] = toMiddleX * perX + toMiddleY * perY;
    }
    const thickness = THIN * unit * width * (Math.abs(a) + Math.abs(b));
    basis[3] = -thickness * right[2];
    basis[5] = thickness * right[0];
  }
}
