import { addComponent, removeComponent, removeEntity } from "bitecs";
import { turn } from "bitecs-shadows";
import { describe, expect, test } from "vitest";
import { cellsOf, randomCells } from "../support/levels.ts";
import { placed } from "../support/outlines.ts";
import { seeded, setUp } from "../support/world.ts";

const sorted = (entities) => Array.from<number>(entities).sort((a, b) => a - b);
const at = (x, y, z, more = {}) => ({ Transform: { x, y, z }, ...more });
const target = (x, y, z, SightTarget = {}) => at(x, y, z, { SightTarget });

test("SightTarget.y raises the aim in the world, whatever the entity's scale and turn", () => {
  const { shadows, run, SightTarget } = setUp();
  shadows.spawn({ Wall: { id: shadows.addPath([5, -9, 5, 9]), height: 1 } });
  const eye = shadows.spawn(at(0, 0, 0, { Eye: {} }));
  const parent = shadows.spawn({ Transform: { x: 10, sy: 3, qx: 1, qw: 0 } });
  // The line from the eye passes the wall's top at a height of 2 over the targets.
  const [low, high] = [1.9, 2.1].map((y) => shadows.spawn({ SightTarget: { y } }, parent));
  run();
  expect([shadows.canSee(eye, low), shadows.canSee(eye, high)]).toEqual([false, true]);
  expect(sorted(shadows.visibleFrom(eye))).toEqual([high]);

  SightTarget.y[low] = 3;
  expect([shadows.canSee(eye, low), sorted(shadows.visibleFrom(eye))]).toEqual([true, [high]]);
  run();
  expect(sorted(shadows.visibleFrom(eye))).toEqual([low, high]);
});

test("canSee follows a target from parent to parent, between runs and across them", () => {
  const { shadows, world, run } = setUp(), random = seeded(3), { ChildOf } = shadows;
  const eye = shadows.spawn({ Eye: { range: 5 } }), pick = (count) => Math.floor(random(0, count));
  const parents = [1, 2, 10, 20].map((x) => shadows.spawn(at(x, 0, 0)));
  const homes = [0, 1, 2, 2, 3],
    heads = homes.map((home) => shadows.spawn(pick(2) ? target(0, 0, 0) : {}, parents[home]));
  run();
  for (let step = 0; step < 600; step++) {
    const i = pick(heads.length), parent = parents[homes[i] = pick(parents.length)];
    if (random() < 0.7) addComponent(world, heads[i], ChildOf(parent));
    else heads[i] = (removeEntity(world, heads[i]), shadows.spawn({}, parent));
    if (random() < 0.4) run();
    const asked = pick(heads.length);
    expect(shadows.canSee(eye, heads[asked]), `step ${step}`).toBe(homes[asked] < 2);
  }
});

test("visibleFrom leaves out the eye and its ancestors, and no body hides its own", () => {
  const { shadows, run } = setUp(), body = { Capsule: {}, SightTarget: {} };
  const guard = shadows.spawn(body), eye = shadows.spawn({ Eye: {}, SightTarget: {} }, guard);
  const hat = shadows.spawn(target(0, 0.1, 0), eye), thief = shadows.spawn(at(4, 0, 0, body));
  const head = shadows.spawn(target(0, 0.5, 0), thief);
  shadows.spawn(target(8, 0, 0));
  run();
  expect(sorted(shadows.visibleFrom(eye))).toEqual([hat, thief, head]);
});

test("visibleFrom follows targets and ranges as they come, change and go", () => {
  const { shadows, world, run, Transform, SightTarget, Eye } = setUp();
  const eye = shadows.spawn({ Eye: { range: 5 } }), seen = () => sorted(shadows.visibleFrom(eye));
  run();
  const [a, b, c] = [3, 5, 1e9].map((x) => shadows.spawn(target(x, 0, 0)));
  expect(seen()).toEqual([]);
  const after = (change) => (change(), run(), seen());
  expect(after(() => {})).toEqual([a, b]);
  expect(after(() => Eye.range[eye] = Infinity)).toEqual([a, b, c]);
  expect(after(() => Eye.range[eye] = 3.5)).toEqual([a]);
  expect(after(() => Transform.x[c] = -1)).toEqual([a, c]);
  expect(after(() => removeComponent(world, a, SightTarget))).toEqual([c]);
  expect(after(() => removeEntity(world, c))).toEqual([]);
  expect(after(() => addComponent(world, a, SightTarget))).toEqual([a]);
  expect(after(() => Transform.y[a] = NaN)).toEqual([]);
});

