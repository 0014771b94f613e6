import {
  addComponent,
  addEntity,
  addPrefab,
  createEntityIndex,
  createWorld,
  deleteWorld,
  getComponent,
  IsA,
  observe,
  onRemove,
  Prefab,
  removeEntity,
  removeQuery,
  resetWorld,
  setComponent,
  Wildcard,
} from "bitecs";
import { createSnapshotDeserializer, createSnapshotSerializer } from "bitecs/serialization";
import { createShadowPlugin, renderImage, topDownCamera } from "bitecs-shadows";
import { expect, test, vi } from "vitest";
import { asFloat32, DEFAULTS, LEVEL_DEFAULTS, LIGHT_DEFAULTS } from "../support/components.ts";
import { expectFloor, expectRefusal } from "../support/expectations.ts";
import { ball, lit, setUp, sun } from "../support/world.ts";

const NOON = sun(0, -1, 0);

test("an onRemove observer reads and sets the row as it was", () => {
  const { world, shadows, Transform, Sphere } = lit(), seen = [];
  observe(world, onRemove(Sphere), (entity) => {
    setComponent(world, entity, Transform, { z: 1 });
    seen.push(getComponent(world, entity, Transform).x, getComponent(world, entity, Sphere).radius);
  });
  const entity = shadows.spawn(ball(3, 2, 0, 4));
  removeEntity(world, entity);
  expect([...seen, Transform.x[entity]]).toEqual([3, 4, 3]);
});

test("removeQuery leaves the plugin's observers alone", () => {
  const game = lit(NOON), { world, shadows, Transform, Sphere } = game, { ChildOf } = shadows;
  const old = shadows.spawn(ball(0, 2, 0)), parent = shadows.spawn({ Transform: { x: 10 } });
  const child = shadows.spawn(ball(0, 2, 0), parent);
  expectFloor(game, { dark: [[0, 0], [10, 0]] });
  for (const term of [Transform, Sphere, ChildOf(Wildcard), Wildcard(ChildOf)]) {
    removeQuery(world, [term]);
  }
  for (const entity of [old, child]) removeEntity(world, entity);
  expectFloor(game, { bright: [[0, 0], [10, 0]] });
  shadows.spawn(ball(20, 2, 0));
  shadows.spawn(ball(30, 2, 0));
  expectFloor(game, { dark: [[20, 0], [30, 0]], bright: [[40, 0]] });
});

test("after resetWorld the plugin says what to do, and doing that works", () => {
  const { world, shadows, run } = lit(NOON);
  shadows.spawn(ball(0, 2, 0));
  run();
  resetWorld(world);
  for (const call of [run, () => shadows.spawn({})]) {
    expectRefusal(call, TypeError, "resetWorld", "createShadowPlugin(world) again");
  }
  const next = createShadowPlugin(world);
  next.spawn(NOON);
  next.spawn(ball(5, 2, 0));
  run();
  expect([0, 5].map((x) => next.isInShadow(x, 0, 0))).toEqual([false, true]);
  deleteWorld(world);
  expectRefusal(() => next.spawn({}), TypeError, "deleted");
  next.dispose();
});

test.each(["fresh", "an entity's", "a prefab's"])("a prefab on %s id takes direct writes", (id) => {
  const game = lit(NOON), { world, shadows, Transform, Sphere } = game;
  const makePrefab = (x) => {
    const prefab = addPrefab(world);
    for (const component of [Transform, Sphere]) addComponent(world, prefab, component);
    if (x) Transform.x[prefab] = x;
    Transform.y[prefab] = 5;
    Sphere.radius[prefab] = 3;
    return prefab;
  };
  if (id === "an entity's") removeEntity(world, shadows.spawn(ball(50, 5, 0, 3)));
  if (id === "a prefab's") removeEntity(world, makePrefab(50));
  const prefab = makePrefab();
  addComponent(world, addEntity(world), IsA(prefab));
  expectFloor(game, { dark: [[2.9, 0]], bright: [[3.1, 0], [50, 0]] });
});

test("a save whose list starts with Prefab keeps a prefab a prefab", () => {
  const from = setUp(), to = lit(NOON), prefab = addPrefab(from.world);
  const listed = ({ Transform, Sphere }) => [Prefab, Transform, Sphere];
  setComponent(from.world, prefab, from.Transform, { y: 5 });
  setComponent(from.world, prefab, from.Sphere, { radius: 3 });
  removeEntity(to.world, to.shadows.spawn(ball(9, 9, 9)));
  const bytes = createSnapshotSerializer(from.world, listed(from), new ArrayBuffer(4096))();
  const ids = createSnapshotDeserializer(to.world, listed(to))(bytes);
  expectFloor(to, { bright: [[0, 0]] });
  addComponent(to.world, addEntity(to.world), IsA(ids.get(prefab)));
  expectFloor(to, { dark: [[2.9, 0]], bright: [[3.1, 0]] });
});

/** Loads entities that have a `Transform` alone, from a world whose other arrays are empty. */
function loadBareEntity(to) {
  const from = setUp({ capacity: 0 }), entity = from.shadows.spawn({});
  const listed = ({ shadows }) => Object.values(shadows.components);
  const bytes = createSnapshotSerializer(from.world, listed(from), new ArrayBuffer(4096))();
  return createSnapshotDeserializer(to.world, listed(to))(bytes).get(entity);
}

test("a prefab on the id of an entity from a save has every component's defaults", () => {
  const game = setUp(), { world, shadows } = game, loaded = loadBareEntity(game);
  expect(game.Sphere.radius[loaded]).toBeNaN();
  removeEntity(world, loaded);
  const prefab = addPrefab(world);
  expect(prefab).toBe(loaded);
  for (
    const [name, fields] of Object.entries({ ...DEFAULTS, ...LEVEL_DEFAULTS, ...LIGHT_DEFAULTS })
  ) {
    addComponent(world, prefab, game[name]);
    const row = Object.entries(shadows.components[name]).map((
      [field, column],
    ) => [field, column[prefab]]);
    expect(Object.fromEntries(row), name).toEqual(asFloat32(fields));
  }
});

test("an entity from a save that becomes a prefab gives the defaults of a new component", () => {
  const game = setUp(), { world, Box } = game, prefab = loadBareEntity(game);
  addComponent(world, prefab, Prefab);
  setComponent(world, prefab, Box, { width: 3 });
  expect(getComponent(world, prefab, Box)).toEqual({ width: 3, height: 1, depth: 1 });
});

test("a parent from another world that shares the entity index is refused, with the cause", () => {
  const index = createEntityIndex(), [here, there] = [createWorld(index), createWorld(index)];
  const shadows = createShadowPlugin(here), stranger = addEntity(there);
  expectRefusal(() => shadows.spawn({}, stranger), RangeError, "parent", "an entity of this world");
  expect(index.aliveCount).toBe(1);
});

test("a plugin from a second copy of the package is refused, with the cause", async () => {
  // Forgetting the modules leaves Node's own copy of the build alone, so take the source's.
  vi.resetModules();
  const copy = await import("/src/index.ts"), { shadows } = lit();
  const options = { camera: topDownCamera(), width: 1, height: 1 };
  expectRefusal(() => copy.renderImage(shadows, options), TypeError, "another copy");
  expect(renderImage(shadows, options)).toHaveLength(4);
});
