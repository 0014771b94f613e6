import { renderImage, topDownCamera } from "bitecs-shadows";
import { describe, expect, test } from "vitest";
import { expectFloor, expectNear, expectRefusal } from "../support/expectations.ts";
import { cellsOf } from "../support/levels.ts";
import { boundsOf, covers, unionArea } from "../support/polygons.ts";
import { lamp, lit, rowsOf, setUp, sun } from "../support/world.ts";

const ELL = [[0, 0], [4, 0], [4, 1], [1, 1], [1, 3], [0, 3]];
/** The same solid in both ways: an L of height 2. */
const ELLS = {
  Blocks: (shadows) => ({ Blocks: { id: shadows.addBlocks(...cellsOf("2222", "2...", "2...")) } }),
  Wall: (shadows) => ({ Wall: { id: shadows.addPath(ELL), height: 2, closed: true } }),
};

function withEll(name, light) {
  const game = lit(light), level = game.shadows.spawn(ELLS[name](game.shadows));
  game.run();
  return { ...game, level };
}

describe.each(Object.keys(ELLS))("%s", (name) => {
  test("is one caster, with no characteristic points", () => {
    const { shadows, level, light, floor } = withEll(name, sun(1, -1, 0));
    expect(rowsOf(shadows)).toEqual([`${level} ${light} ${floor}`]);
    expect(shadows.shadowOf(level, light, floor)).toEqual({ ellipses: [], points: [] });
    expectNear([unionArea(shadows.triangles(light, floor))], [6 + 3 * 2], 0.01);
  });

  test("puts out a light inside it", () => {
    const game = withEll(name, lamp(1, 1, 0.5, { range: 50 })), { shadows } = game;
    const tile = shadows.spawn({
      Transform: { x: 20, y: 0.5 },
      ShadowReceiver: { width: 2, depth: 4 },
    });
    expectFloor(game, { dark: [[1, 0.5], [2, 2], [-30, 7], [900, -900]] });
    expectNear([unionArea(shadows.triangles(game.light, tile))], [8], 1e-4);
    expect([[1, 1.1, 0.5], [1, 2, 0.5], [2, 1, 1]].map((at) => shadows.lightAt(...at))).toEqual([
      0,
      0,
      0,
    ]);
  });

  test("lets a light on a face light that side and the face", () => {
    const game = withEll(name, lamp(2, 1, 1)), { shadows } = game;
    expectFloor(game, {
      dark: [[2, 0.9], [2, -5], [50, 0.9], [0.5, 2], [-1, 2]],
      bright: [[2, 1.01], [50, 1.1], [1.1, 2.9], [2, 500]],
    });
    const onFaces = [[3.5, 0.2, 1], [1.5, 1.9, 1], [2, 0, 1], [1, 1, 2], [2, 1, 1], [2, 1, 0], [
      2,
      2,
      0.5,
    ]];
    expect(onFaces.map((at) => shadows.lightAt(...at))).toEqual([1, 1, 1, 1, 1, 0, 0]);
  });

  test("lets a light on a corner, a rim or the top light all that it faces", () => {
    expectFloor(withEll(name, lamp(4, 1, 1)), {
      dark: [[3, -1], [3.9, -9]],
      bright: [[4.1, -9], [2, 1.1], [9, 9]],
    });
    expectFloor(withEll(name, lamp(1, 1, 1)), {
      dark: [[9, 0.9], [0.9, 9], [-3, -3]],
      bright: [[9, 1.1], [1.1, 9]],
    });
    expectFloor(withEll(name, lamp(2, 2, 0)), { dark: [[2, 0.1], [9, 9]], bright: [[2, -0.1]] });
    const onTop = withEll(name, lamp(2, 2, 0.5));
    expectFloor(onTop, { dark: [[2, -9], [9, 9]] });
    expect([[3.5, 2, 0.2], [0.5, 2, 2.5], [9, 3, 9]].map((at) => onTop.shadows.lightAt(...at)))
      .toEqual([1, 1, 1]);
    const corner = withEll(name, lamp(4, 1, 1)).shadows;
    expect([[2, 0.5, 1], [4, 0.5, 0.5]].map((at) => corner.lightAt(...at))).toEqual([1, 1]);
  });

  test("meets rays at its outer faces alone", () => {
    const { shadows, level } = withEll(name, sun(0, -1, 0));
    const cast = (...ray) => {
      const { entity, distance, normal } = shadows.raycast(...ray) ?? {};
      return entity === level ? [distance, ...normal] : [];
    };
    expectNear(cast([2, 1, 5], [0, 0, -1]), [4, 0, 0, 1], 1e-9);
    expectNear(cast([1, 9, 0.5], [0, -1, 0]), [7, 0, 1, 0], 1e-9);
    expectNear(cast([2, 5, 3], [0, -1, -1]), [3 * Math.SQRT2, 0, 1, 0], 1e-9);
    expectNear(cast([0.5, 1, 0.5], [1, 0, 0]), [3.5, 1, 0, 0], 1e-9);
    expectNear(cast([2, 1, 1], [1, 0, -1]), [0, 0, 0, 1], 1e-9);
    expectNear(cast([3, 1, 1], [-1, 0, 0]), [2, 1, 0, 0], 1e-9);
    expect([cast([2, 1, 1], [1, 0, 1]), cast([2, 1, 1], [1, 0, 0])]).toEqual([[], []]);
  });

  test("is lit on its top in renderImage, and shades the floor", () => {
    const { shadows } = withEll(name, sun(1, -1, 0));
    const camera = topDownCamera({ lift: 0, origin: [0, -2] });
    const pixels = renderImage(shadows, { camera, width: 4, height: 1 });
    const top = Math.round(255 * 0.8 * (0.2 + 0.8 * Math.SQRT1_2));
    expect([...pixels.filter((_, i) => i % 4 === 0)]).toEqual([top, 102, 102, 204]);
  });

  test("casts nothing while its asset is missing, and says so once", () => {
    const { shadows, run, level, warnings } = withEll(name, sun(0, -1, 0));
    shadows[name === "Wall" ? "removePath" : "removeBlocks"](1);
    run();
    run();
    expect([shadows.lightAt(0.5, 0, 0.5), shadows.frame.count]).toEqual([1, 0]);
    expect(warnings).toEqual([expect.stringMatching(`entity ${level} .*${name}.id is 1`)]);
    if (name === "Wall") shadows.addPath(ELL, 1);
    else shadows.addBlocks([1], 1, 1, 1);
    run();
    expect(shadows.lightAt(0.5, 0, 0.5)).toBe(0);
  });

  test("is left out, with a warning, while a size is negative", () => {
    const game = withEll(name, sun(0, -1, 0));
    game[name].height[game.level] = -1;
    game.run();
    expect(game.shadows.frame.count).toBe(0);
    expect(game.warnings).toEqual([expect.stringContaining(`${name}.height`)]);
  });
});

