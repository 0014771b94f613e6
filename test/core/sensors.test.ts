import {
  addComponent,
  hasComponent,
  observe,
  onAdd,
  onRemove,
  query,
  removeComponent,
  removeEntity,
} from "bitecs";
import { expect, test } from "vitest";
import { ball, lamp, lit, sun } from "../support/world.ts";

const NOON = sun(0, -1, 0);

test("level is the light at the sensor's place in the world, and InDark is under the threshold", () => {
  const { world, shadows, run, LightSensor, InDark } = lit(lamp(0, 6, 0, { range: 10 }));
  const parent = shadows.spawn({ Transform: { y: 1, sx: 2 } });
  const sensors = [0.5, 0.25, 0.2].map((threshold) =>
    shadows.spawn({ Transform: { x: 2.5 }, LightSensor: { threshold } }, parent)
  );
  run();
  for (const sensor of sensors) expect(LightSensor.level[sensor]).toBe((1 - 50 / 100) ** 2);
  expect([...query(world, [InDark])]).toEqual([sensors[0]]);
});

test("observers hear once of entering shade, and once of leaving it", () => {
  const { world, shadows, run, Transform, InDark } = lit(NOON), events = [];
  shadows.spawn(ball(0, 5, 0));
  const thief = shadows.spawn({ LightSensor: {} });
  observe(world, onAdd(InDark), (entity) => events.push(["in", entity, Transform.x[entity]]));
  observe(world, onRemove(InDark), (entity) => events.push(["out", entity, Transform.x[entity]]));
  for (const x of [-3, -2, -0.5, 0, 0.5, 2, 3]) {
    Transform.x[thief] = x;
    run();
  }
  expect(events).toEqual([["in", thief, -0.5], ["out", thief, 2]]);
});

test.each([["itself", 1], ["child", 1], ["parent", 1], ["grandparent", 1], ["sibling", 0], [
  "stranger",
  0,
]])(
  "under a shape on its %s, a sensor reads %d",
  (holder, level) => {
    const { world, shadows, run, Sphere, LightSensor } = lit(NOON);
    const grandparent = shadows.spawn({ Transform: { y: 2 } }),
      parent = shadows.spawn({}, grandparent);
    const itself = shadows.spawn({ LightSensor: {} }, parent), child = shadows.spawn({}, itself);
    const sibling = shadows.spawn({}, parent), stranger = shadows.spawn({ Transform: { y: 2 } });
    addComponent(world, { itself, child, parent, grandparent, sibling, stranger }[holder], Sphere);
    run();
    expect(LightSensor.level[itself]).toBe(level);
  },
);

test("a sensor sees the torch that it carries, and leaves no filter behind", () => {
  const { shadows, run, LightSensor } = lit(sun(0, 1, 0));
  const hero = shadows.spawn({ ...ball(0, 2, 0), LightSensor: {} });
  shadows.spawn(lamp(0, 2, 0, { intensity: 0.75 }), hero);
  run();
  expect([LightSensor.level[hero], shadows.lightAt(0, 0, 0)]).toEqual([0.75, 0]);
});

test("InDark goes with the sensor", () => {
  const { world, shadows, run, LightSensor, InDark } = lit(sun(0, 1, 0));
  const sensor = shadows.spawn({ LightSensor: {} });
  run();
  expect(hasComponent(world, sensor, InDark)).toBe(true);
  removeComponent(world, sensor, LightSensor);
  run();
  expect(hasComponent(world, sensor, InDark)).toBe(false);
});

test("an observer may ask, spawn and remove other sensors", () => {
  const { world, shadows, run, InDark } = lit(NOON), seen = [];
  shadows.spawn(ball(0, 5, 0));
  const [first, second] = [0, 0].map(() => shadows.spawn({ LightSensor: {} }));
  observe(world, onAdd(InDark), (entity) => {
    seen.push(entity, shadows.lightAt(0, 0, 0));
    removeEntity(world, second);
    shadows.spawn({});
  });
  run();
  expect(seen).toEqual([first, 0]);
});
