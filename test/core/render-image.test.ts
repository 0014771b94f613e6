import { isometricCamera, perspectiveCamera, renderImage, topDownCamera } from "bitecs-shadows";
import { describe, expect, test } from "vitest";
import { expectNear } from "../support/expectations.ts";
import { SHAPES } from "../support/oracles.ts";
import { ball, lamp, lit, setUp, sun } from "../support/world.ts";

/** The one pixel of a plan view that is centred on x, z, from 0 to 1. */
function pixelAt({ shadows, run }, x, z, options = {}) {
  run();
  const camera = topDownCamera({ lift: 0, origin: [0.5 - x, 0.5 - z] });
  const [r, g, b, alpha] = renderImage(shadows, { camera, width: 1, height: 1, ...options });
  expect(alpha).toBe(255);
  return [r / 255, g / 255, b / 255];
}

const expectColour = (found, wanted) => expectNear(found, wanted, 0.51 / 255);
const grey = (level) => [level, level, level];

test("a ray that meets nothing gets the background", () => {
  expectColour(pixelAt(setUp(), 0, 0), grey(0));
  expectColour(pixelAt(setUp(), 0, 0, { background: [0.2, 0.4, 1] }), [0.2, 0.4, 1]);
});

test("the top row comes first, and a receiver keeps half its colour in shadow", () => {
  const { shadows, run } = lit(sun(1, -1, 0));
  shadows.spawn(ball(-7.5, 10, 0.5, 0.3));
  run();
  const pixels = renderImage(shadows, { camera: topDownCamera({ lift: 0 }), width: 3, height: 2 });
  expect([...pixels.filter((_, i) => i % 4 === 0)]).toEqual([204, 204, 102, 204, 204, 204]);
});

test("a receiver is colour × (ambient + (1 - ambient) × min(1, Σ s))", () => {
  const game = setUp(), { shadows } = game, colour = [1, 0.5, 0.8], ambient = [0.1, 0.2, 0.3];
  shadows.spawn({ ShadowReceiver: {}, Material: { r: 1, g: 0.5, b: 0.8 } });
  shadows.spawn(lamp(0, 5, 0, { range: 10, r: 1, g: 0.5, b: 0 }));
  shadows.spawn(sun(3, -1, 0, { intensity: 0.9, r: 1, g: 0, b: 0.5 }));
  const sums = [1, 0.25 * 0.5, 0.9 * 0.5];
  expectColour(
    pixelAt(game, 3, 4, { ambient }),
    colour.map((c, i) => c * (ambient[i] + (1 - ambient[i]) * sums[i])),
  );
});

describe("a caster", () => {
  // At x = 0.6 the ball's normal is (0.6, 0.8, 0). The light lies along (0.8, 0.6, 0).
  const Material = {
    r: 0.5,
    g: 0.25,
    b: 0.1,
    ambient: 0.3,
    diffuse: 0.6,
    specular: 0.4,
    shininess: 8,
  };
  const colour = [0.5, 0.25, 0.1], share = [0.9, 0.45, 0.9], facing = 0.96;
  const halfway = (0.6 * 0.8 + 0.8 * 1.6) / Math.hypot(0.8, 1.6);
  function scene() {
    const game = lit(sun(-0.8, -0.6, 0, { intensity: 0.9, g: 0.5 }));
    game.shadows.spawn({ ...ball(0, 1, 0), Material });
    return game;
  }

  test("has ambient and diffuse light and a highlight", () => {
    expectColour(
      pixelAt(scene(), 0.6, 0),
      colour.map((c, i) => 0.3 * c + share[i] * (c * 0.6 * facing + 0.4 * halfway ** 8)),
    );
  });

  test("has only ambient light on its far side", () => {
    expectColour(pixelAt(scene(), -0.8, 0, { shadowDiffuse: 1 }), colour.map((c) => 0.3 * c));
  });

  test.each([0, 0.5])(
    "keeps %d of its diffuse term and no highlight in another's shadow",
    (kept) => {
      const game = scene();
      game.shadows.spawn({ Transform: { x: 4.6, y: 4.8 }, Box: {} });
      expectColour(
        pixelAt(game, 0.6, 0, { shadowDiffuse: kept }),
        colour.map((c, i) => 0.3 * c + kept * share[i] * c * 0.6 * facing),
      );
    },
  );
});

