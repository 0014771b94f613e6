import { describe, expect, test } from "vitest";
import { inBrowser } from "../support/browser.ts";
import { expectMatch, expectPixel } from "./expectations.ts";
import { BACKENDS } from "./scenes.ts";

// Spans are a shadow's least and greatest x, then z, under a sun at 45°.
describe.each(BACKENDS)("%s", (backend) => {
  const page = inBrowser<typeof import("./sprite-page.ts")>(
    new URL("./sprite-page.ts", import.meta.url),
    backend,
  );

  test.each([
    ["trimmed", "atlas", {}],
    ["trimmed and rotated", "atlas", { rotated: true }],
    ["trimmed, rotated and at @2x", "atlas", { rotated: true, scale: 2 }],
    ["on the GPU alone", "generated", {}],
    ["on the GPU alone at @2x", "generated", { scale: 2 }],
    ["made of bytes", "bytes", {}],
  ])("a frame that is %s casts from where it is drawn", async (_, source, options) => {
    const { picture, ...shadow } = await page.framed(backend, source, options);
    expect(shadow).toEqual({ spans: [-12, 12, 4, 54], pole: true, besidePole: false, cloth: true });
    expectMatch(picture);
  });

  test("the shadow follows the sprite's feet, size and flip, and the light", async () => {
    expect(await page.poses(backend)).toEqual({
      standing: [-12, 12, 0, 50],
      hidden: null,
      jumping: [-12, 12, 30, 80],
      fromBehind: { left: true, right: false },
      fromTheFront: { left: true, right: false },
      flipped: { left: false, right: true },
      scaled: [-24, 24, -25, 0],
      inUnits: [-4.8, 4.8, -5, 0],
      fromTheSide: [-12, 62, 0, 0.05],
      facing: [0, 50, -12, 12],
    });
  });

  test("a sprite faces an isometric camera, and is sized by its scale", async () => {
    // 2 by 3 units, along (1, 0, -1) / √2.
    expect(await page.underIsometric(backend)).toEqual([-0.71, 3.71, -0.71, 3.71]);
  });

  test("500 animated sprites lag by no frame, read each frame once, and draw as 5 do", async () => {
    const few = await page.animate(backend, 5);
    expect(few).toMatchObject({ lengths: [10, 30, 10, 30], reads: 2 });
    expect(few.draws).toBeGreaterThan(0);
    expect(await page.animate(backend, 500)).toEqual(few);
  });

  test("a source's update is read again", async () => {
    expect(await page.redrawn(backend)).toEqual([[-5, 5, 0, 30], [-5, 5, 0, 10]]);
  });

  test("a sprite takes the light at its middle, times the game's tint", async () => {
    const seen = await page.tints(backend);
    expectPixel(seen.litFromBehind, [1, 1, 1]);
    expect(seen.groundThere).toBe(true);
    expectPixel(seen.overShadow, [1, 1, 1]);
    expectPixel(seen.shaded, [0.5, 0.5, 0.5]);
    for (const pixel of seen.tintedAndShaded) expectPixel(pixel, [0.5, 0.25, 0]);
    expectPixel(seen.flashing, [0.5, 0, 0]);
    for (const pixel of seen.layerOff) expectPixel(pixel, [1, 0.5, 0]);
    expectPixel(seen.tinted, [1, 0.5, 0]);
    expectPixel(seen.coloured, [0.5, 0.5, 0]);
    expectPixel(seen.detached, [1, 0.5, 0]);
    expectPixel(seen.untinted, [1, 0.5, 0]);
    expectPixel(seen.onlyTinted, [0.5, 0.5, 0]);
    expect(seen.shadowsThen).toBe(0);
  });

  test.each(["detach", "removeEntity", "recycle", "destroySprite", "destroyLayer"])(
    "%s cleans up",
    async (how) => {
      const { tintAfter, ...rest } = await page.cleanUp(backend, how);
      expect(rest).toEqual({ before: [-12, 12, 0, 50], tintBefore: 0x999999, after: null });
      if (how !== "destroySprite") expect(tintAfter).toBe(0xffffff);
    },
  );

  test("a destroyed layer lets go of the textures", async () => {
    expect(await page.listenersLeft(backend)).toBe(0);
  });

  test("what cannot be attached says why, and leaves the rest as it was", async () => {
    const matching = (patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
    expect(await page.refusals(backend)).toEqual({
      errors: matching([
        /texture "hero" cannot be read: its image is closed/,
        /texture "hero" cannot be read: its image comes from another origin/,
        /cannot be read: it has been destroyed/,
        /entity must be an entity of this world/,
        /sprite must be a Sprite/,
        /pixelsPerUnit must be a finite number above 0, but is 0/,
        /no option "facelight"/,
      ]),
      kept: [-12, 12, 0, 50],
      later: [null, null],
      warnings: matching([/entity 3 casts no shadow: .* closed/]),
    });
  });
});
