// Runs in the browser, and races the two sides of a job.
import { type Job, JOBS } from "./jobs.ts";
import type { Side } from "./side.ts";

export interface Lap {
  /** Milliseconds of each frame after the warm-up. */
  times: number[];
  /** The first frame after the warm-up, as a PNG's data URL. */
  picture: string;
  /** The sum of that frame's alpha: on a clear canvas, the shadows' area. */
  area: number;
}

export type JobFacts = Omit<Job, "ours" | "peer">;

/** Those of the last race. */
let sides: Side[] = [];

export function listJobs(): Record<string, JobFacts> {
  return JSON.parse(JSON.stringify(JOBS));
}

/** The sides take turns, so that a busy machine slows both alike. Ours comes first. */
export async function race(name: string): Promise<Lap[]> {
  const { ours, peer, until, frames } = JOBS[name];
  sides = [await ours(), await peer()];
  const laps = sides.map((): Lap => ({ times: [], picture: "", area: 0 }));
  for (let frame = 0; frame < frames; frame++) {
    for (const [i, side] of sides.entries()) {
      const time = timeFrame(side, frame, until);
      if (frame >= frames / 2) laps[i].times.push(time);
      if (frame === frames / 2) Object.assign(laps[i], look(side));
      await new Promise((resolve) => setTimeout(resolve));
    }
  }
  return laps;
}

/** Draws more frames of one side of the last race. */
export function drawOn(side: number, frames: number): void {
  for (let frame = 0; frame < frames; frame++) sides[side].draw(frame);
  waitFor(sides[side].gl);
}

export function gpuName(): string {
  const gl = document.createElement("canvas").getContext("webgl2")!;
  return gl.getParameter(gl.getExtension("WEBGL_debug_renderer_info")!.UNMASKED_RENDERER_WEBGL);
}

function timeFrame({ gl, draw }: Side, frame: number, until: Job["until"]): number {
  const start = performance.now();
  draw(frame);
  const script = performance.now() - start;
  waitFor(gl);
  return until === "script" ? script : performance.now() - start;
}

/** Reading a pixel waits for the GPU. */
function waitFor(gl: Side["gl"]): void {
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
}

function look({ gl }: Side): Omit<Lap, "times"> {
  const canvas = gl.canvas as HTMLCanvasElement;
  const pixels = new Uint8Array(4 * canvas.width * canvas.height);
  gl.readPixels(0, 0, canvas.width, canvas.height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  let area = 0;
  for (let at = 3; at < pixels.length; at += 4) area += pixels[at] / 255;
  return { picture: canvas.toDataURL(), area };
}
