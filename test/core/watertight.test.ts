import { isometricCamera, renderImage, topDownCamera, turn } from "bitecs-shadows";
import { BoxGeometry, Vector3 } from "three";
import { describe, expect, test } from "vitest";
import { expectFloor, expectNear } from "../support/expectations.ts";
import { cellsOf, randomCells } from "../support/levels.ts";
import { matrixOf } from "../support/oracles.ts";
import { covers } from "../support/polygons.ts";
import { lamp, lit, seeded, setUp, sun } from "../support/world.ts";

const box = (x, y, z, width, height, depth) => ({
  Transform: { x, y, z },
  Box: { width, height, depth },
});

test("two boxes let no sun through their seam", () => {
  const game = lit(sun(0, -1, 0));
  for (const x of [0.45, 0.55]) game.shadows.spawn(box(x, 3, 0, 0.1, 1, 1));
  expectFloor(game, { dark: [[0.5, 0]], bright: [[0.39999, 0], [0.60001, 0]] });
  expectNear([game.shadows.raycast([0.5, 9, 0], [0, -1, 0]).distance], [5.5], 1e-9);
});

test("a gap of ten allowances is a gap", () => {
  const game = lit(sun(0, -1, 0));
  for (const x of [99.5, 100.501]) game.shadows.spawn(box(x, 3, 0, 1, 1, 1));
  expectFloor(game, { bright: [[100.0005, 0]] });
});

const CUBE = new BoxGeometry();
const SQUARE = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]];
const LYING = { qz: Math.SQRT1_2, qw: Math.SQRT1_2 },
  STANDING = { qx: Math.SQRT1_2, qw: Math.SQRT1_2 };
/** Each fills -0.5 to 0.5 along x, and y from 0 to 1, with `Transform` its place in that. */
const TILES = {
  Box: () => ({ Transform: { y: 0.5 }, Box: {} }),
  Cylinder: () => ({ Transform: { y: 0.5, ...LYING }, Cylinder: {} }),
  pillar: () => ({ Transform: { y: 0.5 }, Cylinder: {} }),
  TriangleMesh: (shadows) => ({
    Transform: { y: 0.5 },
    TriangleMesh: { id: shadows.addMesh(CUBE.attributes.position.array, CUBE.index.array) },
  }),
  Cutout: (shadows) => ({ Transform: { y: 0.5 }, Cutout: { id: shadows.addMask([255], 1, 1) } }),
  ShadowReceiver: () => ({
    Transform: { y: 0.5, ...STANDING },
    ShadowReceiver: { width: 1, depth: 1 },
  }),
  Blocks: (shadows) => ({
    Transform: { x: -0.5, z: -0.5 },
    Blocks: { id: shadows.addBlocks([1], 1, 1) },
  }),
  "open Wall": (shadows) => ({ Wall: { id: shadows.addPath([-0.5, 0, 0.5, 0]) } }),
  "closed Wall": (shadows) => ({ Wall: { id: shadows.addPath(SQUARE), closed: true } }),
};
/** A tile's size, the row's distance from the origin, and its turn. */
const ROWS = [[0.32, 0, 0], [0.32, 0, 0.7], [1e-4 / 3, 0, 0], [0.32, 1000.1, 0], [32.1, 1e5, 2.1]];

/** Twelve tiles in a row, each rounded to float32 by itself. `at` takes tiles to the world. */
function rowOf(tile, [size, far, angle]) {
  const game = setUp(), { shadows } = game;
  const Transform = { x: far, z: -far, sx: size, sy: size, sz: size, ...turn(angle) };
  const at = (x, y, z) => new Vector3(x, y, z).applyMatrix4(matrixOf(Transform));
  const floor = shadows.spawn({ ShadowReceiver: {} });
  for (let i = 0; i < 12; i++) {
    shadows.spawn(
      TILES[tile](shadows),
      shadows.spawn({ Transform: { ...Transform, ...at(i, 0, 0) } }),
    );
  }
  const expectOnFloor = (light, point, wanted) => {
    const found = [
      shadows.isInShadow(...point, { light }),
      covers(shadows.triangles(light, floor), point.x, point.z),
    ];
    expect(found, `at ${point.toArray()}`).toEqual([wanted, wanted]);
  };
  return { ...game, floor, at, size, expectOnFloor };
}

