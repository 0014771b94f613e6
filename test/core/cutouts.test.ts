import { expect, test } from "vitest";
import { expectFloor } from "../support/expectations.ts";
import { lamp, lit, sun } from "../support/world.ts";

/** Two cells wide and two high, with the top right one clear. */
const ALPHA = [128, 127, 255, 255];
/** At 45°, so that a point lands its height further along +z. */
const FROM_BEHIND = sun(0, -1, 1);

function standing(lightSpec, Cutout = {}, Transform = {}) {
  const game = lit(lightSpec), id = game.shadows.addMask(ALPHA, 2, 2);
  game.shadows.spawn({ Transform, Cutout: { id, width: 2, height: 4, anchorY: 1, ...Cutout } });
  return game;
}

test("the shadow starts at the feet, with the top row furthest and opaque from 128", () => {
  expectFloor(standing(FROM_BEHIND), {
    dark: [[-0.9, 0.01], [0.9, 0.01], [0.9, 1.9], [-0.9, 3.9]],
    bright: [[0, -0.01], [1.1, 1], [0.1, 2.1], [-0.5, 4.1]],
  });
});

test("the anchor is measured from the top left", () => {
  expectFloor(standing(FROM_BEHIND, { anchorX: 0, anchorY: 0.25 }, { y: 5 }), {
    dark: [[0.1, 2.1], [1.9, 2.1], [0.1, 5.9]],
    bright: [[-0.1, 3], [1, 1.9], [1.5, 5], [0.5, 6.1]],
  });
});

test("a jump takes the shadow off the feet, and sinking shortens it", () => {
  expectFloor(standing(FROM_BEHIND, {}, { y: 3 }), {
    dark: [[0.5, 3.1], [-0.5, 6.9]],
    bright: [[0.5, 2.9]],
  });
  expectFloor(standing(FROM_BEHIND, {}, { y: -3 }), {
    dark: [[-0.5, 0.9]],
    bright: [[0.5, 0.5], [-0.5, -0.5], [-0.5, 1.1]],
  });
});

test("a negative scale flips the picture", () => {
  expectFloor(standing(FROM_BEHIND, {}, { sx: -1 }), { dark: [[0.5, 3]], bright: [[-0.5, 3]] });
});

test("a light from the side finds only an edge", () => {
  const game = standing(sun(1, -1, 0));
  expectFloor(game, { bright: [[1.5, 0.01], [1.5, -0.01], [1.5, 0]] });
  expect(game.shadows.triangles(game.light, game.floor).indices).toHaveLength(0);
});

test.each([0, 1, Math.PI / 2, 2.5, Math.PI, -Math.PI / 2])(
  "faceLight keeps the width at a bearing of %d",
  (bearing) => {
    const [x, z] = [Math.sin(bearing), Math.cos(bearing)];
    const at = (along, across) => [along * x + across * z, along * z - across * x];
    expectFloor(standing(sun(x, -1, z), { faceLight: true }), {
      dark: [at(1, 0.95), at(1, -0.95), at(0.02, 0)],
      bright: [at(1, 1.05), at(1, -1.05), at(-0.02, 0), at(4.1, 0.5), at(4.1, -0.5)],
    });
  },
);

test("faceLight turns to each of two lights in one frame", () => {
  const game = standing(lamp(-10, 8, 0), { faceLight: true }), { shadows } = game;
  const second = shadows.spawn(lamp(0, 8, -10));
  game.run();
  // The line to a lamp from 2 beyond the cutout passes it at 10/12 of the offset.
  for (const [offset, dark] of [[1.15, true], [1.25, false]]) {
    expect(shadows.isInShadow(2, 0, offset, { light: game.light })).toBe(dark);
    expect(shadows.isInShadow(offset, 0, 2, { light: second })).toBe(dark);
  }
});

test("faceLight under a light straight above casts nothing", () => {
  expectFloor(standing(lamp(0, 9, 0), { faceLight: true }), { bright: [[0.2, 0.01], [0.01, 0.2]] });
});

test("a ray passes through clear cells", () => {
  const { shadows, run } = standing(FROM_BEHIND);
  run();
  expect(shadows.raycast([0.5, 3, 5], [0, 0, -1])).toBeUndefined();
  expect(shadows.raycast([-0.5, 3, 5], [0, 0, -1])).toMatchObject({
    distance: 5,
    normal: [0, 0, 1],
  });
});
