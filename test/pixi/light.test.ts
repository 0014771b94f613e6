import { describe, expect, test } from "vitest";
import { inBrowser } from "../support/browser.ts";
import { ball, lamp, sun } from "../support/world.ts";
import { expectMatch, expectPixel, expectSameImage } from "./expectations.ts";
import { blocks, levelScene, wall } from "./level-scenes.ts";
import { BACKENDS, cameras, floor } from "./scenes.ts";

const lenses = Object.values(cameras), plan = cameras["top-down"];
const fromAbove = { topDownCamera: { scale: 10, lift: 0, origin: [80, 60] } };
const slanted = { topDownCamera: { scale: 10, origin: [80, 60] } };
const row = (y, from, to) => Array.from({ length: to - from }, (_, i) => [from + i, y]);
const column = (x, from, to) => row(x, from, to).map(([y]) => [x, y]);
const area = (left, top, right, bottom) =>
  column(0, top, bottom).flatMap(([, y]) => row(y, left, right));
const grey = (value) => [value, value, value];
const reds = (pixels) => pixels.map(([red]) => red);
/** A ring of cells round x and z from -3 to 3. */
const ring = Array.from(
  { length: 8 },
  (_, z) => Array.from({ length: 8 }, (_, x) => +(x % 7 === 0 || z % 7 === 0)),
);
const cell = blocks(ring, { x: -4, z: -4 }, { height: 2 });

