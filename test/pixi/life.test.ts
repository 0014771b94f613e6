import { describe, expect, test } from "vitest";
import { inBrowser } from "../support/browser.ts";
import { lamp } from "../support/world.ts";
import { BACKENDS, floor } from "./scenes.ts";

const LIT_KINDS = ["ShadowLayer", "LightLayer", "SceneView"];
const KINDS = [...LIT_KINDS, "ShadowOverlay"];

describe.each(BACKENDS)("%s", (backend) => {
  const page = inBrowser<typeof import("./life-page.ts")>(
    new URL("./life-page.ts", import.meta.url),
    backend,
  );

  test.each(KINDS)("%s draws 600 casters in as many calls as 12", async (kind) => {
    const few = await page.drawsFor(backend, kind, 1);
    expect(few).toBeGreaterThan(0);
    expect(await page.drawsFor(backend, kind, 50)).toBe(few);
  });

  test.each(KINDS)(
    "%s makes no GPU object in steady frames, and destroy frees all",
    async (kind) => {
      const { held, ...rest } = await page.lifeOf(backend, kind);
      expect(held).toBeGreaterThan(0);
      expect(rest).toEqual({ madeWhenSteady: 0, left: 0 });
    },
  );

  test.each([["ShadowLayer", 32], ["LightLayer", 48], ["SceneView", 48]])(
    "%s holds at most %i bytes a pixel, and gives back what a large picture took",
    async (kind, most) => {
      const { perPixel, kept } = await page.memoryOf(backend, kind);
      expect(perPixel).toBeGreaterThanOrEqual(4);
      expect(perPixel).toBeLessThanOrEqual(most);
      expect(kept).toBe(0);
    },
  );

  test("a layer shows the last frame, with its present camera and ambient", async () => {
    const areas = await page.follow(backend);
    const circles = {
      first: 100,
      written: 100,
      run: 400,
      camera: 100,
      ambient: 20,
      flattened: 0,
      disposed: 0,
    };
    for (const step in circles) expect(areas[step] / Math.PI, step).toBeCloseTo(circles[step], 0);
  });

  test("an overlay marks the light, the characteristic points and their rays", async () => {
    // From (0, 4, 0) the corners (∓1, 2, 0) land at x = ∓2.
    const triangle = { Transform: { y: 2 }, Triangle: { ax: -1, bx: 1, cy: 0, cz: 1 } };
    const lens = { topDownCamera: { scale: 20, origin: [80, 100] } };
    const places = [[80, 20], [40, 100], [120, 100], [100, 60], [130, 30]];
    const [light, left, right, ray, nothing] = await page.overlay(
      backend,
      [floor, lamp(0, 4, 0, { r: 0 }), triangle],
      lens,
      places,
    );
    expect(light).toEqual([0, 255, 255, 255]);
    expect([left[0], left[3], right[0], right[3]]).toEqual([255, 255, 255, 255]);
    expect(ray[3]).toBeGreaterThan(50);
    expect(nothing[3]).toBe(0);
  });

  if (backend !== "webgl") return;

  test.each([
    ...KINDS.map((kind) => [kind, "before"]),
    ["ShadowLayer", "in it"],
  ])("%s comes back after a lost context, if first drawn %s", async (kind, when) => {
    const { inked, changed } = await page.loseContext(kind, when === "in it");
    expect(inked).toBeGreaterThan(500);
    expect(changed).toBe(0);
  });

  test.each(LIT_KINDS)("%s draws and uploads nothing for what is far off screen", async (kind) => {
    const alone = await page.workFor(kind, 0);
    expect(Math.min(...alone)).toBeGreaterThan(0);
    expect(await page.workFor(kind, 3000)).toEqual(alone);
  });

  test("bad input gets an error that names the cause", async () => {
    expect(await page.refusals()).toEqual([
      /TypeError: ShadowLayer: options must be an object/,
      /TypeError: ShadowLayer: shadows must be .*, but is undefined/,
      /TypeError: ShadowLayer: camera must be a topDownCamera/,
      /TypeError: .* no option "ambiant"/,
      /RangeError: ShadowLayer: ambient must be a number from 0 to 1 or \[r, g, b\], but is 128/,
      /RangeError: SceneView: shadowDiffuse .* NaN/,
      /TypeError: SceneView: camera .* null/,
      /TypeError: ShadowLayer needs WebGL 2 or WebGPU, but this application uses WebGL 1/,
    ].map((pattern) => expect.stringMatching(pattern)));
  });
});
