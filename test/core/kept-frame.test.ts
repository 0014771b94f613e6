import {
  addComponent,
  entityExists,
  getRelationTargets,
  hasComponent,
  observe,
  onAdd,
  query,
  removeComponent,
  removeEntity,
} from "bitecs";
import { expect, test } from "vitest";
import { emptyGame, rebuild, totalArea } from "../support/twin.ts";
import { ball, lit, rowsOf, seeded, setUp, sun } from "../support/world.ts";

/** A level large enough for every index, with a way to change it at random. */
function level(seed) {
  const game = emptyGame(), { world, shadows, Transform } = game, random = seeded(seed);
  const pick = (list) => list[Math.floor(random(0, list.length))];
  const place = (y) => ({ x: random(-20, 20), y, z: random(-20, 20) });
  const shapes = [{ Sphere: {} }, { Box: {} }, { Cone: {} }, { Capsule: {} }, {
    TriangleMesh: { id: 1 },
  }];
  const kinds = {
    caster: () => ({ Transform: place(random(0, 3)), ...pick(shapes) }),
    lamp: () => ({
      Transform: place(random(2, 6)),
      Light: { range: random(4, 12), intensity: 0.3 },
    }),
    spot: () => ({ Transform: place(9), Light: { type: 1, angle: 0.7, intensity: 0.1 } }),
    tile: () => ({ Transform: place(random(0, 1)), ShadowReceiver: { width: 5, depth: 5 } }),
    sensor: () => ({ Transform: place(0.5), LightSensor: { threshold: 0.2 }, Sphere: {} }),
  };
  let all = [];
  const add = (kind, parent?) => all.push(shadows.spawn(kinds[kind](), parent));
  for (
    const [kind, count] of Object.entries({ caster: 260, lamp: 16, spot: 1, tile: 10, sensor: 20 })
  ) {
    for (let i = 0; i < count; i++) add(kind);
  }
  const floor = shadows.spawn({ ShadowReceiver: {} }),
    sunlight = shadows.spawn(sun(0.3, -1, 0.2, { intensity: 0.1 }));
  const withA = (component) =>
    pick(all.filter((id) => hasComponent(world, id, component))) ?? all[0];
  const isUnder = (id, top) =>
    id === top || getRelationTargets(world, id, shadows.ChildOf).some((up) => isUnder(up, top));
  const toggle = (id, component) =>
    (hasComponent(world, id, component) ? removeComponent : addComponent)(world, id, component);
  const changes = [
    () => add(pick(Object.keys(kinds))),
    () => add(pick(Object.keys(kinds)), pick(all)),
    (id) => removeEntity(world, id),
    () => removeEntity(world, withA(pick([game.Light, game.ShadowReceiver]))),
    (id) => Transform[pick(["x", "z", "qx", "qy"])][id] += random(-1, 1),
    (id) => Transform[pick(["x", "z"])][id] = random(-20, 20),
    (id) => Transform[pick(["sx", "sy"])][id] = pick([0, 1, 1, 2, NaN]),
    (id) => game.Box.height[id] = game.Sphere.radius[id] = random(0.1, 2),
    (id) => {
      const parent = withA(pick([game.Light, game.LightSensor, game.Box]));
      if (!isUnder(parent, id)) addComponent(world, id, shadows.ChildOf(parent));
    },
    () => {
      const light = withA(game.Light), parent = pick(all);
      if (isUnder(parent, light)) return;
      addComponent(world, light, shadows.ChildOf(parent));
      Transform.x[light] = Transform.z[light] = 0.7;
    },
    () => Transform.x[withA(pick([game.Light, game.ShadowReceiver, game.LightSensor]))] += 1,
    () => game.Light.intensity[withA(game.Light)] = pick([0, 0.1, 0.2, 0.4, -1]),
    () => game.Light.range[withA(game.Light)] = pick([3, 9, 15, Infinity]),
    () => toggle(withA(game.Light), game.Carried),
    (id) => toggle(id, game.Torus),
    (id) => {
      const owner = pick([id, withA(game.Light)]);
      addComponent(world, owner, game.ShadowGroups);
      game.ShadowGroups.bits[owner] = pick([0, 1, 2, 0x80000000, ~1]);
    },
    () => all.slice(0, pick([100, 400])).forEach((id) => Transform.y[id] += 0.01),
    () => {
      shadows.removeMesh(1);
      if (random() < 0.5) game.run();
      game.mesh[0] = [0, 0, 0, random(1, 2), 0, 0, 0, 1, 1, -1, 0, 1];
      shadows.addMesh(...game.mesh, 1);
    },
    () => random() < 0.3 && (shadows.method = pick(["composite", "classic", "matrix"])),
  ];
  const change = () => {
    pick(changes)(pick(all));
    all = all.filter((id) => entityExists(world, id));
  };
  return { ...game, floor, sunlight, change, random };
}