describe.each(BACKENDS)("%s", (backend) => {
  const page = inBrowser<typeof import("./light-page.ts")>(
    new URL("./light-page.ts", import.meta.url),
    backend,
  );
  const check = async (specs, lens, options = {}, tolerance = undefined) =>
    expectMatch(await page.judge(backend, specs, lens, options), tolerance);
  const sample = (specs, lens, places, options = {}) =>
    page.sample(backend, specs, lens, places, options);
  // The back ends share all but their shaders' spelling, so they share out the seeds.
  const seeds = backend === "webgl" ? [1, 2, 3, 6] : [4, 5];

  describe("LightLayer", () => {
    test.each(seeds)(
      "shows the queries' light at each pixel's own point, in level %i",
      (seed) => check(levelScene(seed), lenses[seed % 3]),
    );

    test("the same with soft lights", () =>
      check(levelScene(seeds[0], 0.2), lenses[seeds[0] % 3], {}, 0.05));

    test("a terrain shades itself and the floor", () =>
      check(
        [floor, { hills: 10, Scenery: {} }, sun(1, -0.45, 0.3, { intensity: 1.5 })],
        cameras.isometric,
      ));

    test.each(["resized", "mirroredGroup", "filtered", "cached", "masked", "texture"])(
      "wherever it is put: %s",
      async (mount) => {
        const specs = [floor, cell, { ...ball(1, 1, 0), Scenery: {} }, lamp(-2, 4, 2)];
        const resolution = mount === "cached" ? 1 : 1.5;
        expectMatch(await page.judgeMounted(backend, specs, plan, mount, resolution));
      },
    );

    test("what no eye sees is multiplied by unseen", () => {
      const eyes = [
        { Transform: { x: 0.4, y: 0.8, z: 0.3 }, Eye: { dx: -1, dz: 0.4, angle: 0.9, range: 4.5 } },
        { Transform: { x: 3.1, z: 2.2 }, Eye: { range: 2 } },
      ];
      return check([...levelScene(7).slice(0, 8), sun(0.3, -1, -0.6), ...eyes], plan, {
        unseen: 0.25,
      });
    });

    test("eyes see a floor whose edge is in view, and its stamped shadows", () => {
      const rug = { ShadowReceiver: { width: 6.3, depth: 5.1 } };
      const eye = { Transform: { x: -2, y: 1, z: 1 }, Eye: {} };
      return check([rug, ball(1, 1, 0), lamp(-2, 4, -2), eye], plan, { unseen: 0.25 });
    });

    test.each([0, 0.3, 0.5])(
      "a lit face and its foot have no speckle or line, scrolled by %s",
      async (by) => {
        const specs = [
          floor,
          cell,
          wall([[-2, 0.03], [0, -0.51], [2, 0.2]], { height: 0.9 }),
          sun(0, -1, -1),
        ];
        const pixels = await sample(
          specs,
          slanted,
          area(64, 12, 96, 66).filter(([, y]) => y < 29 || y > 52),
          { scroll: [by, by] },
        );
        expect(Math.min(...reds(pixels))).toBeGreaterThan(0.99);
        expect(Math.max(...reds(pixels))).toBeLessThan(1.01);
      },
    );

    test.each([0.3, 0.5])(
      "a sun that is behind the viewer shows no shadow, scrolled by %s",
      async (by) => {
        const solids = levelScene(9).slice(0, 5).filter(({ Wall }) =>
          Wall === undefined || Wall.closed
        );
        const pixels = await sample([...solids, sun(0, -1, 0)], fromAbove, area(0, 0, 160, 120), {
          scroll: [by, by],
        });
        expect(Math.min(...reds(pixels))).toBe(1);
      },
    );

    test.each([0, 0.3, 0.5])("no light gets into a closed room, scrolled by %s", async (by) => {
      const lights = [
        lamp(0.3, 1, -5),
        lamp(5, 0.5, 5),
        lamp(-4, 1, -4),
        lamp(0, 1, 4),
        lamp(-4.2, 1, 0, { radius: 0.6 }),
      ];
      const sheet = wall([[-3.5, -3.5], [3.5, -3.4], [3.5, 3.5], [-3.4, 3.5], [-3.5, -3.5]], {
        height: 2,
      });
      for (const room of [cell, sheet]) {
        const pixels = await sample([floor, room, ...lights], slanted, area(50, 10, 110, 70), {
          scroll: [by, by],
        });
        expect(Math.max(...reds(pixels))).toBe(0);
      }
    });

    test("light brightens, and keeps its hue at maxBrightness", async () => {
      const orange = (intensity) => [floor, sun(0, -1, 0, { intensity, g: 0.5, b: 0.1 })];
      const at = async (intensity, options = {}) =>
        (await sample(orange(intensity), fromAbove, [[9, 9]], options))[0];
      expectPixel(await at(1.6), [1.6, 0.8, 0.16], 0.02);
      expectPixel(await at(3), [2, 1, 0.2], 0.02);
      expectPixel(await at(500), [2, 1, 0.2], 0.02);
      expectPixel(await at(3, { maxBrightness: 1 }), [1, 0.5, 0.1], 0.02);
      expectPixel(await at(3, { alpha: 0.5 }), [1.5, 1, 0.6], 0.02);
    });

    test("nothing changes where there is no surface, and the back of a receiver is unlit", async () => {
      const ceiling = { Transform: { y: 2, qx: 1, qw: 0 }, ShadowReceiver: { width: 2, depth: 2 } };
      const pixels = await sample([ceiling, lamp(0, 1, 0), ball(4, 1, 0)], fromAbove, [[80, 60], [
        120,
        60,
      ]]);
      expect(pixels).toEqual([grey(0), grey(1)]);
    });

    test("a lamp on a face lights that side, and one inside lights nothing", async () => {
      const places = [[80, 20], [60, 15], [80, 50], [80, 110]];
      const onFace = await sample([floor, cell, lamp(0, 1, -3)], slanted, places);
      expect(reds(onFace)).toEqual([1, 1, 1, 0]);
      const inside = await sample([floor, cell, lamp(0, 1, -3.5)], slanted, area(0, 0, 160, 120));
      expect(Math.max(...reds(inside))).toBe(0);
    });

    test("spill fades evenly over a top from the sides that are lit, and stays off the floor", async () => {
      const specs = [floor, cell, lamp(0, 1, 0)];
      const top = reds(await sample(specs, fromAbove, row(60, 110, 124), { spill: 0.8 }));
      top.forEach((value, i) =>
        expect(value, `${i}`).toBeCloseTo(Math.max(0, 1 - (i + 0.5) / 8), 1)
      );
      const wide = reds(await sample(specs, fromAbove, [[119, 60], [120, 60]], { spill: 5 }));
      expectPixel(wide, [0.81, 0], 0.02);
      const shaded = await sample([...specs, ball(2, 1.7, 0, 0.5)], fromAbove, [[111, 60]], {
        spill: 0.8,
      });
      expect(shaded).toEqual([grey(0)]);
    });

    test("spill applies to eyes", async () => {
      const specs = [floor, cell, sun(0, -1, 0), { Transform: { y: 1 }, Eye: {} }];
      expectPixel(
        reds(await sample(specs, fromAbove, [[100, 60], [113, 60], [119, 60]], { spill: 0.7 })),
        [1, 0.5, 0],
        0.02,
      );
    });

    test("bad input gets an error that names the cause, and leaves it working", async () => {
      const { errors, after } = await page.refusals(backend);
      expect(errors).toEqual([
        /RangeError: LightLayer: maxBrightness must be a number from 1 to 2, but is 3/,
        /TypeError: .* no option "eye"/,
        /RangeError: LightLayer: spill .* -1/,
        /RangeError: LightLayer: unseen .* 2/,
        /TypeError: LightLayer: eyes .* 5/,
        /LightLayer: eyes\[0\].*Eye/,
        /LightLayer: eyes\[0\] must be an entity of this world/,
        /RangeError: LightLayer: pixelSize .* NaN/,
        /TypeError: LightLayer: smooth must be true or false/,
        /LightLayer: ambient .*dark/,
      ].map((pattern) => expect.stringMatching(pattern)));
      expect(after).toBeCloseTo(0.5, 1);
    });
  });

  describe.each(["LightLayer", "ShadowLayer"])("cells of a %s", (name) => {
    const kind = name === "ShadowLayer" ? name : undefined;

    test("take the light at their centres, and scroll with the art", async () => {
      const options = { kind, pixelSize: 3, scroll: [-7.3, 4.6], zoom: 1.5, resolution: 1 };
      expect((await page.judge(backend, levelScene(3), plan, options)).exact).toBeGreaterThan(
        0.995,
      );
    });

    test("are interpolated with smooth, and never smaller than a pixel", async () => {
      const specs = [floor, sun(0, -1, 0), {
        Transform: { x: -4, y: 1 },
        Box: { width: 8, depth: 20 },
      }];
      const across = async (options) =>
        reds(await sample(specs, fromAbove, row(60, 77, 83), { kind, ...options }));
      expectPixel(await across({ pixelSize: 4 }), [0, 0, 0, 1, 1, 1]);
      expectPixel(
        await across({ pixelSize: 4, smooth: true }),
        [0, 0.125, 0.375, 0.625, 0.875, 1],
        0.02,
      );
      expectPixel(await across({ pixelSize: 0.01, smooth: true, scroll: [0.5, 0] }), [
        0,
        0,
        0,
        0.5,
        1,
        1,
      ], 0.02);
    });
  });

  describe("ShadowLayer", () => {
    const kind = "ShadowLayer",
      flat = (specs, lens, places, options = {}) =>
        sample(specs, lens, places, { kind, ...options });

    test.each(seeds.slice(0, 2))(
      "in level %i",
      (seed) => check(levelScene(seed), lenses[seed % 3], { kind }),
    );

    test("groups and a carrier hide nothing", () =>
      check(
        [
          floor,
          { Transform: { x: -1.5, y: 1 }, Box: {}, ShadowGroups: { bits: 2 } },
          { Transform: { x: 1, y: 0.5 }, Cylinder: {} },
          { ...cell, ShadowGroups: { bits: 1 } },
          {
            Transform: { x: -1, y: 0.4 },
            Light: { intensity: 0.5 },
            Carried: {},
            ShadowGroups: { bits: 1 },
            parent: 2,
          },
          { ...lamp(0.2, 1.3, 1.5, { intensity: 0.5, radius: 0.1 }), ShadowGroups: { bits: 2 } },
        ],
        plan,
        { kind },
        0.03,
      ));

    test("a light inside Blocks lights nothing", async () => {
      for (const radius of [0, 1]) {
        const pixels = await flat(
          [floor, cell, lamp(0, 1, -3.5, { radius })],
          fromAbove,
          area(0, 0, 160, 120),
        );
        expect(Math.max(...reds(pixels))).toBe(0);
      }
    });

    test("shadows that abut leave no line", async () => {
      const whole = { id: 2, width: 3.2, height: 4.8, anchorY: 1 };
      const pairs = [
        [{ Cutout: whole }, { Cutout: whole }],
        [{ Cutout: whole }, { Box: { width: 3.2, height: 9.6, depth: 0.001 } }],
        [{ Box: { width: 3.2, height: 9.6, depth: 0.001 } }, {
          Box: { width: 3.2, height: 9.6, depth: 0.001 },
        }],
      ];
      for (const [left, right] of pairs) {
        const specs = [floor, sun(0.4, -1, 1), { Transform: { x: -1.6 }, ...left }, {
          Transform: { x: 1.6 },
          ...right,
        }];
        expect(Math.max(...reds(await flat(specs, fromAbove, area(72, 62, 108, 106))))).toBe(0);
      }
    });

    test("a torch at the seam of a wall does not split it", async () => {
      const far = { topDownCamera: { lift: 0, origin: [80 - 4096, 100 - 4096] } };
      const boxes = [-16, 16].map((x) => ({
        Transform: { x: 4096 + x, y: 48, z: 4096 },
        Box: { width: 32, height: 96, depth: 4 },
      }));
      for (const [z, radius] of [[4098, 0], [4102, 12]]) {
        const specs = [floor, ...boxes, lamp(4096, 40, z, { radius })];
        expect(Math.max(...reds(await flat(specs, far, area(50, 0, 110, 97))))).toBe(0);
      }
    });

    test("four unlit receivers show no dot where they meet", async () => {
      const tiles = [0, 1, 2, 3].map((i) => ({
        Transform: { x: i & 1 ? 50 : -50, z: i & 2 ? 50 : -50 },
        ShadowReceiver: { width: 100, depth: 100 },
      }));
      const pixels = await flat(
        tiles,
        { topDownCamera: { origin: [80, 60] } },
        area(70, 50, 90, 70),
        { scroll: [0.3, 0.3] },
      );
      expect(Math.max(...reds(pixels))).toBe(0);
    });

    test.each([1e5, 1e6])("a soft shadow keeps its size %s from the origin", async (far) => {
      const lens = { topDownCamera: { lift: 0, origin: [80 - far, 60 - far] } },
        Transform = { x: far, y: 10, z: far };
      const ground = { Transform: { x: far, z: far }, ShadowReceiver: {} };
      for (
        const shape of [{ Box: { width: 20, height: 20, depth: 20 } }, {
          Cylinder: { radius: 10, height: 20 },
        }]
      ) {
        const specs = [ground, sun(1, -1, 0, { radius: 0.02 }), { Transform, ...shape }];
        const shadow = reds(await flat(specs, lens, row(60, 90, 130))).reduce(
          (sum, value) => sum + 1 - value,
          0,
        );
        expect(Math.abs(shadow - 20)).toBeLessThan(0.6);
      }
    });

    test("in a large world, shadows still come from off screen", () => {
      const field = Array.from(
        { length: 2704 },
        (_, i) => ball(3 * (i % 52) - 78, 1 + i % 5, 3 * Math.floor(i / 52) - 78, 0.4),
      );
      const lights = [sun(2, -1, 0.5, { intensity: 0.5 }), lamp(-20, 9, 5, { intensity: 0.5 })];
      return check([floor, cell, ...field, ...lights], plan, { kind });
    });

    test("300 platforms at different heights each take their own shadows", () => {
      const platforms = Array.from({ length: 300 }, (_, i) => ({
        Transform: { x: i % 20 * 0.55 - 5.2, y: 0.2 + i / 500, z: Math.floor(i / 20) * 0.55 - 3.6 },
        ShadowReceiver: { width: 0.4, depth: 0.4 },
      }));
      return check([floor, ...platforms, sun(0.3, -1, 0.2)], plan, { kind });
    });
  });

  test.each(seeds.slice(0, 2))("SceneView's picture is renderImage's in level %i", async (seed) => {
    expectSameImage(await page.sceneAgreement(backend, levelScene(seed), lenses[seed % 3]));
  });
});