const SEAMS = Array.from({ length: 11 }, (_, i) => i + 0.5);

describe.each(Object.keys(TILES))("a row of %s tiles", (tile) => {
  test.each(ROWS)("of %f, at %f and turned by %f, has no seams", (...row) => {
    const { shadows, run, floor, at, size, expectOnFloor } = rowOf(tile, row);
    const lamps = SEAMS.map((x) => shadows.spawn({ ...lamp(...at(x, 1, 3)), Eye: {} }));
    const slant = shadows.spawn(sun(...at(0, -1, -4).sub(at(0, 0, 0))));
    for (const method of ["composite", "matrix"]) {
      shadows.method = method;
      run();
      SEAMS.forEach((x, i) => {
        expectOnFloor(lamps[i], at(x, 0, -2), true);
        expectOnFloor(slant, at(x, 0, -2), true);
        expect(shadows.canSee(lamps[i], at(x, 0, -2).toArray())).toBe(false);
        const from = at(x, 0.5, 3), way = at(x, 0.5, 2).sub(from);
        const hit = shadows.raycast(from.toArray(), way.toArray(), { ignore: floor });
        expect(hit?.distance).toBeLessThan(3.01 * size);
        if (tile !== "pillar") expectNear(hit.normal, way.normalize().negate().toArray(), 0.01);
      });
    }
  });
});

describe.each(["Box", "Cylinder", "TriangleMesh", "ShadowReceiver", "Blocks", "closed Wall"])(
  "a wall of %s tiles",
  (tile) => {
    test.each(ROWS)("of %f, at %f and turned by %f, holds a torch at any seam", (...row) => {
      const { shadows, run, at, expectOnFloor } = rowOf(tile, row);
      const torches = SEAMS.map((x) =>
        shadows.spawn(lamp(...at(x, 0.5, tile === "ShadowReceiver" ? 0 : 0.5)))
      );
      run();
      SEAMS.forEach((x, i) => {
        for (const aside of [-0.3, -1e-3, -1e-5, 0, 1e-5, 1e-3, 0.3]) {
          for (const behind of [-1, -30]) expectOnFloor(torches[i], at(x + aside, 0, behind), true);
          expectOnFloor(torches[i], at(x + 20 * aside, 0, 0.8), false);
        }
      });
    });
  },
);

describe.each(["Box", "Blocks", "closed Wall"])("a wall of %s tiles", (tile) => {
  test.each(ROWS)("of %f, at %f and turned by %f, shows no buried face", (...row) => {
    const { shadows, run, floor, at, size } = rowOf(tile, row);
    const grazing = shadows.spawn(sun(...at(1, -0.001, -0.02).sub(at(0, 0, 0))));
    run();
    const along = (x, y, z) => at(x, y, z).sub(at(0, 0, 0)).normalize().toArray();
    for (const x of SEAMS) {
      for (const slope of [-3, -1, -0.2, 0.2, 1, 3]) {
        const hit = shadows.raycast(at(x + slope, 0.3, 1.5).toArray(), along(-slope, 0, -1));
        expectNear(hit.normal, along(0, 0, 1), 1e-5);
        expectNear([hit.distance / size], [Math.hypot(slope, 1)], 0.01);
        const leaving = [at(x, 0.3, 0.5).toArray(), along(slope, 0, 1), { ignore: floor }];
        expect(shadows.raycast(...leaving)).toBeUndefined();
      }
      for (const past of [0, 1e-4, 1e-3, 0.01, 0.1]) {
        expect(shadows.isInShadow(...at(x + past, 0.3, 0.5), { light: grazing })).toBe(false);
      }
    }
  });
});

