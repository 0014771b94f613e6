// Bounced light in seeded scenes: against rays, against a fresh world, and from frame to frame.
import { removeEntity } from "bitecs";
import { turn } from "bitecs-shadows";
import { expect, test, vi } from "vitest";
import { FloorShadows } from "../../src/bounce/floor-shadows.ts";
import { Area, countSamples, SAMPLES, sampleX, sampleZ } from "../../src/bounce/lattice.ts";
import { Patch } from "../../src/bounce/patch.ts";
import { Ray } from "../../src/geometry/ray.ts";
import { MODEL } from "../../src/model.ts";
import { bouncing, box } from "../support/bounce.ts";
import { cellsOf, LEVELS, randomCells } from "../support/levels.ts";
import { lamp, seeded, sun } from "../support/world.ts";

const SEEDS = 25;

const tilt = (random, most = 1) => ({
  qx: random(-most, most),
  qy: random(-1, 1),
  qz: random(-most, most),
  qw: 1,
});
const pick = (random, list) => list[Math.floor(random(0, list.length))];

/** A level, a `Box` or a receiver, somewhere within about 12 of the origin. */
function randomStructure(random, shadows) {
  const [x, y, z] = [random(-8, 8), random(0, 2), random(-8, 8)], kind = random();
  const sx = random() < 0.3 ? -1 : 1;
  if (kind < 0.35) return box(x, y, z, random(0.1, 4), random(0.1, 4), 1, { ...tilt(random), sx });
  if (kind < 0.5) {
    const ShadowReceiver = { width: 3, depth: random() < 0.3 ? Infinity : 2 };
    return { Transform: { x, y, z, ...tilt(random) }, ShadowReceiver };
  }
  const [level] = pick(random, Object.values(LEVELS))(random, shadows);
  const turned = random() < 0.3 ? tilt(random, 0.2) : turn(random(0, 6));
  return { ...level, Transform: { x, y: random() < 0.7 ? 0 : y, z, ...turned, sx } };
}

const randomLight = (random, more = {}) =>
  random() < 0.4
    ? sun(random(-1, 1), -random(0.02, 1), random(-1, 1), more)
    : lamp(random(-9, 9), random(0.1, 6), random(-9, 9), {
      range: pick(random, [9, 70, Infinity]),
      ...more,
    });

/** Holds a light's samples against `colorAt`. Counts the probes with shadow, and those that differ. */
function countProbes({ shadows, run }, light, counts) {
  run();
  const area = new Area().set(-7, -7, 14, 14), seen = new Uint16Array(area.count);
  const { scene, readers } = shadows[MODEL], [{ lattice, plans }] = readers.bounce.list();
  const patch = new Patch(), colour = [0, 0, 0];
  patch.area.setAround(area, 0);
  patch.lit = new Uint16Array(area.count);
  plans.read(area, seen, new Uint8Array(area.count));
  new FloorShadows(scene, lattice).cast(patch, scene.lightOf(light), area, seen);
  seen.forEach((samples, probe) => {
    let green = 0;
    for (let k = 0; k < SAMPLES; k++) {
      const x = lattice.toWorld(area.left + probe % area.columns + sampleX(k));
      const z = lattice.toWorld(area.back + Math.floor(probe / area.columns) + sampleZ(k));
      if (samples >> k & 1) green += shadows.colorAt(x, 0, z, colour, { light })[1];
    }
    const ours = countSamples(patch.lit[probe]) * (patch.tints?.[3 * probe + 1] ?? 1);
    counts.shaded += +(green < countSamples(samples));
    counts.wrong += +(Math.abs(ours - green) > 1e-4);
  });
}

test("the floor's shadows and tints are those that rays find", () => {
  const counts = { shaded: 0, wrong: 0 };
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = seeded(seed), game = bouncing(), { shadows } = game;
    for (let i = 0; i < 4; i++) {
      shadows.spawn({ ...randomStructure(random, shadows), ...i > 1 && { Translucent: {} } });
    }
    countProbes(game, shadows.spawn(randomLight(random, { range: Infinity })), counts);
  }
  expect(counts.shaded).toBeGreaterThan(30 * SEEDS);
  // Now and then a sample is within an allowance of a shadow's edge.
  expect(counts.wrong).toBeLessThan(counts.shaded / 500);
});

