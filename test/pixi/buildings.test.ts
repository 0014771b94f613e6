import { describe, expect, test } from "vitest";
import { inBrowser } from "../support/browser.ts";
import { ball, lamp, sun } from "../support/world.ts";
import { expectMatch, expectPixel } from "./expectations.ts";
import { blocks, wall } from "./level-scenes.ts";
import { BACKENDS, cameras, floor } from "./scenes.ts";

const plan = { topDownCamera: { lift: 0 } }, slanted = { topDownCamera: {} };
const reds = (pixels) => pixels.map(([red]) => red);
const fading = (alpha, spec) => ({ ...spec, Fade: { alpha } });

/** A room whose front and roof fade, with more that fades or not before it, behind it and in it. */
const house = [
  floor,
  blocks([[1, 1, 1, 1, 1], [1, 0, 0, 0, 1], [1, 0, 0, 0, 1]], { x: -4.03, z: -2.02 }, {
    height: 1.5,
  }),
  fading(0.3, blocks([[1, 1, 0, 1, 1]], { x: -4.03, z: 0.98 }, { height: 1.5 })),
  fading(0.6, blocks([[1]], { x: -4.03, y: 1.5, z: -2.02 }, { width: 5, depth: 4, height: 0.3 })),
  fading(0, wall([[-3, 3.1], [-1, 3.3]], { height: 2 })),
  fading(0.5, { Transform: { x: 3, y: 1.6, z: 0.4 }, ShadowReceiver: { width: 2.5, depth: 3 } }),
  fading(0.7, { ...ball(2.2, 2, 1.6, 0.7), Scenery: {} }),
  {
    Transform: { x: 0.2, y: 1.2, z: 2.9 },
    Box: { height: 2.4, width: 0.8, depth: 0.5 },
    Scenery: {},
  },
  { Transform: { x: 3.6, y: 2.3, z: 0.3 }, ShadowReceiver: { width: 1, depth: 1 } },
  lamp(-1.6, 0.9, -0.3, { range: 5, b: 0.2, intensity: 0.7 }),
  sun(0.5, -1, -0.6, { intensity: 0.9, r: 0.7 }),
];
const yard = [
  floor,
  blocks([[1, 0, 0, 2]], { x: -3.53, z: -1.02 }, { width: 1.5, depth: 1.5 }),
  { ...ball(-2, 1, 2.5), Scenery: {} },
  lamp(0.3, 3, 2, { intensity: 0.4, b: 0.2 }),
  sun(0.8, -1, -0.3, { intensity: 0.3 }),
];

