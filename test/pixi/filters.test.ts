import { describe, expect, test } from "vitest";
import { inBrowser } from "../support/browser.ts";
import { ball, lamp, sun } from "../support/world.ts";
import { expectMatch, expectSameImage } from "./expectations.ts";
import { blocks, wall } from "./level-scenes.ts";
import { BACKENDS, floor } from "./scenes.ts";

const lens = { topDownCamera: { scale: 8, origin: [48, 40] } };
const RED = { r: 0.9, g: 0.2, b: 0.1 }, BLUE = { r: 0.3, g: 0.6, b: 1 };
const turned = { qy: Math.sin(0.2), qw: Math.cos(0.2) };

const backWall = blocks([[1, 1, 1, 2, 1, 1]], { x: -4.1, z: -3.2 }, { width: 1.3, height: 1.1 });
/** Two panes that overlap, an entity of two shapes, two levels that a ray crosses twice, and a post. */
const glass = [
  {
    Transform: { x: -1.6, y: 0.8, z: 0.4 },
    Box: { width: 2, height: 1.6, depth: 0.1 },
    Translucent: RED,
  },
  {
    Transform: { x: -1.4, y: 0.6, z: -0.7 },
    Cutout: { id: 1, width: 2.5, height: 2 },
    Translucent: BLUE,
  },
  { ...ball(1.6, 0.7, -0.2, 0.7), Box: { width: 2, height: 0.4 }, Translucent: {} },
  {
    ...blocks([[1], [0], [1]], { x: 2.9, z: -1.6 }, { depth: 0.5, height: 0.7 }),
    Translucent: BLUE,
  },
  { ...wall([[-5, 1.3], [-3.5, 1.1], [-4.8, 0.2]], { height: 0.9 }), Translucent: RED },
  { Transform: { x: 0.1, y: 0.5, z: 0.3 }, Box: { width: 0.3, depth: 0.3 } },
];
const filtered = (radius) => [floor, backWall, ...glass, lamp(0.2, 2.6, 3.4, { radius })];

/** A curve of its own, a range that ends abruptly, a turned cookie, and one that repeats. */
const shaped = [
  floor,
  backWall,
  { ...lamp(-3.5, 1, 2, { range: 3, intensity: 0.6 }), Falloff: { inner: 1.4, power: 0.8 } },
  { ...lamp(4, 1, 2.5, { range: 2, intensity: 0.5, r: 0 }), Falloff: { power: 0 } },
  {
    Transform: { x: 0.5, y: 3, z: -1, ...turned },
    Light: { intensity: 0.8 },
    cookie: { width: 4, depth: 6 },
  },
  {
    ...sun(0.2, -1, -0.6, { intensity: 0.5 }),
    Transform: { x: 1234.5, y: 7 },
    cookie: { width: 5, depth: 3 },
  },
];

describe.each(BACKENDS)("on %s", (backend) => {
  const page = inBrowser<typeof import("./filters-page.ts")>(
    new URL("./filters-page.ts", import.meta.url),
  );

  test("falloff and cookies are as colorAt has them, on floors and walls", async () => {
    expectMatch(await page.layer(backend, shaped, lens));
  });

  test("each translucent entity filters a hard light once", async () => {
    expectMatch(await page.layer(backend, filtered(0), lens));
  });

  test("and a soft light, in a ShadowLayer", async () => {
    expectMatch(await page.layer(backend, filtered(0.3), lens, { isFlat: true }), 0.03);
  });

  // The back ends differ only in how they spell these shaders.
  if (backend !== "webgl") return;

  // With no round shape among it, only the pieces of ground in its shadows look for glass.
  test.each([
    ["a lamp", lamp(0.2, 2.6, 3.4), 0.012],
    ["a low lamp between the panes", lamp(-1.5, 0.5, -0.2), 0.012],
    ["a lamp on a pane", lamp(-1.6, 0.8, 0.45), 0.012],
    ["a sun", sun(0.5, -0.6, -0.4), 0.012],
    ["a soft lamp", lamp(0.2, 2.6, 3.4, { radius: 0.3 }), 0.03],
    ["a soft sun", sun(0.5, -0.6, -0.4, { radius: 0.05 }), 0.03],
  ])("flat glass filters %s", async (_, light, tolerance) => {
    const specs = [floor, backWall, ...glass.filter((spec) => !spec.Sphere), light];
    expectMatch(await page.layer(backend, specs, lens, { isFlat: true }), tolerance);
  });

  test("art takes glass, falloff and cookies at each pixel's own point", async () => {
    const nearLens = { topDownCamera: { scale: 16, origin: [48, 100] } };
    expectMatch(
      await page.art(
        backend,
        [floor, ...glass.slice(0, 3), lamp(0.2, 0.6, 3.4), ...shaped.slice(2)],
        nearLens,
      ),
    );
  });

  test("a SceneView's picture is renderImage's", async () => {
    // Dim, since the view clips a pixel's mean, and renderImage each of its samples.
    const dimmed = (spec) =>
      spec.Light ? { ...spec, Light: { ...spec.Light, intensity: 0.3 } } : spec;
    const specs = [...filtered(0), ...shaped.slice(2)].map(dimmed);
    // The wall's foot lies between two rows: within a row, the floor under it would darken the pixels.
    const shifted = { topDownCamera: { scale: 8, origin: [48, 39.6] } };
    expectSameImage(await page.sceneView(backend, specs, shifted));
  });

  test("a lamp inside a translucent level is filtered wherever it shines", async () => {
    const fog = {
      ...blocks([[1]], { x: -1, z: -1 }, { width: 2, depth: 2, height: 2 }),
      Translucent: RED,
    };
    const specs = [floor, fog, lamp(0, 1, 0, { range: 7 })];
    expectMatch(await page.layer(backend, specs, lens, { isFlat: true }));
  });

  test("an eye sees into one thicket, but not through two", async () => {
    const thicket = (x, z) => ({
      Transform: { x, y: 1, z },
      Box: { height: 2, depth: 3 },
      Translucent: {},
    });
    const eye = { Transform: { x: -4, y: 1 }, Eye: {} };
    const specs = [floor, thicket(-2, 0), thicket(0, 1), sun(0, -1, 0), eye];
    expectMatch(await page.layer(backend, specs, lens, { unseen: 0.3 }));
  });

  test("bands round the greatest channel of the lights' sum", async () => {
    const lamps = [lamp(-1, 1, 0, { range: 5, g: 0.6, b: 0.2 }), lamp(2, 1, 1, { range: 4, r: 0 })];
    const result = await page.layer(backend, [floor, backWall, ...lamps], lens, { bands: 4 });
    expect(result.worst, `at pixel ${result.worstAt}`).toBeLessThanOrEqual(0.012);
    expect(result.dark).toBeGreaterThan(200);
  });
});
