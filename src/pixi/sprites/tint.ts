import type * as PIXI from "pixi.js";

/** Kept on the container, so that two attachments of it share one. */
const SHADE: unique symbol = Symbol.for("bitecs-shadows.shade");

type Shaded = PIXI.Container & { [SHADE]?: Shade };

/**
 * Stands between a game and a container's `tint`. The game reads back what it wrote, so that
 * saving, restoring and tweening a tint all work, while Pixi gets the product with the light.
 */
class Shade {
  own: number;
  readonly brightness: Float64Array = new Float64Array(3).fill(1);
  private readonly node: PIXI.Container;
  private shown = -1;

  constructor(node: PIXI.Container) {
    this.node = node;
    this.own = node.tint;
    Object.defineProperty(node, "tint", { configurable: true, get: readTint, set: writeTint });
  }

  setOwn(colour: PIXI.ColorSource): void {
    // Pixi knows all the ways to write a colour.
    this.write(colour);
    this.shown = this.own = Reflect.get(Object.getPrototypeOf(this.node), "tint", this.node);
    this.show();
  }

  show(): void {
    let tint = 0;
    for (let i = 0; i < 3; i++) {
      tint = tint << 8 | Math.round((this.own >> 16 - 8 * i & 255) * this.brightness[i]);
    }
    if (tint !== this.shown) this.write(this.shown = tint);
  }

  private write(colour: PIXI.ColorSource): void {
    Reflect.set(Object.getPrototypeOf(this.node), "tint", colour, this.node);
  }
}

// One pair for all containers. With a pair each, V8 would make every one of them a hash table.
function readTint(this: Shaded): number {
  return this[SHADE]!.own;
}

function writeTint(this: Shaded, colour: PIXI.ColorSource): void {
  this[SHADE]!.setOwn(colour);
}

/** Multiplies the tint that the game gave a container by a brightness for each channel. */
export function shade(node: Shaded, brightness: Float64Array): void {
  const state = node[SHADE] ??= new Shade(node);
  for (let i = 0; i < 3; i++) state.brightness[i] = brightness[i];
  state.show();
}

export function unshade(node: Shaded): void {
  const state = node[SHADE];
  if (!state) return;
  node[SHADE] = undefined;
  Reflect.deleteProperty(node, "tint");
  if (!node.destroyed) node.tint = state.own;
}
