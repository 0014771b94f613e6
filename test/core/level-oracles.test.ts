import { turn } from "bitecs-shadows";
import { Vector3 } from "three";
import { compute, convertToSegments, inPolygon } from "visibility-polygon";
import { describe, expect, test } from "vitest";
import { LEVELS, randomCells, randomStar } from "../support/levels.ts";
import { matrixOf, placed } from "../support/oracles.ts";
import { covers } from "../support/polygons.ts";
import { lamp, lit, seeded, sun } from "../support/world.ts";

const METHODS = ["composite", "classic", "matrix"];
/** Points spread evenly over the unit disc, in rings of equal area. */
const DISC = Array.from({ length: 180 }, (_, i) => {
  const far = Math.sqrt((Math.floor(i / 20) + 0.5) / 9), angle = 2 * Math.PI * (i + i / 52) / 20;
  return [far * Math.cos(angle), far * Math.sin(angle)];
});
const rounded = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, Math.fround(value)]));

/** As it comes, turned and far away, or tilted, mirrored and sunk. */
function randomTransform(random, kind) {
  if (kind === 0) return {};
  if (kind === 1) return rounded({ x: 900, z: -700, ...turn(random(0, 7)) });
  const [qx, qy, qz] = [random(-0.3, 0.3), random(-1, 1), random(-0.3, 0.3)];
  const [sx, sy, sz] = [random(-2, -0.5), random(0.5, 2), random(0.5, 2)];
  return rounded({ y: random(-1, 1), qx, qy, qz, sx, sy, sz: random() < 0.5 ? sz : -sz });
}

/** The answer at a point, unless it is another one close by. */
function steady(answer, point, near = 0.01) {
  const around = [[1, 0], [-1, 0], [0, 1], [0, -1]].map(([x, z]) =>
    answer(new Vector3(near * x, 0, near * z).add(point))
  );
  return around.every((other) => other === answer(point)) ? around[0] : undefined;
}

describe.each(Object.keys(LEVELS))("%s, beside three.js", (name) => {
  function scene(seed) {
    const random = seeded(seed), game = lit({ Light: {} }), { shadows } = game;
    const [spec, local] = LEVELS[name](random, shadows);
    const Transform = randomTransform(random, seed % 3), matrix = matrixOf(Transform);
    const level = shadows.spawn({ Transform, ...spec });
    const pointAt = (y) => {
      const { x, z } = new Vector3(random(-2, 10), 0, random(-2, 10)).applyMatrix4(matrix);
      return new Vector3(...[x, y, z].map(Math.fround));
    };
    return { ...game, random, level, pointAt, oracle: placed(local, matrix) };
  }

  test("casts the same shadows, under low and high lamps and suns", () => {
    const seen = { true: 0, false: 0 };
    for (let seed = 0; seed < 36; seed++) {
      const { shadows, run, floor, random, pointAt, oracle } = scene(seed);
      const kind = (seed >> 2) % 3, place = pointAt(kind === 0 ? random(0.2, 1.5) : random(3, 9));
      const towards = new Vector3(random(-1, 1), random(0.2, 1), random(-1, 1));
      const range = seed % 2 === 0 ? Infinity : 9;
      const light = shadows.spawn(
        kind < 2 ? lamp(...place, { range }) : sun(...towards.clone().negate()),
      );
      const isDark = (point) =>
        oracle.blocks(point, kind < 2 ? place : point.clone().addScaledVector(towards, 1000));
      shadows.method = METHODS[seed % 5 % 3];
      run();
      const triangles = shadows.triangles(light, floor);
      for (let i = 0; i < 60; i++) {
        const point = pointAt(i % 3 === 0 ? random(0, 3) : 0), wanted = steady(isDark, point);
        if (wanted === undefined || (kind < 2 && point.distanceTo(place) >= range)) continue;
        seen[wanted]++;
        const where = `seed ${seed} at ${point.toArray()}`;
        expect(shadows.isInShadow(...point, { light }), where).toBe(wanted);
        if (point.y === 0) expect(covers(triangles, point.x, point.z), where).toBe(wanted);
      }
    }
    expect(Math.min(seen.true, seen.false)).toBeGreaterThan(300);
  });

  test("hides the same part of a soft light, and walls off the same part", () => {
    const seen = [0, 0, 0];
    for (let seed = 200; seed < 212; seed++) {
      const { shadows, run, floor, random, pointAt, oracle } = scene(seed);
      const isSun = seed % 4 === 3, place = pointAt(random(0.2, 3)), radius = isSun ? 0.2 : 0.7;
      const towards = new Vector3(random(-1, 1), 0.7, random(-1, 1)).normalize();
      const light = shadows.spawn(
        isSun ? sun(...towards.clone().negate(), { radius }) : lamp(...place, { radius }),
      );
      run();
      for (let i = 0; i < 8; i++) {
        const point = pointAt(random(0, 1));
        const centre = isSun ? point.clone().addScaledVector(towards, 100) : place;
        const axis = centre.clone().sub(point), size = isSun ? 100 * Math.tan(radius) : radius;
        const right = new Vector3(0.3, 1, 0.1).cross(axis).setLength(size);
        const up = right.clone().cross(axis).setLength(size);
        const open = DISC.filter(([a, b]) => {
          const sample = centre.clone().addScaledVector(right, a).addScaledVector(up, b);
          return !oracle.blocks(point, sample) && (isSun || !oracle.blocks(sample, centre));
        }).length / DISC.length;
        seen[Math.ceil(open) + Math.floor(open)]++;
        const found = shadows.lightAt(...point, { light, ignore: floor });
        expect(Math.abs(found - open), `seed ${seed}, ${i}`).toBeLessThan(0.05);
      }
    }
    expect(Math.min(...seen)).toBeGreaterThan(5);
  });

  test("meets rays at the same place, and hides the same from an eye", () => {
    let hits = 0;
    for (let seed = 100; seed < 118; seed++) {
      const { shadows, run, floor, level, random, pointAt, oracle } = scene(seed);
      const from = pointAt(random(0.1, 4));
      const eye = shadows.spawn({ Transform: { ...from }, Eye: {} });
      run();
      for (let i = 0; i < 40; i++) {
        const to = pointAt(random(0.1, 2)),
          way = to.clone().sub(from),
          where = `seed ${seed}, ${i}`;
        const isHidden = steady((point) => oracle.blocks(from, point), to);
        if (isHidden === undefined) continue;
        expect(shadows.canSee(eye, to.toArray()), where).toBe(!isHidden);
        if (!isHidden || oracle.contains(from)) continue;
        const hit = shadows.raycast(from.toArray(), way.toArray(), { ignore: floor });
        expect(hit.entity, where).toBe(level);
        expect(hit.distance, where).toBeCloseTo(oracle.firstHit(from, to) * way.length(), 4);
        // A parallel ray meets the face in the plane that the normal says.
        const normal = new Vector3(...hit.normal), aside = new Vector3(1e-6, 2e-6, -3e-6);
        const further = oracle.firstHit(from.clone().add(aside), to.clone().add(aside)) -
          oracle.firstHit(from, to);
        expect(normal.dot(way), where).toBeLessThan(0);
        expect(normal.dot(aside.addScaledVector(way, further)) * 1e6, where).toBeCloseTo(0, 2);
        hits++;
      }
    }
    expect(hits).toBeGreaterThan(100);
  });
});

