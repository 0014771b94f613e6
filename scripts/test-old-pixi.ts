// Runs the pixel tests on each older Pixi 8 that needs something else from the views. Arguments go to Vitest.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
/**
 * Tests are picked by their names. 8.17 collects buffers that rest, as 8.15 to 8.19 all do, and 8.22
 * has the reworked render targets, but not yet all formats.
 */
const RUNS = [
  { version: "8.7.3", names: "^(?!.*webgpu)" },
  { version: "8.14.1", names: "webgpu" },
  { version: "8.17.1", names: "webgpu" },
  { version: "8.22.0", names: "webgpu" },
];

function runNode(args: string[], env: Record<string, string> = {}): boolean {
  const options = { cwd: ROOT, stdio: "inherit", env: { ...process.env, ...env } } as const;
  return spawnSync(process.execPath, args, options).status === 0;
}

function install(version: string): string {
  const prefix = join(ROOT, "node_modules", ".cache", `pixi-${version}`);
  const folder = join(prefix, "node_modules", "pixi.js"), npm = process.env.npm_execpath;
  if (existsSync(folder)) return folder;
  if (!npm) throw new Error("Run this with npm run test:old-pixi");
  const flags = ["--prefix", prefix, "--no-audit", "--no-fund"];
  if (!runNode([npm, "install", ...flags, `pixi.js@${version}`])) {
    throw new Error(`pixi.js@${version} could not be installed`);
  }
  return folder;
}

const given = process.argv.slice(2);
const files = given.some((argument) => argument.startsWith("test/")) ? [] : ["test/pixi/"];
for (const { version, names } of RUNS) {
  console.log(`\npixi.js ${version}`);
  const vitest = [
    "node_modules/vitest/vitest.mjs",
    "run",
    "-t",
    names,
    ...files,
    ...given,
  ];
  if (!runNode(vitest, { PIXI_FOLDER: install(version) })) process.exitCode = 1;
}
