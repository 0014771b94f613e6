import { describe, expect, test } from "vitest";
import { inBrowser } from "../support/browser.ts";
import { expectNear } from "../support/expectations.ts";
import { lamp, sun } from "../support/world.ts";
import { expectMatch } from "./expectations.ts";
import { BACKENDS } from "./scenes.ts";

/** Brightnesses with no light and with all of one, and two steps of a byte on grey. */
const DARK = 0.2, LIT = 1, CLOSE = 0.016;

describe.each(BACKENDS)("art under a LightLayer on %s", (backend) => {
  const page = inBrowser<typeof import("./light-art-page.ts")>(
    new URL("./light-art-page.ts", import.meta.url),
    backend,
  );

  test.each([
    ["top-down", 1, {}],
    ["top-down", 2, { faceLight: true }],
    ["straight down", 3, { spot: true }],
    ["isometric", 4, {}],
    ["perspective", 5, {}],
  ])("each pixel takes the light at its own point: %s, seed %d", async (camera, seed, options) => {
    expectMatch(await page.crowd(backend, camera, seed, options));
  });

  test.each([0.2, 0.45])("it does so when scrolled by %s of a pixel", async (scroll) => {
    expectMatch(await page.crowd(backend, "top-down", 1, { scroll }));
  });

  test("it does so under soft lights too", async () => {
    expectMatch(await page.crowd(backend, "top-down", 6, { radius: 4 }), 0.08);
  });

  test.each([
    ["a sun", sun(0.4, -1, 1), false],
    ["a high lamp", lamp(140, 260, 300, { range: 900 }), true],
    ["a low lamp", lamp(140, 30, 245, { range: 400 }), false],
  ])("and in a throng, under %s", async (_, light, faceLight) => {
    expectMatch(await page.throng(backend, light, faceLight));
  });

  test("it is not shaded by what a sensor on its entity would ignore", async () => {
    const { ownBox, ownBall, parentsBall, ...others } = await page.kin(backend);
    expectNear([ownBox, ownBall, parentsBall], [LIT, LIT, LIT], CLOSE);
    expectNear(Object.values(others), [DARK, DARK, DARK], CLOSE);
  });

  test("it is lit on a wall and before it, and behind it only where it shows", async () => {
    expectNear(await page.roundAWall(backend, 1), [DARK, LIT, LIT, LIT, LIT], CLOSE);
    expectNear(await page.roundAWall(backend, 0), [LIT, LIT, LIT, LIT, LIT], CLOSE);
  });

  test("unseen multiplies it, glow and all", async () => {
    expectNear(await page.inFog(backend), [DARK, LIT, DARK / 2, LIT / 2], CLOSE);
  });

  test("a smooth outline takes as much of its light as it shows of it", async () => {
    expectNear(await page.smoothOutline(backend), [DARK, 0.4, 0.6, 0.8, LIT], CLOSE);
  });

  test("a wall's shadow climbs it", async () => {
    expectNear(await page.climbingShadow(backend), [DARK, DARK, LIT, LIT], CLOSE);
  });

  test("it leaves no ghost on a wall in front of it", async () => {
    expect(await page.ghost(backend)).toBe(0);
  });

  test.each(["top-down", "isometric", "perspective"])(
    "it is lit just where no surface stands before it: %s",
    async (camera) => {
      const result = await page.ghosts(backend, camera, 2);
      expectMatch(result);
      expect(result.hidden).toBeGreaterThan(200);
    },
  );

  test.each([
    { roundPixels: false, zoom: 1 },
    { roundPixels: false, zoom: 2.5 },
    { roundPixels: true, zoom: 3 },
  ])("it has no halo, wherever it lies among the pixels: %j", async (options) => {
    expect(await page.outline(backend, options)).toEqual(["art 1.0", "ground 0.2"]);
  });

  test("the one further forward is lit, then the one on top, and a faint one by its alpha", async () => {
    expectNear(await page.rivals(backend), [DARK, LIT, DARK, 0.4 * DARK + 0.6 * LIT], CLOSE);
  });

  test("what is below its foot lies level with it, in front", async () => {
    expectNear(await page.belowTheFoot(backend), [LIT, DARK], CLOSE);
  });

  test("with cast: false it lies on the front of its shapes", async () => {
    expectNear(await page.rowOfBoxes(backend), [LIT, LIT, LIT], CLOSE);
  });

  test("a container's sprites and Graphics are lit, and its exceptions are not", async () => {
    expectNear(await page.parts(backend), [LIT, DARK, LIT, DARK], CLOSE);
  });

  test("a normal map multiplies a share by 1 + (N - F)·L, and turns with the art", async () => {
    // L is (0.6, 0.48, 0.64), and N is (0.6, 0, 0.8) until it is flipped or turned.
    const factors = [1, 1, 1 + 0.36 - 0.128, 1 - 0.36 - 0.128, 1 + 0.288 - 0.128, 1];
    const wanted = factors.map((factor) => DARK + (1 - DARK) * 0.5 * factor);
    expectNear(await page.normals(backend), wanted, CLOSE);
  });

  test("any number of atlases is lit", async () => {
    expect(await page.manyAtlases(backend)).toBe(0);
  });

  test("refresh and detach show at once", async () => {
    expectNear(await page.afterDestroying(backend), [LIT, DARK, LIT, DARK], CLOSE);
  });
});
