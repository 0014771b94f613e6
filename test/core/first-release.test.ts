// What programs written against 0.1.0 may lean on, though no manual promised it.
import { resetWorld } from "bitecs";
import { createShadowPlugin, getShadows } from "bitecs-shadows";
import { expect, test } from "vitest";
import { expectNear } from "../support/expectations.ts";
import { lit, sun } from "../support/world.ts";

test("a reset world's plugin can be fetched and disposed", () => {
  const { world } = lit();
  resetWorld(world);
  getShadows(world).dispose();
  expect(createShadowPlugin(world).spawn({})).toBe(1);
});

test("an empty list is a filter that leaves out nothing", () => {
  const { shadows, run } = lit();
  run();
  expect(shadows.lightAt(0, 0, 0, [])).toBe(1);
  expect(() => shadows.lightAt(0, 0, 0, [1])).toThrow("lightAt: filter must be an object");
});

test("a ball's normal on an axis is that axis", () => {
  const { shadows, run } = lit();
  shadows.spawn({ Transform: { y: 2 }, Sphere: {} });
  run();
  expect(shadows.raycast([-5, 2, 0], [1, 0, 0]).normal).toEqual([-1, 0, 0]);
});

test("a box's points under a sun keep their order", () => {
  const { shadows, run, light, floor } = lit(sun(1, -1, 0.5));
  const box = shadows.spawn({ Transform: { y: 2 }, Box: {} });
  run();
  // The light comes from -x, +y and -z. A corner lands at (x + y, z + y / 2).
  const corners = [[1, 1, -1], [1, -1, -1], [-1, -1, -1], [-1, -1, 1], [-1, 1, 1], [1, 1, 1]];
  expectNear(
    shadows.shadowOf(box, light, floor).points.flatMap(({ x, z }) => [x, z]),
    corners.flatMap(([x, y, z]) => [x / 2 + 2 + y / 2, z / 2 + 1 + y / 4]),
    1e-6,
  );
});