describe.each(BACKENDS)("%s", (backend) => {
  const page = inBrowser<typeof import("./buildings-page.ts")>(
    new URL("./buildings-page.ts", import.meta.url),
    backend,
  );
  const isWebGl = backend === "webgl";
  const sample = async (specs, lens, places, options = {}) =>
    reds(await page.sample(backend, specs, lens, places, options));

  describe("Fade", () => {
    test.each(isWebGl ? ["top-down", "perspective"] : ["isometric"])(
      "mixes the nearest thing with the first that is not fading, under the %s camera",
      // Where edges in both pass through one pixel, each is smoothed by itself.
      async (name) => expectMatch(await page.judge(backend, house, cameras[name]), 0.025),
    );

    test("goes over art behind it and under art before it", async () => {
      const alphas = [1, 0.75, 0.25, 0, 0.5, 1];
      (await page.fadeAway(backend, alphas)).forEach((seen, i) => {
        // The roof has 0.84, the floor under it 0.2, and the heroes glow with 0.4 and 1.
        const over = (behind) => behind + alphas[i] * (0.84 - behind);
        expectPixel(seen, [over(0.2), over(0.4), 1], 0.02);
      });
    });

    test.each([8, 20])(
      "shows the top that it covers, with spill from a lamp %i high",
      async (y) => {
        const course = (Transform) =>
          blocks([[1]], { x: 40, z: 40, ...Transform }, { width: 80, depth: 20, height: 12 });
        const specs = [floor, course({}), fading(0, course({ y: 12 })), lamp(80, y, 100)];
        expectPixel(await sample(specs, plan, [[80, 58], [80, 54], [80, 45]], { spill: 10 }), [
          0.85,
          0.45,
          0,
        ], 0.02);
      },
    );

    test("is not heeded by a ShadowLayer", async () => {
      const specs = [fading(0, floor), sun(0, -1, 0, { intensity: 0.4 })];
      expectPixel(await sample(specs, plan, [[9, 9]], { kind: "ShadowLayer" }), [0.4], 0.02);
      expectPixel(await sample(specs, plan, [[9, 9]]), [1], 0.02);
    });
  });

  describe("surfaceNormals", () => {
    test.each(isWebGl ? ["top-down", "perspective"] : ["isometric"])(
      "multiplies each light on grounds, walls and Scenery, under the %s camera",
      async (name) =>
        expectMatch(await page.judge(backend, yard, cameras[name], { normals: "sprites" })),
    );

    test.each(isWebGl ? ["mirroredGroup", "masked", "cached"] : ["masked", "filtered", "texture"])(
      "and what fades follow the layer: %s",
      async (mount) => {
        const options = { normals: "sprites", mount, resolution: mount === "cached" ? 1 : 1.5 };
        const specs = [floor, fading(0.5, yard[1]), yard[4]];
        expectMatch(await page.judge(backend, specs, cameras["top-down"], options));
      },
    );

    test("is followed as it changes, and bad input leaves the layer working", async () => {
      const { errors, seen } = await page.changeNormals(backend);
      // The slope faces the sun, which is 45° up.
      const flat = 0.5, sloped = 0.5 * (2 - Math.SQRT1_2);
      const wanted = {
        none: flat,
        set: sloped,
        refused: sloped,
        cells: sloped,
        moved: flat,
        back: sloped,
        removed: flat,
        destroyed: flat,
      };
      for (const step in wanted) {
        expect(Math.abs(seen[step] - wanted[step]), step).toBeLessThan(0.02);
      }
      expect(errors).toEqual([
        /TypeError: LightLayer: surfaceNormals must be a Container or null/,
        /TypeError: LightLayer: surfaceNormals must not be on the stage/,
        /TypeError: LightLayer: surfaceNormals .* undefined/,
        /TypeError: LightLayer: cutaway must be true or false/,
        /TypeError: LightLayer: surfaceNormals has been destroyed/,
      ].map((pattern) => expect.stringMatching(pattern)));
    });
  });

  describe("cutaway", () => {
    // Side-on: ground from z = 60 down, in two chunks, and a ledge over it from x = 96 to 128.
    const sizes = { width: 32, depth: 40, height: 20 };
    const rock = [
      ...[0, 64].map((x) => blocks([[1, 1]], { x, z: 60 }, sizes)),
      wall([[96, 10], [128, 10], [128, 26], [96, 26]], { height: 20, closed: 1 }),
    ];
    const options = { cutaway: true, spill: 10 };

    test("lets a horizontal sun spill in full, where no rock is in its way", async () => {
      const places = [[30, 61], [63, 64], [64, 64], [30, 75], [110, 61], [110, 12], [110, 24], [
        30,
        30,
      ]];
      const seen = await sample([...rock, sun(0, 0, 1)], plan, places, options);
      expectPixel(seen, [0.85, 0.55, 0.55, 0, 0, 0.75, 0, 1], 0.02);
    });

    test.each([10, 50])("lets a lamp %i high reach tops only by spill", async (y) => {
      const seen = await sample([...rock, lamp(40, y, 30)], plan, [[40, 61], [40, 80]], options);
      expectPixel(seen, [0.85, 0], 0.02);
    });

    test("keeps a sun and an eye from above off the tops, but not off a Box", async () => {
      const box = {
        Transform: { x: 20, y: 5, z: 20 },
        Box: { width: 10, height: 10, depth: 10 },
        Scenery: {},
      };
      const places = [[40, 80], [110, 18], [20, 20]],
        eye = { Transform: { x: 60, y: 90, z: 40 }, Eye: {} };
      expectPixel(await sample([...rock, box, sun(0, -1, 0)], plan, places, { cutaway: true }), [
        0,
        0,
        1,
      ], 0.02);
      expectPixel(await sample([...rock, box, eye], plan, places, { cutaway: true, ambient: 1 }), [
        0,
        0,
        1,
      ], 0.02);
    });
  });

  describe("the overlay's geometry", () => {
    /** Each place has a mark whose greatest channel is the given one, or none. */
    async function expectMarks(specs, wanted, options = {}, lens = slanted) {
      const marks = await page.marksAt(backend, specs, lens, wanted, options);
      const nameOf = ([r, g, b, a]) =>
        a < 0.1 ? "none" : [r, g, b].map((value, c) => value > 0.7 ? "rgb"[c] : "").join("");
      expect(marks.map((mark, i) => [...wanted[i].slice(0, 2), nameOf(mark)])).toEqual(wanted);
    }

    test("has the edges of levels, shapes and bounded receivers, only when asked", async () => {
      const specs = [
        floor,
        blocks([[1, 1]], { x: 10, z: 40 }, { width: 20, depth: 20, height: 10 }),
        { Transform: { x: 80, y: 10, z: 50 }, Box: { width: 20, height: 20, depth: 10 } },
        { Transform: { x: 130, z: 90 }, ShadowReceiver: { width: 30, depth: 20 } },
      ];
      const edges = [[25, 30, "g"], [25, 50, "g"], [25, 60, "g"], [50, 55, "g"], [80, 25, "gb"], [
        90,
        45,
        "gb",
      ], [130, 100, "rgb"]];
      // Neither the line between two cells nor a face's diagonal is an edge.
      await expectMarks(specs, [...edges, [30, 35, "none"], [80, 40, "none"], [130, 90, "none"]]);
      await expectMarks(specs, edges.map(([x, y]) => [x, y, "none"]), { geometry: false });
    });

    test("has a ball's outline", () =>
      expectMarks(
        [ball(80, 30, 60, 30)],
        [[110, 60, "gb"], [80, 30, "gb"], [95, 60, "none"]],
        {},
        plan,
      ));

    test("has the outline and the foot of art, whether it casts or not", () =>
      expectMarks(
        [floor],
        [40, 100].flatMap((
          x,
        ) => [[x, 50, "rb"], [x + 10, 65, "rb"], [x, 82, "rb"], [x, 65, "none"]]),
        { art: [{ x: 40, y: 80 }, { x: 100, y: 80, cast: false }] },
      ));

    test("has a lamp's stalk down to its floor, and its range there", () => {
      const platform = {
        Transform: { x: 80, y: 10, z: 70 },
        ShadowReceiver: { width: 9, depth: 9 },
      };
      // 30 above the platform, a range of 50 reaches 40.
      const wanted = [[80, 45, "rg"], [80, 68, "none"], [120, 60, "rg"], [80, 100, "rg"], [
        130,
        60,
        "none",
      ]];
      return expectMarks([floor, platform, lamp(80, 40, 70, { range: 50 })], wanted);
    });

    test("has a spot's cone and an eye's field", () => {
      const spot = lamp(40, 30, 60, { type: 1, angle: Math.PI / 4 });
      const eye = {
        Transform: { x: 100, z: 60 },
        Eye: { dx: 1, dz: 0, angle: Math.PI / 4, range: 40 },
      };
      const wanted = [[10, 60, "rg"], [40, 90, "rg"], [140, 60, "b"], [120, 80, "b"], [
        100,
        100,
        "none",
      ]];
      return expectMarks([floor, spot, eye], wanted, {}, plan);
    });

    test("marks a lamp in red if it is buried, in a seam too", () => {
      const halves = [20, 80].map((x) =>
        blocks([[1]], { x, z: 20 }, { width: 60, depth: 60, height: 20 })
      );
      const lamps = [lamp(50, 10, 50), lamp(80, 10, 50), lamp(110, 10, 80), lamp(110, 30, 50)];
      const wanted = [[54, 50, "r"], [84, 50, "r"], [114, 80, "rgb"], [114, 50, "rgb"]];
      return expectMarks([...halves, ...lamps], wanted, {}, plan);
    });
  });

  if (!isWebGl) return;

  test("surfaceNormals may be a tile map, in a viewport", async () => {
    const options = { normals: "tiles", mount: "viewport", zoom: 1.3, turn: 0.4, centre: [70, 50] };
    expectMatch(await page.judge(backend, [floor, yard[1], yard[4]], cameras["top-down"], options));
  });

  test("surfaceNormals leaves the game's own tile maps where they are", async () => {
    expectPixel(await page.tileAfterNormals(), [218, 128, 218, 255], 1);
  });

  test("a fading roof and a normal map come back after a lost context, and destroy frees them", async () => {
    expect(await page.lifeOfHouse()).toEqual({
      changed: 0,
      holds: true,
      left: 0,
      isMapDestroyed: false,
    });
  });

  test("the overlay's geometry costs by what is in view, and is a flag", async () => {
    expect(await page.overlayUploads(256)).toBe(await page.overlayUploads(32));
    expect(await page.overlayRefusal()).toMatch(
      /TypeError: ShadowOverlay: geometry must be true or false/,
    );
  });
});
