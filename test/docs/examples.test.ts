import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { format } from "node:util";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { launchChromium } from "../../scripts/chromium.ts";
import { buildModule, openSite } from "../../scripts/pages.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url)), FOLDER = join(ROOT, ".examples");
const pages = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md")).map((name) =>
    `docs/${name}`
  ),
];
const read = (page) => readFileSync(join(ROOT, page), "utf8");

/** A block that imports the library's functions starts a program. Any other goes on with the last. */
function programsIn(page) {
  const programs = [];
  for (const [, code] of read(page).matchAll(/^```ts\r?\n([^]*?)^```/gm)) {
    if (/^import \{.*"bitecs-shadows";/m.test(code)) programs.push(code);
    else programs[programs.length - 1] += code;
  }
  return programs.map((code, i) => {
    const name = `${page.replace(/\W/g, "-")}-${i + 1}`;
    const prints = [...code.matchAll(/console\.log\(.*; \/\/ (.*)/g)].map((match) => match[1]);
    return {
      name,
      code,
      prints,
      file: join(FOLDER, `${name}.ts`),
      draws: code.includes("pixi.js"),
    };
  });
}

// The package's tests run the Pixi 7 page's example, with that Pixi installed.
const programs = pages.filter((page) => page !== "docs/pixi7.md").flatMap(programsIn);
let browser;
beforeAll(async () => {
  mkdirSync(FOLDER, { recursive: true });
  // Under the project's own package.json, a bundler would drop them as free of side effects.
  writeFileSync(join(FOLDER, "package.json"), '{ "type": "module" }');
  for (const { file, code } of programs) writeFileSync(file, code);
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

test.each(programs.filter(({ draws }) => draws))(
  "$name runs in a browser",
  async ({ file, code, prints }) => {
    const watcher = file.replace(/\.ts$/, "-watcher.js");
    writeFileSync(
      watcher,
      `export async function run() {
      const printed = [];
      console.log = (...values) => printed.push(values.join(" "));
      await import(${JSON.stringify(file)});
      for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame);
      const canvas = document.querySelector("canvas"), copy = new OffscreenCanvas(400, 300).getContext("2d");
      if (canvas) copy.drawImage(canvas, 0, 0);
      return { printed, colours: new Set(new Uint32Array(copy.getImageData(0, 0, 400, 300).data.buffer)).size };
    }`,
    );
    const { page, problems } = await openSite(browser, await buildModule(watcher));
    const { printed, colours } = await page.evaluate("entry.run()");
    await page.close();
    expect({ printed, problems }).toEqual({ printed: prints, problems: [] });
    // Ground, caster and shadow.
    if (code.includes("Application")) expect(colours).toBeGreaterThanOrEqual(3);
  },
);

test.each(pages)("the links of %s lead somewhere", (page) => {
  const targets = [...read(page).matchAll(/\]\((?!http)([^)#]+)/g)].map((match) => match[1]);
  expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
});
