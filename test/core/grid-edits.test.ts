import { describe, expect, test } from "vitest";
import { Grid } from "../../src/assets/grid.ts";
import { expectRefusal } from "../support/expectations.ts";
import { covers } from "../support/polygons.ts";
import { lamp, lit, rowsOf, seeded, setUp, sun } from "../support/world.ts";

test.each([1e30, 1e17, 1e9])("a level is exact again after a cell was %d high", (height) => {
  const { shadows, run, light, floor, warnings } = lit(sun(1, -1, 0));
  const id = shadows.addBlocks([0, 0, 0, 0, 1, 0], 3, 2), level = shadows.spawn({ Blocks: { id } });
  run();
  shadows.setBlock(id, 1, 1, height);
  run();
  const blame = new RegExp(`entity ${level} .*the cell at column 1, row 1 is 1[.0-9]*e\\+30`);
  expect(warnings).toEqual(height === 1e30 ? [expect.stringMatching(blame)] : []);
  shadows.setBlock(id, 1, 1, 1);
  run();
  // The cell reaches from x = 1 to 2, and its shadow to 3.
  for (const [x, isDark] of [[2.9999, true], [3.0001, false], [0.9999, false]]) {
    expect([shadows.isInShadow(x, 0, 1.5), covers(shadows.triangles(light, floor), x, 1.5)])
      .toEqual([isDark, isDark]);
  }
  expect(shadows.raycast([1.5, 5, 1.5], [0, -1, 0]).distance).toBeCloseTo(4, 9);
});

test("the rows and triangles of an edited level are those of a fresh one", () => {
  function build(cells) {
    const game = lit(sun(1, -1, 0)), { shadows } = game;
    shadows.spawn({ Blocks: { id: shadows.addBlocks(cells, 3, 2, 1) } });
    // Whether the level shades these, or is in that lamp's range, goes by its height.
    for (const y of [0.5, 1.5, 2.5]) {
      shadows.spawn({ Transform: { x: 3, y, z: 1 }, ShadowReceiver: { width: 2, depth: 2 } });
    }
    shadows.spawn(lamp(1, 6, 1, { range: 3.5 }));
    game.run();
    return game;
  }
  const answersOf = ({ shadows, light, floor }) => [
    rowsOf(shadows),
    // Rows come in no order.
    shadows.triangles(light, floor).positions.slice().sort().join(),
  ];
  const cells = [1, 0, 0, 0, 3, 0], game = build(cells), random = seeded(1), counts = new Set();
  for (let step = 0; step < 40; step++) {
    for (let i = 0; i <= step % 3; i++) {
      const cell = Math.floor(random(0, 6));
      cells[cell] = Math.max(0, Math.floor(random(-5, 4)));
      game.shadows.setBlock(1, cell % 3, Math.floor(cell / 3), cells[cell]);
    }
    game.run();
    expect(answersOf(game), `step ${step}`).toEqual(answersOf(build(cells)));
    counts.add(game.shadows.frame.count);
  }
  expect(counts.size).toBeGreaterThan(3);
});

test("the record of a large rewrite stays small, and holds every changed cell", () => {
  const side = 256, grid = new Grid(new Uint8Array(side * side).fill(1), side, side);
  for (let row = 0; row < side / 2; row++) {
    for (let column = 0; column < side; column++) grid.set(column, row, 0);
  }
  grid.commit();
  expect(grid.changes.length).toBeLessThanOrEqual(1024);
  expect(Math.max(...grid.changes.map(({ front }) => front))).toBe(0);
  const area = grid.changes.reduce((sum, r) => sum + (r.right - r.left) * (r.front - r.back), 0);
  expect(area).toBe(2);
});

describe("readBlocks", () => {
  test("gives a copy with every setBlock so far, even before the next run", () => {
    const { shadows, run } = setUp();
    const id = shadows.addBlocks([[true, false, 2], [0, 0.5, 0]], 3, 2);
    shadows.setBlock(id, 0, 1, 4);
    run();
    shadows.setBlock(id, 2, 0, false);
    const wanted = { cells: Float32Array.of(1, 0, 0, 4, 0.5, 0), columns: 3, rows: 2 };
    const copy = shadows.readBlocks(id);
    expect(copy).toEqual(wanted);
    shadows.setBlock(id, 0, 0, 7);
    run();
    expect(copy).toEqual(wanted);
    copy.cells.fill(9);
    expect([...shadows.readBlocks(id).cells]).toEqual([7, 0, 0, 4, 0.5, 0]);
  });

  test("does not bring an edit forward, and rolls a level back through addBlocks", () => {
    const { shadows, run } = lit(sun(0, -1, 0)), id = shadows.addBlocks([1, 1], 2, 1);
    shadows.spawn({ Transform: { y: 1 }, Blocks: { id } });
    run();
    const { cells, columns, rows } = shadows.readBlocks(id);
    shadows.setBlock(id, 1, 0, 0);
    shadows.readBlocks(id);
    expect(shadows.isInShadow(1.5, 0, 0.5)).toBe(true);
    run();
    expect(shadows.isInShadow(1.5, 0, 0.5)).toBe(false);
    shadows.removeBlocks(id);
    shadows.addBlocks(cells, columns, rows, id);
    run();
    expect(shadows.isInShadow(1.5, 0, 0.5)).toBe(true);
  });

  test("refuses an id that has no grid", () => {
    const { shadows } = setUp(), id = shadows.addBlocks([1], 1, 1);
    expectRefusal(() => shadows.readBlocks("1"), TypeError, "readBlocks: id", '"1"');
    expectRefusal(() => shadows.readBlocks(NaN), RangeError, "readBlocks: id", "NaN");
    shadows.removeBlocks(id);
    expectRefusal(() => shadows.readBlocks(id), RangeError, `readBlocks: id ${id} is not in use`);
    shadows.dispose();
    expectRefusal(() => shadows.readBlocks(id), TypeError, "readBlocks", "disposed");
  });
});
