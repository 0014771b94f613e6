// The rules of bounced light, each against a closed form.
import { removeComponent, removeEntity } from "bitecs";
import { perspectiveCamera, renderImage, topDownCamera, turn } from "bitecs-shadows";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { bouncing, box, ring } from "../support/bounce.ts";
import { cellsOf } from "../support/levels.ts";
import { lamp, seeded, sun } from "../support/world.ts";

const NOON = sun(0, -1, 0);
const near = (values) => values.map((value) => expect.closeTo(value, 5));

describe("on an open floor", () => {
  test("it adds r g b times an even light, and lightAt takes their mean without the colour", () => {
    const { shadows, run } = bouncing({ r: 0.1, g: 0.2, b: 0.6 });
    const light = shadows.spawn(sun(0.3, -1, 0.2, { intensity: 0.5, g: 0.5 }));
    run();
    for (const [x, y, z] of [[0, 0, 0], [31.9, 0, -32.1], [-777.7, 5, 1e5]]) {
      expect(shadows.colorAt(x, y, z)).toEqual(near([0.55, 0.3, 0.8]));
      expect(shadows.lightAt(x, y, z)).toBeCloseTo(0.65, 5);
      expect(shadows.lightAt(x, y, z, { light })).toBe(0.5);
    }
    expect([...shadows.lightAtPoints([1, 0, 2], [0])]).toEqual(near([0.65]));
  });

  test.each([0, 0.3, Math.PI / 4, Math.PI / 2, 4])("it fades past an edge at %f", (angle) => {
    const { shadows, run, bounceAt } = bouncing({ spread: 3 }), offset = 0.37 * angle;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    shadows.spawn(NOON);
    const middle = 500 + offset;
    shadows.spawn(box(middle * cos, 9, middle * sin, 1000, 1, 1000, turn(angle)));
    run();
    for (let along = -60; along < 60; along += 7.3) {
      const left = (spreads) => {
        const out = offset + 3 * spreads;
        return bounceAt(out * cos - along * sin, 0, out * sin + along * cos) / 0.3;
      };
      expect(Math.abs(left(0) - 0.5)).toBeLessThan(0.04);
      expect(left(1)).toBeGreaterThan(0.1);
      expect(left(1)).toBeLessThan(0.3);
      expect(left(3)).toBeGreaterThan(0.01);
      expect(left(5)).toBeLessThan(0.01);
    }
  });

  test.each([3, 8, 40])("all that a lamp of range %i sheds comes back", (range) => {
    const { shadows, run, bounceAt } = bouncing();
    shadows.spawn(lamp(0.3, 1, 0.1, { range }));
    run();
    let sum = 0;
    for (let x = -52; x < 52; x++) {
      for (let z = -52; z < 52; z++) sum += bounceAt(x + 0.5, 0, z + 0.5);
    }
    // The integral of (1 - d²/R²)² over the floor.
    const shed = Math.PI * range ** 2 / 3 * (1 - 1 / range ** 2) ** 3;
    expect(sum / (0.3 * shed)).toBeCloseTo(1, 1);
  });

  test("a soft sun on the horizon throws back what its direct light gives", () => {
    const { shadows, run, bounceAt, directAt } = bouncing();
    shadows.spawn(sun(1, -0.1, 0, { radius: 0.5 }));
    run();
    expect(bounceAt(3, 0, 3) / directAt(3, 0, 3)).toBeCloseTo(0.3, 2);
  });

  test("light from under the floor gives none, and light along it only with no receiver", () => {
    const hint = vi.spyOn(console, "warn").mockImplementation(() => {});
    onTestFinished(() => hint.mockRestore());
    for (const [receiver, dy, expected] of [[{}, 0, 0], [false, 0, 0.3], [false, 0.2, 0]]) {
      const { shadows, run, bounceAt } = bouncing({}, receiver);
      shadows.spawn(sun(1, dy, 0));
      run();
      expect(bounceAt(1, 0.2, 1)).toBeCloseTo(expected, 5);
    }
  });

  test("of beacons that take turns, only the lit one's is left", () => {
    const { shadows, run, bounceColourAt, Light } = bouncing();
    const [red, blue] = [{ b: 0 }, { r: 0 }].map((colour) => shadows.spawn(lamp(0, 1, 0, colour)));
    for (const [ofRed, ofBlue] of [[1, 1], [1, 0], [0, 1], [1, 0], [0, 0]]) {
      Light.intensity[red] = ofRed;
      Light.intensity[blue] = ofBlue;
      run();
      expect(bounceColourAt(1, 0, 1)).toEqual(
        near([ofRed, ofRed + ofBlue, ofBlue].map((n) => 0.3 * n)),
      );
    }
  });

  test("it follows clouds as they drift", () => {
    const { shadows, run, bounceAt, Transform } = bouncing();
    const id = shadows.addImage([255, 255, 255, 255, 0, 0, 0, 255], 2, 1);
    const light = shadows.spawn({ ...NOON, Cookie: { id, width: 200 } });
    for (let x = -20; x < 20; x += 0.37) {
      Transform.x[light] = x;
      run();
      // Diffusion leaves the even slope between the two texels as it is.
      expect(bounceAt(0, 0, 0)).toBeCloseTo(0.3 * (0.5 + x / 100), 3);
    }
  });

  test("glass and cookies tint its source, and other shapes do not hide it", () => {
    const { shadows, run, bounceColourAt } = bouncing();
    const id = shadows.addImage([255, 255, 51, 255], 1, 1);
    shadows.spawn({ ...NOON, Cookie: { id } });
    shadows.spawn({ ...box(0, 9, 0, 99, 1, 99), Translucent: { r: 1, g: 0.5, b: 0.5 } });
    shadows.spawn({ ...box(0, 7, 0, 99, 1, 99), Translucent: { r: 0.5, g: 0.5, b: 1 } });
    shadows.spawn({ Transform: { y: 3 }, Disc: { radius: 50 } });
    run();
    expect(bounceColourAt(0, 0, 0)).toEqual(near([0.15, 0.075, 0.03]));
    expect(bounceColourAt(0, 20, 0)).toEqual(near([0.15, 0.075, 0.03]));
    expect(shadows.isInShadow(0, 0, 0)).toBe(true);
  });
});

