// Bounce, mounts and the indexes of sight all keep work from run to run. None of it may show.
import { entityExists, query, removeComponent, removeEntity, setComponent } from "bitecs";
import { expect, test } from "vitest";
import { seeded, setUp, sun } from "../support/world.ts";

const SIDE = 10;

function withAssets({ cells, columns, rows }) {
  const game = setUp();
  game.shadows.addBlocks(cells, columns, rows, 1);
  game.shadows.addImage([255, 0, 90, 255, 40, 255, 200, 128], 2, 1, 1);
  return game;
}

/** A new world with the same entities, and each one's id there. */
function rebuild({ world, shadows }) {
  const fresh = withAssets(shadows.readBlocks(1)), specs = new Map();
  for (const [name, columns] of Object.entries(shadows.components)) {
    for (const entity of query(world, [columns])) {
      const values = Object.entries(columns).map(([field, column]) => [field, column[entity]]);
      specs.set(entity, { ...specs.get(entity), [name]: Object.fromEntries(values) });
    }
  }
  const ids = new Map([...specs].reverse().map(([id, spec]) => [id, fresh.shadows.spawn(spec)]));
  fresh.run();
  return { shadows: fresh.shadows, ids };
}

/** A small level with every kind of light, and a way to change it at random. */
function level(random) {
  const pick = (list) => list[Math.floor(random(0, list.length))];
  const cells = Array.from({ length: SIDE * SIDE }, () => random() < 0.2);
  const game = withAssets({ cells, columns: SIDE, rows: SIDE });
  const { world, shadows, Transform, Light, Bounce } = game;
  const floor = shadows.spawn({ ShadowReceiver: {}, Bounce: {} });
  shadows.spawn({ Blocks: { id: 1, height: 2 } });
  const kinds = [
    () => ({ Light: { range: pick([4, 8]), radius: pick([0, 0.3]), r: random() } }),
    () => ({ Box: { width: random(0.2, 3), height: 3 } }),
    () => ({ Light: { range: 6, g: random() } }),
    () => ({ Sphere: {}, SightTarget: {}, Eye: { range: random(3, 12) } }),
    () => sun(random(-1, 1), -1, random(-1, 1)),
  ];
  const modifiers = {
    Translucent: () => ({ r: pick([0, 1]), g: pick([0, 0.7]), b: 0 }),
    Falloff: () => ({ inner: random(0, 5), power: pick([0, 3]) }),
    Cookie: () => ({ id: 1, width: 9, depth: 7 }),
    ShadowGroups: () => ({ bits: pick([1, 2]) }),
  };
  const place = () => ({ x: random(0, SIDE), y: random(0.2, 2), z: random(0, SIDE) });
  const add = (kind) => shadows.spawn({ Transform: place(), ...kind() });
  let things = [...kinds, ...kinds.slice(0, 4)].map(add);
  const cell = () => Math.floor(random(0, SIDE));
  const flipLight = () => {
    const light = pick(query(world, [Light]));
    if (light) Light.intensity[light] = 1 - Light.intensity[light];
  };
  const edits = [
    () => things.push(add(pick(kinds))),
    (entity) => removeEntity(world, entity),
    (entity) => Transform.x[entity] += random(-1, 1),
    (entity, name) => setComponent(world, entity, game[name], modifiers[name]()),
    (entity, name) => removeComponent(world, entity, game[name]),
    () => shadows.setBlock(1, cell(), cell(), pick([0, 1, 2])),
    () => Bounce[pick(["r", "height"])][floor] = random(),
    () => [flipLight(), flipLight()],
  ];
  const edit = () => {
    things = things.filter((entity) => entityExists(world, entity));
    pick(edits)(pick(things), pick(Object.keys(modifiers)));
  };
  return { game, edit, points: Array.from({ length: 12 }, () => Object.values(place())) };
}

test.each([1, 2])("after random edits, light and sight are a fresh world's (seed %i)", (seed) => {
  const { game, edit, points } = level(seeded(seed)), { world, shadows, Eye } = game;
  for (let step = 1; step <= 30; step++) {
    edit();
    game.run();
    const colours = points.map((point) => shadows.colorAt(...point));
    const eyes = [...query(world, [Eye])], seen = eyes.map((eye) => [...shadows.visibleFrom(eye)]);
    if (step % 5 !== 0) continue;
    const { shadows: fresh, ids } = rebuild(game);
    points.forEach((point, i) => {
      const expected = fresh.colorAt(...point).map((value) => expect.closeTo(value, 5));
      expect(colours[i], `step ${step}`).toEqual(expected);
    });
    eyes.forEach((eye, i) => {
      expect(new Set(seen[i].map((target) => ids.get(target))), `step ${step}`)
        .toEqual(new Set(fresh.visibleFrom(ids.get(eye))));
    });
  }
  expect(game.warnings).toEqual([]);
});
