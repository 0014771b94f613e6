// Runs in the browser, and measures the two sides of a job. They take turns, so that a busy machine
// slows both alike. Ours comes first.
import { timeDraws } from "./draw-times.ts";
import { countGlCalls, type Counts, perFrame } from "./gl-counts.ts";
import type { Job } from "./job.ts";
import { JOBS } from "./jobs.ts";
import type { Side } from "./side.ts";

/** A measurement stops at its most rounds, or else after this long and its fewest. */
const MOST_MS = 6000;
const FEWEST_ROUNDS = 4;
const RACE_ROUNDS = 24;
const TALLY_ROUNDS = 40;
/** A round of `tally` draws this many frames, unless they take longer than `ROUND_MS`. */
const ROUND_FRAMES = 10;
const ROUND_MS = 200;

export type JobFacts = Omit<Job, "ours" | "peer">;

export interface Look {
  /** A PNG's data URL. */
  picture: string;
  /** The sum of its alpha: on a clear canvas, the shadows' area. */
  area: number;
}

export interface Tally extends Counts {
  /** A frame's milliseconds in each round after the warm-up. */
  times: number[];
}

const counter = countGlCalls();
/** Those of the job that was set up, each with its next frame and the programs that it has built. */
const sides: (Side & { frame: number; programs: number })[] = [];

export function listJobs(): Record<string, JobFacts> {
  return JSON.parse(JSON.stringify(JOBS));
}

export async function setUp(name: string): Promise<void> {
  for (const create of [JOBS[name].ours, JOBS[name].peer]) {
    const before = counter.counts.programs, side = await create();
    sides.push({ ...side, frame: 0, programs: counter.counts.programs - before });
  }
}

/** Each side's milliseconds for whole frames, until their pixels exist. */
export function race(): Promise<number[][]> {
  counter.draws = true;
  return inTurns(RACE_ROUNDS, (side) => {
    const start = performance.now();
    drawNext(side);
    waitFor(sides[side].gl);
    return performance.now() - start;
  });
}

/** What is left of a frame without its drawing, which is what a real GPU leaves a game to wait for. */
export async function tally(): Promise<Tally[]> {
  counter.draws = false;
  const rounds = await inTurns(TALLY_ROUNDS, (side) => {
    const earlier = { ...counter.counts }, start = performance.now();
    let frames = 0;
    do drawNext(side); while (++frames < ROUND_FRAMES && performance.now() - start < ROUND_MS);
    const time = (performance.now() - start) / frames;
    waitFor(sides[side].gl);
    return { time, counts: perFrame(earlier, counter.counts, frames) };
  });
  return rounds.map((list, side) => ({
    ...list.at(-1)!.counts,
    programs: sides[side].programs,
    times: list.map(({ time }) => time),
  }));
}

/** Both sides' pictures of one frame. */
export function look(): Look[] {
  counter.draws = true;
  return sides.map(({ gl, draw }) => {
    draw(0);
    const canvas = gl.canvas as HTMLCanvasElement;
    const pixels = new Uint8Array(4 * canvas.width * canvas.height);
    gl.readPixels(0, 0, canvas.width, canvas.height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    let area = 0;
    for (let at = 3; at < pixels.length; at += 4) area += pixels[at] / 255;
    return { picture: canvas.toDataURL(), area };
  });
}

/** Our side's programs, each with its least milliseconds in a few frames. */
export function drawTimes(): [string, number][] {
  counter.draws = true;
  const frames = Array.from(
    { length: 2 * FEWEST_ROUNDS },
    () => timeDraws(sides[0].gl, () => drawNext(0)),
  );
  const least = (name: string): number =>
    Math.min(...frames.map((frame) => frame.get(name) ?? Infinity));
  return [...frames.at(-1)!.keys()].map((name) => [name, least(name)]);
}

/** Runs more frames of one side, with no drawing, for a profiler to watch. */
export function runOn(side: number, frames: number): void {
  counter.draws = false;
  for (let i = 0; i < frames; i++) drawNext(side);
  waitFor(sides[side].gl);
}

export function gpuName(): string {
  const gl = document.createElement("canvas").getContext("webgl2")!;
  return gl.getParameter(gl.getExtension("WEBGL_debug_renderer_info")!.UNMASKED_RENDERER_WEBGL);
}

/** Each side's results of the later half of the rounds. The earlier half is the warm-up. */
async function inTurns<T>(rounds: number, measure: (side: number) => T): Promise<T[][]> {
  const results = sides.map((): T[] => []);
  let end = Infinity;
  for (let i = 0; i < rounds && (i < FEWEST_ROUNDS || performance.now() < end); i++) {
    for (const side of sides.keys()) {
      results[side].push(measure(side));
      await new Promise((resolve) => setTimeout(resolve));
    }
    // The first round compiles the shaders.
    if (i === 0) end = performance.now() + MOST_MS;
  }
  return results.map((list) => list.slice(list.length >> 1));
}

function drawNext(index: number): void {
  const side = sides[index], before = counter.counts.programs;
  side.draw(side.frame++);
  side.programs += counter.counts.programs - before;
}

/** Reading a pixel waits for the GPU. */
function waitFor(gl: Side["gl"]): void {
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
}