test.each([1, 1e3, 1e7])(
  "visibleFrom finds all in range, once each, in a world %i wide",
  (width) => {
    const { shadows, run } = setUp(), random = seeded(width);
    const places = Array.from({ length: 300 }, (_, i) => {
      const spread = i % 3 === 0 ? width : width / 50;
      return [random(-spread, spread), random(0, width / 100), i % 2 * random(-spread, spread)].map(
        Math.fround,
      );
    });
    const ranges = places.map((_, i) => Math.fround(width * [0.002, 0.01, 0.01, 0.5][i % 4]));
    const actors = places.map((place, i) =>
      shadows.spawn({ ...target(...place), Eye: { range: ranges[i] } })
    );
    run();
    actors.forEach((eye, i) => {
      const isInRange = (_, j) =>
        j !== i && Math.hypot(...places[j].map((v, k) => v - places[i][k])) <= ranges[i];
      expect(sorted(shadows.visibleFrom(eye)).join()).toBe(actors.filter(isInRange).join());
    });
  },
);

test("visibleFrom keeps up while a few of many targets move, come and go", () => {
  const { shadows, world, run, Transform: { x, z } } = setUp(), random = seeded(1);
  const add = () => shadows.spawn(target(random(0, 60), 0, random(0, 60)));
  const eyes = [15, 15, Infinity].map((range) => shadows.spawn(at(30, 0, 30, { Eye: { range } })));
  const targets = Array.from({ length: 400 }, add),
    pick = () => Math.floor(random(0, targets.length));
  for (let tick = 0; tick < 80; tick++) {
    x[targets[pick()]] = random(0, 60);
    if (tick % 3 > 0) removeEntity(world, targets.splice(pick(), 1)[0]);
    if (tick % 2 > 0) targets.push(add());
    run();
    if (tick % 5 === 0) continue;
    const inRange = targets.filter((entity) => Math.hypot(x[entity] - 30, z[entity] - 30) <= 15);
    expect([eyes[0], eyes[2]].map((eye) => sorted(shadows.visibleFrom(eye)).join()))
      .toEqual([sorted(inRange).join(), sorted(targets).join()]);
  }
});

test("sight passes while the greatest channel of the product is at least 0.5", () => {
  const { shadows, run } = setUp(), eye = shadows.spawn(at(0, 0.5, 0.5, { Eye: {} }));
  const id = shadows.addBlocks(...cellsOf("1.1"));
  // To the right, two thickets that are each crossed twice. To the left, red, yellow and green panes.
  for (const x of [1, 5]) shadows.spawn(at(x, 0, 0, { Blocks: { id }, Translucent: {} }));
  [[0.9, 0, 0], [0.6, 0.9, 0], [0.9, 1, 1]].forEach(([r, g, b], i) =>
    shadows.spawn(at(-2 - 2 * i, 0.5, 0.5, { Box: {}, Sphere: {}, Translucent: { r, g, b } }))
  );
  const targets = [1.5, 4.5, 9, -3, -5, -7].map((x) => shadows.spawn(target(x, 0.5, 0.5)));
  const wanted = [true, true, false, true, true, false];
  run();
  expect(targets.map((entity) => shadows.canSee(eye, entity))).toEqual(wanted);
  expect(sorted(shadows.visibleFrom(eye))).toEqual(targets.filter((_, i) => wanted[i]));
});

test("canSee follows a grid that is dug into, moved, regrouped and replaced", () => {
  const { shadows, world, run, Transform, ShadowGroups, Translucent } = setUp();
  const id = shadows.addBlocks(...cellsOf(".1.")),
    level = shadows.spawn({ Blocks: { id }, ShadowGroups: {} });
  const eye = shadows.spawn(at(0.5, 0.5, 0.5, { Eye: {} }));
  const after = (
    change,
  ) => (change(), run(), [0, 1].map(() => shadows.canSee(eye, [2.5, 0.5, 0.5])));
  const changes = [
    [() => {}, false],
    [() => shadows.setBlock(id, 1, 0, 0.2), true],
    [() => shadows.setBlock(id, 1, 0, 7), false],
    [() => Transform.z[level] = 1, true],
    [() => Transform.z[level] = 0, false],
    [() => ShadowGroups.bits[level] = 0, true],
    [() => ShadowGroups.bits[level] = 1, false],
    [() => addComponent(world, level, Translucent), true],
    [() => removeComponent(world, level, Translucent), false],
    [() => addComponent(world, level, shadows.ChildOf(shadows.spawn(at(0, 0, 0), eye))), true],
    [() => (removeEntity(world, level), shadows.spawn(at(1.5, 0.5, 0.5, { Sphere: {} }))), false],
  ];
  for (const [change, sees] of changes) expect(after(change), String(change)).toEqual([sees, sees]);
});

