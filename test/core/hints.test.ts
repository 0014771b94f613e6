import { addComponent, addEntity } from "bitecs";
import { ShadowSystem } from "bitecs-shadows";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { SQUARE } from "../support/components.ts";
import { lamp, lit, setUp, sun } from "../support/world.ts";

let warn;
beforeEach(() => void (warn = vi.spyOn(console, "warn").mockImplementation(() => {})));
afterEach(() => warn.mockRestore());

const MISTAKES = [
  [/addMask.*255/, ({ shadows }) => shadows.addMask([0, 1, 1, 0], 2, 2)],
  [/addMesh.*indices.*null/, ({ shadows }) => shadows.addMesh(SQUARE[0], [])],
  [/Light\.g is 170.*rgb\(/, ({ shadows }) => shadows.spawn(lamp(0, 5, 0, { g: 170 }))],
  [/Light\.b is 255/, ({ Light, light }) => Light.b[light] = 255],
  [/Material\.r is 200/, ({ shadows }) => shadows.spawn({ Box: {}, Material: { r: 200 } })],
  [/radius is 5.*radians/, ({ shadows }) => shadows.spawn(sun(0, -1, 0, { radius: 5 }))],
  [/has a Cone but no Transform/, ({ world, Cone }) => addComponent(world, addEntity(world), Cone)],
];

test.each(MISTAKES)("the hint %s comes once for each plugin", (pattern, commit) => {
  for (const game of [lit(), lit()]) {
    for (let i = 0; i < 2; i++) {
      game.run();
      commit(game);
      game.run();
    }
    expect(game.warnings).toEqual([]);
  }
  expect(warn.mock.calls).toEqual(Array(2).fill([expect.stringMatching(pattern)]));
});

test("lights that all lie in the only receiver's plane get a hint", () => {
  const { shadows, run } = lit(lamp(3, 0, 4));
  shadows.spawn(lamp(9, 0, 0));
  run();
  run();
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/plane.*y is up/)]]);
});

test("a lamp that stays buried in a level gets a hint, and one that passes through none", () => {
  const { shadows, run, Transform, light } = lit(lamp(-5, 1, 1));
  shadows.spawn({ Blocks: { id: shadows.addBlocks([1], 1, 1), width: 2, depth: 2, height: 2 } });
  shadows.spawn(lamp(2, 1, 1)); // on a face
  shadows.spawn({ ...lamp(1, 1, 1), ShadowGroups: { bits: 0 } });
  shadows.spawn({ ...lamp(9, 1, 9), Box: {} });
  for (let frame = 0; frame < 100; frame++) Transform.x[light] += 0.1, run();
  expect(warn).not.toHaveBeenCalled();
  Transform.x[light] = 1;
  for (let frame = 0; frame < 100; frame++) run();
  expect(warn.mock.calls).toEqual([[expect.stringMatching(`entity ${light} is buried`)]]);
});

test("an asset that is added after dispose gets a hint, and an id as before", () => {
  const { shadows } = lit();
  shadows.dispose();
  expect([shadows.addPath([0, 0, 1, 1]), shadows.addMask([255], 1, 1)]).toEqual([1, 1]);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/addPath.*disposed/)]]);
});

test("a shape that gets its Transform before the run gets none", () => {
  const { world, run, Cone, Transform } = lit(), entity = addEntity(world);
  run();
  for (const component of [Cone, Transform]) addComponent(world, entity, component);
  run();
  expect(warn).not.toHaveBeenCalled();
});

test("what is merely unusual gets none", () => {
  const { shadows, run, Transform, light } = lit(lamp(0, 5, 0, { r: 32, radius: 5 }));
  shadows.spawn(lamp(0, 0, 0));
  shadows.addMask([0, 0], 2, 1);
  run();
  Transform.y[light] = 0;
  run();
  const walled = setUp();
  for (const y of [0, -3]) walled.shadows.spawn({ Transform: { y }, ShadowReceiver: {} });
  walled.shadows.spawn(lamp(0, 0, 0));
  walled.run();
  expect(warn).not.toHaveBeenCalled();
});

test("the plugin in place of its world is refused, with the cause", () => {
  expect(() => ShadowSystem(lit().shadows)).toThrow(/must be a bitecs world.*is the plugin/);
});
