import { Plane, Ray, Vector3 } from "three";
import { expect, test } from "vitest";
import { expectFloor } from "../support/expectations.ts";
import { matrixOf } from "../support/oracles.ts";
import { covers, unionArea } from "../support/polygons.ts";
import { ball, lamp, lit, seeded, setUp, sun } from "../support/world.ts";

/** Upright, with its front towards +x or -x, and its width along y. */
const wall = (x, facing, ShadowReceiver = { width: 4, depth: 6 }) => ({
  Transform: { x, y: 2, qz: -facing, qw: 1 },
  ShadowReceiver,
});
const platform = (y, width, depth = width) => ({
  Transform: { y },
  ShadowReceiver: { width, depth },
});

function floorWith(lightSpec, ...specs) {
  const game = lit(lightSpec);
  return { ...game, ids: specs.map((spec) => game.shadows.spawn(spec)) };
}

test("stacked platforms shade all those below, and none above", () => {
  const { shadows, run, light, floor, ids: [low, high] } = floorWith(
    lamp(0, 8, 0),
    platform(2, 6),
    platform(4, 2),
  );
  run();
  const areas = [floor, low, high].map((receiver) =>
    unionArea(shadows.triangles(light, receiver), 10)
  );
  [64, 9, 0].forEach((area, i) => expect(areas[i]).toBeCloseTo(area, 3));
});

test.each([1, -1])("a wall that faces %d is opaque", (facing) => {
  expectFloor(floorWith(lamp(-4, 8, 0), wall(0, facing)), {
    dark: [[0.01, 0], [3.9, 5.8]],
    bright: [[-0.01, 0], [4.1, 0], [1, 3.9]],
  });
});

test.each([4, Infinity])("a lamp on a wall %d high shines from its front", (width) => {
  expectFloor(floorWith(lamp(0, 3, 0), wall(0, 1, { width, depth: width })), {
    dark: [[-0.1, 0], [-50, 80]],
    bright: [[0.1, 0], [50, 80]],
  });
});

test("a lamp in a wall's plane but beside it lights both sides", () => {
  expectFloor(floorWith(lamp(0, 3, 9), wall(0, 1)), { bright: [[-0.1, 0], [0.1, 0], [-5, -20]] });
});

test("a lamp on a ceiling lights the floor, and one on a platform does not", () => {
  const points = [[0, 0], [30, 7]],
    ceiling = { Transform: { y: 3, qx: 1, qw: 0 }, ShadowReceiver: {} };
  expectFloor(floorWith(lamp(0, 3, 0), ceiling), { bright: points });
  expectFloor(floorWith(lamp(0, 3, 0), platform(3, 2)), { dark: points });
});

test("endless and half-endless receivers cast along all their length", () => {
  expectFloor(floorWith(lamp(0, 8, 0), platform(4, 2, Infinity)), {
    dark: [[1.9, 0], [-1.9, 9e4]],
    bright: [[2.1, 0], [2.1, -9e4]],
  });
  expectFloor(floorWith(sun(1, -1, 0), wall(0, 1, { width: 4 })), {
    dark: [[3.9, 9e4]],
    bright: [[4.1, 9e4], [-0.1, 0]],
  });
  expectFloor(floorWith(sun(1, -1, 0.3), wall(0, 1, {})), {
    dark: [[0.1, 0], [9e4, 5]],
    bright: [[-0.1, 0], [-9e4, 5]],
  });
  expectFloor(floorWith(sun(1, -1, 0), platform(4, Infinity)), { dark: [[0, 1], [6e4, -6e4]] });
  expectFloor(floorWith(sun(1, -1, 0), platform(-4, Infinity)), { bright: [[0, 1], [6e4, -6e4]] });
});

test("of two receivers back to back, the lit one is not shaded by the other", () => {
  const { shadows, run, light, ids: [near, far, caster] } = floorWith(
    lamp(6, 2, 0),
    wall(0, 1),
    wall(0, -1),
    ball(3, 2, 0, 0.3),
  );
  run();
  expect(shadows.shadowOf(far, light, near)).toBeUndefined();
  expect(shadows.shadowOf(caster, light, near).ellipses).toHaveLength(1);
  expect(shadows.triangles(light, far).indices).toHaveLength(0);
  expect([shadows.lightAt(0, 2, 2), shadows.lightAt(-0.01, 2, 2)]).toEqual([1, 0]);
  expect([[...shadows.lightMap(near, 2, 1)], [...shadows.lightMap(far, 2, 1)]]).toEqual([[1, 1], [
    0,
    0,
  ]]);
  expect([1, -1].map((side) => shadows.raycast([side, 2, 2], [-side, 0, 0]).entity)).toEqual([
    near,
    far,
  ]);
});

