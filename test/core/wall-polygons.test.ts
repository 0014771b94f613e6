import { describe, expect, test } from "vitest";
import { Path } from "../../src/assets/path.ts";
import { WHOLE_CUBE } from "../../src/assets/level-faces.ts";
import { TriangleList } from "../../src/geometry/triangle-list.ts";
import { areaOf, crosses, disguise, encloses, PLANS, steadyAt } from "../support/plans.ts";
import { covers } from "../support/polygons.ts";
import { lamp, lit, seeded, sun } from "../support/world.ts";

test("a room at decimal coordinates keeps all four of its sides", () => {
  const { shadows, run, light, floor } = lit(lamp(4.3, 1, 8));
  const id = shadows.addPath([3.2, 5.2, 5.5, 5.2, 5.5, 10.9, 3.2, 10.9, 3.2, 5.2]);
  shadows.spawn({ Wall: { id, height: 3 } });
  run();
  const triangles = shadows.triangles(light, floor);
  const places = [[7, 8], [2, 8], [4.3, 4], [4.3, 12], [4.5, 9]];
  expect(places.map(([x, z]) => covers(triangles, x, z))).toEqual([true, true, true, true, false]);
});

describe.each(Object.entries(PLANS))("%s, turned and at decimal coordinates", (_, plan) => {
  test("casts along every side, open or closed, under lamps and suns", () => {
    const seen = { true: 0, false: 0 };
    for (let seed = 0; seed < 36; seed++) {
      const random = seeded(seed), { points, move } = disguise(plan, random);
      const anywhere = () => move([random(-3, 9), random(-3, 9)]);
      const ring = [...points, points[0]], closed = seed % 2 === 0, height = 2;
      const [x, z] = anywhere().map(Math.fround), y = [1, 5, Infinity][seed % 3];
      const range = seed % 4 < 2 ? Infinity : 9;
      const game = lit(y < Infinity ? lamp(x, y, z, { range }) : sun(0.5, -1, -0.75));
      const { shadows, light, floor } = game;
      shadows.spawn({ Wall: { id: shadows.addPath(closed ? points : ring), height, closed } });
      game.run();
      const isDark = (at) => {
        // Where the way to the light passes the wall's height, or else ends.
        const t = Math.min(1, height / y);
        const end = y < Infinity
          ? [at[0] + t * (x - at[0]), at[1] + t * (z - at[1])]
          : [at[0] - 0.5 * height, at[1] + 0.75 * height];
        return crosses(ring, at, end) || (closed && encloses(points, at));
      };
      const triangles = shadows.triangles(light, floor);
      for (let i = 0; i < 40; i++) {
        const at = anywhere(), wanted = steadyAt(isDark, at);
        if (wanted === undefined) continue;
        if (y < Infinity && Math.hypot(at[0] - x, y, at[1] - z) >= range) continue;
        seen[wanted]++;
        const found = [covers(triangles, ...at), shadows.isInShadow(at[0], 0, at[1])];
        expect(found, `seed ${seed} at ${at}`).toEqual([wanted, wanted]);
      }
    }
    expect(Math.min(seen.true, seen.false)).toBeGreaterThan(200);
  });

  test("has outward faces that enclose just its volume", () => {
    for (let seed = 0; seed < 40; seed++) {
      const { points } = disguise(plan, seeded(seed));
      expect(volumeOf(points) / areaOf(points), `seed ${seed}`).toBeCloseTo(1, 9);
    }
  });
});

test("a toothed top of 20,000 points is filled exactly", () => {
  const teeth = Array.from({ length: 20_000 }, (_, i) => [i / 200, i % 2 === 0 ? 1 : 100]);
  const points = [...teeth, [teeth.at(-1)[0], 0], [0, 0]];
  expect(volumeOf(points) / areaOf(points)).toBeCloseTo(1, 9);
});

/** Of the closed wall of height 1, from its faces by the divergence theorem. */
function volumeOf(points) {
  const path = new Path(points);
  const { positions, indices, triangleCount } = path.addFaces(new TriangleList(), WHOLE_CUBE, true);
  let volume = 0;
  for (let at = 0; at < 3 * triangleCount; at += 3) {
    const a = 3 * indices[at], b = 3 * indices[at + 1], c = 3 * indices[at + 2];
    for (let i = 0; i < 3; i++) {
      const j = (i + 1) % 3, k = (i + 2) % 3;
      volume += positions[a + i] *
        (positions[b + j] * positions[c + k] - positions[b + k] * positions[c + j]);
    }
  }
  return volume / 6 * path.basis[0] * path.basis[8] / 2;
}
