// The pixel tests are only as strict as these.
import { describe, expect, test } from "vitest";
import { compare, compareImages, momentsOf } from "./compare.ts";
import { expectMatch, expectSameImage } from "./expectations.ts";

const SIDE = 48;

const SHAPES = {
  "a disc": (x, y) => Math.hypot(x - 22.3, y - 25.1) < 11,
  "a square on whole pixels": (x, y) => x > 10 && x < 30 && y > 12 && y < 32,
  "a square between pixels": (x, y) => x > 10.5 && x < 30.5 && y > 12.4 && y < 32.4,
};

const shadeOf = (isInside) => (x, y) => new Array(3).fill(isInside(x, y) ? 0.3 : 1);

/** With 2 × 2 samples a pixel, moved by (dx, dy). */
function pictureOf(isInside, dx = 0, dy = 0) {
  const pixels = Uint8ClampedArray.from({ length: 4 * SIDE * SIDE }, (_, at) => {
    const x = (at >> 2) % SIDE - dx, y = Math.floor((at >> 2) / SIDE) - dy;
    const samples = [0.25, 0.75].flatMap((u) => [0.25, 0.75].map((v) => isInside(x + u, y + v)));
    return 255 * (1 - 0.7 * samples.filter(Boolean).length / 4);
  });
  return { pixels, width: SIDE, height: SIDE };
}

describe.each(Object.entries(SHAPES))("%s", (_, isInside) => {
  const { pixels } = pictureOf(isInside);

  test("passes where it is", () => {
    expectMatch(compare(pictureOf(isInside), shadeOf(isInside)));
    expectSameImage(compareImages(pictureOf(isInside), pixels));
  });

  test.each([[1, 0], [-1, 0], [0, 1], [0, -1]])("fails when moved by (%i, %i)", (dx, dy) => {
    const moved = pictureOf(isInside, dx, dy);
    // Even the tolerance for soft shadows.
    expect(() => expectMatch(compare(moved, shadeOf(isInside)), 0.08)).toThrow("at pixel");
    expect(compareImages(moved, pixels).drift).toBeCloseTo(1, 1);
  });

  test("fails with one wrong pixel", () => {
    const spoilt = pictureOf(isInside);
    spoilt.pixels[4 * (SIDE * 20 + 20) + 1] = 255;
    expect(compare(spoilt, shadeOf(isInside))).toMatchObject({ worstAt: [20, 20] });
    expect(() => expectSameImage(compareImages(spoilt, pixels))).toThrow("at pixel 20,20");
  });
});

test("a square's moments are its area and its middle", () => {
  const found = momentsOf(pictureOf(SHAPES["a square on whole pixels"]), (red) => +(red < 0.5));
  expect(found).toEqual({ area: 400, x: 20, y: 22 });
});
