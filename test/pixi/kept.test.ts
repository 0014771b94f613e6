import { describe, expect, test } from "vitest";
import { inBrowser } from "../support/browser.ts";
import { lamp } from "../support/world.ts";
import { BACKENDS, floor } from "./scenes.ts";

/** Bytes. A sample that lies on an edge may fall to either side in a window that is laid elsewhere. */
const FEW = 12;

describe.each(BACKENDS)("on %s", (backend) => {
  const page = inBrowser<typeof import("./kept-page.ts")>(
    new URL("./kept-page.ts", import.meta.url),
  );
  const cases = backend === "webgl"
    ? [["LightLayer", 0], ["SceneView", 0]]
    : [["ShadowLayer", 0.2]];

  test.each(cases)("after any edit a %s shows what a new one does", async (kind, radius) => {
    const wrong = await page.edits(backend, kind, radius, 3);
    expect(wrong.filter(([, bytes]) => bytes > FEW)).toEqual([]);
  });

  if (backend !== "webgl") return;

  test.each([["LightLayer", 1], ["SceneView", 2]])(
    "a resting %s only draws its output",
    async (kind, draws) => {
      const [first, resting] = await page.resting(kind);
      expect(first).toBeGreaterThan(draws + 2);
      expect(resting).toBe(draws);
    },
  );

  test("the last wall to go leaves no trace in the shadows' edges", async () => {
    expect(await page.razed(backend)).toBe(0);
  });

  test("a removed eye sees nothing, though another takes its id", async () => {
    expect(await page.recycledEye(backend)).toEqual({ isRecycled: true, seen: [1, 0, 1] });
  });

  test("a layer with nothing to light gives one hint", async () => {
    expect(await page.hints([lamp(0, 1, 0)])).toEqual([
      expect.stringMatching(/ShadowLayer has no receiver and no level/),
    ]);
    expect(await page.hints([floor, lamp(0, 1, 0)])).toEqual([]);
  });
});
