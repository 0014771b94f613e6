// Which ways the surfaces of a region face, so that a light behind them all costs nothing.
import type { Source } from "../../scene/source.ts";
import { FACING } from "./region.ts";

// A bit for each way along x, y and z, the positive one first. Anything else has this one.
export const ANY_WAY = 64;

export function facingOf(normal: Float64Array): number {
  for (let axis = 0; axis < 3; axis++) {
    if (Math.abs(normal[axis]) > 1 - 1e-12) return (normal[axis] > 0 ? 1 : 2) << 2 * axis;
  }
  return ANY_WAY;
}

export function mayFace(region: Float64Array, { position, radius, allowance }: Source): boolean {
  const facing = region[FACING], w = position[3], reach = radius + 4 * allowance;
  if (facing & ANY_WAY) return true;
  for (let axis = 0; axis < 3; axis++) {
    const least = region[axis], most = region[3 + axis];
    if (facing & 1 << 2 * axis && position[axis] + reach >= w * least) return true;
    if (facing & 2 << 2 * axis && position[axis] - reach <= w * most) return true;
  }
  return false;
}
