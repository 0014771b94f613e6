import { expect, test } from "vitest";
import { SQUARE } from "../support/components.ts";
import { expectNear } from "../support/expectations.ts";
import { ball, lamp, lit, seeded, sun } from "../support/world.ts";

function shadowOf(spec, lightSpec, method = "composite") {
  const { shadows, run, light, floor } = lit(lightSpec, { method });
  shadows.addMesh(...SQUARE, 1);
  shadows.addMask([255], 1, 1, 1);
  const caster = shadows.spawn(spec);
  run();
  return shadows.shadowOf(caster, light, floor);
}

const flat = (points) =>
  points.map(({ x, z }) => [x, z]).sort((a, b) => Math.round(1e3 * (a[0] - b[0])) || a[1] - b[1])
    .flat();
const circleOf = ({ x, z, major, minor }) => [x, z, major, minor];

// A mirrored sphere is the same ball, but takes the path of all other shapes.
test.each([1, -1])("a sphere's ellipse, with sx = %d", (sx) => {
  const random = seeded(1);
  for (let i = 0; i < 40; i++) {
    const r = random(0.2, 1.5), h = r + random(0.5, 6), H = h + r + random(0, 3);
    const s = random(1, 8), turn = random(-1.5, 1.5), cos = Math.cos(turn), sin = Math.sin(turn);
    const Transform = { x: 3 + s * cos, y: H - h, z: -2 + s * sin, sx };
    const { ellipses, points } = shadowOf({ Transform, Sphere: { radius: r } }, lamp(3, H, -2));
    const rest = h * h - r * r, away = H * s * h / rest;
    expect([ellipses.length, points.length]).toEqual([1, 0]);
    expectNear([...circleOf(ellipses[0]), ellipses[0].angle], [
      3 + away * cos,
      -2 + away * sin,
      H * r * Math.sqrt(s * s + rest) / rest,
      H * r / Math.sqrt(rest),
      turn,
    ], 1e-3);
  }
});

test("under a sun 30° up, a ball's shadow is twice as long as it is wide", () => {
  const { ellipses: [ellipse] } = shadowOf(ball(0, 2, 0), sun(0, -1, Math.sqrt(3)));
  expectNear([...circleOf(ellipse), Math.abs(ellipse.angle)], [
    0,
    2 * Math.sqrt(3),
    2,
    1,
    Math.PI / 2,
  ]);
});

test("shadowOf answers in the receiver's own turned and scaled space", () => {
  const { shadows, run, light } = lit(sun(0, -1, 0));
  const Transform = { x: 1, y: 0.5, qy: 1, qw: 1, sx: 4, sz: 2 };
  const table = shadows.spawn({ Transform, ShadowReceiver: {} }),
    caster = shadows.spawn(ball(3, 2, 4));
  run();
  // A quarter turn about y takes local x to the world's -z, and local z to its +x.
  expectNear(circleOf(shadows.shadowOf(caster, light, table).ellipses[0]), [-1, 1, 0.5, 0.25]);
});

const ABOVE = lamp(0, 10, 0), BESIDE = lamp(9, 6, 7);
test.each([
  ["a disc", { Disc: {} }, BESIDE, 1, 0],
  ["a triangle", { Triangle: {} }, BESIDE, 0, 3],
  ["a cone with its apex outside", { Cone: {} }, BESIDE, 1, 3],
  ["a cone with its apex inside", { Cone: {} }, ABOVE, 1, 1],
  ["a cylinder", { Cylinder: {} }, BESIDE, 2, 4],
  ["a cylinder from above", { Cylinder: {} }, ABOVE, 2, 0],
  ["a tube", { Cylinder: { hollow: 1 } }, BESIDE, 2, 4],
  ["a capsule", { Capsule: {} }, BESIDE, 2, 4],
  ["a capsule from above", { Capsule: {} }, ABOVE, 2, 0],
  ["a box", { Box: {} }, BESIDE, 0, 6],
  ["a box from above", { Box: {} }, ABOVE, 0, 4],
  ["a box that rests on the floor", { Transform: { y: 0.15 }, Box: { height: 0.3 } }, BESIDE, 0, 6],
  [
    "a ball that rests on the floor",
    { Transform: { y: 0.3, sx: 3, sy: 3, sz: 3 }, Sphere: { radius: 0.1 } },
    BESIDE,
    1,
    0,
  ],
  ["a torus", { Torus: {} }, BESIDE, 0, 0],
  ["a mesh", { TriangleMesh: { id: 1 } }, BESIDE, 0, 0],
  ["a cutout", { Cutout: { id: 1 } }, BESIDE, 0, 0],
  ["a sunk ball", ball(0, 0.5, 0), BESIDE, 0, 0],
  ["a ball level with the light", ball(0, 6, 0), BESIDE, 0, 0],
])("the characteristic points of %s", (_name, spec, light, ellipses, points) => {
  const placed = { Transform: { y: 2 }, ...spec }, shadow = shadowOf(placed, light);
  expect([shadow.ellipses.length, shadow.points.length]).toEqual([ellipses, points]);
  expect(shadowOf(placed, light, "matrix")).toEqual({ ellipses: [], points: [] });
});

