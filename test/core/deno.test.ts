import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

test("the core runs under Deno with no permissions", () => {
  const deno = createRequire(import.meta.url).resolve("deno/bin.cjs");
  const game = fileURLToPath(new URL("../support/deno-game.ts", import.meta.url));
  const output = execFileSync(process.execPath, [deno, "run", "--no-prompt", "--check", game], {
    encoding: "utf8",
    env: { ...process.env, DENO_NO_UPDATE_CHECK: "1" },
  });
  expect(JSON.parse(output)).toEqual({
    radius: expect.closeTo(10 * 3 / Math.sqrt(5 * 5 - 3 * 3)),
    hasTriangles: true,
    dark: [true, false],
    level: 1,
    distance: expect.closeTo(2),
    sees: [true, false, false],
    colour: [expect.closeTo(0.75), 0.5, 0],
    pixels: [102, 102, 102, 255, 204, 204, 204, 255],
  });
});
