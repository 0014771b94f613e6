import type { Renderer } from "pixi.js";

/** Milliseconds. Above the first a frame counts as slow, and under the second as quick. */
const SLOW = 150, QUICK = 40;
/** Frames in a row that change the resolution. One alone may just have compiled a shader. */
const STREAK = 3;
const COARSEST = 0.5;

/** Keeps a page responsive on a slow GPU: one frame at a time, and fewer pixels while they move. */
export class Pace {
  readonly finest: number = Math.min(devicePixelRatio, 2);
  /** For pictures that move. */
  resolution: number = this.finest;
  busy = false;
  private streak = 0;

  /** Call it after each render. */
  async waitFor(renderer: Renderer): Promise<void> {
    const start = performance.now();
    this.busy = true;
    await finished(renderer).finally(() => this.busy = false);
    const time = performance.now() - start, verdict = time > SLOW ? -1 : time < QUICK ? 1 : 0;
    this.streak = Math.sign(this.streak) === verdict ? this.streak + verdict : verdict;
    if (Math.abs(this.streak) < STREAK) return;
    this.resolution = Math.max(COARSEST, Math.min(this.finest, this.resolution + verdict / 4));
    this.streak = 0;
  }
}

async function finished(renderer: Renderer): Promise<void> {
  if ("gpu" in renderer) return await renderer.gpu.device.queue.onSubmittedWorkDone();
  if (!("gl" in renderer)) return;
  const { gl } = renderer, fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0)!;
  gl.flush();
  while (gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.UNSIGNALED) {
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
  gl.deleteSync(fence);
}
