import process from "node:process";

/** One frame's work. Frames are numbered, so that both sides of a row can be put in the same state. */
export type Job = (frame: number) => void;

const WARM_UP_MS = 400;
const ROUNDS = 15;
/** A round repeats its job for about this long, well above the clock's resolution. */
const ROUND_MS = 20;

export function median(values: number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

/** Each job's median milliseconds a frame. They take turns, so that a busy machine slows all alike. */
export function race(...jobs: Job[]): number[] {
  let frame = 0;
  const time = (job: Job, frames: number): number => {
    const start = performance.now();
    for (let i = 0; i < frames; i++) job(frame++);
    return (performance.now() - start) / frames;
  };
  const framesPerRound = jobs.map((job) => {
    const times: number[] = [], end = performance.now() + WARM_UP_MS;
    while (times.length < 5 || performance.now() < end) times.push(time(job, 1));
    return Math.ceil(ROUND_MS / median(times));
  });
  const rounds = Array.from(
    { length: ROUNDS },
    () => jobs.map((job, i) => time(job, framesPerRound[i])),
  );
  return jobs.map((_, i) => median(rounds.map((round) => round[i])));
}

/** The floor of a job that reads and writes this many bytes: copying them. */
export function copying(bytes: number): Job {
  const from = new Uint8Array(bytes).fill(1), to = new Uint8Array(bytes);
  return () => to.set(from);
}

/** Bytes that are still reachable, typed arrays included. */
export async function liveBytes(): Promise<number> {
  if (!globalThis.gc) throw new Error("The benchmark needs V8's --expose-gc; use npm run bench");
  // Buffers are freed on another thread, some time after the collection that finds them.
  for (let i = 0; i < 3; i++) {
    globalThis.gc();
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** Bytes that a warm job allocates each frame. The median leaves out frames with a collection. */
export function garbageOf(job: Job): number {
  const growthOf = (measured: Job): number =>
    median(
      Array.from({ length: 41 }, (_, frame) => {
        const before = process.memoryUsage();
        measured(frame);
        const after = process.memoryUsage();
        return after.heapUsed + after.external - before.heapUsed - before.external;
      }).filter((bytes) => bytes >= 0),
    );
  // Code that has not reached the last compiler boxes its numbers.
  for (let i = 0; i < 3; i++) race(job);
  return Math.max(0, growthOf(job) - growthOf(() => {}));
}

/** Stops the run unless two answers differ by at most `tolerance`. */
export function checkSame(what: string, ours: number, theirs: number, tolerance = 0): void {
  if (!(Math.abs(ours - theirs) <= tolerance)) {
    throw new Error(`The two sides disagree on ${what}: ${ours} against ${theirs}`);
  }
}
