import { describe, expect, test } from "vitest";
import { inBrowser } from "../support/browser.ts";
import { expectMatch, expectPixel, expectSameImage } from "./expectations.ts";
import { BACKENDS } from "./scenes.ts";

describe.each(BACKENDS)("bounced light on %s", (backend) => {
  const page = inBrowser<typeof import("./bounce-page.ts")>(
    new URL("./bounce-page.ts", import.meta.url),
    backend,
  );

  test.each(backend === "webgl" ? ["changing", "far"] : ["isometric"])(
    "a LightLayer shows colorAt on floors, walls and roofs: %s",
    async (kind) => {
      for (const result of await page.lightLayer(backend, kind)) expectMatch(result);
    },
  );

  test("a ShadowLayer shows it within a floor's edges, as clouds drift", async () => {
    for (const result of await page.shadowLayer(backend)) expectMatch(result);
  });

  test("a SceneView shows what renderImage does", async () => {
    expectSameImage(await page.sceneView(backend));
  });

  test("art takes it, but for flat art above its height", async () => {
    expectPixel(await page.art(backend), [0.9, 0.9, 0.9, 0], 0.015);
  });

  test("it goes on to the horizon in perspective", async () => {
    const { lights, warnings } = await page.vastFloor(backend, true);
    expectPixel(lights, [0.65, 0.65], 0.015);
    expect(warnings).toEqual([]);
  });

  test("a view with too many probes warns, and leaves it out", async () => {
    const { lights, warnings } = await page.vastFloor(backend, false);
    expectPixel(lights, [0.5, 0.5], 0.015);
    expect(warnings).toEqual([expect.stringContaining("too fine for a view")]);
  });
});
