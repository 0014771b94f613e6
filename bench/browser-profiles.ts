// Chromium's profilers, on the job that a benchmark page has set up.
import type { Page } from "playwright-core";
import { callEntry } from "../scripts/pages.ts";

const FRAMES = 40;
const PROFILED_FRAMES = 200;
const LISTED_FUNCTIONS = 25;

interface Allocations {
  selfSize: number;
  children: Allocations[];
}

/** The bytes that a frame of a side allocates, by V8's sampling. */
export async function garbageOf(page: Page, side: number): Promise<number> {
  const session = await page.context().newCDPSession(page);
  await session.send("HeapProfiler.startSampling", {
    samplingInterval: 256,
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true,
  });
  await callEntry(page, "runOn", side, FRAMES);
  const { profile } = await session.send("HeapProfiler.stopSampling");
  const total = ({ selfSize, children }: Allocations): number =>
    children.reduce((sum, child) => sum + total(child), selfSize);
  return total(profile.head) / FRAMES;
}

/** The functions in which our side spends most, each with its own milliseconds a frame. */
export async function profileOf(page: Page): Promise<[string, number][]> {
  const session = await page.context().newCDPSession(page);
  await session.send("Profiler.enable");
  await session.send("Profiler.setSamplingInterval", { interval: 200 });
  await session.send("Profiler.start");
  await callEntry(page, "runOn", 0, PROFILED_FRAMES);
  const { profile: { nodes, samples = [], startTime, endTime } } = await session.send(
    "Profiler.stop",
  );
  const perSample = (endTime - startTime) / 1000 / samples.length / PROFILED_FRAMES;
  const times = new Map<string, number>();
  for (const { callFrame: { functionName, lineNumber }, hitCount = 0 } of nodes) {
    const place = `${functionName || "(anonymous)"}:${lineNumber + 1}`;
    times.set(place, (times.get(place) ?? 0) + hitCount * perSample);
  }
  return [...times].sort((a, b) => b[1] - a[1]).slice(0, LISTED_FUNCTIONS);
}