test.each([0.001, 1, 1000])(
  "tiles of size %d in one tilted plane neither shade each other nor leak",
  (size) => {
    const { shadows, run } = setUp(), turn = { qx: 0.3, qy: 0.5, qz: -0.2, qw: 0.9 };
    const toWorld = matrixOf({ x: 40 * size, y: -7 * size, ...turn, sx: size, sy: size, sz: size });
    const at = (x, y, z) => new Vector3(x, y, z).applyMatrix4(toWorld);
    shadows.spawn(lamp(...at(3, 2, 3)));
    for (let i = 0; i < 49; i++) {
      shadows.spawn({
        Transform: { ...at(i % 7, 0, Math.floor(i / 7)), ...turn },
        ShadowReceiver: { width: size, depth: size },
      });
    }
    run();
    expect(shadows.frame.count).toBe(0);
    for (let x = 0; x <= 6; x += 0.5) {
      for (let z = 0; z <= 6; z += 0.5) {
        expect(shadows.isInShadow(...at(x, 0, z))).toBe(false);
        expect(shadows.isInShadow(...at(2 * x - 3, -2, 2 * z - 3))).toBe(true);
      }
    }
  },
);

test("receivers in any pose shade each other as three.js's planes say", () => {
  const random = seeded(5),
    any = (size) => new Vector3(random(-size, size), random(-size, size), random(-size, size));
  const side = () => random() < 0.3 ? Infinity : random(3, 9), judged = { true: 0, false: 0 };
  for (let round = 0; round < 150; round++) {
    const { shadows, run } = setUp({ method: round % 3 ? "composite" : "matrix" });
    const source = any(8), far = round % 2 === 0;
    const light = shadows.spawn(far ? sun(...source.clone().negate()) : lamp(...source));
    const panels = [0, 1, 2].map(() => {
      const [qx, qy, qz] = any(1), ShadowReceiver = { width: side(), depth: side() };
      const Transform = { ...any(3), qx, qy, qz, sx: random(0.5, 2), sz: -random(0.5, 2) };
      return {
        id: shadows.spawn({ Transform, ShadowReceiver }),
        matrix: matrixOf(Transform),
        ...ShadowReceiver,
      };
    });
    const blocks = ({ matrix, width, depth }, point) => {
      const inverse = matrix.clone().invert(), from = point.clone().applyMatrix4(inverse);
      const way = (far ? source.clone().add(point) : source.clone()).applyMatrix4(inverse).sub(
        from,
      );
      const hit = new Ray(from, way.clone().normalize()).intersectPlane(
        new Plane(new Vector3(0, 1, 0)),
        new Vector3(),
      );
      return hit !== null && (far || hit.distanceTo(from) < way.length()) &&
        Math.abs(hit.x) < width / 2 && Math.abs(hit.z) < depth / 2;
    };
    run();
    for (const { id, matrix, width, depth } of panels) {
      const origin = far ? new Vector3().setFromMatrixPosition(matrix) : new Vector3();
      if (origin.add(source).applyMatrix4(matrix.clone().invert()).y < 0) continue;
      const isDark = (x, z) =>
        panels.some((other) =>
          other.id !== id && blocks(other, new Vector3(x, 0, z).applyMatrix4(matrix))
        );
      for (let i = 0; i < 10; i++) {
        const x = random(-0.5, 0.5) * Math.min(width, 30),
          z = random(-0.5, 0.5) * Math.min(depth, 30),
          dark = isDark(x, z);
        if (
          [[0.02, 0], [-0.02, 0], [0, 0.02], [0, -0.02]].some(([a, b]) =>
            isDark(x + a, z + b) !== dark
          )
        ) continue;
        expect(shadows.isInShadow(...new Vector3(x, 0, z).applyMatrix4(matrix)), `query ${round}`)
          .toBe(dark);
        expect(covers(shadows.triangles(light, id), x, z), `triangles ${round}`).toBe(dark);
        judged[dark]++;
      }
    }
  }
  expect(Math.min(judged.true, judged.false)).toBeGreaterThan(400);
});

test("a lamp on a platform's edge lights the ground beyond it, unless a tile goes on there", () => {
  const { shadows, run, floor, light } = lit(lamp(1, 2, 0));
  const tile = (x) =>
    shadows.spawn({ Transform: { x, y: 2 }, ShadowReceiver: { width: 2, depth: 2 } });
  const darkAt = (
    x,
  ) => [shadows.isInShadow(x, 0, 0.3), covers(shadows.triangles(light, floor), x, 0.3)];
  tile(0);
  run();
  expect([darkAt(0.5), darkAt(1.5)]).toEqual([[true, true], [false, false]]);
  tile(2);
  run();
  expect([darkAt(0.5), darkAt(1.5)]).toEqual([[true, true], [true, true]]);
  expect(shadows.isInShadow(1, 0, 0.3)).toBe(true);
});
