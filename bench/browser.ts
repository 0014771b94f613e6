// Prints the browser's rows: the views beside what games do without them. Arguments name the jobs.
//
//   --race, --tally       only whole frames, or only JavaScript and counts
//   --gpu                 the machine's own GPU, in place of the software one
//   --pictures <folder>   saves a frame of both sides of each job
//   --profile             lists the functions and the programs in which our side spends its time
import { Buffer } from "node:buffer";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import type { Browser, Page } from "playwright-core";
import { launchChromium } from "../scripts/chromium.ts";
import { buildModule, buildSite, callEntry, ENTRY_SCRIPT, openSite } from "../scripts/pages.ts";
import { garbageOf, profileOf } from "./browser-profiles.ts";
import type { Counts } from "./browser/gl-counts.ts";
import type { Target } from "./browser/job.ts";
import type { JobFacts, Look, Tally } from "./browser/page.ts";
import { checkSame, median } from "./measure.ts";
import { rounded, startTable } from "./table.ts";

const GAME = { name: "game", mostPasses: 15, mostPrograms: 20 };
const SHORT = "FALLS SHORT";

const flag = { type: "boolean" } as const;
const { positionals, values: options } = parseArgs({
  allowPositionals: true,
  options: { race: flag, tally: flag, gpu: flag, profile: flag, pictures: { type: "string" } },
});

const pathOf = (file: string): string => fileURLToPath(new URL(file, import.meta.url));
const times = (ratio?: number): string => ratio ? `${rounded(ratio)}×` : "";

function timeRow(what: string, lists: number[][], { least = 0, aim = 0 }: Target): string[] {
  const [ours, peer] = lists.map(median), ratio = peer / ours;
  const verdict = ratio < least ? SHORT : ratio < aim ? "under the aim" : "";
  return [what, rounded(ours), rounded(peer), ...[ratio, least, aim].map(times), verdict];
}

function countRow(what: string, [ours, peer]: number[], most = Infinity): string[] {
  const limit = most < Infinity ? `≤ ${rounded(most)}` : "";
  const its = peer === undefined ? "" : rounded(peer);
  return [what, rounded(ours), its, "", limit, "", ours > most ? SHORT : ""];
}

function countRows(sides: Counts[], limits: NonNullable<JobFacts["tally"]>): string[][] {
  const kilobytes = sides.map((side) => side.uploadedBytes / 1000);
  const mostKilobytes = limits.mostUploadRatio && limits.mostUploadRatio * kilobytes[1];
  return [
    countRow("passes", sides.map((side) => side.passes), limits.mostPasses),
    countRow("draws", sides.map((side) => side.draws)),
    countRow("programs", sides.map((side) => side.programs), limits.mostPrograms),
    countRow("uploads", sides.map((side) => side.uploads)),
    countRow("uploads, kB", kilobytes, mostKilobytes),
  ];
}

async function* rowsOf(page: Page, name: string, job: JobFacts): AsyncGenerator<string[]> {
  // A fresh page frees the last job's contexts.
  await page.reload();
  await callEntry(page, "setUp", name);
  if (options.race || (job.race && !options.tally)) {
    yield timeRow("whole frame, ms", await callEntry(page, "race"), job.race ?? {});
  }
  if (options.tally || (job.tally && !options.race)) {
    const sides = await callEntry<Tally[]>(page, "tally");
    yield timeRow("JavaScript, ms", sides.map((side) => side.times), job.tally ?? {});
    yield* countRows(sides, job.tally ?? {});
  }
  if (job.garbage || options.profile) {
    const bytes = [await garbageOf(page, 0), await garbageOf(page, 1)];
    yield countRow("garbage, kB", bytes.map((count) => count / 1000));
  }
  if (options.profile) {
    for (const [place, ms] of await profileOf(page)) {
      yield ["own time, ms", rounded(ms), "", "", "", "", place];
    }
    for (const [program, ms] of await callEntry<[string, number][]>(page, "drawTimes")) {
      yield ["drawing, ms", rounded(ms), "", "", "", "", program];
    }
  }
  if (!job.sameArea && !options.pictures) return;
  const [ours, peer] = await callEntry<Look[]>(page, "look");
  if (options.pictures) savePictures(options.pictures, name, { ours, peer });
  if (job.sameArea) checkSame("the shadows' area", ours.area, peer.area, 0.05 * ours.area);
}

function savePictures(folder: string, name: string, looks: Record<string, Look>): void {
  mkdirSync(folder, { recursive: true });
  for (const [side, { picture }] of Object.entries(looks)) {
    writeFileSync(
      join(folder, `${name}-${side}.png`),
      Buffer.from(picture.split(",")[1], "base64"),
    );
  }
}

async function countExampleGame(browser: Browser): Promise<Counts> {
  const site = await buildSite({ root: pathOf("../demo") }), path = "/stealth/index.html";
  const counter = await buildModule(pathOf("browser/game-page.ts"));
  site.set("/entry.js", counter.get("/entry.js")!);
  // Modules run in the page's order, so the counter comes before the game.
  site.set(path, String(site.get(path)).replace("<script", `${ENTRY_SCRIPT}<script`));
  const { page, problems } = await openSite(browser, site, path);
  const counts = await callEntry<Counts>(page, "countGame");
  await page.close();
  if (problems.length > 0) throw new Error(`The example game logged: ${problems.join("\n")}`);
  return counts;
}

const site = await buildModule(pathOf("browser/page.ts"));
const browser = await launchChromium({ ownGpu: options.gpu });
try {
  const { page, problems } = await openSite(browser, site);
  const jobs = await callEntry<Record<string, JobFacts>>(page, "listJobs");
  const names = [...Object.keys(jobs), GAME.name];
  const unknown = positionals.find((name) => !names.includes(name));
  if (unknown) throw new Error(`There is no job "${unknown}", only ${names.join(", ")}`);
  const gpu = await callEntry<string>(page, "gpuName");
  console.log(`\nChromium ${browser.version()} on ${gpu}`);
  if (options.gpu && /swiftshader|llvmpipe/i.test(gpu)) {
    console.log("That is a software GPU: Chromium found no other. CHROME_PATH names a browser.");
  }
  const print = startTable({ "": 1, Of: 16, Ours: 8, Its: 8, Speed: 8, Limit: 8, Aim: 5 });
  for (const name of positionals.length > 0 ? positionals : names) {
    if (name === GAME.name) {
      console.log(`\n${name}: the example game`);
      for (const row of countRows([await countExampleGame(browser)], GAME)) print("", ...row);
      continue;
    }
    const { title, beside, differs } = jobs[name];
    console.log(`\n${name}: ${title}\n  Beside ${beside}. ${differs}`);
    try {
      for await (const row of rowsOf(page, name, jobs[name])) print("", ...row);
    } catch (error) {
      problems.push(String(error));
    }
    if (problems.length === 0) continue;
    console.log(`  FAILED: ${problems.splice(0).join("\n")}`);
    process.exitCode = 1;
  }
} finally {
  await browser.close();
}
