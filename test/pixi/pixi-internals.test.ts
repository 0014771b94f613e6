import { describe, expect, test } from "vitest";
import { inBrowser } from "../support/browser.ts";
import { expectPixel } from "./expectations.ts";
import { BACKENDS } from "./scenes.ts";

describe.each(BACKENDS)("%s", (backend) => {
  const page = inBrowser<typeof import("./pixi-internals-page.ts")>(
    new URL("./pixi-internals-page.ts", import.meta.url),
    backend,
  );

  test("Pixi has every private member that the adapter uses", async () => {
    expect(await page.changedMembers(backend)).toEqual([]);
  });

  // (0.2, 0.6, 0.4, 0.6) is drawn over (0.4, 0.4, 0.2, 1).
  test.each([
    ["normal", [0.36, 0.76, 0.48, 1]],
    ["multiply", [0.24, 0.4, 0.16, 1]],
    ["modulate-2x", [0.16, 0.48, 0.16, 1]],
    ["max", [0.4, 0.6, 0.4, 1]],
  ])(
    "a draw that blends by %s needs no program that was not built ahead",
    async (blend, wanted) => {
      const { ahead, own, pixis, ...rest } = await page.drawCompiled(backend, blend);
      expect(ahead).toBeGreaterThan(0);
      expect(rest).toEqual({ late: 0, again: 0 });
      expectPixel(own, wanted);
      expectPixel(pixis, [1 / 3, 1, 2 / 3, 0.6]);
    },
  );

  if (backend !== "webgl") return;

  test("Pixi counts the writes that move or change art", async () => {
    expect(await page.uncountedWrites()).toEqual([]);
  });

  test.each(["destroy", "lose"])("compiling ends quietly on %s", async (mishap) => {
    expect(await page.compileThrough(mishap)).toBe(true);
  });

  test("a program's text does not depend on which were made before it", async () => {
    expect(await page.textsOf(["first one", "second"])).toEqual([
      ["SHADER_NAME bitecs-shadows-first-one"],
      ["SHADER_NAME bitecs-shadows-second"],
    ]);
  });
});