test.each(["Box", "Blocks", "closed Wall"])(
  "a picture of %s tiles has no speckle on any edge",
  (tile) => {
    for (const [size, far] of [[0.32, 0], [0.32, 1000.1], [32.1, 1e5]]) {
      const { shadows, run } = setUp();
      shadows.spawn(sun(-0.3, -0.5, -0.8));
      for (let i = 0; i < 4; i++) {
        const Transform = {
          x: far + size * (i % 2),
          z: far + size * (i >> 1),
          sx: size,
          sy: size,
          sz: size,
        };
        shadows.spawn(TILES[tile](shadows), shadows.spawn({ Transform }));
      }
      run();
      // Pixel centres lie on the edges.
      const camera = isometricCamera({ scale: 10 / size, origin: [22.5, 17.5 - 10 * far / size] });
      const reds = renderImage(shadows, { camera, width: 45, height: 36 }).filter((_, i) =>
        i % 4 === 0
      );
      const faces = [0.3, 0.5, 0.8].map((n) => Math.round(204 * (0.2 + 0.8 * n / Math.sqrt(0.98))));
      expect(new Set(reds), `at ${far}`).toEqual(new Set([0, ...faces]));
    }
  },
);

test("a torch at a seam far from the origin shows no beam in the picture", () => {
  const { shadows, run } = lit(lamp(4096, 40, 4098));
  for (const x of [4080, 4112]) shadows.spawn(box(x, 48, 4096, 32, 96, 4));
  run();
  const camera = topDownCamera({ lift: 0, origin: [-4093.5, -4070] });
  const pixels = renderImage(shadows, { camera, width: 5, height: 20, ambient: 0 });
  expect(pixels.filter((value, i) => i % 4 < 3 && value > 0)).toHaveLength(0);
});

test.each(ROWS)(
  "boxes and cells of %f that meet at a corner let nothing by, at %f, turned by %f",
  (size, far, angle) => {
    const specs = [
      () => [[0, 0], [1, 1]].map(([x, z]) => box(x + 0.5, 0.5, z + 0.5, 1, 1, 1)),
      (shadows) => [{ Blocks: { id: shadows.addBlocks(...cellsOf("1.", ".1")) } }],
    ];
    for (const spec of specs) {
      const Transform = { x: far, z: -far, sx: size, sy: size, sz: size, ...turn(angle) };
      const at = (x, y, z) => new Vector3(x, y, z).applyMatrix4(matrixOf(Transform));
      const game = lit({ ...lamp(...at(1.5, 0.5, 0.5)), Eye: {} }), { shadows, light } = game;
      const parent = shadows.spawn({ Transform }), behind = at(0.5, 0, 1.5);
      for (const part of spec(shadows)) shadows.spawn(part, parent);
      expectFloor(game, { dark: [[behind.x, behind.z]] });
      expect(shadows.canSee(light, behind.toArray())).toBe(false);
      const from = at(1.5, 0.5, 0.5), way = at(0.5, 0.5, 1.5).sub(from);
      expectNear(
        [shadows.raycast(from.toArray(), way.toArray()).distance / size],
        [Math.SQRT1_2],
        0.01,
      );
    }
  },
);

test("a sun straight above finds no way between two levels", () => {
  for (const tile of ["Blocks", "closed Wall", "Box"]) {
    for (const row of ROWS) {
      const { shadows, run, at, expectOnFloor } = rowOf(tile, row);
      const noon = shadows.spawn(sun(0, -1, 0));
      run();
      for (const x of SEAMS) expectOnFloor(noon, at(x, 0, 0.1), true);
    }
  }
});

test("an eye on the floor does not see under what stands on it", () => {
  for (const tile of ["Box", "pillar", "Blocks", "open Wall", "closed Wall"]) {
    const { shadows, run, at } = rowOf(tile, ROWS[0]);
    const eye = shadows.spawn({ Transform: { ...at(3, 0, 2) }, Eye: {} });
    run();
    expect([1, -2].map((z) => shadows.canSee(eye, at(3, 0, z).toArray())), tile).toEqual([
      true,
      false,
    ]);
  }
});

