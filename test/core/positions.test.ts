import { BoxGeometry } from "three";
import { describe, expect, test } from "vitest";
import { SQUARE } from "../support/components.ts";
import { expectFloor } from "../support/expectations.ts";
import { boundsOf } from "../support/polygons.ts";
import { ball, lamp, lit, rowsOf, sun } from "../support/world.ts";

/** Each reaches 1 from its centre along x, and at least 0.4 along y and z. */
const SOLIDS = {
  Sphere: { radius: 1 },
  Box: { width: 2, height: 2, depth: 2 },
  Cylinder: { radius: 1, height: 2 },
  Capsule: { radius: 1, height: 1 },
  Cone: { radius: 2, height: 2 },
  Torus: { radius: 0.3, tube: 0.7 },
};
const AROUND = [[0.01, 0.02], [5, 0], [-5, 1], [1, 40], [0, -3]];

describe.each(Object.keys(SOLIDS))("a %s", (name) => {
  function scene(lightSpec, y = 3) {
    const game = lit(lightSpec);
    game.shadows.spawn({ Transform: { y }, [name]: SOLIDS[name] });
    return game;
  }

  test("level with the light has an endless shadow, away from it only", () => {
    expectFloor(scene(lamp(-4, 3, 0)), {
      dark: [[60, 0], [5000, 3]],
      bright: [[0, 0], [-60, 0], [-5000, 0], [60, 60]],
    });
  });

  test("above the light, or under the floor, has no row", () => {
    for (const game of [scene(lamp(0, 1, 0)), scene(lamp(1, 9, 0), -2)]) {
      expectFloor(game, { bright: AROUND });
      expect(game.shadows.frame.count).toBe(0);
    }
  });

  test.each([[0, 3, 0], [0.9, 3, 0], [0, 3.3, 0], [0.2, 2.8, 0.3]])(
    "does not exist for a light inside it, at %d, %d, %d",
    (x, y, z) => {
      const game = scene(lamp(x, y, z));
      expectFloor(game, { bright: AROUND });
      expect(game.shadows.frame.count).toBe(0);
      expect(game.shadows.lightAt(-0.5, 3, 0)).toBe(1);
    },
  );

  test("with a light on its side hides what is behind it, and no more", () => {
    expectFloor(scene(lamp(1, 3, 0)), { dark: [[-3, 0], [-50, 9]], bright: [[6, 0], [50, 9]] });
  });

  test("is dark inside and on its far side, and lit on its near side", () => {
    const { shadows, run } = scene(lamp(9, 4, 0));
    run();
    expect([1, 0.99, 0, -1].map((x) => shadows.isInShadow(x, 3, 0))).toEqual([
      false,
      true,
      true,
      true,
    ]);
  });

  test("sunk into the floor casts from its upper part only", () => {
    expectFloor(scene(sun(4, -1, 0), 0), {
      dark: [[0.1, 0.1], [2.5, 0.01]],
      bright: [[-1.2, 0], [-3, 0], [8, 0]],
    });
  });
});

test.each([
  ["a box's top", { Box: SOLIDS.Box }, [0, 4, 0], { dark: AROUND }],
  ["a box's underside", { Box: SOLIDS.Box }, [0, 2, 0], { bright: AROUND }],
  ["a box's top edge", { Box: SOLIDS.Box }, [1, 4, 0], {
    dark: [[-3, 0], [0.5, 9]],
    bright: [[1.5, 0]],
  }],
  ["a box's corner", { Box: SOLIDS.Box }, [1, 4, 1], {
    dark: [[-3, -2]],
    bright: [[2, -2], [-2, 2]],
  }],
  ["a ball's top", { Sphere: { radius: 1 } }, [0, 4, 0], { dark: [[0.1, 0.2], [9, 2]] }],
  ["a cone's apex", { Cone: { radius: 1, height: 2 } }, [0, 4, 0], {
    dark: [[0.1, 0.2], [1.9, 0]],
    bright: [[2.1, 0], [0, -9]],
  }],
  ["a disc", { Disc: {} }, [0.1, 3, 0], { bright: AROUND }],
  ["a triangle", { Triangle: {} }, [0, 3.3, 0], { bright: [[0, 2], [1, -2]] }],
  ["the axis of a tube", { Cylinder: { radius: 1, height: 2, hollow: 1 } }, [0, 3, 0], {
    dark: [[3.2, 0], [0, -99]],
    bright: [[2.8, 0], [0, 0]],
  }],
  ["the middle of a torus", { Torus: { radius: 2, tube: 1 } }, [0, 3, 0], {
    dark: [[5.5, 0], [0, -99]],
    bright: [[4.9, 0], [0, 0]],
  }],
])("a light on %s", (_name, shape, at, points) => {
  const game = lit(lamp(...at));
  game.shadows.spawn({ Transform: { y: 3 }, ...shape });
  expectFloor(game, points);
});