test("so they are for a lamp on a face, on an edge, in a seam or inside", () => {
  const counts = { shaded: 0, wrong: 0 };
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = seeded(seed), game = bouncing(), { shadows } = game;
    const whole = (low, high) => Math.floor(random(low, high + 1));
    for (const y of [0, 1]) {
      const id = shadows.addBlocks(randomCells(random, 4, 4, [1, 1, 2]), 4, 4);
      shadows.spawn({ Transform: { x: -2, y, z: -2 }, Blocks: { id } });
    }
    shadows.spawn(box(whole(-2, 2), 1, whole(-2, 2), 2, 2, 2));
    // Off the samples' own lines, along which a shadow's edge could go either way.
    const light = lamp(whole(-2, 2), pick(random, [0.7, 1, 2]), whole(-2, 2) + 0.3137);
    countProbes(game, shadows.spawn(light), counts);
  }
  expect(counts.shaded).toBeGreaterThan(30 * SEEDS);
  expect(counts.wrong).toBeLessThan(counts.shaded / 500);
});

test("a point takes none where raycast finds structure on its vertical", () => {
  let [hidden, clear, missed] = [0, 0, 0];
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = seeded(seed), { shadows, run, bounceAt } = bouncing({ height: 1, spread: 1 });
    for (let i = 0; i < 4; i++) shadows.spawn(randomStructure(random, shadows));
    shadows.spawn({ ...sun(0, -1, 0), ShadowGroups: { bits: 0 } });
    run();
    for (let i = 0; i < 60; i++) {
      const [x, y, z] = [random(-8, 8), random(0, 5), random(-8, 8)];
      const maxDistance = Math.abs(y - 1), bounce = bounceAt(x, y, z);
      if (shadows.raycast([x, 1, z], [0, y - 1, 0], { maxDistance })) {
        hidden++;
        expect(bounce, `seed ${seed}, ${[x, y, z]}`).toBe(0);
      } else if (!shadows.raycast([x, 1, z], [0, 1, 0])) {
        clear++;
        missed += +(bounce === 0);
      }
    }
  }
  expect(hidden).toBeGreaterThan(2 * SEEDS);
  // The sharp corners of random walls are narrower than `spread`.
  expect(missed).toBeLessThan(clear / 100);
});

/** Builds a seeded world, and edits it. `onRun` comes after each run but the last. */
function edited(seed, onRun) {
  const random = seeded(seed), game = bouncing(), { world, shadows, run, floor } = game;
  const { Transform, Light, Bounce, Falloff } = game;
  const grid = shadows.addBlocks(...cellsOf("11.1", "1..2", "1111"));
  shadows.spawn({ Blocks: { id: grid, width: 3, depth: 3 } });
  const id = shadows.addImage([255, 0, 0, 255, 0, 255, 99, 255], 2, 1);
  const addLight = () =>
    shadows.spawn({
      ...randomLight(random, { radius: pick(random, [0, 0.3]) }),
      Falloff: {},
      ...random() < 0.4 && { Cookie: { id, width: 9, depth: 9 } },
    });
  const addPart = () =>
    shadows.spawn({
      ...randomStructure(random, shadows),
      ...random() < 0.3 && { Translucent: { r: 1 } },
    });
  const lights = [addLight(), addLight()], parts = [addPart(), addPart()];
  const edits = [
    () => Transform.x[pick(random, parts)] += random(-40, 40),
    () => Transform.y[pick(random, parts)] = random(0, 25),
    () => Transform.z[pick(random, lights)] += random(-3, 3),
    () => Light.intensity[pick(random, lights)] = pick(random, [0, 0.5, 2]),
    () => Light.g[pick(random, lights)] = random(),
    () => Falloff.power[pick(random, lights)] = random(0, 4),
    () => shadows.setBlock(grid, pick(random, [0, 1, 2]), 0, pick(random, [0, 1, 3])),
    () => (removeEntity(world, parts.shift()), parts.push(addPart())),
    () => (removeEntity(world, lights.shift()), lights.push(addLight())),
    () => Bounce[pick(random, ["b", "height", "spread"])][floor] = random(0.7, 1),
  ];
  for (let i = 0; i < 14; i++) {
    onRun?.(run() && game, i);
    pick(random, edits)();
  }
  run();
  return game;
}

