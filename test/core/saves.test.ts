import { addEntity, getComponent, getRelationTargets, hasComponent } from "bitecs";
import {
  createSnapshotDeserializer,
  createSnapshotSerializer,
  createSoADeserializer,
  createSoASerializer,
} from "bitecs/serialization";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  asFloat32,
  DEFAULTS,
  LEVEL_DEFAULTS,
  LIGHT_DEFAULTS,
  SQUARE,
} from "../support/components.ts";
import { ball, lit, rowsOf, setUp } from "../support/world.ts";

/**
 * A release's save, with what went into it. Never write one anew: players hold such saves.
 * Entities are listed by their ids in the save, and `components` in the serializer's order.
 */
const saveOf = (release) =>
  JSON.parse(readFileSync(new URL(`../fixtures/save-${release}.json`, import.meta.url), "utf8"));
const ALL = { ...DEFAULTS, ...LEVEL_DEFAULTS, ...LIGHT_DEFAULTS };

const listed = (
  shadows,
  names,
) => [...names.map((name) => shadows.components[name]), shadows.ChildOf];
const typeOf = (field) =>
  /^(id|bits)$/.test(field)
    ? Uint32Array
    : /^(type|hollow|faceLight|closed)$/.test(field)
    ? Uint8Array
    : Float32Array;

test.each(Object.keys(ALL))("%s keeps its fields, their order and their types", (name) => {
  const columns = Object.entries(setUp()[name]).map((
    [field, column],
  ) => [field, column.constructor]);
  expect(columns).toEqual(Object.keys(ALL[name]).map((field) => [field, typeOf(field)]));
});

/** Opens a save in a world that has other ids and no room, and checks all that is in it. */
function open(save) {
  const game = setUp({ capacity: 1 }), { world, shadows } = game;
  for (let i = 0; i < 40; i++) addEntity(world);
  const bytes = Uint8Array.from(Buffer.from(save.snapshot, "base64"));
  const ids = createSnapshotDeserializer(world, listed(shadows, save.components))(bytes.buffer);
  const saved = new Set();
  for (const [id, { parent, ...spec }] of Object.entries(save.entities)) {
    const entity = ids.get(Number(id));
    expect(getRelationTargets(world, entity, shadows.ChildOf)).toEqual(
      parent ? [ids.get(parent)] : [],
    );
    for (const [name, values] of Object.entries(spec)) {
      expect(hasComponent(world, entity, shadows.components[name])).toBe(true);
      expect(getComponent(world, entity, shadows.components[name]))
        .toEqual(asFloat32({ ...ALL[name], ...values }));
      saved.add(name);
    }
  }
  expect([...saved].sort()).toEqual([...save.components].sort());
  return { ...game, ids };
}

test("a save of release 0.1 opens", () => {
  const { shadows, run, warnings } = open(saveOf("0.1"));
  shadows.addMesh(...SQUARE, 70_000);
  shadows.addMask([255], 1, 1, 3);
  run();
  expect([shadows.frame.count, warnings]).toEqual([10, []]);
});

test("a save of release 0.2 opens, with its levels, groups and eyes", () => {
  const { shadows, run, warnings, ids } = open(saveOf("0.2"));
  shadows.addBlocks([0, 1], 2, 1, 70_000);
  shadows.addPath([-0.5, -0.5, 0.5, -0.5, 0.5, 0.5, -0.5, 0.5], 5);
  run();
  expect([shadows.frame.count, warnings]).toEqual([2, []]);
  expect([0, 3.9, 4.1, -3].map((x) => shadows.lightAt(x, 0, 0))).toEqual([1, 1, 0, 0]);
  expect([-9, -50, 1].map((x) => shadows.canSee(ids.get(6), [x, 1, 0]))).toEqual([
    true,
    false,
    false,
  ]);
});

test("a save of release 0.3 opens, with its glass, cookie, falloff, bounce and target", () => {
  const { shadows, run, warnings, ids } = open(saveOf("0.3"));
  shadows.addImage([255, 255, 255, 255], 1, 1, 70_000);
  run();
  // 6 from the lamp, t is (6 - 2) / (10 - 2).
  const direct = shadows.colorAt(0, 0, 0, undefined, { light: ids.get(3) });
  expect([direct, warnings]).toEqual([[0.75, 0.375, 0.1875], []]);
  expect(shadows.colorAt(0, 0, 0).map((all, i) => all > direct[i])).toEqual([true, true, false]);
  expect([...shadows.visibleFrom(ids.get(4))]).toEqual([ids.get(5)]);
});

test("a snapshot of a running world casts the same shadows in another", () => {
  const from = lit(), to = setUp(), names = Object.keys(DEFAULTS);
  from.shadows.spawn({ Transform: { x: 3 }, Torus: {} }, from.shadows.spawn(ball(0, 2, 0)));
  from.run();
  to.shadows.spawn({});
  const snapshot = createSnapshotSerializer(
    from.world,
    listed(from.shadows, names),
    new ArrayBuffer(4096),
  )();
  const ids = createSnapshotDeserializer(to.world, listed(to.shadows, names))(snapshot);
  to.run();
  expect(rowsOf(to.shadows)).toEqual(rowsOf(from.shadows, (entity) => ids.get(entity)));
  expect(to.shadows.triangles(ids.get(from.light), ids.get(from.floor)))
    .toEqual(from.shadows.triangles(from.light, from.floor));
});

test("whole values sent from a server move a client's shadow", () => {
  const [server, client] = [lit(), lit()];
  const [entity] = [server, client].map(({ shadows }) => shadows.spawn(ball(0, 5, 0)));
  server.Transform.x[entity] = 4;
  const packet = createSoASerializer([server.Transform], { buffer: new ArrayBuffer(4096) })([
    entity,
  ]);
  createSoADeserializer([client.Transform])(packet);
  client.run();
  expect([0, 8].map((x) => client.shadows.isInShadow(x, 0, 0))).toEqual([false, true]);
});