describe("beside visibility-polygon, among walls higher than the light", () => {
  const ROOM = [[-30, -30], [30, -30], [30, 30], [-30, 30]];

  function expectSameSight(random, spec, polygons, [x, z], size) {
    const { shadows, run, light, floor } = lit(lamp(x, 1, z));
    shadows.spawn(spec(shadows));
    run();
    const seen = compute([x, z], convertToSegments([ROOM, ...polygons]));
    const triangles = shadows.triangles(light, floor);
    let dark = 0;
    for (let i = 0; i < 150; i++) {
      const point = new Vector3(random(-1, size), 0, random(-1, size));
      const wanted = steady((near) => !inPolygon([near.x, near.z], seen), point);
      if (wanted === undefined) continue;
      dark += wanted;
      expect([shadows.isInShadow(...point), covers(triangles, point.x, point.z)])
        .toEqual([wanted, wanted]);
    }
    expect(dark).toBeGreaterThan(10);
  }

  test.each([1, 2, 3, 4, 5, 6])("Blocks, seed %i", (seed) => {
    const random = seeded(seed), cells = randomCells(random, 12, 12, [2, 3], 0.2);
    cells[6][5] = 0;
    const squares = cells.flatMap((row, z) =>
      row.flatMap((cell, x) => cell ? [[[x, z], [x + 1, z], [x + 1, z + 1], [x, z + 1]]] : [])
    );
    const spec = (shadows) => ({ Blocks: { id: shadows.addBlocks(cells, 12, 12) } });
    expectSameSight(random, spec, squares, [5 + random(0.1, 0.9), 6 + random(0.1, 0.9)], 13);
  });

  test.each([1, 2, 3, 4, 5, 6])("Wall, seed %i", (seed) => {
    const random = seeded(seed), star = randomStar(random, 40, 5).map(([x, z]) => [x + 5, z + 5]);
    // The lamp is outside a solid, or inside a fence.
    const closed = seed % 2 === 0, points = closed ? star : [...star, star[0]];
    const spec = (shadows) => ({ Wall: { id: shadows.addPath(points), height: 2, closed } });
    expectSameSight(random, spec, [star], closed ? [10.5, random(0, 9)] : [5.3, 4.6], 11);
  });
});