test("addBlocks takes flat and nested lists, typed arrays and booleans, and copies them", () => {
  const forms = [
    [0, 1, 0, 0, 0, 1],
    Uint8Array.of(0, 1, 0, 0, 0, 1),
    [[false, true, false], [false, false, true]],
    [Float32Array.of(0, 1, 0), Int32Array.of(0, 0, 1)],
  ];
  for (const cells of forms) {
    const game = lit(sun(0, -1, 0)), id = game.shadows.addBlocks(cells, 3, 2);
    cells.fill(0);
    game.shadows.spawn({ Blocks: { id, width: 10, depth: 2 } });
    expectFloor(game, { dark: [[11, 0.1], [29, 3.9]], bright: [[9, 1], [11, 2.1], [31, 3]] });
  }
});

test("addPath takes three forms, either winding and repeated points", () => {
  const repeated = [...ELL, ELL[0]].flatMap((point) => [point, point]);
  const forms = [ELL.flat(), [...ELL].reverse(), repeated, ELL.map(([x, y]) => ({ x, y }))];
  for (const points of forms) {
    const { shadows, run, light, floor } = lit(sun(1, -1, 0));
    shadows.spawn({ Wall: { id: shadows.addPath(points), closed: true } });
    run();
    expectNear([unionArea(shadows.triangles(light, floor))], [6 + 3], 0.01);
    expectNear(shadows.raycast([2, 0.5, 5], [0, 0, -1]).normal, [0, 0, 1]);
  }
});

test("a closed Wall's top is its polygon, with a slit, a hole or corners that touch", () => {
  const comb = Array.from(
    { length: 50 },
    (_, i) => [2 * i, 9, 2 * i + 1, 9, 2 * i + 1, 1, 2 * i + 2, 1],
  );
  const plans = [
    [81, [0, 0, 9, 0, 9, 9, 5, 9, 5, 5, 3, 5, 5, 5, 5, 9, 0, 9]],
    [72, [0, 0, 9, 0, 9, 9, 0, 9, 0, 0, 3, 3, 3, 6, 6, 6, 6, 3, 3, 3]],
    [7, [0, 0, 3, 0, 3, 2, 2, 2, 2, 1, 1, 1, 1, 2, 2, 2, 2, 3, 0, 3, 0, 2, 0, 1]],
    [500, [0, 0, 0, 1, ...comb.flat(), 100, 0]],
  ];
  for (const [area, points] of plans) {
    for (const [cos, sin] of [[1, 0], [Math.SQRT1_2, Math.SQRT1_2], [0.6, -0.8]]) {
      const { shadows, run, light, floor } = lit(sun(0, -1, 0));
      const turned = points.map((at, i) =>
        cos * at + sin * (i % 2 ? points[i - 1] : -points[i + 1])
      );
      shadows.spawn({ Wall: { id: shadows.addPath(turned), closed: true } });
      run();
      expectNear([unionArea(shadows.triangles(light, floor)) / area], [1], 0.005);
    }
  }
});

