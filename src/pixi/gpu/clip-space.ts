/**
 * Writes what takes pixels to clip space: x and y scale, then x and y offset. `down` is 1 if clip
 * space's y grows with the rows, and else -1.
 */
export function writeToClip(out: Float32Array, width: number, height: number, down: number): void {
  out[0] = 2 / width;
  out[1] = 2 * down / height;
  out[2] = -1;
  out[3] = -down;
}
