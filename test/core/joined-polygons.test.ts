import { Box3, Ray, Vector3 } from "three";
import { expect, test } from "vitest";
import { randomCells } from "../support/levels.ts";
import { matrixOf } from "../support/oracles.ts";
import { steadyAt } from "../support/plans.ts";
import { covers } from "../support/polygons.ts";
import { lamp, lit, seeded, setUp, sun } from "../support/world.ts";

const SIDE = 8, COURSES = [[0, 1], [1, 3]];

/** Spawns the cells in two courses of four chunks. Some chunks are closed `Wall`s, one to a cell. */
function spawnInPieces(shadows, cells, size, random) {
  const cut = () => [0, Math.floor(random(2, SIDE - 1)), SIDE];
  const square = shadows.addPath([0, 0, size, 0, size, size, 0, size]);
  for (const [y, ceiling] of COURSES) {
    const xs = cut(), zs = cut();
    for (const [i, j] of [[0, 0], [0, 1], [1, 0], [1, 1]]) {
      const piece = cells.slice(zs[j], zs[j + 1]).map((row) =>
        row.slice(xs[i], xs[i + 1]).map((cell) => Math.max(0, Math.min(cell, ceiling) - y))
      );
      const at = (column, row) => ({ x: size * (xs[i] + column), y, z: size * (zs[j] + row) });
      if (random() < 0.8) {
        const id = shadows.addBlocks(piece, piece[0].length, piece.length);
        shadows.spawn({ Transform: at(0, 0), Blocks: { id, width: size, depth: size } });
        continue;
      }
      piece.forEach((heights, row) =>
        heights.forEach((height, column) =>
          shadows.spawn({ Transform: at(column, row), Wall: { id: square, height, closed: true } })
        )
      );
    }
  }
}

const RECEIVERS = [
  { ShadowReceiver: {} },
  { Transform: { x: 3, z: 4 }, ShadowReceiver: { width: 5, depth: 7 } },
  { Transform: { x: 4, y: 0.5, z: 4 }, ShadowReceiver: { width: 6 } },
  { Transform: { x: 4, z: 4, qx: 0.1, qy: 0.4, sx: -1 }, ShadowReceiver: { width: 9, depth: 9 } },
  // Upright, behind the level.
  { Transform: { x: 4, y: 2, z: -1, qx: 1 }, ShadowReceiver: { width: 12, depth: 6 } },
];

