// Every pixel test also holds its shaders to the limits of real GPUs; see `shader-audit.ts`.
import process from "node:process";
import { describe, expect, test } from "vitest";
import { inBrowser } from "../support/browser.ts";
import { lamp, seeded, sun } from "../support/world.ts";
import { expectMatch, expectPixel } from "./expectations.ts";
import { blocks } from "./level-scenes.ts";
import { BACKENDS, cameras, floor } from "./scenes.ts";

const KINDS = ["ShadowLayer", "LightLayer", "SceneView", "ShadowOverlay"];
const plan = { topDownCamera: { lift: 0 } };

function rubble(seed, columns, rows, heights = [1]) {
  const random = seeded(seed), height = () => heights[Math.floor(random(0, heights.length))];
  return Array.from(
    { length: rows },
    () => Array.from({ length: columns }, () => random() < 0.3 ? height() : 0),
  );
}

describe.runIf(process.env.PIXI_FOLDER?.includes("pixi-8.7"))("before Pixi 8.14", () => {
  const page = inBrowser<typeof import("./device-page.ts")>(
    new URL("./device-page.ts", import.meta.url),
  );

  test.each(KINDS)("a %s refuses WebGPU, and says what to do", async (kind) => {
    await expect(page.renderAlone("webgpu", kind)).rejects.toThrow(
      `${kind} needs pixi.js 8.14 or later on WebGPU, but finds 8.7.3; upgrade it, or use preference: "webgl"`,
    );
  });
});

