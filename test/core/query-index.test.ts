// Which index answers depends on the light's place and on how much is asked. The answer must not.
import * as THREE from "three";
import { MeshBVH } from "three-mesh-bvh";
import { describe, expect, test } from "vitest";
import { ball, lamp, lit, seeded, setUp, sun } from "../support/world.ts";

const { Box3, Ray, Sphere, Vector3 } = THREE;

/** Balls and boxes in a slab from y = 0 to 6, with three.js's test of a way through them. */
function crowd(shadows, random, extra = []) {
  const place = () => new Vector3(random(-20, 20), random(0, 6), random(-20, 20));
  const items = [
    ...Array.from(
      { length: 500 },
      (_, i) => ({ at: place(), half: random(0.1, 0.6), round: i % 4 > 0 }),
    ),
    ...extra,
  ];
  for (const { at, half, round } of items) {
    const Box = { width: 2 * half, height: 2 * half, depth: 2 * half };
    shadows.spawn(round ? ball(...at, half) : { Transform: { ...at }, Box });
  }
  const solidsAt = (scale) =>
    items.map(({ at, half, round }) =>
      round
        ? new Sphere(at, scale * half)
        : new Box3().setFromCenterAndSize(at, new Vector3().setScalar(2 * scale * half))
    );
  const hit = new Vector3(), sizes = [solidsAt(0.999), solidsAt(1.001)];
  /** Undefined where a thousandth of a caster's size decides. */
  return (point, light) => {
    const ray = new Ray(point, light.clone().sub(point).normalize());
    const [small, large] = sizes.map((solids) =>
      solids.some((solid) =>
        !solid.containsPoint(light) && (solid.containsPoint(point) ||
          (solid.isSphere ? ray.intersectSphere(solid, hit) : ray.intersectBox(solid, hit)) !==
                null &&
            hit.distanceTo(point) < light.distanceTo(point))
      )
    );
    return small === large ? small : undefined;
  };
}

const HUGE = [{ at: new Vector3(45, 10, 0), half: 30, round: true }];
const HOLDER = [{ at: new Vector3(1, 3, 2), half: 1, round: true }];

describe.each([
  ["high above", [3, 60, -5]],
  ["just above", [3, 7, -5]],
  ["among the casters", [0.5, 3, 0.5]],
  ["inside one of them", [1.2, 3.1, 2], HOLDER],
  ["beside them", [-45, 3, 1]],
  ["below them", [2, -15, 1]],
  ["over one huge caster among small ones", [0, 50, 0], HUGE],
  ["close to that", [14, 8, 0], HUGE],
  ["that is a sun", [0.3, 1, 0.5], HUGE, true],
  ["that is a low sun", [1, 0.02, 0], [], true],
])("a light %s", (_name, at, extra, directional) => {
  test("darkens the points that brute force finds, asked for few or many", () => {
    const { shadows, run } = setUp(), random = seeded(3), isHidden = crowd(shadows, random, extra);
    const light = new Vector3(...at), judged = { true: 0, false: 0 };
    shadows.spawn(directional ? sun(...light.clone().negate()) : lamp(...at));
    const points = Array.from({ length: 700 }, (_, i) => {
      const spread = i % 3 ? 24 : i % 2 ? 4 : 90;
      return new Vector3(random(-spread, spread), random(-3, 9), random(-spread, spread));
    });
    const few = points.map((point) => (run(), shadows.isInShadow(...point)));
    for (let frame = 0; frame < 2; frame++) {
      run();
      expect(points.map((point) => shadows.isInShadow(...point))).toEqual(few);
    }
    points.forEach((point, i) => {
      const dark = isHidden(
        point,
        directional ? light.clone().multiplyScalar(500).add(point) : light,
      );
      if (dark !== undefined) expect(few[i]).toBe(dark);
      judged[dark]++;
    });
    expect(Math.min(judged.true, judged.false)).toBeGreaterThan(30);
  });
});

test("a crowd in one spot, or on one line, is still found", () => {
  for (const step of [0, 3]) {
    const { shadows, run } = lit(sun(0, -1, 0));
    for (let i = 0; i < 100; i++) shadows.spawn(ball(step * i, 2, 0));
    run();
    for (let i = 0; i < 100; i++) {
      expect([0.9, 1.1].map((z) => shadows.isInShadow(step * i, 0, z))).toEqual([true, false]);
    }
  }
});

test("a mesh of 100,000 triangles answers as three-mesh-bvh does", () => {
  const geometry = new THREE.TorusKnotGeometry(2, 0.5, 1000, 50),
    tree = new MeshBVH(geometry.clone());
  const { shadows, run } = setUp(), random = seeded(4), light = new Vector3(1, 9, 4);
  const id = shadows.addMesh(geometry.attributes.position.array, geometry.index.array);
  shadows.spawn({ TriangleMesh: { id } });
  shadows.spawn(lamp(...light));
  run();
  let dark = 0;
  for (let i = 0; i < 2000; i++) {
    const point = new Vector3(random(-4, 4), random(-5, 3), random(-3, 2));
    const ray = new Ray(point, light.clone().sub(point).normalize());
    const hit = tree.raycastFirst(ray, THREE.DoubleSide);
    expect(shadows.isInShadow(...point)).toBe(hit !== null);
    if (!hit) continue;
    expect(shadows.raycast([...point], [...ray.direction]).distance).toBeCloseTo(hit.distance, 4);
    dark++;
  }
  expect(dark).toBeGreaterThan(300);
});

test("a lamp in a ring of balls is hidden at each bearing and height where one stands", () => {
  const { shadows, run } = setUp(), count = 60, radius = 0.3;
  const on = (distance, angle, y) =>
    new Vector3(distance * Math.sin(angle), y, -distance * Math.cos(angle));
  const centres = Array.from({ length: count }, (_, i) => on(10, 2 * Math.PI * i / count, 0));
  centres.push(new Vector3(0, 2, 0), new Vector3(0.1, -1, -0.2), new Vector3(0, 0.5, -0.5));
  for (const centre of centres) shadows.spawn(ball(...centre, radius));
  shadows.spawn(lamp(0, 0, 0));
  run();
  for (const y of [-300, -60, -0.4, 0, 0.5, 20, 300]) {
    for (let i = 0; i < 997; i++) {
      const point = on(20, 2 * Math.PI * i / 997, y);
      const hidden = centres.some((at) => at.angleTo(point) < Math.asin(radius / at.length()));
      expect(shadows.isInShadow(...point)).toBe(hidden);
    }
  }
});
