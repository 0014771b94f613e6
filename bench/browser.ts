// Prints the browser's rows: the views beside what games do without them.
// Arguments name the jobs to run. `--pictures <folder>` saves a frame of both sides of each.
import { Buffer } from "node:buffer";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import type { Page } from "playwright-core";
import { launchChromium } from "../scripts/chromium.ts";
import { buildModule, callEntry, openSite } from "../scripts/pages.ts";
import type { JobFacts, Lap } from "./browser/page.ts";
import { checkSame, median } from "./measure.ts";
import { rounded, startTable } from "./table.ts";

const { positionals, values: { pictures } } = parseArgs({
  allowPositionals: true,
  options: { pictures: { type: "string" } },
});

function savePictures(folder: string, name: string, laps: Lap[]): void {
  mkdirSync(folder, { recursive: true });
  ["ours", "peer"].forEach((side, i) => {
    const png = Buffer.from(laps[i].picture.split(",")[1], "base64");
    writeFileSync(join(folder, `${name}-${side}.png`), png);
  });
}

interface Allocations {
  selfSize: number;
  children: Allocations[];
}

/** The bytes that a frame of a side allocates, by V8's sampling. */
async function garbageOf(page: Page, side: number): Promise<number> {
  const frames = 40, session = await page.context().newCDPSession(page);
  await session.send("HeapProfiler.startSampling", {
    samplingInterval: 256,
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true,
  });
  await callEntry(page, "drawOn", side, frames);
  const { profile } = await session.send("HeapProfiler.stopSampling");
  const total = ({ selfSize, children }: Allocations): number =>
    children.reduce((sum, child) => sum + total(child), selfSize);
  return total(profile.head) / frames;
}

function cellsOf({ title, beside, until, least, aim }: JobFacts, laps: Lap[]): string[] {
  const [ours, peer] = laps.map((lap) => median(lap.times));
  const ratio = peer / ours;
  return [
    title,
    beside,
    until === "script" ? "JavaScript" : "whole frame",
    rounded(ours),
    rounded(peer),
    ...[ratio, least, aim].map((value) => value ? `${rounded(value)}×` : ""),
    ratio < (least ?? 0) ? "FALLS SHORT" : ratio < (aim ?? 0) ? "under the aim" : "",
  ];
}

const site = await buildModule(fileURLToPath(new URL("browser/page.ts", import.meta.url)));
const browser = await launchChromium();
try {
  const { page, problems } = await openSite(browser, site);
  const jobs = await callEntry<Record<string, JobFacts>>(page, "listJobs");
  const unknown = positionals.find((name) => !Object.hasOwn(jobs, name));
  if (unknown) {
    throw new Error(`There is no job "${unknown}", only ${Object.keys(jobs).join(", ")}`);
  }
  console.log(`\nChromium ${browser.version()} on ${await callEntry(page, "gpuName")}`);
  const print = startTable({
    Job: 14,
    Scene: 36,
    Beside: 23,
    Timed: 12,
    "Our ms": 7,
    "Its ms": 7,
    Ratio: 7,
    Least: 7,
    Aim: 5,
  });
  for (const name of positionals.length > 0 ? positionals : Object.keys(jobs)) {
    // A fresh page frees the last job's contexts.
    await page.reload();
    const laps = await callEntry<Lap[]>(page, "race", name);
    if (pictures) savePictures(pictures, name, laps);
    if (problems.length > 0) throw new Error(`The job ${name} logged: ${problems.join("\n")}`);
    // Graphics draws polygons inside the ellipses, with no anti-aliasing.
    const [{ area }, peer] = laps;
    if (jobs[name].sameArea) checkSame("the shadows' area", area, peer.area, 0.05 * area);
    print(name, ...cellsOf(jobs[name], laps));
    if (!jobs[name].garbage) continue;
    const bytes = [await garbageOf(page, 0), await garbageOf(page, 1)];
    print("", "", "", "garbage, kB", ...bytes.map((count) => rounded(count / 1000)));
  }
} finally {
  await browser.close();
}