// An eye is hidden as a carried lamp is, and the queries of light have none of sight's short cuts.
describe.each(["as it is", "turned", "far out", "in chunks", "tilted", "crowded"])(
  "a grid, %s",
  (kind) => {
    function openLevel(seed) {
      const game = setUp(), { shadows } = game, random = seeded(seed);
      const angle = kind === "turned" ? random(0, 7) : 0,
        origin = kind === "far out" ? [3000, -900] : [0, 0];
      const width = kind === "turned" ? 0.7 : 1,
        tilt = kind === "tilted" ? { qx: 1, qw: seed % 2 ? 1 : 9, sx: -1 } : {};
      const chunks = kind === "in chunks"
        ? [[0, 0, 0], [6, 0, 0], [0, 0, 6], [6, 0, 6], [3, 1, 3]]
        : [[0, 0, 0]];
      const side = chunks.length > 1 ? 6 : 12;
      for (const [x, y, z] of chunks) {
        const id = shadows.addBlocks(
          randomCells(random, side, side, [0.5, 1, 2, 2], 0.12),
          side,
          side,
        );
        const Transform = { x: x + origin[0], y, z: z + origin[1], ...turn(angle), ...tilt };
        shadows.spawn({
          Transform,
          Blocks: { id, width },
          ...(y > 0 && seed % 2 ? { Translucent: {} } : {}),
        });
      }
      // Most are on a line between cells or in a cell's middle, or a few allowances from there.
      const near = (value) => random() < 0.8 ? value : value + random(-1, 1) * 10 ** random(-6, -2);
      const along = (most) =>
        random() < 0.3 ? random(-1, most) : near(Math.round(random(-2, 2 * most)) / 2);
      const place = () => {
        const [x, z] = placed([width * along(13), along(13)], angle, origin),
          y = Math.abs(along(2));
        return (kind === "tilted" ? seed % 2 ? [-x, -z, y] : [-x, y - z / 4, z] : [x, y, z]).map(
          Math.fround,
        );
      };
      return { ...game, random, place };
    }

    test("hides from an eye just what it hides from a lamp", () => {
      let sightings = 0, pairs = 0;
      for (let seed = 0; seed < 6; seed++) {
        const { shadows, run, random, place } = openLevel(seed),
          places = Array.from({ length: 50 }, place);
        const shapes = [{ Capsule: { radius: 0.2 } }, { Box: { width: 0.3 } }, {
          Sphere: {},
          Translucent: {},
        }];
        const actors = places.map((at, i) =>
          shadows.spawn({
            ...target(...at),
            ...{ Eye: {}, Light: {}, Carried: {} },
            ...(kind === "crowded" && random() < 0.5 + seed / 10 ? shapes[i % 3] : {}),
          })
        );
        run();
        for (const eye of actors) {
          const isLit = (other, i) =>
            Math.max(...shadows.colorAt(...places[i], undefined, { light: eye, ignore: other })) >=
              0.5;
          const wanted = actors.filter((other, i) => other !== eye && isLit(other, i)).join();
          const asked = actors.filter((other) => other !== eye && shadows.canSee(eye, other));
          expect(
            [asked.join(), sorted(shadows.visibleFrom(eye)).join()],
            `seed ${seed}, eye ${eye}`,
          )
            .toEqual([wanted, wanted]);
          sightings += asked.length;
          pairs += actors.length;
        }
      }
      expect(Math.abs(sightings / pairs - 0.5)).toBeLessThan(0.35);
    });
  },
);

test("filter.maxDistance ends a ray, whatever the length of its direction", () => {
  const { shadows, run } = setUp();
  const things = [
    shadows.spawn(at(5, 0.5, 0, { Sphere: { radius: 1 } })),
    shadows.spawn(at(-5, 0, -0.5, { Blocks: { id: shadows.addBlocks([1], 1, 1) } })),
    shadows.spawn(at(0, -3.5, 0, { ShadowReceiver: {} })),
  ];
  run();
  const hits = (maxDistance) =>
    [[9, 0, 0], [-0.1, 0, 0], [0, -1, 0]].map((way) =>
      shadows.raycast([0, 0.5, 0], way, { maxDistance })?.entity
    );
  for (const far of [4, 4.01, Infinity, undefined]) expect(hits(far)).toEqual(things);
  for (const near of [0, 3.99]) expect(hits(near)).toEqual([undefined, undefined, undefined]);
  for (const bad of [-1, NaN, "4", null]) {
    expect(() => hits(bad)).toThrow("raycast: filter.maxDistance must be a number from 0, but is");
  }
});

test("visibleFrom refuses what is no eye, and an eye that the last run did not have sees nothing", () => {
  const { shadows, run } = setUp(), thief = shadows.spawn(target(1, 0, 0));
  run();
  expect(() => shadows.visibleFrom(thief))
    .toThrow(`visibleFrom: eye must be an entity with an Eye, but ${thief} has none`);
  expect(() => shadows.visibleFrom(1.5)).toThrow(
    "visibleFrom: eye must be an entity id, but is 1.5",
  );
  const eye = shadows.spawn({ Eye: {} });
  expect(shadows.visibleFrom(eye)).toEqual(new Uint32Array(0));
  shadows.dispose();
  expect(() => shadows.visibleFrom(eye)).toThrow("visibleFrom: this plugin has been disposed");
});
