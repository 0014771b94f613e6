import { Line3, Vector3 } from "three";
import { describe, expect, test } from "vitest";
import { expectFloor, expectNear } from "../support/expectations.ts";
import { matrixOf, placed, SHAPES } from "../support/oracles.ts";
import { covers, unionArea } from "../support/polygons.ts";
import { ball, lamp, lit, seeded, sun } from "../support/world.ts";

describe.each(["composite", "matrix"])("%s", (method) => {
  test.each(["sphere", "cylinder", "cone", "capsule"])(
    "a %s's polygon lies between it and one 1%% smaller",
    (name) => {
      const random = seeded(3);
      let judged = 0;
      for (let round = 0; round < 12; round++) {
        const Transform = { y: 2.5, qx: random(-1, 1), qz: random(-1, 1) };
        const source = new Vector3(random(2.5, 5), random(2.5, 9), random(-4, 4));
        const { shadows, run, light, floor } = lit(lamp(...source), { method });
        const [spec, oracle] = SHAPES[name](1, 1), truth = placed(oracle, matrixOf(Transform));
        const smaller = placed(oracle, matrixOf({ ...Transform, sx: 0.99, sy: 0.99, sz: 0.99 }));
        shadows.spawn({ Transform, ...spec });
        run();
        for (let i = 0; i < 12; i++) {
          // Bisection finds the ray that grazes a shape, on a line out from its centre.
          const out = new Vector3(random(-1, 1), random(-1, 1), random(-1, 1)).cross(
            new Vector3(0, 2.5, 0).sub(source),
          ).normalize();
          const beyond = (offset) =>
            source.clone().lerp(out.clone().multiplyScalar(offset).add({ x: 0, y: 2.5, z: 0 }), 3);
          for (const [shape, margin, dark] of [[smaller, -1e-4, true], [truth, 2e-3, false]]) {
            let inside = 0, outside = 4;
            for (let step = 0; step < 18; step++) {
              const middle = (inside + outside) / 2;
              if (shape.blocks(source, beyond(middle))) inside = middle;
              else outside = middle;
            }
            const way = beyond(inside + margin).sub(source).normalize();
            if (way.y > -0.02) continue;
            const { x, z } = source.clone().addScaledVector(way, -source.y / way.y);
            expect(covers(shadows.triangles(light, floor), x, z), `round ${round}`).toBe(dark);
            judged++;
          }
        }
      }
      expect(judged).toBeGreaterThan(200);
    },
  );

  test.each([3, 4, 5, 7, 33, 1023, 1024])(
    "a disc with %d segments is that regular polygon",
    (segments) => {
      const { shadows, run, light, floor } = lit(sun(1, -1, 0), { method, segments });
      for (const x of [0, 5]) shadows.spawn({ Transform: { x, y: 1 }, Disc: { radius: 1 } });
      run();
      const triangles = shadows.triangles(light, floor);
      expect([triangles.positions.length, triangles.indices.length]).toEqual([
        4 * segments,
        6 * (segments - 2),
      ]);
      expect(unionArea(triangles, 300)).toBeCloseTo(segments * Math.sin(2 * Math.PI / segments), 2);
    },
  );
});

test.each([3, 5, 255])("every round shape casts with %d segments", (segments) => {
  for (const name of ["Sphere", "Cylinder", "Cone", "Capsule"]) {
    const game = lit(sun(1, -1, 0), { segments });
    game.shadows.spawn({ Transform: { y: 2 }, [name]: {} });
    expectFloor(game, { dark: [[2, 0.01]], bright: [[2, 0.51], [0.7, 0], [3.3, 0]] });
  }
});

test.each([[1, 0.002], [1, 0.4], [1, 1], [0.5, 1], [0, 1]])(
  "a torus of radius %d and tube %d is what lies that near its ring",
  (radius, tube) => {
    const game = lit(sun(0, -1, 0)),
      { shadows, floor } = game,
      random = seeded(4),
      size = radius + tube;
    shadows.spawn({ Transform: { y: 3 }, Torus: { radius, tube } });
    const hole = radius > tube ? [[0.99 * (radius - tube), 0], [0, 0]] : [];
    expectFloor(game, {
      dark: tube > 0.1
        ? [[0.7 * size, 0.7 * size], [Math.max(0.02, radius - tube + 0.02), 0.001]]
        : [],
      bright: [[1.001 * size, 0], ...hole],
    });
    const gapAt = ({ x, y, z }) => Math.hypot(Math.hypot(x, z) - radius, y - 3) - tube;
    for (let i = 0; i < 100; i++) {
      const turn = random(0, 7), from = new Vector3(random(-5, 5), 6, random(-5, 5));
      const target = new Vector3(
        radius * Math.cos(turn),
        3 + random(-0.9, 0.9) * tube,
        radius * Math.sin(turn),
      );
      const way = target.clone().sub(from),
        { distance } = shadows.raycast([...from], [...way], { ignore: floor });
      const hit = from.clone().add(way.setLength(distance)), path = new Line3(from, hit);
      expect(Math.abs(gapAt(hit))).toBeLessThan(1e-6);
      expect([0.5, 0.8, 0.9, 0.9999].every((t) => gapAt(path.at(t, new Vector3())) > 0)).toBe(true);
      expect([shadows.isInShadow(...target), shadows.isInShadow(target.x, 3 + tube, target.z)])
        .toEqual([true, false]);
    }
  },
);

test("a capsule of height 0 is a ball", () => {
  const game = lit(sun(Math.sqrt(3), -1, 0)),
    { shadows, light, floor } = game,
    x = 2 * Math.sqrt(3);
  const capsule = shadows.spawn({
    Transform: { y: 2, qx: 0.3 },
    Capsule: { radius: 1, height: 0 },
  });
  expectFloor(game, { dark: [[x + 1.97, 0], [x, 0.98]], bright: [[x + 2.01, 0], [x, 1.01]] });
  const [{ major, minor }] = shadows.shadowOf(capsule, light, floor).ellipses;
  expectNear([major, minor, shadows.raycast([5, 2, 0], [-1, 0, 0]).distance], [2, 1, 4]);
});

test("triangles stay whole as casters come and go between frames", () => {
  const { shadows, run, light, floor, Sphere, Box } = lit(sun(0, -1, 0), { segments: 4 });
  const balls = [0, 3, 6].map((x) => shadows.spawn(ball(x, 2, 0))),
    box = shadows.spawn({ Transform: { x: 9, y: 2 }, Box: {} });
  for (const [count, width] of [[3, 0], [1, 1], [3, 1], [0, 2], [2, 0]]) {
    balls.forEach((id, i) => Sphere.radius[id] = +(i < count));
    Box.width[box] = width;
    run();
    expect(unionArea(shadows.triangles(light, floor), 40)).toBeCloseTo(2 * count + width, 4);
  }
});