describe("a soft lamp that pokes into a wall", () => {
  const WALLS = {
    Box: () => box(0, 50, 0, 1000, 100, 4),
    Blocks: (shadows) => ({
      Transform: { x: -500, z: -2 },
      Blocks: {
        id: shadows.addBlocks(Array(250).fill(1), 250, 1),
        width: 4,
        depth: 4,
        height: 100,
      },
    }),
    "closed Wall": (shadows) => ({
      Wall: { id: shadows.addPath([-500, -2, 500, -2, 500, 2, -500, 2]), height: 100, closed: 1 },
    }),
    "open Wall": (shadows) => ({ Wall: { id: shadows.addPath([-500, 2, 500, 2]), height: 100 } }),
    receiver: () => ({
      Transform: { z: 2, ...STANDING },
      ShadowReceiver: { width: 1000, depth: 200 },
    }),
    "endless receiver": () => ({ Transform: { z: 2, ...STANDING }, ShadowReceiver: {} }),
  };

  test.each(Object.keys(WALLS))("shines only on its own side of a %s", (name) => {
    const { shadows, run } = lit(lamp(0, 30, 4, { radius: 12 }));
    shadows.spawn(WALLS[name](shadows));
    run();
    expect(shadows.lightAt(100, 0, -10)).toBe(0);
    // Seen along the wall, the disc is cut by a line 2 from its centre.
    const cut = 2 / 12, share = 0.5 + (Math.asin(cut) + cut * Math.sqrt(1 - cut * cut)) / Math.PI;
    expectNear([shadows.lightAt(100, 30, 4), shadows.lightAt(0, 30, 50)], [share, 1], 0.015);
  });

  test("shines from no part of itself when it is under the floor", () => {
    const { shadows, run } = lit(lamp(0, -1, 0, { radius: 5 }));
    run();
    expect(shadows.lightAt(50, 1, 0)).toBe(0);
  });
});

test("a graze does not win a tie", () => {
  const { shadows, run } = setUp();
  const wall = shadows.spawn({
    Transform: { x: 2, ...LYING },
    ShadowReceiver: { width: 9, depth: 9 },
  });
  shadows.spawn({ Transform: { x: 4, y: 1, z: -1 }, Cone: {} });
  run();
  const hit = shadows.raycast([0, 1.5, -3], [2, 0, 1]);
  expect([hit.entity, hit.distance]).toEqual([wall, expect.closeTo(Math.sqrt(5), 6)]);
});

/** The cells that can be walked to from one, by sides and not by corners. */
function roomOf(cells, start) {
  const room = new Set([start.join()]);
  visit(...start);
  function visit(x, z) {
    for (const next of [[x + 1, z], [x - 1, z], [x, z + 1], [x, z - 1]]) {
      if (cells[next[1]]?.[next[0]] !== 0 || room.has(next.join())) continue;
      room.add(next.join());
      visit(...next);
    }
  }
  return room;
}

const CAVES = {
  "one Blocks": (shadows, cells) => [{ Blocks: { id: shadows.addBlocks(cells, 9, 9) } }],
  "a Blocks for each row": (shadows, cells) =>
    cells.map((row, z) => ({ Transform: { z }, Blocks: { id: shadows.addBlocks(row, 9, 1) } })),
  "boxes, cells and walls": (shadows, cells, random) =>
    cells.flatMap((row, z) =>
      row.flatMap((cell, x) => {
        const { Transform, ...shape } = TILES
          [["Box", "Blocks", "closed Wall"][Math.floor(random(0, 3))]](shadows);
        const place = {
          x: x + 0.5 + (Transform?.x ?? 0),
          y: Transform?.y ?? 0,
          z: z + 0.5 + (Transform?.z ?? 0),
        };
        return cell ? { ...shape, Transform: place } : [];
      })
    ),
};

