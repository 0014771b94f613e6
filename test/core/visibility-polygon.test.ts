import { addComponent, removeEntity } from "bitecs";
import { LightType, turn } from "bitecs-shadows";
import { breakIntersections, compute } from "visibility-polygon";
import { describe, expect, test } from "vitest";
import { cellsOf, LEVELS, randomCells } from "../support/levels.ts";
import {
  areaOf,
  cornersOf,
  distanceAlong,
  edgesOf,
  leastTurn,
  placed,
  rectangle,
} from "../support/outlines.ts";
import { encloses, steadyAt } from "../support/plans.ts";
import { seeded, setUp } from "../support/world.ts";

function openPlan(options = {}) {
  const game = setUp(options), { shadows, run } = game;
  return {
    ...game,
    wall: (points, Wall = {}, more = {}) =>
      shadows.spawn({ Wall: { id: shadows.addPath(points), height: 2, ...Wall }, ...more }),
    room(half = 10) {
      const id = shadows.addPath([...rectangle(-half, -half, half, half), [-half, -half]]);
      shadows.spawn({ Transform: { y: -1 }, Wall: { id, height: 9 } });
    },
    blocks: (rows, Transform = {}, height = 2) =>
      shadows.spawn({ Transform, Blocks: { id: shadows.addBlocks(...cellsOf(...rows)), height } }),
    /** The corners that a new eye sees. */
    look(x, z, { y = 1, Eye = {}, ...more } = {}) {
      const eye = shadows.spawn({ Transform: { x, y, z }, Eye, ...more });
      run();
      return cornersOf(shadows.visibilityPolygon(eye));
    },
  };
}

/** Whichever corner comes first. */
function expectCorners(corners, wanted, digits = 4) {
  const apart = ([x, z]) => Math.hypot(x - wanted[0][0], z - wanted[0][1]);
  const first = corners.map(apart).indexOf(Math.min(...corners.map(apart)));
  expect([...corners.slice(first), ...corners.slice(0, first)])
    .toEqual(wanted.map((corner) => corner.map((value) => expect.closeTo(value, digits))));
}

/** Rays at random bearings, but for those that pass so near a corner that rounding decides. */
function expectLikeRays(corners, [x, z], distanceAt, random, rays = 60) {
  const outline = edgesOf(corners, true);
  for (let i = 0; i < rays; i++) {
    const angle = random(0, 2 * Math.PI);
    const [wanted, ...beside] = [0, -2e-4, 2e-4].map((by) =>
      distanceAt(Math.cos(angle + by), Math.sin(angle + by))
    );
    if (beside.some((distance) => Math.abs(distance - wanted) > 0.02)) continue;
    const distance = distanceAlong(outline, x, z, Math.cos(angle), Math.sin(angle));
    if (!(Math.abs(distance - wanted) < 0.005)) expect(distance, `at ${angle}`).toBe(wanted);
  }
}

