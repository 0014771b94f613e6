import {
  addComponent,
  createRelation,
  entityExists,
  getAllEntities,
  getRelationTargets,
  hasComponent,
  removeComponent,
  removeEntity,
} from "bitecs";
import { expect, test } from "vitest";
import { emptyGame, rebuild, totalArea } from "../support/twin.ts";
import { lamp, rowsOf, seeded } from "../support/world.ts";

const SHAPES = {
  Sphere: {},
  Cylinder: {},
  Cone: {},
  Disc: {},
  Triangle: {},
  Box: {},
  Capsule: {},
  Torus: {},
  TriangleMesh: { id: 1 },
  Cutout: { id: 1, faceLight: 1 },
  ShadowReceiver: { width: 3, depth: 3 },
  Material: {},
  Light: { range: 9 },
};

test.each([
  ["our relation", undefined],
  ["an exclusive relation", createRelation({ exclusive: true })],
  ["a plain relation", createRelation()],
])("after random changes with %s, the frame is that of a fresh world", (_name, childOf) => {
  const game = emptyGame(childOf), { world, shadows, run } = game, random = seeded(11);
  const pick = (list) => list[Math.floor(random(0, list.length))];
  const floor = shadows.spawn({ ShadowReceiver: { width: 60, depth: 60 } }),
    light = shadows.spawn(lamp(1, 15, 2));
  const names = Object.keys(SHAPES), undo = [];
  const isUnder = (id, top) =>
    id === top || getRelationTargets(world, id, shadows.ChildOf).some((up) => isUnder(up, top));
  const add = (parent?) => {
    const name = pick(names),
      Transform = { x: random(-4, 4), y: random(0, 3), z: random(-4, 4), qx: random(-0.3, 0.3) };
    shadows.spawn({ Transform, [name]: SHAPES[name] }, parent);
  };
  const changes = [
    () => add(),
    add,
    (id) => removeEntity(world, id),
    (id) =>
      addComponent(
        world,
        id,
        game[pick([...names, "Transform"].filter((name) => name !== "ShadowReceiver"))],
      ),
    (id) => removeComponent(world, id, game[pick([...names, "Transform"])]),
    // bitecs overflows its stack on removing a loop whose relation removes children.
    (id, other) =>
      (childOf || !isUnder(other, id)) && addComponent(world, id, shadows.ChildOf(other)),
    (id) =>
      getRelationTargets(world, id, shadows.ChildOf).forEach((up) =>
        removeComponent(world, id, shadows.ChildOf(up))
      ),
    (id) => game.Transform.sx[id] = pick([0, -1, 1, 2]),
    (id) => {
      const component = pick(
        Object.values(shadows.components).filter((c) => hasComponent(world, id, c)),
      ) ?? game.Transform;
      const field = pick(Object.keys(component)), before = component[field][id];
      component[field][id] = pick([NaN, -1, Infinity]);
      undo.push(() => entityExists(world, id) && (component[field][id] = before));
    },
    () => undo.shift()?.(),
  ];
  let rows = 0;
  for (let step = 1; step <= 900; step++) {
    const ids = getAllEntities(world).filter((id) => id !== floor && id !== light);
    if (ids.length < 20) add();
    else if (ids.length > 40) removeEntity(world, pick(ids));
    else pick(changes)(pick(ids), pick(ids));
    if (random() < 0.5 || step % 15 === 0) {
      run(), shadows.triangles(light, floor), shadows.lightAt(0, 0, 0);
    }
    if (step % 15 > 0) continue;
    const fresh = rebuild(game),
      points = Array.from({ length: 150 }, (_, i) => i % 3 === 1 ? 0 : random(-6, 6));
    expect(rowsOf(shadows), `step ${step}`).toEqual(
      rowsOf(fresh.shadows, (id) => fresh.names.get(id)),
    );
    expect(totalArea(shadows.triangles(light, floor))).toBeCloseTo(
      totalArea(fresh.shadows.triangles(fresh.ids.get(light), fresh.ids.get(floor))),
      5,
    );
    expect(shadows.lightAtPoints(points, new Float32Array(50))).toEqual(
      fresh.shadows.lightAtPoints(points, new Float32Array(50)),
    );
    rows += shadows.frame.count;
  }
  expect(rows).toBeGreaterThan(600);
  expect(game.warnings.length).toBeGreaterThan(20);
});