test("a cone's points are its apex and the tangents from there to its base", () => {
  const cone = { Transform: { y: 1 }, Cone: { radius: 1, height: 2 } }, side = Math.sqrt(3) / 2;
  expectNear(flat(shadowOf(cone, sun(1, -1, 0)).points), [0.5, -side, 0.5, side, 2, 0]);
});

test("a cylinder's points are where the light grazes its two rims", () => {
  const post = { Transform: { y: 1 }, Cylinder: { radius: 1, height: 2 } }, side = Math.sqrt(3) / 2;
  expectNear(flat(shadowOf(post, lamp(-2, 4, 0)).points), [
    -0.5,
    -side,
    -0.5,
    side,
    1,
    -2 * side,
    1,
    2 * side,
  ]);
});

test.each([[0, 0, 0], [5, -3, 2.2]])(
  "the classic formulas, at %d, %d and turned by %d",
  (x, z, turn) => {
    const xi = 4,
      yi = 10,
      d = 2,
      r = 0.7,
      a = 3,
      hp = 2.5,
      cos = Math.cos(turn),
      sin = Math.sin(turn);
    const xs = -d * xi / (yi - d), r1 = r * yi / (yi - d), a1 = a * yi / (yi - d);
    const xs3 = xi * (hp + d) / (d + hp - yi);
    const at = (along, across = 0) => ({
      x: x + along * cos - across * sin,
      z: z + along * sin + across * cos,
    });
    const classic = (y, shape) => {
      const Transform = { x, y, z, qy: -Math.sin(turn / 2), qw: Math.cos(turn / 2) };
      return shadowOf({ Transform, ...shape }, lamp(at(xi).x, yi, at(xi).z), "classic");
    };
    const cone = classic(d + hp / 2, { Cone: { radius: r, height: hp } });
    for (
      const { ellipses } of [
        classic(d, { Disc: { radius: r } }),
        classic(d, { Sphere: { radius: r } }),
        cone,
      ]
    ) {
      expectNear(ellipses.flatMap(circleOf), [at(xs).x, at(xs).z, r1, r1]);
    }
    expectNear(flat(cone.points), flat([at(xs3), at(xs, r1), at(xs, -r1)]));
    const { points } = classic(d, { Triangle: { ax: -a / 2, bx: a / 2, cy: hp } });
    expectNear(flat(points), flat([at(xs - a1 / 2), at(xs + a1 / 2), at(xs3)]));
  },
);

test.each([
  ["a box", { Transform: { y: 2 }, Box: {} }],
  ["a tilted cone", { Transform: { y: 2, qx: 0.2 }, Cone: {} }],
  ["a cone on its tip", { Transform: { y: 2, sy: -1 }, Cone: {} }],
  ["a stretched cone", { Transform: { y: 2, sx: 2 }, Cone: {} }],
  ["a stretched sphere", { Transform: { y: 2, sy: 2 }, Sphere: {} }],
  ["a sphere that reaches the light's level", ball(0, 5.5, 0)],
])("classic falls back to composite for %s", (_name, spec) => {
  const composite = shadowOf(spec, BESIDE);
  expect(composite).toBeDefined();
  expect(shadowOf(spec, BESIDE, "classic")).toEqual(composite);
});