describe.each(BACKENDS)("%s", (backend) => {
  const page = inBrowser<typeof import("./device-page.ts")>(
    new URL("./device-page.ts", import.meta.url),
    backend,
  );

  // A view lists the same programs on both back ends, and WebGPU's take the longest to build.
  test.each(backend === "webgl" ? KINDS : ["ShadowLayer", "ShadowOverlay"])(
    "after compile, a %s builds nothing for a flash, a far room or a fade, and no other program for new shapes",
    async (kind) => {
      const { ahead, ...later } = await page.programsOf(backend, kind);
      expect(ahead).toBeGreaterThan(0);
      // Of the new shapes only the torus has a ray test of its own, for a view that shows it.
      const shapes = kind === "LightLayer" || kind === "SceneView" ? 1 : 0;
      expect(later).toEqual({ first: 0, flash: 0, travel: 0, fade: 0, shapes });
    },
  );

  test.each(["ShadowOverlay", "LightLayer"])(
    "a %s that has been hidden outlives Pixi's collector",
    async (kind) => {
      const { moved, changed } = await page.afterRest(backend, kind);
      expect(moved).toBeGreaterThan(500);
      expect(changed).toBe(0);
    },
  );

  describe("sums of light", () => {
    const glowAt = (x, intensity) =>
      255 * intensity * (1 - ((x + 0.5 - 80) ** 2 + 0.25 + 100) / 90 ** 2) ** 2;
    const worstOf = (bytes, intensity) =>
      Math.max(...bytes.map((byte, x) => Math.abs(byte - glowAt(x, intensity))));

    test("of 120 faint lamps are right", async () => {
      const lamps = Array.from(
        { length: 120 },
        () => lamp(80, 10, 60, { range: 90, intensity: 0.006 }),
      );
      expect(worstOf(await page.bytesOfRow(backend, [floor, ...lamps], 60), 0.72)).toBeLessThan(3);
    });

    test.each([3.5, 200])(
      "put no rings into a dim glow when a lamp of %i is in a corner",
      async (intensity) => {
        const glow = Array.from(
          { length: 12 },
          () => lamp(80, 10, 60, { range: 90, intensity: 0.015 }),
        );
        const specs = [floor, ...glow, lamp(5, 5, 5, { range: 20, intensity })];
        expect(worstOf(await page.bytesOfRow(backend, specs, 60), 0.18)).toBeLessThan(3);
      },
    );

    test("leave no channel under the ambient light at maxBrightness", async () => {
      const at = async (colour) => {
        const specs = [floor, sun(0, -1, 0, { intensity: 2, ...colour })];
        return (await page.sample(backend, specs, plan, [[9, 9]], {
          ambient: 0.5,
          maxBrightness: 1,
        }))[0];
      };
      expectPixel(await at({ g: 0, b: 0 }), [1, 0.5, 0.5], 0.02);
      expectPixel(await at({ g: 0.5, b: 0.1 }), [1, 0.75, 0.55], 0.02);
    });
  });

  describe("levels that touch", () => {
    const sizes = { width: 16, depth: 16, height: 24 };
    const halves = [0, 64].map((x) => blocks([[1, 1, 1, 1]], { x, z: 48 }, sizes));

    test("take spill over their join", async () => {
      const places = [40, 62, 63, 64, 65, 66, 90].map((x) => [x, 62]);
      const options = { ambient: 0.2, spill: 10 };
      const pixels = await page.sample(
        backend,
        [floor, ...halves, lamp(40, 12, 100)],
        plan,
        places,
        options,
      );
      // These pixels lie 1.5 from the rim.
      expectPixel(pixels.map(([red]) => red), places.map(() => 0.2 + 0.8 * 0.85), 0.02);
    });

    test("are both lit by a torch on the face of one", async () => {
      const places = [20, 63, 64, 100].map((x) => [x, 52]);
      const pixels = await page.sample(backend, [floor, ...halves, lamp(40, 12, 64)], {
        topDownCamera: {},
      }, places);
      expectPixel(pixels.map(([red]) => red), [1, 1, 1, 1], 0.02);
    });

    test.each(backend === "webgl" ? [[1, 0], [2, 0.15]] : [[3, 0]])(
      "give the picture of the grid that they were cut from: seed %i, radius %f",
      async (seed, radius) => {
        const cells = rubble(seed, 10, 8, [1, 2]), corner = { x: -5, z: -4 }, pieces = [];
        for (const [x, z] of [[2, 2], [7, 5]]) cells[z][x] = 0;
        for (const [left, right] of [[0, 3], [3, 10]]) {
          for (const [top, bottom] of [[0, 5], [5, 8]]) {
            for (const y of [0, 1]) {
              const course = cells.slice(top, bottom).map((row) =>
                row.slice(left, right).map((height) => +(height > y))
              );
              pieces.push(blocks(course, { x: corner.x + left, y, z: corner.z + top }));
            }
          }
        }
        const lights = [
          lamp(-2.4, 0.7, -1.6, { range: 8, radius }),
          lamp(2.3, 1.4, 1.6, { range: 8, radius }),
          sun(0.7, -0.5, -0.4, { intensity: 0.3 }),
        ];
        const scenes = [[blocks(cells, corner)], pieces].map((
          level,
        ) => [floor, ...lights, ...level]);
        const { places, shades } = await page.differences(backend, scenes, cameras["top-down"], {
          ambient: 0.2,
          spill: 0.6,
        });
        expect(shades).toBeGreaterThan(50);
        expect(places).toEqual([]);
      },
    );
  });

  if (backend !== "webgl") return;

  describe("a sunset", () => {
    test.each([0, 0.05])("of radius %f uploads at most 5 times what noon does", async (radius) => {
      const [noon, ...later] = await page.uploadsAt([60, 10, 3, 0.1, 0, -1], radius);
      expect(noon).toBeGreaterThan(0);
      expect(Math.max(...later)).toBeLessThanOrEqual(5 * noon);
    });

    test("has the shadows of walls that are far off screen", async () => {
      const cells = rubble(4, 120, 9, [0, 0, 0, 0, 0, 0, 0, 0, 0, 0.3, 0.6]).map((row, z) =>
        row.map((height, x) => x === 2 && z < 3 ? 7 : z < 6 ? height : 0)
      );
      const specs = [floor, blocks(cells, { x: -114.03, z: -4.52 }), sun(1, -0.05, 0.004)];
      expectMatch(await page.judge(backend, specs, cameras["top-down"]));
    });
  });
});
