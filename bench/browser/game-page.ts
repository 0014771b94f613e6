// Runs in the example game's page, before the game does.
import { countGlCalls, type Counts, perFrame } from "./gl-counts.ts";

const FRAMES = 30;

const counter = countGlCalls(), atStart = { ...counter.counts };
counter.draws = false;

async function waitFrames(count: number): Promise<void> {
  for (let i = 0; i < count; i++) await new Promise(requestAnimationFrame);
}

/** The game draws once in each of the browser's frames. */
export async function countGame(): Promise<Counts> {
  const { counts } = counter;
  while (counts.draws === 0) await waitFrames(1);
  await waitFrames(FRAMES);
  const earlier = { ...counts };
  await waitFrames(FRAMES);
  return { ...perFrame(earlier, counts, FRAMES), programs: counts.programs - atStart.programs };
}
