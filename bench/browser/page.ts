// Runs in the browser, and times one frame of a side.
import { HEIGHT, type Side, SIDES, WIDTH } from "./sides.ts";

export interface Timing {
  /** Milliseconds until the frame's JavaScript returns. */
  script: number;
  /** Milliseconds until its pixels are there. */
  whole: number;
  /** The sum of its pixels' alpha: for a shadow layer, the shadows' area. */
  area: number;
}

const sides = new Map<string, Side>(), pixels = new Uint8Array(4 * WIDTH * HEIGHT);

export async function time(name: string, frame: number): Promise<Timing> {
  if (!sides.has(name)) sides.set(name, await SIDES[name]());
  const { gl, draw } = sides.get(name)!, start = performance.now();
  draw(frame);
  const script = performance.now() - start;
  gl.readPixels(0, 0, WIDTH, HEIGHT, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  const whole = performance.now() - start;
  let area = 0;
  for (let at = 3; at < pixels.length; at += 4) area += pixels[at] / 255;
  return { script, whole, area };
}

export function gpuName(): string {
  const { gl } = [...sides.values()][0];
  return gl.getParameter(gl.getExtension("WEBGL_debug_renderer_info")!.UNMASKED_RENDERER_WEBGL);
}
