import { describe, expect, test } from "vitest";
import { inBrowser } from "../support/browser.ts";
import { ball, lamp, sun } from "../support/world.ts";
import { expectMatch, expectPixel } from "./expectations.ts";
import { awkwardScene, BACKENDS, cameras, everyShape, floor, room } from "./scenes.ts";

const high = lamp(-3, 9, 2), plan = cameras["top-down"];
const fromAbove = { topDownCamera: { scale: 10, lift: 0, origin: [80, 60] } };
const row = (y, from, to) => Array.from({ length: to - from }, (_, i) => [from + i, y]);

describe.each(BACKENDS)("%s", (backend) => {
  const page = inBrowser<typeof import("./layer-page.ts")>(
    new URL("./layer-page.ts", import.meta.url),
    backend,
  );
  const check = async (specs, camera, options = {}, tolerance = undefined) =>
    expectMatch(await page.judge(backend, specs, camera, options), tolerance);

  test.each(Object.keys(cameras))(
    "every shape under the %s camera",
    (name) => check([floor, high, ...everyShape], cameras[name]),
  );

  test("the matrix method", () =>
    check([floor, sun(0.6, -1, 0.3), ...everyShape], plan, { method: "matrix" }));

  test("the classic method gives a sphere the shadow of a level disc", async () => {
    // Its circle lies round x = -5 with radius 1.5; the true shadow reaches to x = -8.6.
    const specs = [floor, lamp(10, 6, 0), ball(0, 2, 0)], places = [[80 - 63, 60], [80 - 68, 60]];
    const classic = await page.sample(backend, specs, fromAbove, places, { method: "classic" });
    expect(classic.map((pixel) => pixel[3])).toEqual([0.6, 0]);
    const exact = await page.sample(backend, specs, fromAbove, places);
    expect(exact.map((pixel) => pixel[3])).toEqual([0.6, 0.6]);
  });

  test("many coloured lamps and spots, over a coloured ambient", () => {
    const lights = Array.from(
      { length: 11 },
      (_, i) =>
        lamp(4 * Math.cos(i), 4 + i % 3, 3 * Math.sin(i), {
          type: +(i % 3 === 0),
          angle: 0.5,
          range: i % 2 ? 7 : 14,
          r: i % 2,
          g: i % 3 / 2,
          b: i % 4 / 3,
          intensity: 0.5,
        }),
    );
    return check([floor, ...lights, ball(0, 1, 0), ball(1, 1.5, 1), ball(-3, 1, 0)], plan, {
      ambient: [0.1, 0.15, 0.3],
    });
  });

  test("overlaps are no darker, and where one lamp is blocked the other's colour shows", async () => {
    const red = sun(0, -1, 0, { g: 0, b: 0 }), blue = sun(1, -1, 0, { r: 0, g: 0 });
    const specs = [floor, red, blue, ball(0, 3, 0), ball(0.5, 6, 0)];
    const places = [[72, 60], [82, 60], [110, 60], [20, 20]];
    const [one, both, other, neither] = await page.sample(backend, specs, fromAbove, places, {
      tint: 0xffffff,
    });
    expectPixel(one, [0.4, 0.4, 1]);
    expectPixel(both, [0.4, 0.4, 1]);
    expectPixel(other, [1, 0.4, 0.4]);
    expectPixel(neither, [1, 0.4, 1]);
  });

  test.each(Object.keys(cameras))(
    "a rug, a platform and a wall under the %s camera",
    (name) => check([high, ...room], cameras[name]),
  );

  test("the shadows that a wall and a shelf hide leave no line where they meet", async () => {
    const wall = { Transform: { y: 4, z: -2, qx: 1 }, ShadowReceiver: { width: 60, depth: 8 } };
    const shelf = { Transform: { y: 2, z: -1.5 }, ShadowReceiver: { width: 60, depth: 1 } };
    // Seen from the lamp itself, every shadow is behind what casts it.
    const view = { eye: [3, 6, 5], target: [0, 1, -2], fov: 0.5, width: 160, height: 120 };
    const places = Array.from({ length: 120 }, (_, y) => row(y, 60, 100)).flat();
    const specs = [floor, wall, shelf, lamp(...view.eye)];
    const pixels = await page.sample(backend, specs, { perspectiveCamera: view }, places);
    expect(pixels.filter((pixel) => pixel[3] > 0)).toHaveLength(0);
  });

  test("shadows run on over the seams of 144 tiles", () => {
    const tiles = Array.from({ length: 144 }, (_, i) => ({
      Transform: { x: i % 12 - 5.5, z: Math.floor(i / 12) - 5.5 },
      ShadowReceiver: { width: 1, depth: 1 },
    }));
    return check([high, ...tiles, ball(0, 2, 0, 1.5)], cameras.isometric);
  });

  test("a light behind a receiver leaves it dark", () =>
    check([lamp(0, 1, 0), { ShadowReceiver: {} }, {
      Transform: { y: 2 },
      ShadowReceiver: { width: 3, depth: 3 },
    }], plan));

  test("a flat shape casts nothing from a light in its own plane", async () => {
    const Transform = { x: 0.3, y: 1.1, z: 0.7, qy: Math.tan(Math.PI / 8) };
    const flat = [
      { Transform, Cutout: { id: 1, width: 3, height: 2 } },
      { Transform: { x: 0.3, y: 1.1, z: 0.7, qx: 1 }, Disc: { radius: 1 } },
    ];
    const places = Array.from({ length: 40 }, (_, y) => row(40 + y, 60, 100)).flat();
    const lights = [0.5, 0.9, 1.3, 1.7, 4].map((y) => lamp(0.3, y, 0.7));
    for (
      const specs of [...lights.map((light) => [light, ...flat]), [sun(1, -1, -1), flat[0]], [
        sun(1, -1, 0),
        flat[1],
      ]]
    ) {
      const pixels = await page.sample(backend, [floor, ...specs], fromAbove, places);
      expect(Math.max(...pixels.map((pixel) => pixel[3])), JSON.stringify(specs[0])).toBe(0);
    }
  });

  test.each([48, 53, 58, 63, 100, 232])(
    "a lamp on a receiver's edge, in awkward scene %i",
    async (seed) => {
      const { worst } = await page.judge(
        backend,
        awkwardScene(seed),
        Object.values(cameras)[seed % 3],
        { segments: 256 },
      );
      expect(worst).toBeLessThanOrEqual(0.012);
    },
  );

  test("a caster off screen casts onto the screen", () =>
    check([floor, sun(3, -1, 0), ball(-30, 10, 0)], plan));

  test.each(Object.keys(cameras))("endless shadows under the %s camera", (name) => {
    const post = { Transform: { x: -2, y: 2 }, Cylinder: { height: 4 } };
    const fence = { Transform: { x: 2, y: 1, z: -2 }, Cutout: { id: 1, width: 3, height: 3 } };
    return check([floor, lamp(0, 1.2, 0), ball(1, 1, 2.5), post, fence], cameras[name]);
  });

  test("shadows that pass behind a perspective eye, which sees the horizon", () => {
    const camera = {
      perspectiveCamera: { eye: [0, 1.5, 6], target: [0, 0, 0], width: 160, height: 120 },
    };
    const wall = { Transform: { x: 1.6, y: 2, z: -2 }, Box: { height: 4 } };
    return check([floor, sun(0, -0.15, 1), ball(-0.9, 1, 0), wall], camera);
  });

  test("a scene 100,000 units from the origin", () => {
    const camera = { topDownCamera: { scale: 14, origin: [80 - 14e5, 60] } };
    return check([floor, lamp(1e5 - 3, 9, 2, { range: 20 }), ball(1e5, 2, 0, 1.5)], camera);
  });

  describe("soft shadows", () => {
    test("of every shape are within 0.08 of lightAt", () =>
      check([floor, lamp(-3, 9, 2, { radius: 1 }), ...everyShape], plan, { ambient: 0 }, 0.08));

    test("from a wide sun and a hard lamp, on several receivers", () => {
      const lights = [
        sun(0.6, -1, -0.3, { radius: 0.15, intensity: 0.7 }),
        lamp(3, 9, 2, { intensity: 0.3 }),
      ];
      return check([...lights, ...room], cameras.isometric, { ambient: 0 }, 0.08);
    });

    test("from a torch inside its bearer, on a cutout that faces it", () => {
      const bearer = { Transform: { x: -3, y: 2 }, Capsule: { radius: 1, height: 2 } };
      const sheet = {
        Transform: { y: 1 },
        Cutout: { id: 1, width: 2, height: 2, anchorX: 0.2, faceLight: 1 },
      };
      return check(
        [floor, lamp(-3, 3, 0, { radius: 0.3 }), bearer, sheet],
        plan,
        { ambient: 0 },
        0.08,
      );
    });

    test("are sharp at contact, wider with distance, and free of bands", async () => {
      const specs = [floor, sun(1, -1, 0, { radius: 0.1 }), {
        Transform: { x: -7.5, y: 10, z: -5 },
        Box: { height: 20, depth: 10 },
      }];
      const across = async (x) => {
        const places = Array.from({ length: 60 }, (_, i) => [x, 30 + i]);
        return (await page.sample(backend, specs, fromAbove, places, { ambient: 0 })).map((pixel) =>
          pixel[3]
        );
      };
      const [near, far] = [await across(12), await across(150)];
      const width = (shades) => shades.filter((shade) => shade > 0 && shade < 1).length;
      expect(width(near)).toBeLessThanOrEqual(2);
      // The penumbra is 2 · tan 0.1 of the 19.8 units to the wall's edge: 40 pixels.
      expect(width(far)).toBeGreaterThan(35);
      expect(Math.max(...far.slice(1).map((shade, i) => Math.abs(shade - far[i])))).toBeLessThan(
        0.06,
      );
    });
  });

  test.each([
    ["an ellipse", { Transform: { y: 1 }, Disc: { radius: 3 } }, 9 * Math.PI],
    ["a polygon", { Transform: { y: 1, qy: 0.2 }, Box: { width: 4, depth: 4 } }, 16],
    ["a receiver", {
      Transform: { y: -1, qy: 0.2, qx: 1e-9 },
      ShadowReceiver: { width: 4, depth: 4 },
    }, 16],
  ])("the edge of %s is anti-aliased", async (_, spec, area) => {
    const specs = spec.ShadowReceiver ? [spec] : [floor, sun(0, -1, 0), spec];
    const places = Array.from({ length: 70 }, (_, y) => row(25 + y, 45, 115)).flat();
    const shades = (await page.sample(backend, specs, fromAbove, places, { ambient: 0 })).map((
      pixel,
    ) => pixel[3]);
    expect(shades.filter((shade) => shade > 0.1 && shade < 0.9).length).toBeGreaterThan(80);
    expect(shades.reduce((sum, shade) => sum + shade) / (100 * area)).toBeCloseTo(1, 2);
  });

  describe.each(["ShadowLayer", "LightLayer", "SceneView"])("in a %s", (kind) => {
    // SceneView's samples lie in two rows, so they place an edge along a row to a quarter pixel.
    const reach = kind === "SceneView" ? 0.3 : 0.1;
    // The casters are out of the picture, which spans x from -8 to 8 at 10 pixels a unit.
    const white = { ...floor, Material: { r: 1, g: 1, b: 1 } };
    // A ball of radius 1, seen from a lamp 24 to its left and 12 above it, and 16 above the floor.
    const excess = 12 ** 2 - 1, long = 16 * Math.sqrt(24 ** 2 + excess) / excess;
    const ofBall = [Math.PI * long * 16 / Math.sqrt(excess), -34 + 16 * 12 * 24 / excess, 0.37];
    // A box of 2 by 1.5 by 3 is swept 1.5 · 2 along x and 1.5 · 0.2 along z.
    const ofBox = [2 * 3 + 3 * 3 + 2 * 0.3, -11.13 + 5 * 2, -0.29 + 5 * 0.2];
    const box = {
      Transform: { x: -11.13, y: 5, z: -0.29 },
      Box: { width: 2, height: 1.5, depth: 3 },
    };

    test.each([
      ["a ball under a lamp", [lamp(-34, 16, 0.37), ball(-10, 4, 0.37)], ofBall, 1],
      ["a box under a sun", [sun(2, -1, 0.2), box], ofBox, 1],
      ["the same at resolution 1.5", [sun(2, -1, 0.2), box], ofBox, 1.5],
    ])("the shadow of %s has its area and centroid", async (_, specs, [area, x, z], resolution) => {
      const found = await page.darkness(backend, kind, [white, ...specs], fromAbove, resolution);
      expect(Math.abs(found.area / (100 * area) - 1)).toBeLessThan(0.005);
      expect(Math.hypot(found.x - 80 - 10 * x, found.y - 60 - 10 * z)).toBeLessThan(reach);
    });
  });

  describe("wherever it is put", () => {
    const scene = [floor, high, ...everyShape.slice(0, 8)];

    test.each([1.5, 2])("at resolution %s", (resolution) => check(scene, plan, { resolution }));

    test.each([
      "resized",
      "mirroredGroup",
      "filtered",
      "filteredAlone",
      "cached",
      "masked",
      "texture",
    ])(
      "%s",
      (mount) => check(scene, plan, { mount, resolution: mount === "cached" ? 1 : 1.5 }),
    );

    test.each([[0.6, 0], [2.5, 0.7]])(
      "in pixi-viewport at zoom %s, turned by %s",
      (zoom, turn) => check(scene, plan, { mount: "viewport", zoom, turn, centre: [90, 50] }),
    );

    test("an ellipse is still exact when it is 20 million pixels wide", async () => {
      // The circle's point at 0.3 radians is the pixel position (80, 60).
      const origin = [80 - 1e7 * Math.cos(0.3), 60 - 1e7 * Math.sin(0.3)];
      const specs = [floor, sun(0, -1, 0), ball(0, 2, 0)],
        lens = { topDownCamera: { scale: 1e7, origin } };
      const pixels = await page.sample(backend, specs, lens, [[78, 59], [81, 60]]);
      expect(pixels.map((pixel) => pixel[3])).toEqual([0.6, 0]);
    });
  });

  test("over nothing, light stays clear and shadow is translucent", async () => {
    const specs = [floor, sun(0, -1, 0), ball(0, 2, 0)], places = [[20, 20], [80, 60]];
    expect(await page.sample(backend, specs, fromAbove, places)).toEqual([[0, 0, 0, 0], [
      0,
      0,
      0,
      0.6,
    ]]);
    expectPixel((await page.sample(backend, specs, fromAbove, places, { alpha: 0.5 }))[1], [
      0,
      0,
      0,
      0.3,
    ]);
  });

  test("it multiplies the ground's colour, and changes nothing beside a receiver", async () => {
    const specs = [{ ShadowReceiver: { width: 4, depth: 4 } }];
    const [on, off] = await page.sample(backend, specs, fromAbove, [[80, 60], [20, 20]], {
      tint: 0xcc6633,
    });
    expectPixel(on, [0.32, 0.16, 0.08, 1]);
    expect(off).toEqual([0.8, 0.4, 0.2, 1]);
  });

  test("its bounds are its receivers', and the screen's for an endless one", async () => {
    expect(await page.boundsOf(backend, [{ ShadowReceiver: { width: 4, depth: 2 } }], fromAbove))
      .toEqual([
        60,
        50,
        100,
        70,
      ]);
    expect(await page.boundsOf(backend, [floor], fromAbove)).toEqual([0, 0, 160, 120]);
  });
});
