// Opaque levels that touch are one solid, and one rule holds for a source in the plane of a face.
import { turn } from "bitecs-shadows";
import { Vector3 } from "three";
import { describe, expect, test } from "vitest";
import { expectNear } from "../support/expectations.ts";
import { randomCells } from "../support/levels.ts";
import { matrixOf } from "../support/oracles.ts";
import { lamp, seeded, setUp, sun } from "../support/world.ts";

/** By name: the spec of a solid from one corner to the other, which are whole numbers. */
const SOLIDS = {
  Blocks: (shadows, [x, y, z], [right, top, front]) => ({
    Transform: { x, y, z },
    Blocks: {
      id: shadows.addBlocks(Array((right - x) * (front - z)).fill(top - y), right - x, front - z),
    },
  }),
  "closed Wall": (shadows, [x, y, z], [right, top, front]) => ({
    Transform: { y },
    Wall: {
      id: shadows.addPath([x, z, right, z, right, front, x, front]),
      height: top - y,
      closed: true,
    },
  }),
  Box: (_shadows, [x, y, z], [right, top, front]) => ({
    Transform: { x: (x + right) / 2, y: (y + top) / 2, z: (z + front) / 2 },
    Box: { width: right - x, height: top - y, depth: front - z },
  }),
};

describe.each(Object.keys(SOLIDS))("of %s", (name) => {
  /** Which of some points a source lights, and sees. The wall has a join, a course and a door. */
  function reached(source, points) {
    const { shadows, run } = setUp();
    for (const [x, right] of [[0, 4], [4, 8], [10, 12]]) {
      for (const y of [0, 1]) shadows.spawn(SOLIDS[name](shadows, [x, y, 0], [right, y + 1, 1]));
    }
    const eye = shadows.spawn({ ...source, Eye: {} });
    run();
    const found = points.map((point) => shadows.lightAt(...point));
    if (source.Transform) expect(points.map((point) => +shadows.canSee(eye, point))).toEqual(found);
    return found;
  }
  const TOPS = [[1, 2, 0.5], [4, 2, 0.5], [11, 2, 0.5], [2, 2, -3]];
  const FRONTS = [[1, 0.5, 1], [4, 1, 1], [7, 1.5, 1], [11, 0.5, 1], [20, 0.5, 1]];

  test("a source in the plane of a face does not reach it, nor past it", () => {
    expect(reached(lamp(3, 2, 5), TOPS)).toEqual([0, 0, 0, 0]);
    expect(reached(lamp(3, 2.001, 5), TOPS)).toEqual([1, 1, 1, 1]);
    expect(reached(lamp(-3, 0.5, 1), FRONTS)).toEqual([0, 0, 0, 0, 0]);
    expect(reached(sun(0, 0, -1), TOPS)).toEqual([0, 0, 0, 0]);
    expect(reached(sun(0, -1, 0), FRONTS)).toEqual([0, 0, 0, 0, 1]);
  });

  test("a source on a face reaches every face in that plane", () => {
    for (const x of [2, 4, 8]) {
      expect(reached(lamp(x, 2, 0.5), TOPS)).toEqual([1, 1, 1, 1]);
      for (const y of [0.5, 1]) expect(reached(lamp(x, y, 1), FRONTS)).toEqual([1, 1, 1, 1, 1]);
    }
  });

  test("an eye on the floor at a wall's foot does not see under it", () => {
    expect(reached(lamp(2, 0, 1), [[2, 0, -1], [6, 0, 1], [2, 0, 3]])).toEqual([0, 1, 1]);
  });

  test("a seam is dark, and so is a source in one", () => {
    const inSeams = [[4, 0.5, 0.5], [2, 1, 0.5], [4, 1, 0.9]];
    for (const source of [[4, 0.5, 1], [4, 1, 1], [2, 1, 1], [4, 1, 6], [4, 2, 0.5]]) {
      expect(reached(lamp(...source), inSeams)).toEqual([0, 0, 0]);
    }
    for (const source of inSeams) {
      expect(reached(lamp(...source), [[4, 0.5, 3], [2, 1, 3], [4, 9, 0.5], [4, 1, 0.2]]))
        .toEqual([0, 0, 0, 0]);
    }
  });
});

test("a torch's mount follows the wall as that is built and dug away", () => {
  const { shadows, run } = setUp(), id = shadows.addBlocks([0, 0, 1, 1], 4, 1);
  shadows.spawn({ Blocks: { id } });
  shadows.spawn(lamp(0.5, 0.5, 1));
  for (const cell of [0, 1, 1, 0]) {
    shadows.setBlock(id, 0, 0, cell);
    run();
    expect(shadows.lightAt(3.5, 0.5, 1)).toBe(cell);
  }
});

const SIDE = 6;
const grid = (shadows, cells) => ({ id: shadows.addBlocks(cells, cells[0].length, cells.length) });
const unitCubes = (kinds) => (shadows, cells, random) =>
  cells.flatMap((row, z) =>
    row.flatMap((cell, x) =>
      Array.from({ length: cell }, (_, y) => {
        const kind = kinds[Math.floor(random(0, kinds.length))];
        return SOLIDS[kind](shadows, [x, y, z], [x + 1, y + 1, z + 1]);
      })
    )
  );
