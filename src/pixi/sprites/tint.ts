import type * as PIXI from "pixi.js";

/** Kept on the sprite, so that two attachments of it never take each other's tint for the game's. */
const TINTS: unique symbol = Symbol.for("bitecs-shadows.tints");

type Tinted = PIXI.Sprite & { [TINTS]?: { own: number; written: number } };

/** Multiplies the tint that the game gave a sprite by a brightness for each channel. */
export function shade(sprite: Tinted, brightness: Float64Array): void {
  const tints = sprite[TINTS] ??= { own: 0, written: -1 };
  if (sprite.tint !== tints.written) tints.own = sprite.tint;
  let tint = 0;
  for (let i = 0; i < 3; i++) {
    tint = tint << 8 | Math.round((tints.own >> 16 - 8 * i & 255) * brightness[i]);
  }
  if (sprite.tint !== tint) sprite.tint = tint;
  tints.written = tint;
}

export function unshade(sprite: Tinted): void {
  const tints = sprite[TINTS];
  if (!sprite.destroyed && sprite.tint === tints?.written) sprite.tint = tints.own;
  if (tints) tints.written = -1;
}