describe("a shut room gets none, right up to its walls", () => {
  const square = [[-4, -4], [4, -4], [4, 4], [-4, 4]];
  const ROOMS = {
    "of thin walls": (
      shadows,
    ) => [{ Wall: { id: shadows.addPath([...square, square[0]]), height: 3 } }],
    "of four separate walls": (shadows) =>
      square.map((corner, i) => ({
        Wall: { id: shadows.addPath([corner, square[(i + 1) % 4]]), height: 3 },
      })),
    "of thin Boxes in no group of the sun's": () =>
      [[4.005, 0], [-4.005, 0], [0, 4.005], [0, -4.005]].map(([x, z]) => ({
        ...box(x, 1.5, z, x ? 0.01 : 8, 3, x ? 8 : 0.01),
        ShadowGroups: { bits: 0 },
      })),
    "of courses that join just where the light travels": (shadows) =>
      [[0, 0.1], [0.1, 0.4], [0.5, 2.5]].map(([y, height]) => ({
        Transform: { x: -5, y, z: -5 },
        Blocks: { id: shadows.addBlocks(...ring(10, false)), height },
      })),
  };

  test.each(Object.keys(ROOMS))("%s", (name) => {
    const random = seeded(3);
    for (const angle of [0, 0, Math.PI / 4, random(0, 6), random(0, 6), random(0, 6)]) {
      const { shadows, run, bounceAt } = bouncing(),
        [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const [x, z] = angle === 0 ? [0.5 * Math.round(random(0, 3)), 0.5] : [random(-99, 99), 31];
      const room = shadows.spawn({ Transform: { x, z, ...turn(angle) } });
      const at = (u, y, v) => bounceAt(x + u * cos - v * sin, y, z + u * sin + v * cos);
      for (const part of ROOMS[name](shadows)) shadows.spawn(part, room);
      shadows.spawn(box(0, 3.5, 0, 8.02, 1, 8.02), room);
      shadows.spawn(NOON);
      if (!name.includes("no group")) {
        shadows.spawn(sun(1, -0.4, 0.3, { radius: 0.3 }));
        shadows.spawn(lamp(5.2, 1, 0, { range: 20, radius: 2 }), room);
      }
      run();
      for (let i = 0; i < 48; i++) {
        const [u, v] = [random(-3.999, 3.999), i % 2 ? 3.999 : random(-3.999, 3.999)];
        expect(at(...[[u, 0, v], [v, 1, u], [u, 2, -v], [-v, 0, u]][i >> 1 & 3])).toBe(0);
      }
      expect(at(5.1, 0, 3)).toBeGreaterThan(0.15);
    }
  });

  test("and a torch inside gives none to the outside", () => {
    const { shadows, run, bounceAt } = bouncing();
    shadows.spawn({ Blocks: { id: shadows.addBlocks(...ring(6)), height: 3 } });
    shadows.spawn(lamp(1, 1, 3, { range: 12, radius: 1.5 }));
    run();
    expect(bounceAt(3, 0, 3)).toBeGreaterThan(0.1);
    for (let z = -1; z < 7; z += 0.25) expect(bounceAt(-0.001, 0, z)).toBe(0);
  });
});

test("it comes in at a door, until that is shut, and a sensor notices", () => {
  const { world, shadows, run, LightSensor, Bounce, floor } = bouncing();
  const id = shadows.addBlocks(
    ...cellsOf("111111", "1....1", "1.....", "1.....", "1....1", "111111"),
  );
  shadows.spawn({ Blocks: { id, height: 3 } });
  shadows.spawn(box(3, 3.5, 3, 6, 1, 6));
  shadows.spawn(lamp(9, 1, 3, { range: 3.5, intensity: 5 }));
  const sensor = shadows.spawn({ Transform: { x: 4, z: 1.2 }, LightSensor: {} });
  const read = () => (run(), LightSensor.level[sensor]);
  const open = read();
  expect(open).toBeGreaterThan(0.005);
  expect(open).toBeCloseTo(shadows.lightAt(4, 0, 1.2), 6);
  Bounce.r[floor] = Bounce.g[floor] = Bounce.b[floor] = 0.6;
  expect(read()).toBeCloseTo(2 * open, 6);
  for (const row of [2, 3]) shadows.setBlock(id, 5, row, 1);
  expect(read()).toBe(0);
  for (const row of [2, 3]) shadows.setBlock(id, 5, row, 0);
  expect(read()).toBeCloseTo(2 * open, 6);
  removeComponent(world, floor, Bounce);
  expect(read()).toBe(0);
});

describe("a point takes the bounce on its vertical", () => {
  function yard() {
    const game = bouncing(), { shadows } = game;
    // Nothing hides this sun, so the bounce is even wherever it is taken.
    shadows.spawn({ ...NOON, ShadowGroups: { bits: 0 } });
    const wall = shadows.addBlocks([1, 1, 1, 1], 2, 2),
      roof = shadows.addBlocks([1, 2, 1, 2], 2, 2);
    shadows.spawn({ Blocks: { id: wall, width: 2, depth: 2, height: 1 } });
    shadows.spawn({ Transform: { y: 1 }, Blocks: { id: wall, width: 2, depth: 2, height: 1 } });
    shadows.spawn({ Transform: { x: 10, y: 3 }, Blocks: { id: roof, width: 2, depth: 2 } });
    shadows.spawn({ Transform: { x: 20, y: 2 }, ShadowReceiver: { width: 3, depth: 3 } });
    shadows.spawn(box(30, 0.15, 0, 0.6, 0.3, 0.6));
    shadows.spawn(box(40, 4, 0, 4, 0.1, 4, { qz: Math.sin(0.3), qw: Math.cos(0.3) }));
    shadows.spawn({ Transform: { x: 50, y: 1 }, Sphere: { radius: 2 } });
    game.run();
    return game;
  }
  const CASES = [
    ["a wall's face", 4, 0.7, 1, 0.3],
    ["the face of an upper course", 2, 1.5, 4, 0.3],
    ["a wall's corner", 0, 1.5, 0, 0.3],
    ["inside a wall", 1, 0.5, 1, 0],
    ["a wall's top", 2, 2, 2, 0],
    ["under a roof", 11, 2.9, 1, 0.3],
    ["a ceiling", 12, 3, 2, 0.3],
    ["inside a roof", 12, 3.5, 2, 0],
    ["a roof", 11, 4, 2, 0],
    ["a step in a roof", 12, 4.5, 1, 0],
    ["under a platform", 20, 1.9, 0, 0.3],
    ["on a platform", 20, 2, 0, 0],
    ["inside a low Box", 30, 0.1, 0, 0],
    ["under a slanting roof", 41, 4.5, 0, 0.3],
    ["over a slanting roof", 39, 3.5, 0, 0],
    ["inside a sphere", 50, 1, 0, 0.3],
    ["under the floor", 60, -0.01, 0, 0],
  ];

  test("unless structure lies between", () => {
    const { bounceAt } = yard();
    for (const [name, x, y, z, expected] of CASES) {
      expect(bounceAt(x, y, z), name).toBeCloseTo(expected, 3);
    }
    expect(bounceAt(30, 0.3, 0), "on a low Box").toBeGreaterThan(0.25);
  });

  test("of the nearest floor below it, within that floor's edges", () => {
    const { world, shadows, run, bounceAt } = bouncing();
    shadows.spawn({ ...NOON, ShadowGroups: { bits: 0 } });
    const grey = (part, more) => ({ r: part, g: part, b: part, ...more });
    const ShadowReceiver = { width: 6, depth: 6 };
    shadows.spawn({ Transform: { y: 5, ...turn(0.5) }, ShadowReceiver, Bounce: grey(0.8) });
    const wider = shadows.spawn({ Bounce: grey(0.1, { spread: 3 }) });
    shadows.spawn({ Bounce: grey(0.2) });
    run();
    expect([bounceAt(0, 5, 0), bounceAt(3.2, 7, 0), bounceAt(3.6, 7, 0), bounceAt(0, 4, 0)])
      .toEqual(near([0.8, 0.8, 0.1, 0.1]));
    removeEntity(world, wider);
    run();
    expect(bounceAt(0, 4, 0)).toBeCloseTo(0.3, 5);
  });
});

test("renderImage adds it to receivers, and to casters by their diffuse term", () => {
  const { shadows, run } = bouncing({ r: 0.5, g: 0.5, b: 0.5 });
  shadows.spawn(sun(0, -1, 0, { intensity: 0.4 }));
  const Material = { r: 1, g: 1, b: 1, ambient: 0, diffuse: 0.5 };
  shadows.spawn({ Wall: { id: shadows.addPath([0, 4, 8, 4]), height: 3 }, Material });
  run();
  const pixels = renderImage(shadows, { camera: topDownCamera(), width: 8, height: 8, ambient: 0 });
  const redAt = (x, y) => pixels[4 * (8 * y + x)] / 255;
  expect(redAt(4, 6)).toBeCloseTo(0.8 * 0.6, 2);
  expect(redAt(4, 2)).toBeCloseTo(0.5 * 0.2, 2);
});

test("renderImage has it from the viewer's feet to the horizon", () => {
  const { shadows, run, warnings } = bouncing(), size = { width: 320, height: 180 };
  shadows.spawn(sun(0, -1, 0, { intensity: 0.5 }));
  run();
  const camera = perspectiveCamera({ eye: [0, 60, 100], target: [0, 30, 0], ...size });
  const pixels = renderImage(shadows, { camera, ambient: 0, ...size });
  run();
  expect(new Set(pixels)).toEqual(new Set([0, Math.round(255 * 0.8 * 0.65), 255]));
  expect(warnings).toEqual([]);
});

describe("too fine a spread", () => {
  test("gets one warning, and is still right", () => {
    const { shadows, run, warnings, bounceAt, floor } = bouncing({ spread: 0.01 });
    shadows.spawn(lamp(0, 0.001, 0, { range: 100 }));
    run();
    run();
    expect(warnings).toEqual([expect.stringContaining(`${floor}'s Bounce.spread of 0.01 is too`)]);
    expect(bounceAt(50, 0, 0)).toBeCloseTo(0.3 * 0.75 ** 2, 3);
  });

  test("is not blamed for a range that stands for endless", () => {
    const { shadows, run, warnings, floor } = bouncing({}, { width: 400, depth: 400 });
    shadows.spawn(lamp(0, 5, 0, { range: 1e5, intensity: 0.5 }));
    run();
    expect(shadows.lightMap(floor, 20, 20).at(-1)).toBeCloseTo(0.65, 3);
    expect(warnings).toEqual([]);
  });

  test("cuts short a call whose every point needs probes of its own", () => {
    const { shadows, run, warnings, floor } = bouncing({ spread: 0.01 }, {
      width: 900,
      depth: 900,
    });
    run();
    expect(shadows.lightMap(floor, 300, 300)).toHaveLength(90_000);
    run();
    expect(warnings).toEqual([expect.stringContaining("so many points so far apart")]);
  });
});