test("it depends on the present scene alone, and not on edits or the order of queries", () => {
  const random = seeded(1);
  const points = Array.from({ length: 40 }, () => [random(-14, 14), random(0, 2), random(-14, 14)]);
  // Without the direct light, which soft lights make slow.
  const bounceAt = (shadows, [ox, oy, oz]) => [
    ...shadows[MODEL].readers.queries.meter.bounce.measure(
      Object.assign(new Ray(), { ox, oy, oz }),
    ),
  ];
  let total = 0;
  for (let seed = 0; seed < 12; seed++) {
    const fresh = edited(seed);
    const played = edited(seed, ({ shadows }, run) => {
      for (const point of points.slice(0, run % 3 ? 40 : 2)) bounceAt(shadows, point);
    });
    const backwards = [...points].reverse().map((point) => bounceAt(fresh.shadows, point))
      .reverse();
    points.forEach((point, i) => {
      expect(bounceAt(played.shadows, point), `seed ${seed}`)
        .toEqual(backwards[i].map((value) => expect.closeTo(value, 10)));
      total += backwards[i][0];
    });
  }
  expect(total).toBeGreaterThan(10);
});

test("it does not pop as a lamp is carried past a door", () => {
  const { shadows, run, Transform, bounceAt } = bouncing();
  const cells = cellsOf("11111111", "1......1", "1......1", "1......1", "111..111");
  shadows.spawn({ Blocks: { id: shadows.addBlocks(...cells), height: 3 } });
  const lantern = shadows.spawn(lamp(0, 1, 6.3, { range: 8 }));
  const points = [[1.2, 0, 3.9], [4, 0, 4.5], [6, 0, 1.5], [4, 0, 7], [21, 0, 6]];
  let last, greatestStep = 0;
  for (let x = -3; x < 11; x += 0.02) {
    Transform.x[lantern] = x;
    run();
    const now = points.map((point) => bounceAt(...point));
    greatestStep = Math.max(
      greatestStep,
      ...now.map((value, i) => Math.abs(value - (last ?? now)[i])),
    );
    last = now;
  }
  expect(greatestStep).toBeGreaterThan(0);
  expect(greatestStep).toBeLessThan(1 / 255);
});

test("walkers, colours, intensities, drifting clouds and far doors redo no shadow", () => {
  const { shadows, run, Transform, Light, Bounce, floor } = bouncing();
  const id = shadows.addImage([255, 255, 255, 255, 0, 0, 0, 255], 2, 1);
  const sky = shadows.spawn({ ...sun(1, -1, 1), Cookie: { id, width: 40 } });
  const torch = shadows.spawn(lamp(3, 2, 3, { range: 9 }));
  const walker = shadows.spawn({ Transform: { x: 4, y: 1, z: 4 }, Capsule: {} });
  const [door, farDoor] = [5, -300].map((x) => shadows.spawn(box(x, 1, x, 1, 2, 1)));
  run();
  const [field] = shadows[MODEL].readers.bounce.list();
  const casts = vi.spyOn(field.solver.shadows, "cast");
  const castsAfter = (edit) => {
    casts.mockClear();
    edit();
    run();
    shadows.colorAt(6, 0, 6);
    return casts.mock.calls.length;
  };
  expect(castsAfter(() => {})).toBe(2);
  expect(castsAfter(() => {
    Transform.x[walker]++, Transform.x[sky]++, Transform.x[farDoor]++;
    Light.intensity[torch] = Light.r[sky] = Bounce.g[floor] = 0.5;
  })).toBe(0);
  expect(castsAfter(() => Transform.x[door]++)).toBe(2);
});
