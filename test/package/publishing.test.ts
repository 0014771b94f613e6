import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { RELEASE } from "../../src/model.ts";
import { ROOT, runTool } from "./commands.ts";

test("publint is clean", async () => {
  expect(await runTool(ROOT, "publint", "--strict", inject("tarball"))).toContain("All good");
});

test("the types resolve wherever an ES module does", async () => {
  await runTool(ROOT, "attw", "--profile", "esm-only", inject("tarball"));
});

test("deno publish accepts the source", async () => {
  await runTool(ROOT, "deno", "publish", "--dry-run", "--allow-dirty");
});

test("npm and Deno get the same version and entries", () => {
  const [npm, deno] = ["package.json", "deno.json"]
    .map((file) => JSON.parse(readFileSync(join(ROOT, file), "utf8")));
  expect([deno.version, RELEASE]).toEqual([npm.version, npm.version]);
  expect([...Object.keys(deno.exports), "./package.json"]).toEqual(Object.keys(npm.exports));
});