/** By name: the specs of the pieces into which a grid is cut. */
const CUTS = {
  chunks: (shadows, cells) =>
    [0, 2, 4].flatMap((z) =>
      [0, 3].map((x) => ({
        Transform: { x, z },
        Blocks: grid(shadows, cells.slice(z, z + 2).map((row) => row.slice(x, x + 3))),
      }))
    ),
  courses: (shadows, cells) =>
    [0, 1].map((y) => ({
      Transform: { y },
      Blocks: grid(shadows, cells.map((row) => row.map((cell) => cell > y))),
    })),
  "closed Walls": unitCubes(["closed Wall"]),
  "Blocks and Walls": unitCubes(["Blocks", "closed Wall"]),
};
/** A cell's size, the grid's distance from the origin, and its turn. */
const PLACINGS = [[16, 0, 0], [0.32, 0, 0.7], [0.32, 100.1, 0], [32.1, 1e4, 2.1]];

describe.each(Object.keys(CUTS))("a grid that is cut into %s", (name) => {
  /** The whole grid and the cut one. Most places are on faces, edges and seams. */
  function twins(size, far, angle) {
    const random = seeded(name.length + size + far + 9 * angle | 0);
    const cells = randomCells(random, SIDE, SIDE, [1, 2, 2], 0.4);
    const Transform = { x: far, z: -far, sx: size, sy: size, sz: size, ...turn(angle) };
    const matrix = matrixOf(Transform), at = (place) => new Vector3(...place).applyMatrix4(matrix);
    const anywhere = () => [SIDE, 2.5, SIDE].map((most) => Math.floor(random(0, 2 * most + 1)) / 2);
    const games = [(shadows) => [{ Blocks: grid(shadows, cells) }], CUTS[name]].map((cut) => {
      const game = setUp(), parent = game.shadows.spawn({ Transform });
      for (const spec of cut(game.shadows, cells, random)) game.shadows.spawn(spec, parent);
      return game;
    });
    /** A place that shares a coordinate or two with another, more often than not. */
    const inLineWith = (place) => anywhere().map((x, i) => random() < 0.35 ? place[i] : x);
    return { games, at, anywhere, inLineWith, random };
  }

  test.each(PLACINGS)("of %f, at %f and turned by %f, hides the same", (size, ...rest) => {
    const { games, at, anywhere, inLineWith } = twins(size, ...rest), faults = [];
    let lit = 0;
    for (let round = 0; round < 40; round++) {
      const place = anywhere(), radius = round % 4 === 0 ? 0.37 * size : 0;
      const lights = games.map(({ shadows, run }) => {
        const light = shadows.spawn({ ...lamp(...at(place), { radius }), Eye: {} });
        run();
        return light;
      });
      for (let i = 0; i < 40; i++) {
        const target = inLineWith(place), point = at(target).toArray();
        // A disc that faces a point at its own centre has no direction.
        if (radius > 0 && target.join() === place.join()) continue;
        const [whole, cut] = games.map(({ shadows }, k) => [
          shadows.lightAt(...point, { light: lights[k] }),
          +shadows.canSee(lights[k], point),
        ]);
        lit += whole[1];
        if (Math.abs(whole[0] - cut[0]) > 0.01 || whole[1] !== cut[1]) {
          faults.push(`${place} to ${target}: ${whole} and ${cut}`);
        }
      }
    }
    expect(faults.slice(0, 6)).toEqual([]);
    expect(lit).toBeGreaterThan(200);
    expect(lit).toBeLessThan(1200);
  });

  test.each(PLACINGS)("of %f, at %f and turned by %f, stops the same rays", (size, ...rest) => {
    const { games, at, anywhere, random } = twins(size, ...rest), faults = [];
    for (const { run } of games) run();
    let hits = 0;
    for (let i = 0; i < 600; i++) {
      // Along faces and seams, but through no edge by chance, where either face would be right.
      const place = anywhere(), step = [0, 0, 0].map(() => random() < 0.4 ? 0 : random(-1, 1));
      if (step.every((x) => x === 0)) continue;
      const ray = [at(place).toArray(), at(step).sub(at([0, 0, 0])).toArray()];
      const [whole, cut] = games.map(({ shadows }) => shadows.raycast(...ray));
      hits += +(whole !== undefined);
      const isSame = whole && cut
        ? Math.abs(whole.distance - cut.distance) < 0.01 * size &&
          (whole.distance < 0.01 * size ||
            whole.normal.every((x, axis) => Math.abs(x - cut.normal[axis]) < 1e-5))
        : whole === cut;
      if (!isSame) faults.push(`${place} along ${step}: ${JSON.stringify([whole, cut])}`);
    }
    expect(faults.slice(0, 6)).toEqual([]);
    expect(hits).toBeGreaterThan(100);
  });
});

test("a ray from inside joined levels leaves by an outer face, and meets glass on its way", () => {
  const { shadows, run } = setUp();
  const pieces = [0, 2, 4].map((x, i) =>
    shadows.spawn(SOLIDS[i === 1 ? "closed Wall" : "Blocks"](shadows, [x, 0, 0], [x + 2, 1, 1]))
  );
  shadows.spawn({ ...SOLIDS.Blocks(shadows, [6, 0, 0], [9, 1, 1]), Translucent: {} });
  run();
  const cast = (...ray) => {
    const { distance, normal } = shadows.raycast(...ray);
    return [distance, ...normal.map(Math.abs)];
  };
  expectNear(cast([0.5, 0.5, 0.5], [1, 0, 0]), [5.5, 1, 0, 0], 1e-9);
  expectNear(cast([2, 0.5, 0.25], [0, 0, 1]), [0.75, 0, 0, 1], 1e-9);
  expectNear(cast([0.5, 0.5, 0.5], [1, 0, 0], { ignore: pieces[2] }), [3.5, 1, 0, 0], 1e-9);
  expect(shadows.raycast([5, 0.5, 0.5], [-1, 0, 0])).toMatchObject({
    entity: pieces[0],
    normal: [-1, 0, 0],
  });
});
