import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { format } from "node:util";
import { createWorld } from "bitecs";
import * as core from "bitecs-shadows";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { launchChromium } from "../../scripts/chromium.ts";
import { buildModule, callEntry, openSite } from "../../scripts/pages.ts";
import { LOOKS, readPicture } from "./looks.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url)), FOLDER = join(ROOT, ".examples");
const pages = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md")).map((name) =>
    `docs/${name}`
  ),
];
const read = (page) => readFileSync(join(ROOT, page), "utf8");

const blocksIn = (text) => [...text.matchAll(/^```ts\r?\n([^]*?)^```/gm)].map((match) => match[1]);

/** A block that makes a world, or comes first, starts a program. Any other goes on with the last. */
function programsIn(page) {
  const codes = [];
  for (const code of blocksIn(read(page))) {
    if (codes.length === 0 || /^import \{ createWorld/m.test(code)) codes.push(code);
    else codes[codes.length - 1] += code;
  }
  return codes.map((code, i) => program(`${page} ${i + 1}`, code));
}

/** Each recipe goes on from the block at the head of its page. */
function recipesIn(page) {
  const [head, ...recipes] = read(page).split(/^## /m);
  return recipes.map((text) => program(text.match(/.*/)[0], blocksIn(head + text).join("")));
}

function program(name, code) {
  const prints = [...code.matchAll(/console\.log\(.*; \/\/ (.*)/g)].map((match) => match[1]);
  const file = join(FOLDER, `${name.replace(/\W+/g, "-")}.ts`);
  return { name, code, prints, file, draws: /pixi\.js|document\./.test(code) };
}

/** Runs one program in a page, and gives what it printed and its canvas in a few frames. */
const runner = (drawing) => `
  const programs = {
    ${
  drawing.map(({ name, file }) => `${JSON.stringify(name)}: () => import(${JSON.stringify(file)})`)
}
  };
  export async function run(name, frames) {
    const printed = [];
    console.log = (...values) => printed.push(values.join(" "));
    await programs[name]();
    const pictures = [];
    for (let i = 0; i < frames; i++) {
      await new Promise(requestAnimationFrame);
      pictures.push(document.querySelector("canvas")?.toDataURL().split(",")[1]);
    }
    return { printed, pictures };
  }`;

// The package's tests run the Pixi 7 page's example, with that Pixi installed.
const programs = pages.filter((page) => page !== "docs/pixi7.md")
  .flatMap((page) => page === "docs/recipes.md" ? recipesIn(page) : programsIn(page));
const drawing = programs.filter(({ draws }) => draws);
let browser, site;
beforeAll(async () => {
  mkdirSync(FOLDER, { recursive: true });
  // Under the project's own package.json, a bundler would drop them as free of side effects.
  writeFileSync(join(FOLDER, "package.json"), '{ "type": "module" }');
  for (const { file, code } of programs) writeFileSync(file, code);
  writeFileSync(join(FOLDER, "runner.js"), runner(drawing));
  site = await buildModule(join(FOLDER, "runner.js"));
  browser = await launchChromium();
});
afterAll(async () => {
  rmSync(FOLDER, { recursive: true });
  await browser?.close();
});

test("the examples type-check", () => {
  const config = {
    extends: "../tsconfig.json",
    include: ["*.ts"],
    compilerOptions: { noUnusedLocals: false },
  };
  writeFileSync(join(FOLDER, "tsconfig.json"), JSON.stringify(config));
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const { stdout, status } = spawnSync(process.execPath, [tsc, "-p", FOLDER], { encoding: "utf8" });
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
});

test.each(programs.filter(({ draws }) => !draws))(
  "$name prints what it says",
  async ({ file, prints }) => {
    const printed = [],
      log = vi.spyOn(console, "log").mockImplementation((...values) =>
        printed.push(format(...values))
      );
    await import(file).finally(() => log.mockRestore());
    expect(printed.length).toBeGreaterThan(0);
    expect(printed).toEqual(prints);
  },
);

test.each(drawing)("$name runs in a browser", async ({ name, code, prints }) => {
  const { page, problems } = await openSite(browser, site);
  const { printed, pictures } = await callEntry(page, "run", name, 3);
  await page.close();
  expect({ printed, problems }).toEqual({ printed: prints, problems: [] });
  if (!/Application|getContext/.test(code)) return;
  const frames = pictures.map(readPicture);
  // Ground, caster and shadow.
  expect(frames[2].colours).toBeGreaterThanOrEqual(3);
  LOOKS[name]?.(frames[2], frames[1]);
});

test("each look belongs to a program", () => {
  expect(drawing.map(({ name }) => name)).toEqual(expect.arrayContaining(Object.keys(LOOKS)));
});

const anchorsIn = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)]
    .map(([, title]) => title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"));

test.each(pages)("the links of %s lead somewhere", (page) => {
  const links = read(page).matchAll(/(?:\]\(|src=")(?!http)([^)#"]*)#?([^)"]*)/g);
  for (const [link, path, anchor] of links) {
    const target = path ? join(dirname(page), path) : page;
    expect(existsSync(join(ROOT, target)), link).toBe(true);
    if (anchor) expect(anchorsIn(target), link).toContain(anchor);
  }
});

test("the reference names every export, component and call", () => {
  const shadows = core.createShadowPlugin(createWorld());
  const names = [core, shadows, shadows.components].flatMap(Object.keys);
  const reference = read("docs/reference.md");
  expect(names.filter((name) => !new RegExp(`[\`. ]${name}[\`.(]`).test(reference))).toEqual([]);
});
