import { describe, expect, test } from "vitest";
import { inBrowser } from "../support/browser.ts";
import { expectPixel } from "./expectations.ts";
import { BACKENDS, floor } from "./scenes.ts";

const KINDS = ["ShadowLayer", "LightLayer", "SceneView"];

describe.each(BACKENDS)("%s", (backend) => {
  const page = inBrowser<typeof import("./setting-page.ts")>(
    new URL("./setting-page.ts", import.meta.url),
    backend,
  );

  test.each(KINDS)("%s needs neither Pixi's defaults nor extensions for floats", async (kind) => {
    const { dark, worst } = await page.withOtherDefaults(backend, kind);
    expect(dark).toBeGreaterThan(200);
    expect(worst).toBeLessThanOrEqual(2);
  });

  test("a cullable layer shows in its first frame, and after the camera jumps", async () => {
    expect(await page.culled(backend, floor)).toEqual([1, 0, 1]);
    expect(await page.culled(backend, { ShadowReceiver: { width: 4, depth: 4 } }))
      .toEqual([1, 0, 1]);
  });

  test.each(KINDS)("%s shows nothing of a range of 0 or of a receiver edge-on", async (kind) => {
    const { notFinite, row } = await page.degenerate(backend, kind);
    expect(notFinite).toBe(0);
    expectPixel([Math.min(...row), Math.max(...row)], [0.4, 0.4]);
  });

  if (backend !== "webgl") return;

  test("masks may fill the largest texture, and more get an error", async () => {
    const { dark, ...rest } = await page.withSmallTextures(160);
    expect(dark).toBeGreaterThan(200);
    expect(rest).toEqual({
      worst: 0,
      tallest: 160,
      refusal: expect.stringMatching(/RangeError: .* meshes and masks need more than the 327,680/),
    });
  });
});