describe("known outlines", () => {
  const ROOM = rectangle(-10, -10, 10, 10);
  const BEHIND_PILLAR = [[10, -10], [10, -5], [2, -1], [2, 1], [10, 5], ...ROOM.slice(2), ROOM[0]];

  test.each(Object.entries({
    "a Box": ({ shadows }) =>
      shadows.spawn({ Transform: { x: 3, y: 1 }, Box: { width: 2, height: 2, depth: 2 } }),
    "four cells": ({ blocks }) => blocks(["11", "11"], { x: 2, z: -1 }),
    "mirrored cells": ({ blocks }) => blocks(["11", "11"], { x: 4, z: -1, sx: -1 }),
    "cells on their side": ({ blocks }) =>
      blocks(["11", "11"], { x: 2, y: 2, z: -1, qx: 1, qw: 1 }),
    "two chunks": ({ blocks }) => [-1, 0].map((z) => blocks(["11"], { x: 2, z })),
    "a closed Wall": ({ wall }) => wall(rectangle(2, -1, 4, 1), { closed: true }),
    "walls that overlap": ({ wall }) => [wall([2, -1, 2, 0.5]), wall([2, 1, 2, 0, 2, -0.3])],
  }))("a pillar made of %s", (_, build) => {
    const plan = openPlan();
    plan.room();
    build(plan);
    expectCorners(plan.look(0, 0), BEHIND_PILLAR);
  });

  test("walls that cross make a corner where they do", () => {
    const { wall, look } = openPlan();
    for (const at of [-2, 3]) [[at, -9, at, 9], [-9, at, 9, at]].forEach((path) => wall(path));
    expectCorners(look(0, 0), rectangle(-2, -2, 3, 3), 6);
  });

  test("a wall in line with the eye, or through it, hides nothing", () => {
    const { room, wall, look } = openPlan();
    room();
    for (const path of [[1, 0, 5, 0], [-1, -1, -7, -7], [0.3, 0.7, 0.9, 2.1], [0, -3, 0, 3]]) {
      wall(path);
    }
    expectCorners(look(0, 0), ROOM);
  });

  test("nothing is seen between cells that touch at a corner", () => {
    const { blocks, look } = openPlan();
    blocks([".1.", "1.1", ".1."]);
    expectCorners(look(1.5, 1.5), rectangle(1, 1, 2, 2));
  });

  test.each([0, 1, 2, 3, 4, 5, 6, 7])("a room of boxes, turned, has no slit: %i", (seed) => {
    const { shadows, look } = openPlan(), random = seeded(seed);
    const angle = random(0, 7), middle = [random(-300, 300), random(-300, 300)];
    for (let i = 0; i < 20; i++) {
      const [x, z] = placed(
        placed([2.1, 0.7 * (i % 5 - 2)], (i / 5 | 0) * Math.PI / 2, [0, 0]),
        angle,
        middle,
      );
      shadows.spawn({ Transform: { x, y: 1, z, ...turn(angle) }, Box: { width: 0.7, depth: 0.7 } });
    }
    const inside = rectangle(-1.75, -1.75, 1.75, 1.75).map((at) => placed(at, angle, middle));
    expectCorners(look(...placed([random(-1, 1), random(-1, 1)], angle, middle)), inside, 2);
  });

  test("the range is an arc of `segments`, or `reach` without one", () => {
    const { look } = openPlan({ segments: 4, reach: 50 });
    expectCorners(look(1, 2, { Eye: { range: 3 } }), [[4, 2], [1, 5], [-2, 2], [1, -1]]);
    expectCorners(look(0, 0), [[50, 0], [0, 50], [-50, 0], [0, -50]]);
    expect(look(0, 0, { Eye: { range: 0 } })).toEqual([]);
  });

  test("an eye's field cuts it", () => {
    const { look } = openPlan({ segments: 8 }), Eye = { range: 2, dx: 1, dz: 1 }, r = Math.SQRT2;
    const within = (angle) => look(0, 0, { Eye: { ...Eye, angle: angle * Math.PI / 4 } });
    expectCorners(within(1), [[0, 0], [2, 0], [r, r], [0, 2]]);
    expectCorners(within(2), [[r, -r], [2, 0], [r, r], [0, 2], [-r, r]]);
    expect(areaOf(within(3))).toBeCloseTo(6 * r, 5);
    expect(within(0)).toEqual([]);
  });

  test.each([0, 3])("a field has the eye as one corner, with the eye at x = %i and y = 0", (x) => {
    const { look } = openPlan(), angles = [0, 1e-4, 0.5, Math.PI / 2];
    // The arc has a 32nd of the circle to an edge, and a half disc does not turn at the eye.
    expect(angles.map((angle) => look(x, 0, { y: 0, Eye: { angle, range: 5 } }).length))
      .toEqual([0, 3, 8, 17]);
  });

  test("a lamp's is not cut to its cone, and an eye on the same entity comes first", () => {
    const { shadows, run } = openPlan({ segments: 4 });
    const Light = { type: LightType.Spot, angle: 0.1, range: 3 };
    const sources = [shadows.spawn({ Light }), shadows.spawn({ Light, Eye: { range: 1 } })];
    run();
    expect(sources.map((source) => areaOf(cornersOf(shadows.visibilityPolygon(source)))))
      .toEqual([18, 2]);
  });

  test("only opaque levels and boxes that may hide the source count", () => {
    const { shadows, room, wall, blocks, look, world, run } = openPlan(), across = [2, -5, 2, 5];
    room();
    wall(across, { height: 0.9 });
    wall(across, {}, { Transform: { y: 1.1 } });
    wall(across, {}, { Translucent: { r: 0.1, g: 0, b: 0 } });
    wall(across, {}, { ShadowGroups: { bits: 2 } });
    blocks(["1.9"], { x: -3, z: -0.5 }, 0.1);
    shadows.spawn({ Transform: { x: -4, y: 1 }, Sphere: {}, Cylinder: {}, Capsule: {} });
    shadows.spawn({ Transform: { y: 1, z: 3, qx: 1, qw: 1 }, ShadowReceiver: {} });
    shadows.spawn({ Transform: { y: 1 }, Box: {} });
    expectCorners(look(0, 0, { ShadowGroups: { bits: 1 } }), ROOM);

    const eye = shadows.spawn({ Transform: { y: 1 }, Eye: {}, ShadowGroups: { bits: 1 } });
    const shield = shadows.spawn({ Transform: { z: -2 }, Box: {} }, eye);
    run();
    expectCorners(cornersOf(shadows.visibilityPolygon(eye)), ROOM);
    removeEntity(world, shield);
    wall(across, {}, { Translucent: { r: 0, g: 0, b: 0 } });
    run();
    expect(areaOf(cornersOf(shadows.visibilityPolygon(eye)))).toBeCloseTo(400 - 8 * 20 + 2 * 5, 3);
  });

  test("a wall as high as the eye hides, and so does one that it stands level with", () => {
    for (const y of [0, 2]) {
      const { room, blocks, look } = openPlan();
      room();
      blocks(["11", "11"], { x: 2, z: -1 });
      expectCorners(look(0, 0, { y }), BEHIND_PILLAR);
    }
  });

  test("a source on a face sees that side, and one on a top sees over it", () => {
    const { room, blocks, look } = openPlan();
    room();
    blocks(["11", "11"], { x: 2, z: -1 });
    expectCorners(look(2, 0.3), rectangle(-10, -10, 2, 10), 3);
    expect(areaOf(look(2, 1))).toBeCloseTo(400 - 8 * 11, 2);
    expectCorners(look(3, 0, { y: 2 }), ROOM);
  });

  test("it is empty inside a level, and in a seam between two", () => {
    const { wall, blocks, look } = openPlan();
    blocks(["1"]);
    blocks(["1"], { x: 1 });
    blocks(["1"], { y: 2 });
    wall(rectangle(5, 5, 8, 8), { closed: true });
    const places = [[0.5, 1, 0.5], [0.5, 0, 0.5], [1, 1, 0.5], [0.5, 2, 0.5], [6, 1, 6]];
    expect(places.map(([x, y, z]) => look(x, z, { y }))).toEqual(places.map(() => []));
  });

  test("a round wall of 20,000 points keeps its area", () => {
    const { wall, look } = openPlan();
    wall(Array.from({ length: 20_001 }, (_, i) => placed([10, 0], i * Math.PI / 10_000, [0, 0])));
    expect(areaOf(look(3, 4))).toBeCloseTo(100 * Math.PI, 2);
  });

  test("it follows setBlock from the next run on", () => {
    const { shadows, run } = openPlan(), id = shadows.addBlocks(...cellsOf("1111", "1.11", "1111"));
    shadows.spawn({ Blocks: { id } });
    const eye = shadows.spawn({ Transform: { x: 1.5, y: 0.5, z: 1.5 }, Eye: {} });
    run();
    shadows.setBlock(id, 2, 1, 0);
    expectCorners(cornersOf(shadows.visibilityPolygon(eye)), rectangle(1, 1, 2, 2));
    run();
    expectCorners(cornersOf(shadows.visibilityPolygon(eye)), rectangle(1, 1, 3, 2));
  });
});

