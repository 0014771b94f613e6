import {
  addComponent,
  addEntity,
  createRelation,
  getAllEntities,
  getRelationTargets,
  hasComponent,
  removeComponent,
  removeEntity,
  setComponent,
} from "bitecs";
import { expect, test } from "vitest";
import { modelOf } from "../../src/model.ts";
import { ball, lit, seeded, setUp } from "../support/world.ts";

/** The x of each ball, by adding up its ancestors'. One with a loop or two parents above has none. */
function climb({ world, shadows, Transform, Sphere }) {
  return getAllEntities(world).flatMap((entity) => {
    if (![Transform, Sphere].every((part) => hasComponent(world, entity, part))) return [];
    let x = 0, steps = 0;
    for (
      let above = [entity];
      above.length > 0;
      above = getRelationTargets(world, above[0], shadows.ChildOf)
    ) {
      if (above.length > 1 || ++steps > 100) return [];
      if (hasComponent(world, above[0], Transform)) x += Transform.x[above[0]];
    }
    return [`${entity} at ${x}`];
  }).sort();
}

function gathered(shadows) {
  const { casters } = modelOf("shadows", shadows).scene, { ids, count } = casters.listAll();
  return [...ids.subarray(0, count)].map((id) =>
    `${casters.entities[id]} at ${casters.bounds[4 * id]}`
  ).sort();
}

test.each([true, false])("balls follow random changes of parents (exclusive: %s)", (exclusive) => {
  for (let seed = 0; seed < 25; seed++) {
    const game = setUp({ childOf: createRelation({ exclusive }) }), random = seeded(seed);
    const { world, shadows, run, Transform, Sphere } = game,
      whole = (end) => Math.floor(random(0, end));
    const any = () => getAllEntities(world)[whole(getAllEntities(world).length)];
    const orphan = (entity) => {
      for (const parent of getRelationTargets(world, entity, shadows.ChildOf)) {
        removeComponent(world, entity, shadows.ChildOf(parent));
      }
    };
    const adopt = (child, parent = any()) => {
      if (!exclusive && whole(4) > 0) orphan(child);
      if (child !== parent) addComponent(world, child, shadows.ChildOf(parent));
    };
    const edits = [
      () => shadows.spawn(ball(whole(99), 0, 0), any()),
      () => shadows.spawn({ Transform: { x: whole(99) } }, any()),
      () => adopt(addEntity(world)),
      () => adopt(any()),
      () => adopt(any()),
      () => orphan(any()),
      () => getAllEntities(world).length > 5 && removeEntity(world, any()),
      () => setComponent(world, any(), Transform, { x: whole(99) }),
      (entity = any()) => removeComponent(world, entity, Sphere, Transform),
    ];
    for (let i = 0; i < 5; i++) shadows.spawn(ball(i, 0, 0));
    for (let frame = 0; frame < 60; frame++) {
      for (let i = whole(4); i > 0; i--) edits[whole(edits.length)]();
      run();
      expect(gathered(shadows), `seed ${seed}, frame ${frame}`).toEqual(climb(game));
    }
  }
});

test("a child that comes and goes leaves its siblings' casters alone", () => {
  const { world, shadows, run } = lit(), room = shadows.spawn({});
  for (let i = 0; i < 20; i++) shadows.spawn(ball(i, 2, 0), room);
  run();
  const { scene } = modelOf("shadows", shadows), { version } = scene;
  const child = shadows.spawn(ball(0, 2, 5), room);
  run();
  removeEntity(world, child);
  run();
  expect(scene.casters.changedAt.filter((at) => at > version)).toHaveLength(1);
});
