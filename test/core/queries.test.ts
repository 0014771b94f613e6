import { describe, expect, test } from "vitest";
import { expectNear } from "../support/expectations.ts";
import { ball, lamp, lit, seeded, setUp, sun } from "../support/world.ts";

describe("lightAt", () => {
  test.each([0, 3, 7.9, 8, 20])("falls off as (1 - (d/range)²)² at x = %d", (x) => {
    const { shadows, run } = lit(lamp(0, 6, 0, { range: 10, intensity: 0.7 }));
    run();
    const left = Math.max(0, 1 - (x * x + 36) / 100);
    expect(shadows.lightAt(x, 0, 0)).toBeCloseTo(0.7 * left * left, 6);
    expect(shadows.isInShadow(x, 0, 0)).toBe(left === 0);
  });

  test("a spot shines within its cone, which turns with its Transform", () => {
    const { shadows, run } = setUp();
    shadows.spawn({ Transform: { qz: 1, qw: 1 }, Light: { type: 1, angle: Math.atan(0.5) } });
    run();
    const points = [[10, 4.9, 0], [10, 0, -4.9], [10, 5.1, 0], [-10, 0, 0], [0, -10, 0]];
    expect(points.map((point) => shadows.lightAt(...point))).toEqual([1, 1, 0, 0, 0]);
  });

  test("a sun has no range", () => {
    const { shadows, run } = lit(sun(1, -1, 0, { range: 1, intensity: 0.5 }));
    run();
    expect(shadows.lightAt(1e6, 0, 0)).toBe(0.5);
  });

  test("shares add up to 1 at most, whatever their colour", () => {
    const { shadows, run } = lit(sun(1, -1, 0, { intensity: 0.25, r: 0, g: 0, b: 0 }));
    const bright = shadows.spawn(sun(-1, -1, 0, { intensity: 2 }));
    shadows.spawn(sun(0, -1, 0, { intensity: 0.5, r: 3 }));
    shadows.spawn(ball(0, 5, 0));
    run();
    expect([-5, 0, 9].map((x) => shadows.lightAt(x, 0, 0))).toEqual([0.75, 1, 1]);
    expect(shadows.isInShadow(-5, 0, 0)).toBe(false);
    expect(shadows.isInShadow(-5, 0, 0, { light: bright })).toBe(true);
    expect(shadows.lightAt(-5, 0, 0, { light: bright })).toBe(0);
  });

  test("it is dark before the first frame, and with no light", () => {
    const { shadows, run } = setUp();
    for (let frame = 0; frame < 2; frame++, run()) {
      expect([shadows.isInShadow(0, 0, 0), shadows.lightAt(0, 0, 0)]).toEqual([true, 0]);
      expect(shadows.raycast([0, 1, 0], [0, -1, 0])).toBeUndefined();
    }
  });

  test("at the light itself it is lit", () => {
    for (const Light of [{}, { type: 1 }, { radius: 1 }]) {
      const { shadows, run } = lit(lamp(0, 3, 0, Light));
      shadows.spawn(ball(0, 1, 0));
      shadows.spawn({ Transform: { x: 0.6, y: 3 }, Box: {} });
      run();
      expect(shadows.lightAt(0, 3, 0)).toBe(1);
    }
  });
});

test("ignore takes an entity and its descendants out of the way, but not their lights", () => {
  const { shadows, run } = setUp(), hero = shadows.spawn(ball(0, 2, 0));
  const arm = shadows.spawn(ball(3, 0, 0), hero), hand = shadows.spawn(ball(3, 0, 0), arm);
  shadows.spawn(sun(0, -1, 0), hand);
  shadows.spawn(ball(9, 2, 0));
  run();
  const look = (filter) => [0, 3, 6, 9].map((x) => shadows.lightAt(x, 0, 0, filter));
  expect(look({ ignore: hero })).toEqual([1, 1, 1, 0]);
  expect(look({ ignore: arm })).toEqual([0, 1, 1, 0]);
  expect(look({ ignore: undefined, light: undefined })).toEqual([0, 0, 0, 0]);
  expect(shadows.raycast([-5, 2, 0], [1, 0, 0], { ignore: hero }).distance).toBeCloseTo(13);
});