test.each([[[2]], [[2, 0.5]]])(
  "a closed mesh round a light hides everything: cubes of %j",
  (sizes) => {
    const game = lit(lamp(0.7, 3.2, 0)), { shadows } = game;
    const cubes = sizes.flatMap((
      size,
    ) => [...new BoxGeometry(size, size, size).toNonIndexed().attributes.position.array]);
    shadows.spawn({ Transform: { y: 3 }, TriangleMesh: { id: shadows.addMesh(cubes) } });
    expectFloor(game, { dark: AROUND });
  },
);

test.each([
  ["a lamp in the floor", lamp(3, 0, 0)],
  ["a lamp under it", lamp(3, -2, 0)],
  ["a sun on the horizon", sun(1, 0, 0)],
  ["a sun under it", sun(1, 1, 0)],
  ["a lamp that is off", lamp(3, 9, 0, { intensity: 0 })],
])("%s lights none of it, and has no rows", (_name, spec) => {
  const { shadows, run, light, floor } = lit(spec), caster = shadows.spawn(ball(0, 0.5, 0));
  run();
  expect([shadows.frame.count, shadows.triangles(light, floor).indices.length]).toEqual([0, 0]);
  expect(shadows.shadowOf(caster, light, floor)).toBeUndefined();
  expect([shadows.isInShadow(5, 0, 5), shadows.lightAt(5, 0, 5)]).toEqual([true, 0]);
});

test.each([0, 1e-8, -1e-8])("flat things lying %d above the floor cast nothing", (y) => {
  const game = lit(lamp(3, 5, 1)), { shadows } = game, lying = { y, qx: 1, qw: 1 };
  shadows.spawn({ Transform: { y }, Disc: {} });
  shadows.spawn({ Transform: lying, Triangle: {} });
  shadows.spawn({ Transform: lying, Cutout: { id: shadows.addMask([255], 1, 1) } });
  shadows.spawn({ Transform: { y }, TriangleMesh: { id: shadows.addMesh(...SQUARE) } });
  shadows.spawn({ Transform: { y }, ShadowReceiver: { width: 2, depth: 2 } });
  expectFloor(game, { bright: [[0, 0.1], [0.2, 0.2]] });
  expect(shadows.frame.count).toBe(0);
});

test.each([[{}, 100_000], [{ reach: 50 }, 50]])(
  "with %j an endless polygon ends at %d",
  (options, reach) => {
    const { shadows, run, light, floor } = lit(lamp(996, 1, 0), options);
    shadows.spawn({ Transform: { x: 1000, y: 1 }, Box: { height: 2 } });
    run();
    const length = boundsOf(shadows.triangles(light, floor)).maxX - 1000;
    expect(length).toBeGreaterThanOrEqual(reach);
    expect(length).toBeLessThan(1.1 * reach);
    expect(shadows.isInShadow(1000 + 10 * reach, 0, 0)).toBe(true);
  },
);

test("reach does not cut a bounded receiver's shadows", () => {
  const game = lit(lamp(-4, 1, 0), { reach: 5 }), { shadows, ShadowReceiver, floor } = game;
  ShadowReceiver.width[floor] = ShadowReceiver.depth[floor] = 200;
  shadows.spawn({ Transform: { y: 1 }, Box: { height: 2 } });
  expectFloor(game, { dark: [[99, 0]], bright: [[99, 20]] });
});

test.each([
  ["a range", { range: 12 }, [0, 6, 11]],
  ["a narrow cone", { type: 1, angle: Math.PI / 4 }, [0, 6]],
  ["a cone that points sideways", { type: 1, dx: 1, dy: 0, angle: 0.3 }, [30]],
  ["a cone wider than a half-space", { type: 1, dy: 1, angle: 2.2 }, [6, 11, 30]],
])("only casters that touch %s have rows", (_name, Light, wanted) => {
  const { shadows, run, light, floor } = lit(lamp(0, 10, 0, Light));
  const casters = new Map([0, 6, 11, 30].map((x) => [x, shadows.spawn(ball(x, 5, 0))]));
  run();
  expect(rowsOf(shadows)).toEqual(wanted.map((x) => `${casters.get(x)} ${light} ${floor}`).sort());
});