test("an open Wall has a gap and two sides, and one that crosses itself blocks along every edge", () => {
  for (const points of [ELL, [...ELL].reverse()]) {
    const game = lit(lamp(0.5, 1, 2)), { shadows } = game;
    shadows.spawn({ Wall: { id: shadows.addPath(points), height: 2 } });
    expectFloor(game, { dark: [[2, 2], [0.5, -1]], bright: [[0.5, 0.5], [-5, 2]] });
    expectNear(shadows.raycast([0.5, 1, 2], [1, 0, 0]).normal, [-1, 0, 0]);
    expectNear(shadows.raycast([2, 1, 2], [-1, 0, 0]).normal, [1, 0, 0]);
  }
  const game = lit(lamp(0, 1, 9)), id = game.shadows.addPath([-4, -1, 4, 1, 4, -1, -4, 1]);
  game.shadows.spawn({ Wall: { id, height: 2, closed: true } });
  expectFloor(game, { dark: [[-3, -2], [0, -2], [3, -2], [-3, 0], [3, 0]], bright: [[0, 1]] });
});

test("an empty grid and a path of under two points cast nothing", () => {
  const { shadows, run, warnings } = lit();
  shadows.spawn({ Blocks: { id: shadows.addBlocks([0, 0], 2, 1) } });
  shadows.spawn({ Blocks: {}, Wall: {} });
  for (const points of [[], [1, 2], [1, 2, 1, 2]]) {
    shadows.spawn({ Wall: { id: shadows.addPath(points) } });
  }
  run();
  expect([shadows.frame.count, warnings]).toEqual([0, []]);
});

test("setBlock takes effect with the next run, for every entity of that grid", () => {
  const game = lit(lamp(0.5, 2, 0.5, { range: 30 })), { shadows } = game;
  const id = shadows.addBlocks([0, 0, 0], 3, 1);
  for (const z of [0, 5]) shadows.spawn({ Transform: { z }, Blocks: { id } });
  const sensor = shadows.spawn({ Transform: { x: 3.5, z: 0.5 }, LightSensor: {} });
  game.run();
  shadows.setBlock(id, 1, 0, true);
  expect(shadows.isInShadow(3, 0, 0.5)).toBe(false);
  expectFloor(game, { dark: [[3.4, 0.5], [1.5, 5.5]], bright: [[3.6, 0.5]] });
  for (const [cell, isDark] of [[0, false], [0.5, false], [3, true], [0, false], [2, true]]) {
    shadows.setBlock(id, 1, 0, 9);
    shadows.setBlock(id, 1, 0, cell);
    game.run();
    expect(covers(shadows.triangles(game.light, game.floor), 3.5, 0.5)).toBe(isDark);
    expect(game.LightSensor.level[sensor] === 0).toBe(isDark);
  }
});

test("a light's triangles hold only the part of a level that is in its range", () => {
  const { shadows, run, light, floor } = lit(lamp(250.5, 9, 250.5, { range: 12 }));
  const cells = Array.from({ length: 500 * 500 }, (_, i) => i % 2 === 1 && i % 1000 < 500);
  shadows.spawn({ Blocks: { id: shadows.addBlocks(cells, 500, 500) } });
  const tile = shadows.spawn({
    Transform: { x: 9, y: 0.5, z: 9 },
    ShadowReceiver: { width: 2, depth: 2 },
  });
  const day = shadows.spawn(sun(1, -1, 1));
  run();
  const { minX, maxX } = boundsOf(shadows.triangles(light, floor));
  expect(maxX - minX).toBeLessThan(32);
  expect(shadows.triangles(day, tile).indices.length).toBeLessThan(300);
});

