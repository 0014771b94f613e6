import { describe, expect, test } from "vitest";
import { inBrowser } from "../support/browser.ts";
import { expectNear } from "../support/expectations.ts";

const page = inBrowser<typeof import("./art-poses-page.ts")>(
  new URL("./art-poses-page.ts", import.meta.url),
);
const matching = (patterns: RegExp[]) => patterns.map((pattern) => expect.stringMatching(pattern));

// Spans are a shadow's least and greatest x, then z, under a sun at 45°.
describe("meshes and Spine", () => {
  test.each(["rope", "repeating rope", "plane", "strip", "rig", "rig with a sword", "clipped rig"])(
    "a %s casts what Pixi is about to draw, with no refresh and no read-back",
    async (kind) => {
      const { dark, ...rest } = await page.posed("webgl", kind);
      expect(rest).toEqual({ wrong: 0, reads: 0 });
      expect(dark).toBeGreaterThan(1500);
    },
  );

  test("a mesh whose texture is only on the GPU is read back, and again after refresh", async () => {
    expect(await page.meshOnTheGpu("webgl")).toEqual([[-5, 5, 0, 30], [-5, 5, 0, 30], [
      -5,
      5,
      0,
      20,
    ]]);
  });

  test("so is the texture of one whose bitmap has been closed", async () => {
    expect(await page.meshOfClosedBitmap("webgl")).toEqual([-5, 5, 0, 30]);
  });
});

describe("orientation", () => {
  test("flat art casts from where Pixi draws it, at its entity's height", async () => {
    // At the height h a pixel shows z = py - 40 + h, and the shadow falls h further on.
    expect(await page.flat("webgl")).toEqual([
      [20, 30, 26, 56],
      [20, 30, 26, 56],
      [20, 30, 16, 46],
      [20, 40, 16, 46],
      [50, 60, 28, 43],
    ]);
  });

  test("upright art casts from its entity's plane, and warns once if that is edge-on", async () => {
    const { spans, warnings } = await page.upright("webgl");
    // Its slanted edges are steps of one pixel.
    for (const i of [0, 1, 3]) expectNear(spans[i], [10, 40, 0, 20], 1);
    expect([spans[2], spans[4]]).toEqual([null, null]);
    expect(warnings).toEqual(matching([/its upright art is seen edge-on/]));
  });

  test("it is refused with faceLight or in perspective, and rests under a later one", async () => {
    expect(await page.inPerspective("webgl")).toEqual({
      errors: matching([
        /orientation must be "billboard", "flat" or "upright", but is "level"/,
        /faceLight must be false/,
        /"flat" needs a top-down or isometric camera/,
      ]),
      casts: [true, false, false, true],
      warnings: matching([/its flat art is seen through a perspective camera/]),
    });
  });
});

test("art with a bad number casts nothing until it is mended, and the warning names it", async () => {
  expect(await page.badNumbers("webgl")).toEqual({
    casts: Array(3).fill([false, false, true]).flat(),
    warnings: matching([
      /its art's scale.x is NaN/,
      /part "arm"'s rotation is NaN/,
      /part "arm"'s scale.y is 1e\+30/,
    ]),
  });
});

test("a ParticleContainer, and art passed to detach, get one hint each", async () => {
  expect(await page.hints("webgl")).toEqual({
    given: matching([/ParticleContainer, which casts no shadow/, /detach: .* pass the entity/]),
    kept: [-5, 5, 0, 30],
  });
});

test("a frame that is cropped by fractions has one mask for each whole texel", async () => {
  expect(await page.cropped("webgl")).toEqual({ reads: 3, span: [-5, 5, 0, 26.88] });
});

test("a tint keeps the rules for faceLight, for overhangs and for flat art", async () => {
  expect(await page.sparedTints("webgl")).toEqual([0xffffff, 0x808080, 0xffffff, 0xffffff]);
});
