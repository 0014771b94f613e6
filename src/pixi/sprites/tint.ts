import type * as PIXI from "pixi.js";

/** Kept on the sprite, so that two attachments of it share one. */
const SHADE: unique symbol = Symbol.for("bitecs-shadows.shade");

type Shaded = PIXI.Sprite & { [SHADE]?: Shade };

/**
 * Stands between a game and a sprite's `tint`. The game reads back what it wrote, so that saving,
 * restoring and tweening a tint all work, while Pixi gets the product with the light.
 */
class Shade {
  own: number;
  readonly brightness: Float64Array = new Float64Array(3).fill(1);
  private readonly sprite: PIXI.Sprite;
  private shown = -1;

  constructor(sprite: PIXI.Sprite) {
    this.sprite = sprite;
    this.own = sprite.tint;
    Object.defineProperty(sprite, "tint", {
      configurable: true,
      get: () => this.own,
      set: (colour: PIXI.ColorSource) => {
        // Pixi knows all the ways to write a colour.
        this.write(colour);
        this.shown = this.own = Reflect.get(Object.getPrototypeOf(sprite), "tint", sprite);
        this.show();
      },
    });
  }

  show(): void {
    let tint = 0;
    for (let i = 0; i < 3; i++) {
      tint = tint << 8 | Math.round((this.own >> 16 - 8 * i & 255) * this.brightness[i]);
    }
    if (tint !== this.shown) this.write(this.shown = tint);
  }

  private write(colour: PIXI.ColorSource): void {
    Reflect.set(Object.getPrototypeOf(this.sprite), "tint", colour, this.sprite);
  }
}

/** Multiplies the tint that the game gave a sprite by a brightness for each channel. */
export function shade(sprite: Shaded, brightness: Float64Array): void {
  const state = sprite[SHADE] ??= new Shade(sprite);
  state.brightness.set(brightness);
  state.show();
}

export function unshade(sprite: Shaded): void {
  const state = sprite[SHADE];
  if (!state) return;
  sprite[SHADE] = undefined;
  Reflect.deleteProperty(sprite, "tint");
  if (!sprite.destroyed) sprite.tint = state.own;
}