test("a large level's shadow under the sun lacks no row", () => {
  const { shadows, run, light, floor } = lit(sun(0, -1, 0));
  const cells = Array.from({ length: 300 * 201 }, (_, i) => i % 300 === Math.floor(i / 300));
  shadows.spawn({ Blocks: { id: shadows.addBlocks(cells, 300, 201) } });
  run();
  const triangles = shadows.triangles(light, floor);
  expect(triangles.indices.length / 3).toBe(2 * 201);
  for (let i = 0.5; i < 201; i++) expect(covers(triangles, i, i)).toBe(true);
});

test("a very high or very long level keeps its cells sharp", () => {
  const game = lit(lamp(0.5, 1, 0.5)), cells = new Uint8Array(2_000_000);
  cells[2] = 1;
  game.shadows.spawn({
    Blocks: { id: game.shadows.addBlocks(cells, cells.length, 1), height: 1e6 },
  });
  game.Light.range[game.light] = 20;
  expectFloor(game, { dark: [[2.01, 0.5], [5, 1.95]], bright: [[1.99, 0.5], [5, 2.05]] });
});

test("bad cells and points are refused by name, and the limits at once", () => {
  const { shadows } = setUp(),
    id = shadows.addBlocks([1, 0], 2, 1),
    { addBlocks, addPath, setBlock } = shadows;
  expectRefusal(() => addBlocks([], 4001, 4000), RangeError, "addBlocks", "16,000,000");
  expectRefusal(() => addBlocks([1], 1.5, 1), RangeError, "addBlocks: columns", "1.5");
  expectRefusal(() => addBlocks([1], 1), TypeError, "addBlocks: rows");
  expectRefusal(() => addBlocks("10", 2, 1), TypeError, "addBlocks: cells");
  expectRefusal(() => addBlocks([1, 0, 1], 2, 2), RangeError, "cells has 3", "is 4");
  expectRefusal(() => addBlocks([[1, 0], [1]], 2, 2), RangeError, "cells[1] has 1");
  expectRefusal(() => addBlocks([[1, 0], [1, -1]], 2, 2), RangeError, "cells[1][1]", "-1");
  expectRefusal(() => addBlocks([1, null], 2, 1), TypeError, "cells[1]", "null");
  expectRefusal(() => addBlocks([1], 1, 1, id), RangeError, "taken", "removeBlocks");
  expectRefusal(() => setBlock(9, 0, 0, 1), RangeError, "setBlock: id 9");
  expectRefusal(() => setBlock(id, 2, 0, 1), RangeError, "setBlock: column", "2");
  expectRefusal(() => setBlock(id, 0, -1, 1), RangeError, "setBlock: row", "-1");
  expectRefusal(() => setBlock(id, 0, 0, NaN), RangeError, "setBlock: cell", "NaN");
  expectRefusal(() => addPath(new Float32Array(2_000_002)), RangeError, "1,000,000");
  expectRefusal(() => addPath([0, 0, 1]), RangeError, "addPath", "3 numbers");
  expectRefusal(() => addPath([[0, 0], [1, 2, 3]]), TypeError, "points[1]", "[1, 2, 3]");
  expectRefusal(() => addPath([{ x: 0, z: 0 }]), TypeError, "points[0].y", "taken as z");
  expectRefusal(() => addPath([0, 0, Infinity, 1]), RangeError, "points[2]", "Infinity");
  expectRefusal(() => shadows.removePath(1), RangeError, "removePath: id 1");
  expect([addBlocks([1], 1, 1), addPath([0, 0, 1, 1])]).toEqual([2, 1]);
});

test("a closed wall's top ends at its sides", () => {
  const { shadows, run } = setUp();
  const ring = Array.from(
    { length: 16 },
    (_, i) => [Math.cos, Math.sin].map((f) => 32 * f(i * Math.PI / 8)),
  );
  shadows.spawn({ Wall: { id: shadows.addPath(ring), height: 32, closed: true } });
  run();
  // Each ray comes down through the top's plane far outside the tower, and meets a corner.
  for (const [x, z] of [[1, 0], [-1, 0], [0, 1], [0, -1]]) {
    const { distance, normal } = shadows.raycast([90 * x, 37, 90 * z], [-4 * x, -1, -4 * z]);
    expectNear([distance, normal[1]], [58 / 4 * Math.sqrt(17), 0], 1e-4);
  }
});

test("an outline that touches itself roofs no gap", () => {
  const game = lit(sun(0, -1, 0));
  const corners = "10 11 01 02 03 13 12 11 21 22 23 33 32 31 21 20";
  const id = game.shadows.addPath(corners.split(" ").map((pair) => [...pair].map(Number)));
  game.shadows.spawn({ Wall: { id, closed: true } });
  expectFloor(game, { dark: [[1.5, 0.5], [0.5, 2], [2.5, 2]], bright: [[1.57, 1.28], [1.3, 2.5]] });
});
