import { expect, test } from "vitest";
import { bearingOf, turnBetween, xAt, zAt } from "../../src/geometry/bearing.ts";

test("a bearing counts quarter turns from +x towards +z", () => {
  const directions = [[2, 0], [3, 3], [0, 5], [-1, 1], [-4, 0], [0, -1], [1, -3], [0, 0]];
  expect(directions.map(([x, z]) => bearingOf(x, z))).toEqual([0, 0.5, 1, 1.5, 2, 3, 3.25, 1]);
});

test("a bearing gives its direction back", () => {
  for (let angle = -3.1; angle < 3.1; angle += 0.1) {
    const bearing = bearingOf(Math.cos(angle), Math.sin(angle));
    expect(Math.atan2(zAt(bearing), xAt(bearing))).toBeCloseTo(angle, 12);
  }
});

test("the shorter turn may pass +x", () => {
  expect([turnBetween(0.5, 2), turnBetween(3.5, 0.25), turnBetween(0.25, 3.5)]).toEqual([
    1.5,
    0.75,
    -0.75,
  ]);
});
