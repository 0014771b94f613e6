import { vec3 } from "gl-matrix";
import type { Light } from "../scene/light.ts";
import type { Receiver } from "../scene/receiver.ts";

/** Writes (P·L)·I - L·Pᵀ, column by column, for the receiver's plane P and the light L; or 0. */
export function writeProjectionMatrix(
  out: { [index: number]: number },
  light?: Light,
  receiver?: Receiver,
): void {
  for (let i = 0; i < 16; i++) out[i] = 0;
  if (!light || !receiver) return;
  const { normal, origin } = receiver, plane = [...normal, -vec3.dot(normal, origin)];
  const height = receiver.heightOf(light);
  for (let column = 0; column < 4; column++) {
    for (let row = 0; row < 4; row++) {
      out[4 * column + row] = (row === column ? height : 0) - light.position[row] * plane[column];
    }
  }
}