test.each([[1, 1], [2, 0.5], [3, 2 / 3], [4, 0.75]])(
  "%d samples a side see %d of a pixel that is 0.7 covered",
  (samples, share) => {
    const game = setUp();
    game.shadows.spawn({ Transform: { x: -0.8 }, ShadowReceiver: { width: 2, depth: 2 } });
    expectColour(pixelAt(game, 0, 0, { samples, ambient: 1 }), grey(0.8 * share));
  },
);

test("a penumbra is drawn", () => {
  const game = lit(sun(1, -1, 0, { radius: 0.1 }));
  game.shadows.spawn({
    Transform: { x: -10, y: 10, z: 5 },
    ShadowReceiver: { width: 10, depth: 10 },
  });
  expectNear(pixelAt(game, 0, 0), grey(0.8 * 0.75), 0.01);
});

test("of two receivers in one plane the smaller is seen, whichever came first", () => {
  for (const widths of [[2, 9], [9, 2]]) {
    const game = lit(sun(0, -1, 0));
    for (const width of widths) {
      game.shadows.spawn({ ShadowReceiver: { width, depth: width }, Material: { r: width / 10 } });
    }
    expectColour(pixelAt(game, 0.3, 0.2), [0.2, 0.8, 0.8]);
  }
});

describe.each([["metres", 1, 0], ["pixels", 64, 3000], ["kilometres", 0.001, 0]])(
  "in %s",
  (_name, unit, offset) => {
    const SIZE = 48;
    const stageIn = (shadows) =>
      shadows.spawn({ Transform: { x: offset, z: offset, sx: unit, sy: unit, sz: unit } });

    test.each(Object.keys(SHAPES))("a %s that is lit from the eye has no speckle", (name) => {
      // The light reaches all that the eye sees, so shadowDiffuse must change nothing.
      const { shadows, run } = setUp(), stage = stageIn(shadows);
      const Transform = { y: 1, qx: 0.3, qy: 0.2, sx: 1.2 }, Material = { g: 0 };
      shadows.spawn({ Transform: { qz: 0.05 }, ShadowReceiver: {} }, stage);
      shadows.spawn({ Transform, Material, ...SHAPES[name](1, 0.8, shadows)[0] }, stage);
      shadows.spawn(lamp(1, 4, 3), stage);
      run();
      const eye = [offset + unit, 4 * unit, offset + 3 * unit], target = [offset, unit, offset];
      const view = { width: SIZE, height: SIZE };
      const camera = perspectiveCamera({ eye, target, ...view });
      const pixels = renderImage(shadows, { camera, ...view });
      const unshadowed = renderImage(shadows, { camera, ...view, ambient: 1, shadowDiffuse: 1 });
      expect(pixels.filter((value, i) => value !== unshadowed[i])).toHaveLength(0);
      expect(pixels.filter((value, i) => i % 4 === 1 && value === 0).length).toBeGreaterThan(50);
    });

    test("a parallel camera's long rays leave no speckle", () => {
      const { shadows, run } = setUp(), stage = stageIn(shadows);
      shadows.spawn({ Transform: { qz: 0.05 }, ShadowReceiver: {} }, stage);
      shadows.spawn(ball(0, 0.5, 0), stage);
      shadows.spawn(sun(-1, -1, -1));
      run();
      const scale = 15 / unit, view = { width: SIZE, height: SIZE };
      const camera = isometricCamera({ scale, origin: [SIZE / 2, SIZE / 2 - scale * offset] });
      expect(renderImage(shadows, { camera, ...view }))
        .toEqual(renderImage(shadows, { camera, ...view, ambient: 1, shadowDiffuse: 1 }));
    });

    test("a box's shadow starts at its foot", () => {
      const game = lit(sun(1, -1, 0));
      game.shadows.spawn({ Transform: { y: 0.5 }, Box: {} }, stageIn(game.shadows));
      for (const gap of [0.001, 0.01, 0.99]) {
        expectColour(pixelAt(game, offset + (0.5 + gap) * unit, offset), grey(0.4));
        expectColour(pixelAt(game, offset - (0.5 + gap) * unit, offset), grey(0.8));
      }
    });
  },
);