test("lightAtPoints is lightAt for each triple", () => {
  const { shadows, run, light } = lit(lamp(0, 6, 0, { range: 9 })), random = seeded(1);
  shadows.spawn(lamp(4, 5, 0, { radius: 1, intensity: 0.3 }));
  const ignore = shadows.spawn(ball(0, 2, 0));
  shadows.spawn({ Transform: { x: 2, y: 2 }, Box: {} });
  run();
  const points = Array.from({ length: 200 }, () => [random(-4, 4), random(-1, 2), random(-2, 2)]);
  for (const filter of [undefined, { light }, { ignore }]) {
    const out = new Float64Array(201).fill(7);
    expect(shadows.lightAtPoints(points.flat(), out, filter)).toBe(out);
    expect([...out]).toEqual([...points.map((point) => shadows.lightAt(...point, filter)), 7]);
  }
});

describe("lightMap", () => {
  test("rows run from -z to +z and columns from -x to +x, in the receiver's space", () => {
    const { shadows, run } = setUp();
    // A quarter turn about y takes local +x to -z, and local +z to +x.
    const floor = shadows.spawn({
      Transform: { x: 10, qy: 1, qw: 1, sx: 2 },
      ShadowReceiver: { width: 3, depth: 2 },
    });
    shadows.spawn(sun(0, -1, 0));
    const ignore = shadows.spawn(ball(9.5, 2, -2, 0.2));
    run();
    expect([...shadows.lightMap(floor, 3, 2)]).toEqual([1, 1, 0, 1, 1, 1]);
    const out = new Float32Array(6);
    expect(shadows.lightMap(floor, 3, 2, out, { ignore })).toBe(out);
    expect([...out]).toEqual([1, 1, 1, 1, 1, 1]);
  });

  test("a tilted receiver far from the origin does not shade its own cells", () => {
    const { shadows, run } = setUp();
    const Transform = { x: 5000, y: -300, z: 70, qx: 0.2, qy: 0.4, qz: -0.1 };
    const floor = shadows.spawn({ Transform, ShadowReceiver: { width: 8, depth: 8 } });
    shadows.spawn(lamp(0, 6, 0, { range: 10 }), floor);
    run();
    const centres = [-3, -1, 1, 3];
    expectNear(
      shadows.lightMap(floor, 4, 4),
      centres.flatMap((z) => centres.map((x) => (1 - (x * x + z * z + 36) / 100) ** 2)),
    );
  });
});

describe("raycast", () => {
  function scene() {
    const game = lit(), { shadows } = game;
    const near = shadows.spawn(ball(0, 2, 0)),
      far = shadows.spawn({ Transform: { x: 5, y: 2 }, Box: {} });
    const disc = shadows.spawn({ Transform: { x: 9, y: 2 }, Disc: {} });
    game.run();
    return { ...game, near, far, disc };
  }

  test.each([
    ["the nearest of two", [-4, 2.6, 0], [9, 0, 0], "near", 3.2, [-0.8, 0.6, 0]],
    ["the same from the other side", [8, 2.1, 0], [-0.1, 0, 0], "far", 2.5, [1, 0, 0]],
    ["the floor", [20, 3, 0], [4, -3, 0], "floor", 5, [0, 1, 0]],
    ["the floor's back", [20, -3, 0], [0, 1, 0], "floor", 3, [0, -1, 0]],
    ["a disc's underside", [9, 1, 0], [0, 1, 0], "disc", 1, [0, -1, 0]],
    ["the way out of a solid", [0, 2, 0], [0, 0, 1], "near", 1, [0, 0, 1]],
    ["the next thing, from a surface that it leaves", [1, 2, 0], [1, 0, 0], "far", 3.5, [-1, 0, 0]],
    ["a ball, from the floor", [0, 0, 0], [0, 1, 0], "near", 1, [0, -1, 0]],
  ])("finds %s", (_name, origin, direction, target, distance, normal) => {
    const game = scene(), hit = game.shadows.raycast(origin, direction);
    expect(hit.entity).toBe(game[target]);
    expectNear([hit.distance, ...hit.normal], [distance, ...normal], 1e-6);
  });

  test("finds nothing behind it, or along the floor", () => {
    const { shadows } = scene();
    expect(shadows.raycast([-4, 2, 0], [-1, 0, 0])).toBeUndefined();
    expect(shadows.raycast([-4, 0, 0], [1, 0, 0])).toBeUndefined();
  });
});