test.each([1, 2, 3])("a level's kept frame is that of a fresh world, seed %i", (seed) => {
  const game = level(seed), { world, shadows, floor, sunlight, random } = game;
  for (let step = 1; step <= 160; step++) {
    for (let i = 0; i < 1 + step % 2; i++) game.change();
    game.run();
    // Some runs go unasked, and what a game is handed is its own to scribble on.
    if (random() < 0.6) {
      const { positions, indices } = shadows.triangles(sunlight, floor), { frame } = shadows;
      const scribbled = step % 8 === 0
        ? []
        : [positions, indices, frame.caster, frame.light, frame.receiver];
      for (const array of scribbled) array.fill(7);
    }
    if (step % 8 > 0) continue;
    const fresh = rebuild(game), twin = fresh.shadows, old = (id) => fresh.names.get(id);
    expect(rowsOf(shadows).join(), `step ${step}`).toBe(rowsOf(twin, old).join());
    for (let i = 0; i < 6; i++) {
      const row = Math.floor(random(0, shadows.frame.count));
      const [caster, light, receiver] = ["caster", "light", "receiver"].map((key) =>
        shadows.frame[key][row]
      );
      const pair = i === 0 ? [sunlight, floor] : [light, receiver],
        [twinLight, twinReceiver] = pair.map((id) => fresh.ids.get(id));
      const area = totalArea(twin.triangles(twinLight, twinReceiver));
      expect(Math.abs(totalArea(shadows.triangles(...pair)) - area)).toBeLessThanOrEqual(
        1e-6 * area,
      );
      const [ours, theirs] = [
        shadows.shadowOf(caster, ...pair),
        twin.shadowOf(fresh.ids.get(caster), twinLight, twinReceiver),
      ];
      expect(ours?.ellipses.map(({ x }) => x)).toEqual(
        theirs?.ellipses.map(({ x }) => expect.closeTo(x, 6)),
      );
    }
    const points = Array.from({ length: 600 }, (_, i) => i % 3 === 1 ? 0 : random(-20, 20));
    const [levels, twinLevels] = [shadows, twin].map((side) =>
      side.lightAtPoints(points, new Float64Array(200))
    );
    expect(Math.max(...levels.map((value, i) => Math.abs(value - twinLevels[i])))).toBeLessThan(
      1e-9,
    );
    for (const id of query(world, [game.LightSensor])) {
      const twinLevel = twin.components.LightSensor.level[fresh.ids.get(id)];
      expect(game.LightSensor.level[id], `step ${step}`).toBeCloseTo(twinLevel, 6);
    }
    for (let i = 0; i < 20; i++) {
      const ray = [[random(-20, 20), 2, random(-20, 20)], [random(-1, 1), -0.1, random(-1, 1)]];
      expect(shadows.raycast(...ray).distance).toBeCloseTo(twin.raycast(...ray).distance, 6);
    }
  }
  expect(shadows.frame.count).toBeGreaterThan(300);
});

test("what is left after a large level is unloaded still casts, moves and senses", () => {
  const { world, shadows, run, Transform, LightSensor } = lit(sun(0, -1, 0));
  const kept = shadows.spawn(ball(0, 3, 0)), sensor = shadows.spawn({ LightSensor: {} });
  const crowd = Array.from({ length: 1500 }, (_, i) => shadows.spawn(ball(5 + 3 * i, 3, 0)));
  run();
  for (const id of crowd) removeEntity(world, id);
  run();
  expect([shadows.frame.count, shadows.frame.caster[0], LightSensor.level[sensor]]).toEqual([
    1,
    kept,
    0,
  ]);
  Transform.x[kept] = 5;
  run();
  expect([shadows.lightAt(5, 0, 0), shadows.lightAt(8, 0, 0), LightSensor.level[sensor]]).toEqual([
    0,
    1,
    1,
  ]);
});

test("an onWarning that throws still gets every warning, and the sensors their tags", () => {
  const seen = [];
  const { world, shadows, run, Sphere, InDark } = setUp({
    onWarning(text) {
      seen.push(text);
      throw new Error(text);
    },
  });
  const bad = [0, 1, 2].map(() => shadows.spawn({ Sphere: {} })),
    sensor = shadows.spawn({ LightSensor: {} });
  for (const id of bad) Sphere.radius[id] = -1;
  expect(run).toThrow(/Sphere.radius/);
  expect(seen).toEqual(bad.map((id) => expect.stringContaining(`entity ${id} `)));
  expect(hasComponent(world, sensor, InDark)).toBe(true);
  run();
  expect(seen).toHaveLength(3);
});

test("ShadowSystem may run inside an InDark observer, for thousands of sensors", () => {
  const { world, shadows, run, InDark } = setUp();
  for (let i = 0; i < 3000; i++) shadows.spawn({ LightSensor: {} });
  let calls = 0;
  observe(world, onAdd(InDark), () => {
    calls++;
    run();
  });
  run();
  expect([calls, query(world, [InDark]).length]).toEqual([3000, 3000]);
});
