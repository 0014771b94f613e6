import { expect } from "vitest";
import { covers } from "./polygons.ts";

/** Compares lists of numbers. */
export function expectNear(found, wanted, tolerance = 1e-4) {
  expect(found.length).toBe(wanted.length);
  const off = Array.from(wanted).some((value, i) => !(Math.abs(found[i] - value) <= tolerance));
  expect(off, `[${Array.from(found)}] should be near [${Array.from(wanted)}]`).toBe(false);
}

/** Checks x, z points of a floor at y = 0 by query, and in the triangles of both exact methods. */
export function expectFloor({ shadows, run, light, floor, warnings }, { dark = [], bright = [] }) {
  for (const method of ["matrix", "composite"]) {
    shadows.method = method;
    run();
    const triangles = shadows.triangles(light, floor);
    expect(triangles.positions.every(Number.isFinite)).toBe(true);
    for (const [wanted, points] of [[true, dark], [false, bright]]) {
      for (const [x, z] of points) {
        expect(shadows.isInShadow(x, 0, z), `isInShadow at ${x}, ${z}`).toBe(wanted);
        expect(covers(triangles, x, z), `${method} at ${x}, ${z}`).toBe(wanted);
      }
    }
  }
  expect(warnings).toEqual([]);
}

/** Expects an error of the type whose message holds each of the words. */
export function expectRefusal(action, Type, ...words) {
  expect(action).toThrow(Type);
  for (const word of words) expect(action).toThrow(word);
}
