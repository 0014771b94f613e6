import { addEntity, getComponent, getRelationTargets, hasComponent } from "bitecs";
import {
  createSnapshotDeserializer,
  createSnapshotSerializer,
  createSoADeserializer,
  createSoASerializer,
} from "bitecs/serialization";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { asFloat32, DEFAULTS, SQUARE } from "../support/components.ts";
import { ball, lit, rowsOf, setUp } from "../support/world.ts";

/**
 * A save of release 0.1, with what went into it. Never write it anew: players hold such saves.
 * Entities are listed by their ids in the save, and `components` in the serializer's order.
 */
const SAVE = JSON.parse(
  readFileSync(new URL("../fixtures/save-0.1.json", import.meta.url), "utf8"),
);

const listed = (
  shadows,
  names,
) => [...names.map((name) => shadows.components[name]), shadows.ChildOf];
const typeOf = (field) =>
  field === "id"
    ? Uint32Array
    : /^(type|hollow|faceLight)$/.test(field)
    ? Uint8Array
    : Float32Array;

test.each(Object.keys(DEFAULTS))("%s keeps its fields, their order and their types", (name) => {
  const columns = Object.entries(setUp()[name]).map((
    [field, column],
  ) => [field, column.constructor]);
  expect(columns).toEqual(Object.keys(DEFAULTS[name]).map((field) => [field, typeOf(field)]));
});

test("a save of release 0.1 opens, in a world that has other ids and no room", () => {
  const { world, shadows, run, warnings } = setUp({ capacity: 1 });
  for (let i = 0; i < 40; i++) addEntity(world);
  shadows.addMesh(...SQUARE, 70_000);
  shadows.addMask([255], 1, 1, 3);
  const bytes = Uint8Array.from(Buffer.from(SAVE.snapshot, "base64"));
  const ids = createSnapshotDeserializer(world, listed(shadows, SAVE.components))(bytes.buffer);
  const saved = new Set();
  for (const [id, { parent, ...spec }] of Object.entries(SAVE.entities)) {
    const entity = ids.get(Number(id));
    expect(getRelationTargets(world, entity, shadows.ChildOf)).toEqual(
      parent ? [ids.get(parent)] : [],
    );
    for (const [name, values] of Object.entries(spec)) {
      expect(hasComponent(world, entity, shadows.components[name])).toBe(true);
      expect(getComponent(world, entity, shadows.components[name]))
        .toEqual(asFloat32({ ...DEFAULTS[name], ...values }));
      saved.add(name);
    }
  }
  expect([...saved].sort()).toEqual([...SAVE.components].sort());
  run();
  expect([shadows.frame.count, warnings]).toEqual([10, []]);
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