describe.each(Object.keys(CAVES))("a cave of %s", (name) => {
  test.each(ROWS)("of %f, at %f and turned by %f, keeps light in its room", (size, far, angle) => {
    const random = seeded(size + far + 9 * angle | 0), { shadows, run } = setUp();
    const cells = randomCells(random, 9, 9, [1], 0.45)
      .map((row, z) => row.map((cell, x) => x % 8 === 0 || z % 8 === 0 ? 1 : cell));
    const Transform = { x: far, z: -far, sx: size, sy: size, sz: size, ...turn(angle) };
    const at = (x, y, z) => new Vector3(x, y, z).applyMatrix4(matrixOf(Transform));
    const floor = shadows.spawn({ ShadowReceiver: {} }), parent = shadows.spawn({ Transform });
    for (const spec of CAVES[name](shadows, cells, random)) shadows.spawn(spec, parent);
    // At the middles of cells, on faces and on corners, where most ways pass through corners too.
    const lamps = Array.from({ length: 30 }, () => [0, 0].map(() => Math.floor(random(2, 17)) / 2))
      .map(([x, z]) => {
        const free = [[-1, -1], [-1, 1], [1, -1], [1, 1]]
          .map(([dx, dz]) => [Math.floor(x + dx / 4), Math.floor(z + dz / 4)])
          .filter(([column, row]) => cells[row][column] === 0);
        const light = shadows.spawn({ ...lamp(...at(x, 0.5, z)), Eye: {} });
        return { x, z, light, rooms: free.map((cell) => roomOf(cells, cell)) };
      }).filter(({ rooms }) => rooms.length > 0);
    run();
    const faults = [];
    for (const { x, z, light, rooms } of lamps) {
      const triangles = shadows.triangles(light, floor);
      for (let i = 0; i < 19 * 19; i++) {
        const px = i % 19 / 2, pz = Math.floor(i / 19) / 2, point = at(px, 0, pz);
        const cellsAt = [[-1, -1], [-1, 1], [1, -1], [1, 1]]
          .map(([dx, dz]) => [Math.floor(px + dx / 4), Math.floor(pz + dz / 4)].join());
        const isSealed = !cellsAt.some((cell) => rooms.some((room) => room.has(cell)));
        const isNext = px % 1 * (pz % 1) > 0 && Math.max(Math.abs(px - x), Math.abs(pz - z)) <= 0.5;
        if (!isSealed && !isNext) continue;
        const found = [
          shadows.isInShadow(...point, { light }),
          !shadows.canSee(light, point.toArray()),
          covers(triangles, point.x, point.z),
        ];
        if (found.includes(!isSealed)) faults.push(`${x}, ${z} to ${px}, ${pz}: ${found}`);
      }
    }
    expect(lamps.length).toBeGreaterThan(8);
    expect(faults.slice(0, 6)).toEqual([]);
  });
});

test("rays at the seam of two boxes meet their front, or leave it freely", () => {
  const { shadows, run } = setUp();
  for (const x of [16, 48]) shadows.spawn(box(x, 32, 0, 32, 64, 32));
  run();
  expect(shadows.raycast([48, 16, 32], [-1, 0, -1]).normal).toEqual([0, 0, 1]);
  expect(shadows.raycast([16, 16, 32], [1, 0, -1]).normal).toEqual([0, 0, 1]);
  expect(shadows.raycast([48, 80, 0], [-1, -1, 0]).normal).toEqual([0, 1, 0]);
  for (const dx of [-1, 0, 1]) expect(shadows.raycast([32, 16, 16], [dx, 0, 1])).toBeUndefined();
});

/** Two things that fill x from -1 to 0 and from 0 to 1, or y from 0 to 1 and from 1 to 2. */
const JOINS = {
  "two triangles, along each kind of edge": [0, 1, 2].map((first) =>
    [[[0, 0], [0, 2], [-1, 1]], [[-0.3, 0], [-0.3, 2], [0.7, 1]]].map((corners, i) => {
      const [[ax, ay], [bx, by], [cx, cy]] = [0, 1, 2].map((k) => corners[(first + k) % 3]);
      return { Transform: { x: 0.3 * i }, Triangle: { ax, ay, bx, by, cx, cy } };
    })
  ),
  "a box on a box": [[
    box(0, 0.35, 0, 2, 0.7, 1),
    box(0, 0.85, 0, 2, 0.3, 1),
    box(0, 1.45, 0, 2, 0.9, 1),
  ]],
  "a box and a thin, mirrored one": [[
    box(-0.35, 1, 0, 0.7, 2, 1),
    { Transform: { x: 0.45, y: 1, sx: -0.9 }, Box: { height: 2, depth: 0.01 } },
  ]],
  "a box and a receiver": [[
    box(-0.35, 1, 0, 0.7, 2, 1),
    { Transform: { x: 0.45, y: 1, ...STANDING }, ShadowReceiver: { width: 0.9, depth: 2 } },
  ]],
  "a capsule and a box": [[
    { Transform: { x: -0.35, y: 1 }, Capsule: { radius: 0.35 } },
    box(0.45, 1, 0, 0.9, 2, 1),
  ]],
};

