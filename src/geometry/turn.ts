import { checkNumber } from "../checks.ts";

/**
 * The quaternion, for a `Transform`, that turns +x towards +z by `angle` radians, as Pixi's
 * `rotation` does on a top-down screen.
 */
export function turn(angle: number): { qx: number; qy: number; qz: number; qw: number } {
  const half = checkNumber("turn: angle", angle) / 2;
  // A positive turn about y takes +x towards -z.
  return { qx: 0, qy: 0 - Math.sin(half), qz: 0, qw: Math.cos(half) };
}
