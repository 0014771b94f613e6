// Each shape by itself is in oracles.test.ts.
import fc from "fast-check";
import { Vector3 } from "three";
import { expect, test } from "vitest";
import { matrixOf, placed, SHAPES } from "../support/oracles.ts";
import { ball, lamp, lit, seeded, setUp, sun } from "../support/world.ts";

/** A slab whose edge passes over the origin. */
const slab = (x, y, z) => ({ Transform: { x, y, z }, Box: { width: 8, height: 0.01, depth: 8 } });

test.each([
  ["one that hides a half", [slab(4, 3, 0)], 0.5],
  ["two that hide the same half", [slab(4, 3, 0), slab(4, 6, 0)], 0.5],
  ["two that hide a half each", [slab(4, 3, 0), slab(-4, 6, 0)], 0],
  ["two at right angles", [slab(4, 3, 0), slab(0, 6, 4)], 0.25],
  ["a disc half as wide as the source", [{ Transform: { y: 5 }, Disc: { radius: 0.25 } }], 0.75],
  ["a ball half as wide", [ball(0, 5, 0, 0.25)], 0.75],
  ["two balls that hide the same", [ball(0, 5, 0, 0.25), ball(0, 2, 0, 0.1)], 0.75],
  ["a ball beyond the source", [ball(0, 13, 0, 2)], 1],
  ["a ball round the source's centre", [ball(0, 10, 0, 0.5)], 1],
  [
    "a platform's edge",
    [{ Transform: { x: 4, y: 5 }, ShadowReceiver: { width: 8, depth: 8 } }],
    0.5,
  ],
])("behind %s", (_name, casters, visible) => {
  const { shadows, run } = lit(lamp(0, 10, 0, { radius: 1 }));
  for (const spec of casters) shadows.spawn(spec);
  run();
  expect(Math.abs(shadows.lightAt(0, 0, 0) - visible)).toBeLessThan(0.02);
});

test.each([-0.11, -0.05, 0, 0.05, 0.11])("a sun %d above the horizon shows a segment", (angle) => {
  const { shadows, run } = lit(sun(Math.cos(angle), -Math.sin(angle), 0, { radius: 0.1 }));
  run();
  const edge = Math.max(-1, Math.min(1, Math.tan(angle) / Math.tan(0.1))),
    arc = 2 * Math.acos(-edge);
  expect(shadows.lightAt(3, 0, 4)).toBeCloseTo((arc - Math.sin(arc)) / (2 * Math.PI), 2);
});

test("isInShadow goes by the source's centre", () => {
  const { shadows, run } = lit(lamp(0, 10, 0, { radius: 1 }));
  shadows.spawn(ball(0, 5, 0, 0.1));
  run();
  expect(shadows.isInShadow(0, 0, 0)).toBe(true);
  expect(shadows.lightAt(0, 0, 0)).toBeGreaterThan(0.9);
});

test.each([
  ["one ball", 1, ["sphere"]],
  ["five casters of any shape", 5, Object.keys(SHAPES).filter((name) => name !== "torus")],
])("behind %s the share is within 0.05 of a dense sampling", (_name, count, names) => {
  let penumbra = 0;
  const property = fc.property(fc.noBias(fc.nat()), (seed) => {
    const { shadows, run } = setUp(), random = seeded(seed), radius = random(0.5, 4);
    shadows.spawn(lamp(0, 12, 0, { radius }));
    const truths = Array.from({ length: count }, () => {
      const [spec, oracle] = SHAPES[names[Math.floor(random(0, names.length))]](
        random(0.3, 1),
        random(0.3, 1),
        shadows,
      );
      const Transform = {
        x: random(-1.5, 1.5),
        y: random(2, 9),
        z: random(-1.5, 1.5),
        qx: random(-1, 1),
      };
      shadows.spawn({ Transform, ...spec });
      return placed(oracle, matrixOf(Transform));
    });
    run();
    const samples = [];
    for (let x = -0.97; x < 1; x += 0.06) {
      for (let z = -0.97; z < 1; z += 0.06) {
        if (x * x + z * z < 1) samples.push(new Vector3(radius * x, 12, radius * z));
      }
    }
    const seen = samples.filter((to) => !truths.some((truth) => truth.blocks(new Vector3(), to)));
    const share = seen.length / samples.length;
    expect(Math.abs(shadows.lightAt(0, 0, 0) - share)).toBeLessThan(0.05);
    penumbra += +(share > 0.05 && share < 0.95);
  });
  fc.assert(property, { seed: 5, numRuns: 40, endOnFailure: true });
  expect(penumbra).toBeGreaterThan(8);
});