test("a grid that is cut into chunks and courses casts as the one solid does", () => {
  const seen = { true: 0, false: 0 };
  for (let seed = 0; seed < 105; seed++) {
    const random = seeded(seed), size = seed % 2 === 0 ? 1 : Math.fround(1.1);
    const cells = randomCells(random, SIDE, SIDE, [1, 2, 2, 3], 0.25);
    const boxes = cells.flatMap((row, z) =>
      row.flatMap((cell, x) =>
        cell === 0 ? [] : new Box3(
          new Vector3(size * x, 0, size * z),
          new Vector3(size * (x + 1), cell, size * (z + 1)),
        )
      )
    );
    // Lamps lie on the lattice along one or two axes: on faces and tops, in their planes, in seams.
    const onLattice = seed % 7, isSun = onLattice === 0;
    const place = new Vector3(random(0, SIDE), random(0.6, 3.4), random(0, SIDE));
    ["x", "y", "z"].forEach((axis, i) => {
      if (onLattice >> i & 1) place[axis] = Math.round(place[axis]);
      place[axis] = Math.fround(place[axis] * (axis === "y" ? 1 : size));
    });
    const towards = new Vector3(seed % 2, [0.05, 1, 0][seed % 3], 1).normalize();
    const { shadows, run } = setUp(), spec = RECEIVERS[seed % 5];
    const receiver = shadows.spawn(spec), matrix = matrixOf(spec.Transform ?? {});
    const light = shadows.spawn(isSun ? sun(...towards.clone().negate()) : lamp(...place));
    shadows.spawn(sun(0, -1, -1));
    spawnInPieces(shadows, cells, size, random);
    run();

    const front = new Vector3(0, 1, 0).transformDirection(matrix);
    const origin = new Vector3().applyMatrix4(matrix);
    if (front.dot(isSun ? towards : place.clone().sub(origin)) < 0.01) continue;
    const isDark = ([x, z]) => {
      const point = new Vector3(x, 0, z).applyMatrix4(matrix), hit = new Vector3();
      const ray = new Ray(point, isSun ? towards : place.clone().sub(point).normalize());
      // It stops just short of the lamp, which may be on a face.
      const far = isSun ? Infinity : point.distanceTo(place) - 1e-3;
      return boxes.some((box) =>
        box.containsPoint(point) || (ray.intersectBox(box, hit) && hit.distanceTo(point) < far)
      );
    };
    const triangles = shadows.triangles(light, receiver);
    const { width = 24, depth = 24 } = spec.ShadowReceiver;
    for (let i = 0; i < 40; i++) {
      const at = [random(-0.49, 0.49) * width, random(-0.49, 0.49) * depth];
      const wanted = steadyAt(isDark, at, 0.03);
      if (wanted === undefined) continue;
      seen[wanted]++;
      const point = new Vector3(at[0], 0, at[1]).applyMatrix4(matrix);
      const found = [covers(triangles, ...at), shadows.isInShadow(...point, { light })];
      expect(found, `seed ${seed} at ${at}`).toEqual([wanted, wanted]);
    }
  }
  expect(Math.min(seen.true, seen.false)).toBeGreaterThan(700);
});

test.each([
  ["a lamp in line with the seam", lamp(64, 12, 100)],
  ["a lamp at the height of the courses' seam", lamp(64, 8, 100)],
  ["a lamp as high as the wall", lamp(64, 24, 100)],
  ["a torch on the seam's mouth", lamp(64, 8, 64)],
  ["a torch on one chunk's face", lamp(40, 12, 64)],
  ["a sun along the seam", sun(0, -0.25, -1)],
])("no hairline of light passes between chunks, from %s", (_, lightSpec) => {
  const { shadows, run, light, floor } = lit(lightSpec), id = shadows.addBlocks([1, 1, 1, 1], 4, 1);
  for (const [x, y, height] of [[0, 0, 8], [64, 0, 8], [0, 8, 16], [64, 8, 16]]) {
    shadows.spawn({ Transform: { x, y, z: 48 }, Blocks: { id, width: 16, depth: 16, height } });
  }
  run();
  const triangles = shadows.triangles(light, floor);
  for (const x of [64 - 1e-5, 64, 64 + 1e-5]) {
    // A sun's shadow of the courses' seam lies at z = 32 and 16.
    const found = [60, 48, 32, 16, 0, 65, 90].map((z) => covers(triangles, x, z));
    expect(found).toEqual([true, true, true, true, true, false, false]);
  }
  expect([covers(triangles, 100, 64.01), covers(triangles, 100, 63.99)]).toEqual([false, true]);
});

test.each([0, 30_000])("the seam beside a torch casts nothing along the wall, at x = %d", (far) => {
  for (const aside of [1e-4, 1e-3, 0.01, 0.1, 1, -0.1]) {
    const { shadows, run, light, floor } = lit(lamp(far + 64 - aside, 12, 64));
    const id = shadows.addBlocks([1, 1, 1, 1], 4, 1);
    for (const x of [far, far + 64]) {
      shadows.spawn({ Transform: { x, z: 48 }, Blocks: { id, width: 16, depth: 16, height: 24 } });
    }
    run();
    const triangles = shadows.triangles(light, floor);
    const found = [4, 124].flatMap((x) => [63.7, 64.3].map((z) => covers(triangles, far + x, z)));
    expect(found, `${aside} from the seam`).toEqual([true, false, true, false]);
  }
});
