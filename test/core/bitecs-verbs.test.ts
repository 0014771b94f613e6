import {
  addComponent,
  addEntity,
  addPrefab,
  createWorld,
  getComponent,
  IsA,
  pipe,
  query,
  removeComponent,
  removeEntity,
  set,
  setComponent,
} from "bitecs";
import { createShadowPlugin, getShadows, ShadowSystem } from "bitecs-shadows";
import { expect, test } from "vitest";
import { asFloat32, DEFAULTS } from "../support/components.ts";
import { expectFloor, expectRefusal } from "../support/expectations.ts";
import { ball, lamp, lit, rowsOf, sun } from "../support/world.ts";

const NOON = sun(0, -1, 0);

test("an entity built, changed and taken apart with bitecs's own calls", () => {
  const game = lit(NOON), { world, Transform, Sphere, Box } = game, entity = addEntity(world);
  addComponent(world, entity, Sphere);
  expectFloor(game, { bright: [[0, 0]] });
  addComponent(world, entity, set(Transform, { x: 3, y: 2 }));
  expectFloor(game, { dark: [[3.4, 0]], bright: [[3.6, 0]] });
  setComponent(world, entity, Transform, { z: 5 });
  setComponent(world, entity, Box, { width: 4, depth: 0.2 });
  expect(getComponent(world, entity, Transform)).toEqual({
    ...DEFAULTS.Transform,
    x: 3,
    y: 2,
    z: 5,
  });
  expectFloor(game, { dark: [[3, 5.4], [4.9, 5]], bright: [[4, 5.4]] });
  removeComponent(world, entity, Sphere);
  expectFloor(game, { dark: [[4.9, 5]], bright: [[3, 5.4]] });
  removeEntity(world, entity);
  expectFloor(game, { bright: [[4.9, 5]] });
});

test("answers are the last frame's, whatever has changed since", () => {
  const { world, shadows, run, light, floor, Transform } = lit(NOON),
    caster = shadows.spawn(ball(0, 2, 0));
  run();
  Transform.x[caster] = 9;
  for (const entity of [caster, light]) removeEntity(world, entity);
  shadows.method = "matrix";
  expect(shadows.isInShadow(0, 0, 0, { light })).toBe(true);
  expect(shadows.lightAt(9, 0, 0)).toBe(1);
  expect(shadows.shadowOf(caster, light, floor).ellipses).toMatchObject([{ major: 1 }]);
});

test.each(Object.keys(DEFAULTS))("a recycled id inherits nothing of %s", (name) => {
  const { world, shadows } = lit(), component = shadows.components[name];
  const first = shadows.spawn({ [name]: {} });
  let holder = first;
  for (const create of [addEntity, addPrefab, addPrefab, addEntity]) {
    for (const column of Object.values(component)) column[holder] = 7;
    removeEntity(world, holder);
    addComponent(world, holder = create(world), component);
    expect(holder).toBe(first);
    expect(getComponent(world, holder, component)).toEqual(asFloat32(DEFAULTS[name]));
  }
});

test("a prefab casts nothing, and its instances get its values", () => {
  const game = lit(NOON, { capacity: 1 }), { world, Transform, Sphere } = game;
  const base = addPrefab(world), large = addPrefab(world);
  addComponent(world, base, set(Transform, { y: 5 }));
  addComponent(world, base, set(Sphere, { radius: 1 }));
  addComponent(world, large, IsA(base));
  setComponent(world, large, Sphere, { radius: 2 });
  [base, large].forEach((prefab, i) => {
    const entity = addEntity(world);
    addComponent(world, entity, IsA(prefab));
    Transform.x[entity] = 10 * (i + 1);
  });
  expectFloor(game, { dark: [[10.9, 0], [21.9, 0]], bright: [[0, 0], [11.1, 0], [22.1, 0]] });
});

test("arrays grow inside the same component objects, in a world that had entities before", () => {
  const world = createWorld();
  for (let i = 0; i < 3000; i++) addEntity(world);
  const shadows = createShadowPlugin(world, { capacity: 0 }), { Transform } = shadows.components;
  shadows.spawn(NOON);
  shadows.spawn({ ShadowReceiver: {} });
  const balls = Array.from({ length: 2000 }, (_, i) => shadows.spawn(ball(3 * i, 2, 0)));
  expect(pipe(ShadowSystem)(world)).toBe(world);
  expect(shadows.components.Transform).toBe(Transform);
  expect(balls.every((id, i) => Transform.x[id] === 3 * i && shadows.isInShadow(3 * i, 0, 0))).toBe(
    true,
  );
  expect([...shadows.frame.caster.subarray(0, shadows.frame.count)].sort()).toEqual(balls);
});

test("two worlds share nothing", () => {
  const games = [lit(NOON), lit(lamp(0, 4, 0))];
  games.forEach(({ shadows }, i) => shadows.spawn(ball(20 * i, 2, 0)));
  expect(games.map(({ shadows }) => shadows.addMask([255], 1, 1))).toEqual([1, 1]);
  for (const { run } of games) run();
  expect(games.map(({ world }) => getShadows(world).isInShadow(0, 0, 0))).toEqual([true, false]);
  expect(games.map(({ world }) => getShadows(world).isInShadow(40, 0, 0))).toEqual([false, true]);
});

test("ShadowSystem inside a query loop sees removals, and leaves the loop whole", () => {
  const { world, shadows, run, Sphere } = lit(NOON), visited = [];
  const balls = [0, 3, 6, 9].map((x) =>
    shadows.spawn({ ...ball(x, 2, 0), LightSensor: { threshold: 2 } })
  );
  for (const entity of query(world, [Sphere])) {
    removeEntity(world, entity);
    run();
    visited.push(entity);
    expect(rowsOf(shadows)).toHaveLength(balls.length - visited.length);
  }
  expect(visited).toEqual(balls);
});

test("dispose lets go of the world, which can take a new plugin", () => {
  const { world, shadows, run, Sphere } = lit(), caster = shadows.spawn(ball(0, 2, 0, 1.5));
  expectRefusal(() => createShadowPlugin(world), TypeError, "has a plugin");
  run();
  shadows.dispose();
  expect(shadows.frame.count).toBe(0);
  for (const call of [() => shadows.lightAt(0, 0, 0), () => shadows.spawn({})]) {
    expectRefusal(call, TypeError, "disposed");
  }
  expectRefusal(run, TypeError, "createShadowPlugin");
  setComponent(world, caster, Sphere, { radius: 9 });
  expect(Sphere.radius[caster]).toBe(1.5);
  const next = createShadowPlugin(world);
  shadows.dispose();
  expect(getShadows(world)).toBe(next);
});