describe("seeded scenes", () => {
  const SEEDS = Array.from({ length: 30 }, (_, seed) => seed);
  const BORDER = edgesOf(rectangle(-10, -10, 10, 10), true);

  test("small walls keep their ends beside shadows that run out to `reach`", () => {
    for (const seed of SEEDS) {
      const { wall, look } = openPlan(), random = seeded(seed);
      const point = () => [random(-0.4, 0.4), random(-0.4, 0.4)];
      const edges = Array.from({ length: 4 }, () => [point(), point()]);
      edges.forEach((edge) => wall(edge));
      const corners = look(0, 0), isSeen = ([x, z]) => distanceAlong(edges, 0, 0, x, z) > 1;
      const wrong = Array.from({ length: 200 }, point)
        .filter((at) => steadyAt(isSeen, at, 0.001) === !encloses(corners, at));
      expect(wrong, `seed ${seed}`).toEqual([]);
    }
  });

  test("walls that cross give the area that visibility-polygon gives", () => {
    for (const seed of SEEDS) {
      const { room, wall, look } = openPlan(), random = seeded(seed);
      const point = () => [Math.fround(random(-9, 9)), Math.fround(random(-9, 9))];
      const edges = Array.from({ length: 12 }, () => [point(), point()]), eye = point();
      room();
      edges.forEach((edge) => wall(edge));
      const theirs = compute(eye, breakIntersections([...BORDER, ...edges]));
      expect(areaOf(look(...eye))).toBeCloseTo(Math.abs(areaOf(theirs)), 3);
    }
  });

  test.each([0, 1])(
    "walls on a lattice touch, overlap and line up with the eye: turned by %i",
    (angle) => {
      for (const seed of SEEDS) {
        const { wall, look } = openPlan(), random = seeded(seed), to = [angle * 17.3, angle * -4.1];
        const whole = (most) => Math.round(random(-most, most));
        const edges = [...BORDER];
        while (edges.length < 30) {
          const [x, z, dx, dz] = [whole(6), whole(6), whole(1), whole(1)], length = whole(4);
          edges.push([[x, z], [x + length * dx, z + length * dz]]);
        }
        for (const edge of edges) {
          wall(edge, {}, {
            Transform: { x: to[0], z: to[1], ...turn(angle) },
          });
        }
        const moved = edges.map((edge) => edge.map((at) => placed(at, angle, to)));
        for (let i = 0; i < 4; i++) {
          const [x, z] = [whole(7), whole(7)],
            eye = placed([x, z], angle, to),
            corners = look(...eye);
          const missesEye = ([[ax, az], [bx, bz]]) => (ax - x) * (bz - z) !== (az - z) * (bx - x);
          const hiding = moved.filter((_, i) => missesEye(edges[i]));
          expectLikeRays(corners, eye, (dx, dz) => distanceAlong(hiding, ...eye, dx, dz), random);
          expect(leastTurn(corners), `seed ${seed}`).toBeGreaterThan(1e-3);
        }
      }
    },
  );

  test("a large grid gives what its cells' sides give", () => {
    for (const seed of SEEDS.slice(0, 6)) {
      const { shadows, room, look } = openPlan(), random = seeded(seed);
      const cells = randomCells(random, 45, 37, [0.5, 2], 0.08),
        eye = [random(-9, 9), random(-9, 9)];
      cells[Math.floor(2 * eye[1] + 18)][Math.floor(2 * eye[0] + 22)] = 0;
      const Blocks = { id: shadows.addBlocks(cells, 45, 37), width: 0.5, depth: 0.5 };
      shadows.spawn({ Transform: { x: -11, z: -9 }, Blocks });
      room();
      const sides = cells.flatMap((row, z) =>
        row.flatMap((cell, x) =>
          cell < 1 ? [] : edgesOf(rectangle(x / 2 - 11, z / 2 - 9, x / 2 - 10.5, z / 2 - 8.5), true)
        )
      ).concat(BORDER);
      const corners = look(...eye);
      expectLikeRays(corners, eye, (dx, dz) => distanceAlong(sides, ...eye, dx, dz), random, 300);
    }
  });

  test.each([0, 5000])(
    "on faces, in corners and on tops it holds what canSee sees: at %i",
    (far) => {
      let seen = 0;
      for (const seed of SEEDS.slice(0, 8)) {
        const { shadows, run, wall } = openPlan(), random = seeded(seed);
        const whole = (most) => Math.round(random(0, most));
        for (const [x, y] of [[0, 0], [5, 0], [2, 1]]) {
          const id = shadows.addBlocks(randomCells(random, 5, 10, [1, 2], 0.12), 5, 10);
          shadows.spawn({ Transform: { x: far + x, y }, Blocks: { id } });
          shadows.spawn({
            Transform: { x: far + whole(9) + 0.5, y: y + 0.5, z: whole(9) + 0.5 },
            Box: {},
          });
          wall([0, 0, 2, 0, 0, 2], { closed: true }, {
            Transform: { x: far + whole(8), z: whole(8) },
          });
        }
        const places = Array.from(
          { length: 30 },
          () => [far + whole(20) / 2, whole(4) / 2, whole(20) / 2],
        );
        const eyes = places.map(([x, y, z], i) =>
          shadows.spawn({
            Transform: { x, y, z },
            Eye: { range: 20, angle: i % 3 ? Math.PI : random(0, 3) },
          })
        );
        run();
        eyes.forEach((eye, i) => {
          const corners = cornersOf(shadows.visibilityPolygon(eye)), y = places[i][1];
          for (let j = 0; j < 12; j++) {
            const point = [far + random(-1, 11), random(-1, 11)];
            const wanted = steadyAt(
              ([x, z]) => shadows.canSee(eye, [x, y, z]),
              point,
              0.02 + far / 1e4,
            );
            if (wanted === undefined || encloses(corners, point) === wanted) {
              seen += +(wanted === true);
            } else {expect.fail(
                `seed ${seed}: from ${places[i]}, canSee gives ${wanted} for ${point}`,
              );}
          }
        });
      }
      expect(seen).toBeGreaterThan(200);
    },
  );

  test.each(Object.keys(LEVELS))(
    "%s and boxes, tilted and mirrored, agree with raycast",
    (name) => {
      let count = 0;
      for (const seed of SEEDS) {
        const { shadows, room, look } = openPlan(), random = seeded(seed);
        const pose = (tilt) => ({
          ...{ x: random(-4, 4), z: random(-4, 4), sx: seed % 3 ? 1 : -1 },
          ...{ qx: random(-tilt, tilt), qy: random(-1, 1), qz: random(-tilt, tilt) },
        });
        room();
        shadows.spawn({ Transform: pose(seed % 2 * 0.2), ...LEVELS[name](random, shadows)[0] });
        for (let i = 0; i < 3; i++) shadows.spawn({ Transform: pose(1), Box: { height: 3 } });
        const eye = [Math.fround(random(-9, 9)), Math.fround(random(-9, 9))];
        const corners = look(...eye, { y: 0.25 });
        const cast = (dx, dz) => shadows.raycast([eye[0], 0.25, eye[1]], [dx, 0, dz]);
        // From inside a solid, a ray meets a face from behind.
        const leaves = ([dx, dz], { normal } = cast(dx, dz)) => normal[0] * dx + normal[2] * dz > 0;
        if (
          Array.from({ length: 30 }, (_, i) => placed([1, 0], i, [0, 0])).some((way) => leaves(way))
        ) continue;
        expectLikeRays(corners, eye, (dx, dz) => cast(dx, dz).distance, random);
        count++;
      }
      expect(count).toBeGreaterThan(20);
    },
  );
});

test("a source that the last run did not have gives nothing, and anything else is refused", () => {
  const { shadows, world, run, Light } = openPlan();
  const sun = shadows.spawn({ Light: { type: LightType.Directional } }), plain = shadows.spawn({});
  run();
  const refusal = (source) => () => shadows.visibilityPolygon(source);
  expect(refusal(sun)).toThrow(/visibilityPolygon: source .* directional light/);
  expect(refusal(plain)).toThrow(
    `must be an entity with an Eye or a Light, but ${plain} has neither`,
  );
  expect(refusal("3")).toThrow('visibilityPolygon: source must be an entity id, but is "3"');
  addComponent(world, plain, Light);
  expect(shadows.visibilityPolygon(plain)).toEqual(new Float32Array(0));
  expect(shadows.visibilityPolygon(shadows.spawn({ Eye: {} }))).toEqual(new Float32Array(0));
  shadows.dispose();
  expect(refusal(plain)).toThrow("visibilityPolygon: this plugin has been disposed");
});
