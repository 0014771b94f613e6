import { Box3, Ray, Sphere, Vector3 } from "three";
import { expect, test } from "vitest";
import { covers } from "../support/polygons.ts";
import { ball, lamp, seeded, setUp } from "../support/world.ts";

test("a level of many lamps, tiles and casters has the shadows that brute force finds", () => {
  const { shadows, run, Transform } = setUp(), random = seeded(7), judged = { true: 0, false: 0 };
  const place = (low, high) => new Vector3(random(0, 40), random(low, high), random(0, 40));
  const tiles = Array.from(
    { length: 100 },
    (_, i) =>
      shadows.spawn({
        Transform: { x: 4 * (i % 10) + 2, z: 4 * Math.floor(i / 10) + 2 },
        ShadowReceiver: { width: 4, depth: 4 },
      }),
  );
  const casters = Array.from({ length: 400 }, (_, i) => {
    const at = place(0, 2), round = i % 2 === 0;
    return {
      at,
      round,
      id: shadows.spawn(round ? ball(...at, 0.5) : { Transform: { ...at }, Box: {} }),
    };
  });
  const lamps = Array.from({ length: 16 }, (_, i) => {
    const at = place(2.6, 5),
      range = i < 2 ? Infinity : random(6, 12),
      angle = i % 2 ? 1.1 : Math.PI;
    return { at, range, angle, id: shadows.spawn(lamp(...at, { range, angle, type: i % 2 })) };
  });
  const isHidden = (point, light, half) => {
    const ray = new Ray(point, light.clone().sub(point).normalize()),
      box = new Box3(),
      size = new Vector3().setScalar(2 * half);
    return casters.some(({ at, round }) =>
      round
        ? ray.intersectsSphere(new Sphere(at, half))
        : ray.intersectsBox(box.setFromCenterAndSize(at, size))
    );
  };

  // The second frame refits the tree, and the third has to rebuild it.
  for (const step of [0, 0.3, 15]) {
    for (const { at, id } of casters) Transform.x[id] = at.x = (at.x + random(0, step)) % 40;
    run();
    for (const { at, range, angle, id } of lamps) {
      for (let i = 0; i < 50; i++) {
        const spread = Math.min(range, 20),
          point = new Vector3(at.x + random(-spread, spread), 0, at.z + random(-spread, spread));
        const column = Math.floor(point.x / 4),
          row = Math.floor(point.z / 4),
          distance = point.distanceTo(at);
        if (Math.min(column, row) < 0 || Math.max(column, row) > 9) continue;
        const reached = distance < range && at.y / distance > Math.cos(angle),
          dark = isHidden(point, at, 0.495);
        if (dark !== isHidden(point, at, 0.505)) continue;
        expect(shadows.isInShadow(...point, { light: id })).toBe(dark || !reached);
        if (!reached) continue;
        expect(
          covers(shadows.triangles(id, tiles[10 * row + column]), point.x % 4 - 2, point.z % 4 - 2),
        ).toBe(dark);
        judged[dark]++;
      }
    }
  }
  expect(Math.min(judged.true, judged.false)).toBeGreaterThan(200);
});
