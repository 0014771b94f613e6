// Rows on the memory that a game keeps, and on the garbage that it leaves.
import { removeComponent, removeEntity } from "bitecs";
import { TorusKnotGeometry } from "three";
import type { CostRow, Outcome } from "./cost-rows.ts";
import { gameOfEveryShape } from "./every-feature.ts";
import { Game } from "./game.ts";
import { garbageOf, type Job, liveBytes } from "./measure.ts";
import { floorPoints, halfSideFor, scatter, SOLIDS, specOf, SPHERES } from "./scenes.ts";

const COUNT = 10_000;

/** A world with its frame and index, bitecs's own part included. */
async function bytesFor(count: number): Promise<number> {
  const before = await liveBytes(), game = new Game(scatter(count, SOLIDS));
  game.project(0);
  game.countDark(floorPoints(count, halfSideFor(count)));
  const bytes = await liveBytes() - before;
  game.shadows.dispose();
  return bytes;
}

async function tenTimes(): Promise<Outcome> {
  // The engine holds on to an earlier row's world until this code has seen another.
  await bytesFor(COUNT);
  const small = await bytesFor(COUNT), large = await bytesFor(10 * COUNT);
  return {
    value: large / small,
    detail: `${(large / 1e6).toFixed(1)} against ${(small / 1e6).toFixed(1)} MB`,
  };
}

const garbage = (job: Job): Outcome => ({ value: garbageOf(job) / 1000, detail: "" });

function frameGarbage(game: Game): Outcome {
  return garbage((
    frame,
  ) => (game.moveCasters(frame),
    game.project(frame),
    game.shadows.triangles(game.lamp, game.floor))
  );
}

function queryGarbage(radius: number, count: number): Outcome {
  const game = gameOfEveryShape(COUNT), { shadows } = game, filter = { ignore: game.floor };
  const points = floorPoints(count, halfSideFor(COUNT)), levels = new Float32Array(count);
  shadows.components.Light.radius[game.lamp] = radius;
  game.step(0);
  return garbage(() => {
    game.countDark(points);
    shadows.lightAtPoints(points, levels, filter);
    for (let i = 0; i < count; i++) {
      levels[i] = shadows.lightAt(points[3 * i], 0, points[3 * i + 2]);
    }
  });
}

async function growthUnderChurn(): Promise<Outcome> {
  const parts = scatter(20, SOLIDS), game = new Game(parts), { world, shadows, casters } = game;
  const play = (frames: number): Promise<number> => {
    for (let frame = 0; frame < frames; frame++) {
      const i = frame % parts.length;
      removeEntity(world, casters[i]);
      casters[i] = shadows.spawn(specOf(parts[i]));
      if (i % 5 === 0) shadows.spawn({ Sphere: {}, LightSensor: {} }, casters[i]);
      game.step(frame);
      shadows.triangles(game.lamp, game.floor);
    }
    return liveBytes();
  };
  // The first collection throws out code that was compiled for earlier rows' worlds.
  await play(10_000);
  const before = await play(50_000), after = await play(100_000);
  return { value: (after - before) / 1000, detail: "" };
}

/** What a world still holds after `unload`, as a fraction of what it held with a level in it. */
async function leftAfter(unload: (game: Game, mesh: number) => void): Promise<Outcome> {
  const game = new Game([]), { shadows } = game, parts = scatter(5 * COUNT, SOLIDS);
  // bitecs and the components keep their arrays, so the level is spawned before the first reading.
  for (const part of parts) game.add(specOf(part));
  const before = await liveBytes(),
    knot = (): number => {
      const { attributes, index } = new TorusKnotGeometry(2, 0.5, 2000, 50).translate(0, 5, 0);
      return shadows.addMesh(attributes.position.array, index!.array);
    };
  const mesh = knot();
  game.add({ TriangleMesh: { id: mesh } });
  game.project(0);
  game.countDark(floorPoints(COUNT, halfSideFor(COUNT)));
  shadows.triangles(game.lamp, game.floor);
  const loaded = await liveBytes() - before;
  unload(game, mesh);
  const left = Math.max(0, await liveBytes() - before);
  shadows.dispose();
  return { value: 100 * left / loaded, detail: `of ${(loaded / 1e6).toFixed(1)} MB` };
}

function unloadLevel(game: Game, mesh: number): void {
  const { Sphere, Cylinder, Cone, Box, TriangleMesh } = game.shadows.components;
  // Removing the entities would free bitecs's own memory too, and hide what we keep.
  for (const entity of game.casters) {
    removeComponent(game.world, entity, Sphere, Cylinder, Cone, Box, TriangleMesh);
  }
  game.shadows.removeMesh(mesh);
  game.step(1);
}

export const MEMORY_ROWS: CostRow[] = [
  { job: "100,000 solids against 10,000: memory", most: 12, unit: "×", run: tenTimes },
  {
    job: "Garbage of a frame and triangles, 10,000 spheres",
    most: 20,
    unit: " kB",
    run: () => frameGarbage(new Game(scatter(COUNT, SPHERES))),
  },
  {
    job: "Garbage of the same, 10,000 of every shape",
    most: 20,
    unit: " kB",
    run: () => frameGarbage(gameOfEveryShape(COUNT)),
  },
  // One boxed number is 16 bytes, so under 1 kB means that the queries themselves make none.
  {
    job: "Garbage of 30,000 point queries",
    most: 1,
    unit: " kB",
    run: () => queryGarbage(0, 10_000),
  },
  {
    job: "Garbage of 900 point queries, soft light",
    most: 1,
    unit: " kB",
    run: () => queryGarbage(2, 300),
  },
  {
    job: "Memory left after a level is unloaded",
    most: 10,
    unit: "%",
    run: () => leftAfter(unloadLevel),
  },
  {
    job: "Memory left after dispose",
    most: 10,
    unit: "%",
    run: () => leftAfter((game) => game.shadows.dispose()),
  },
  // Four bytes kept each frame would show as 400 kB.
  {
    job: "Growth over 100,000 frames of coming and going",
    most: 200,
    unit: " kB",
    run: growthUnderChurn,
  },
];
