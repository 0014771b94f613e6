import type { Renderer } from "pixi.js";

/** Keeps a page responsive on a slow GPU, by giving it one frame at a time. */
export class Pace {
  busy = false;

  /** Call it after each render. */
  async waitFor(renderer: Renderer): Promise<void> {
    this.busy = true;
    await finished(renderer).finally(() => this.busy = false);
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
