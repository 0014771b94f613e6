import { query } from "bitecs";
import { setUp } from "./world.ts";

/** A world with a bounce floor at y = 0. With `ShadowReceiver` false it has no receiver. */
export function bouncing(Bounce = {}, ShadowReceiver = {}) {
  const game = setUp(), { world, shadows, Light } = game;
  const floor = shadows.spawn({ Bounce, ...ShadowReceiver && { ShadowReceiver } });
  // A query about one light leaves the bounce out.
  const directColourAt = (x, y, z) =>
    [...query(world, [Light])].map((light) => shadows.colorAt(x, y, z, [0, 0, 0], { light }))
      .reduce((sum, colour) => sum.map((value, c) => value + colour[c]), [0, 0, 0]);
  const bounceColourAt = (x, y, z) => {
    const direct = directColourAt(x, y, z);
    return [...shadows.colorAt(x, y, z, [0, 0, 0])].map((value, c) => value - direct[c]);
  };
  return {
    ...game,
    floor,
    bounceColourAt,
    bounceAt: (x, y, z) => bounceColourAt(x, y, z)[0],
    directAt: (x, y, z) => directColourAt(x, y, z)[0],
  };
}

export const box = (x, y, z, width, height, depth, turned = {}) => ({
  Transform: { x, y, z, ...turned },
  Box: { width, height, depth },
});

/** `addBlocks`'s arguments for the walls of a square room. Without corners they only just touch. */
export function ring(side, hasCorners = true) {
  const isRim = (i) => +(i === 0 || i === side - 1);
  const cells = Array.from({ length: side * side }, (_, i) => {
    const rims = isRim(i % side) + isRim(Math.floor(i / side));
    return rims === 1 || (rims === 2 && hasCorners);
  });
  return [cells, side, side];
}