test.each(Object.keys(JOINS))("nothing passes between %s", (name) => {
  const random = seeded(8);
  for (let round = 0; round < 60; round++) {
    const { shadows, run } = setUp(), floor = shadows.spawn({ ShadowReceiver: {} });
    const far = [0, 30, 3000][round % 3], angle = round % 2 * random(0, 7);
    const Transform = { x: random(0, far), z: random(0, far), ...turn(angle) };
    const at = (x, y, z) => new Vector3(x, y, z).applyMatrix4(matrixOf(Transform));
    for (
      const { Transform: { x = 0, y = 0, ...rest }, ...shape }
        of JOINS[name][round % 5 % JOINS[name].length]
    ) {
      shadows.spawn(
        { Transform: rest, ...shape },
        shadows.spawn({ Transform: { ...Transform, ...at(x, y, 0) } }),
      );
    }
    const light = shadows.spawn({ ...lamp(...at(0, 2, 3)), Eye: {} });
    run();
    const behind = at(0, 0, -3), from = at(0, 1, 3), way = at(0, 1, 0).sub(from);
    expect([
      shadows.isInShadow(...behind),
      covers(shadows.triangles(light, floor), behind.x, behind.z),
      !shadows.canSee(light, behind.toArray()),
      shadows.raycast(from.toArray(), way.toArray())?.distance < 3.1,
    ], `round ${round}`).toEqual([true, true, true, true]);
  }
});

test("a soft torch on a seam of a tiled wall lights all before it and nothing behind", () => {
  for (const tile of ["Box", "Blocks", "closed Wall"]) {
    for (const row of ROWS) {
      const { shadows, run, at, size } = rowOf(tile, row);
      shadows.spawn(lamp(...at(5.5, 0.5, 0.5), { radius: 0.4 * size }));
      run();
      const shares = [[5.5, 0.5, 4], [5.5, 0.5, -4], [9, 0.5, -0.6], [9, 0.5, 2]]
        .map((place) => shadows.lightAt(...at(...place)));
      expectNear(shares, [1, 0, 0, 0.5], 0.02);
    }
  }
});

test("two triangles or meshes that share a slanted edge let no ray through it", () => {
  const halves = [[0, 0, 0, 9, 0, 0, 2, 0, 1], [10, 0, 3, 9, 0, 0, 2, 0, 1]];
  const kinds = [
    (_, [ax, ay, az, bx, by, bz, cx, cy, cz]) => ({
      Triangle: { ax, ay, az, bx, by, bz, cx, cy, cz },
    }),
    (shadows, corners) => ({ TriangleMesh: { id: shadows.addMesh(corners) } }),
  ];
  for (const kind of kinds) {
    const { shadows, run } = lit(sun(0, -1, 0));
    for (const half of halves) {
      shadows.spawn({ Transform: { x: 100, y: 2 }, ...kind(shadows, half) });
    }
    run();
    for (let t = 1 / 16; t < 1; t += 1 / 16) {
      expect(shadows.lightAt(102 + 7 * t, 0, 1 - t)).toBe(0);
      expect(shadows.raycast([102 + 7 * t, 5, 1 - t], [0, -1, 0]).distance).toBeCloseTo(3, 9);
    }
  }
});

test.each(["Cutout", "TriangleMesh"])("flat %ss in a row let no slanting light through", (kind) => {
  const { shadows, run } = setUp();
  shadows.addMask([255], 1, 1, 1);
  shadows.addMesh([[-0.16, -0.5, 0], [0.16, -0.5, 0], [0.16, 0.5, 0], [-0.16, 0.5, 0]], [
    0,
    1,
    2,
    0,
    2,
    3,
  ], 1);
  const sheet = kind === "Cutout" ? { id: 1, width: 0.32 } : { id: 1 };
  for (let i = 0; i < 100; i++) shadows.spawn({ Transform: { x: 0.32 * i + 0.16 }, [kind]: sheet });
  shadows.spawn(sun(-1, 0, -1));
  run();
  for (let seam = 1; seam < 100; seam++) {
    expect(shadows.lightAt(0.32 * seam - 1, 0, -1), `seam ${seam}`).toBe(0);
    expectNear(
      [shadows.raycast([0.32 * seam + 1, 0, 1], [-1, 0, -1]).distance],
      [Math.SQRT2],
      1e-4,
    );
  }
  expect(shadows.lightAt(-1.001, 0, -1)).toBe(1);
});
