import {
  addComponent,
  addEntity,
  createRelation,
  createWorld,
  entityExists,
  removeComponent,
  removeEntity,
  set,
} from "bitecs";
import { createShadowPlugin, ShadowSystem } from "bitecs-shadows";
import { expect, test } from "vitest";
import { expectFloor } from "../support/expectations.ts";
import { ball, lit, sun } from "../support/world.ts";

const NOON = sun(0, -1, 0);
const expectOnlyAt = (game, x) =>
  expectFloor(game, {
    dark: [[x, 0.1]],
    bright: [0, 10, 20, 30].filter((other) => other !== x).map((other) => [other, 0.1]),
  });

test.each([
  ["our relation", () => undefined, true],
  ["the game's exclusive one", () => createRelation({ exclusive: true }), true],
  ["the game's plain one", () => createRelation(), false],
])("a child follows each new parent, with %s", (_name, relation, exclusive) => {
  const game = lit(NOON, { childOf: relation() }), { world, shadows } = game, { ChildOf } = shadows;
  const [first, second] = [10, 20].map((x) => shadows.spawn({ Transform: { x } }));
  const joint = shadows.spawn({}, first);
  shadows.spawn(ball(0, 2, 0), joint);
  expectOnlyAt(game, 10);
  addComponent(world, joint, ChildOf(second));
  if (!exclusive) removeComponent(world, joint, ChildOf(first));
  expectOnlyAt(game, 20);
  removeComponent(world, joint, ChildOf(second));
  expectOnlyAt(game, 0);
});

test("our relation removes children with their parent; the game's may leave them at the root", () => {
  for (const childOf of [undefined, createRelation()]) {
    const game = lit(NOON, { childOf }), { world, shadows } = game;
    const parent = shadows.spawn({ Transform: { x: 10 } }),
      child = shadows.spawn(ball(0, 2, 0), parent);
    expectOnlyAt(game, 10);
    removeEntity(world, parent);
    expect(entityExists(world, child)).toBe(childOf !== undefined);
    shadows.spawn({ Transform: { x: 20 } });
    expectFloor(game, {
      [childOf ? "dark" : "bright"]: [[0, 0.1]],
      ...(childOf && { bright: [[10, 0], [20, 0]] }),
    });
  }
});

test("a parent without a Transform passes its own parent's pose on", () => {
  const game = lit(NOON), { world, shadows, Transform } = game, middle = addEntity(world);
  addComponent(world, middle, shadows.ChildOf(shadows.spawn({ Transform: { x: 10 } })));
  shadows.spawn(ball(0, 2, 0), middle);
  expectOnlyAt(game, 10);
  addComponent(world, middle, set(Transform, { x: 20 }));
  expectOnlyAt(game, 30);
  removeComponent(world, middle, Transform);
  expectOnlyAt(game, 10);
});

test("links made before the plugin count", () => {
  const world = createWorld(),
    childOf = createRelation(),
    parent = addEntity(world),
    child = addEntity(world);
  addComponent(world, child, childOf(parent));
  const shadows = createShadowPlugin(world, { childOf }),
    { Transform, Sphere } = shadows.components;
  addComponent(world, parent, set(Transform, { x: 10 }));
  for (const component of [Transform, Sphere]) addComponent(world, child, component);
  ShadowSystem(world);
  expect(shadows.ChildOf).toBe(childOf);
  expect(shadows.raycast([0, 0, 0], [1, 0, 0])).toMatchObject({ entity: child, distance: 9.5 });
});

test("a chain of 1,000 parents adds up", () => {
  const game = lit(NOON), { shadows } = game, root = shadows.spawn({});
  let last = root;
  for (let i = 0; i < 1000; i++) last = shadows.spawn({ Transform: { x: 0.02 } }, last);
  shadows.spawn(ball(0, 2, 0), last);
  expectOnlyAt(game, 20);
  expect(shadows.isInShadow(20, 0, 0, { ignore: root })).toBe(false);
});

test.each([
  ["two parents", (child, _parent, other) => [child, other]],
  ["loop", (child) => [child, child]],
  ["loop", (child, parent) => [parent, child]],
])("a warning of %s leaves the child out until it is mended", (word, link) => {
  const game = lit(NOON, { childOf: createRelation() }), { world, shadows, run, warnings } = game;
  const [parent, other] = [10, 20].map((x) => shadows.spawn({ Transform: { x } }));
  const child = shadows.spawn(ball(0, 2, 0)), [from, to] = link(child, parent, other);
  if (from !== to) addComponent(world, child, shadows.ChildOf(parent));
  shadows.spawn(ball(40, 2, 0));
  run();
  addComponent(world, from, shadows.ChildOf(to));
  run(), run();
  expect(warnings.splice(0)).toEqual([expect.stringMatching(`entity ${child} .*${word}`)]);
  expect([shadows.frame.count, shadows.isInShadow(40, 0, 0)]).toEqual([1, true]);
  removeComponent(world, from, shadows.ChildOf(to));
  expectOnlyAt(game, from === to ? 0 : 10);
});

test("siblings that leave their parent in different frames are each followed", () => {
  const game = lit(NOON), { world, shadows, run } = game, { ChildOf } = shadows;
  const [home, away] = [10, 20].map((x) => shadows.spawn({ Transform: { x } }));
  const children = [0, 3, 6].map((z) => shadows.spawn(ball(0, 2, z), home));
  const darkAt = (x) => [0, 3, 6].map((z) => shadows.isInShadow(x, 0, z));
  const expected = [false, false, false];
  for (const [i, parent] of [[0, away], [1, away], [0, home], [2, away], [1, home], [2, home]]) {
    run(), run();
    addComponent(world, children[i], ChildOf(parent));
    expected[i] = parent === away;
    run();
    expect(darkAt(20)).toEqual(expected);
    expect(darkAt(10)).toEqual(expected.map((isAway) => !isAway));
  }
});

test("a child is followed even if its parent lost another child as it came", () => {
  const game = lit(NOON), { world, shadows, run } = game;
  const [first, second] = [10, 20].map((x) => shadows.spawn({ Transform: { x } }));
  shadows.spawn({ Sphere: { radius: 0 } }, second);
  const bystander = shadows.spawn({}, first);
  run();
  const child = shadows.spawn(ball(0, 2, 0), first);
  removeComponent(world, bystander, shadows.ChildOf(first));
  expectOnlyAt(game, 10);
  addComponent(world, child, shadows.ChildOf(second));
  expectOnlyAt(game, 20);
});
