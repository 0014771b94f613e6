import { quat, vec3 } from "gl-matrix";
import { checkVector, show } from "../checks.ts";
import { ROUNDING } from "../constants.ts";
import { type Vector, vector } from "./vector.ts";

/**
 * The `Transform` of a receiver that lies in the plane of three points, given in its parent's space.
 * Its origin is `a`, its x axis points to `b`, and its front is the side from which a, b, c run
 * counter-clockwise: the direction of (b - a) × (c - a).
 */
export function planeThrough(
  a: Vector,
  b: Vector,
  c: Vector,
): Record<"x" | "y" | "z" | "qx" | "qy" | "qz" | "qw", number> {
  const origin = checkVector("planeThrough: a", a, 3);
  const [xAxis, edge] = [checkVector("planeThrough: b", b, 3), checkVector("planeThrough: c", c, 3)]
    .map((point) => vec3.normalize(vector(), vec3.subtract(vector(), point, origin)));
  const front = vec3.cross(vector(), xAxis, edge);
  if (vec3.length(front) < ROUNDING) {
    throw new RangeError(`planeThrough: a ${show(a)}, b ${show(b)} and c ${show(c)} are on a line`);
  }
  vec3.normalize(front, front);
  const axes = [xAxis, front, vec3.cross(vector(), xAxis, front)].flatMap((v) => Array.from(v));
  const [qx, qy, qz, qw] = Array.from(quat.fromMat3([0, 0, 0, 1], axes));
  return { x: origin[0], y: origin[1], z: origin[2], qx, qy, qz, qw };
}
