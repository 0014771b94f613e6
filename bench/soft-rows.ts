// Rows on soft lights and on `Wall`: each beside the same scene with hard lights, or with `Blocks`.
import { createWorld } from "bitecs";
import { createShadowPlugin, type ShadowPlugin, ShadowSystem } from "bitecs-shadows";
import { type CostRow, type Outcome, timeRatio } from "./cost-rows.ts";
import { checkSame, garbageOf, type Job } from "./measure.ts";
import { seeded } from "./scenes.ts";
import { CELL, layOutRooms, RANGE, TileMap } from "./tile-map.ts";

const POINTS = 2000;
const RADIUS = 4;

/** A place in the free middle of any room of a map of this many cells across. */
function inAnyRoom(side: number, random: (low: number, high: number) => number): [number, number] {
  const along = (): number => CELL * (8 * Math.floor(random(0, side / 8)) + random(2.2, 6.8));
  return [along(), along()];
}

/** Asks for the light at some points, and gives their sum. */
function asking(shadows: ShadowPlugin, points: number[]): () => number {
  const out = new Float32Array(points.length / 3);
  return () => shadows.lightAtPoints(points, out).reduce((sum, level) => sum + level);
}

/** The floor of a dungeon with torches on its walls, or under a sun. */
function dungeon(radius: number, isDay: boolean, asWalls = false): () => number {
  const side = 64, cells = layOutRooms(side), random = seeded(3);
  const map = new TileMap(asWalls ? cells.map(() => 0) : cells, side), { shadows } = map;
  for (let i = 0; asWalls && i < cells.length; i++) {
    // One closed wall for each stretch of cells along a row.
    const left = CELL * (i % side), back = CELL * Math.floor(i / side);
    if (cells[i] === 0) continue;
    while ((i + 1) % side > 0 && cells[i + 1] > 0) i++;
    const right = CELL * (i % side + 1), front = back + CELL;
    const id = shadows.addPath([left, back, right, back, right, front, left, front]);
    shadows.spawn({ Wall: { id, height: 24, closed: true } });
  }
  if (isDay) shadows.spawn({ Light: { type: 2, dx: 0.6, dy: -0.5, dz: 0.4, radius } });
  for (let z = 0; z < side && !isDay; z += 8) {
    for (let x = 0; x < side; x += 8) {
      const Transform = { x: CELL * (x + 6), y: 16, z: CELL * (z + 1) };
      shadows.spawn({ Transform, Light: { range: RANGE, radius } });
    }
  }
  ShadowSystem(map.world);
  const anywhere = (): number => random(0, CELL * side);
  return asking(shadows, Array.from({ length: POINTS }, () => [anywhere(), 0, anywhere()]).flat());
}

/** A lamp inside a ring of 40 walls, each an entity, and points outside it. */
function behindWalls(radius: number, closed: boolean): () => number {
  const world = createWorld(), shadows = createShadowPlugin(world), random = seeded(4);
  const at = (turns: number, far: number): number[] =>
    [Math.cos, Math.sin].map((part) => far * part(2 * Math.PI * turns));
  shadows.spawn({ ShadowReceiver: {} });
  for (let i = 0; i < 40; i++) {
    const inner = [at(i / 40, 100), at((i + 1) / 40, 100)];
    const path = closed ? [...inner, at((i + 1) / 40, 104), at(i / 40, 104)] : inner;
    shadows.spawn({ Wall: { id: shadows.addPath(path), height: 48, closed } });
  }
  shadows.spawn({ Transform: { x: 20, y: 24 }, Light: { radius } });
  ShadowSystem(world);
  const points = Array.from({ length: POINTS }, () => at(random(0, 1), random(120, 400)));
  const ask = asking(shadows, points.flatMap(([x, z]) => [x, 0, z]));
  checkSame("the light behind the walls", ask(), 0);
  return ask;
}

/** 700 lamps, and 2,200 actors with sensors who all move, on 256² cells. No tag comes or goes. */
function sensing(radius: number, hasBodies: boolean): Job {
  const side = 256, map = new TileMap(layOutRooms(side), side), { shadows } = map;
  const random = seeded(5), body = hasBodies ? { Capsule: { radius: 4, height: 12 } } : {};
  for (let i = 0; i < 700; i++) {
    const [x, z] = inAnyRoom(side, random);
    shadows.spawn({ Transform: { x, y: 16, z }, Light: { range: RANGE, radius } });
  }
  const actors = Array.from({ length: 2200 }, () => ({
    entity: shadows.spawn({ Transform: { y: 10 }, LightSensor: { threshold: 0 }, ...body }),
    home: inAnyRoom(side, random),
  }));
  const { x, z } = shadows.components.Transform;
  return (frame) => {
    const sway = 3 * Math.sin(frame);
    for (let i = 0; i < actors.length; i++) {
      const { entity, home } = actors[i];
      x[entity] = home[0] + sway;
      z[entity] = home[1] - sway;
    }
    ShadowSystem(map.world);
  };
}

function wallsBesideBlocks(radius: number): Outcome {
  const walls = dungeon(radius, false, true), blocks = dungeon(radius, false);
  checkSame("the light on the floor", walls(), blocks(), 0.1);
  return timeRatio(walls, blocks);
}

const ratio = (job: string, most: number, run: () => Outcome): CostRow => ({
  job,
  most,
  unit: "×",
  run,
});

export const SOFT_ROWS: CostRow[] = [
  ratio(
    "Soft: lightAt among Blocks by torches, to hard",
    5,
    () => timeRatio(dungeon(RADIUS, false), dungeon(0, false)),
  ),
  ratio(
    "Soft: lightAt among Blocks by a sun, to hard",
    5,
    () => timeRatio(dungeon(0.05, true), dungeon(0, true)),
  ),
  ratio(
    "Soft: lightAt behind 40 open Walls, to hard",
    20,
    () => timeRatio(behindWalls(16, false), behindWalls(0, false)),
  ),
  ratio(
    "Soft: lightAt behind 40 closed Walls, to hard",
    20,
    () => timeRatio(behindWalls(16, true), behindWalls(0, true)),
  ),
  ratio(
    "Soft: 700 lamps and 2,200 sensors, to hard",
    3,
    () => timeRatio(sensing(RADIUS, false), sensing(0, false)),
  ),
  ratio(
    "Soft: the same with a Capsule on each",
    3,
    () => timeRatio(sensing(RADIUS, true), sensing(0, true)),
  ),
  {
    job: "Soft: garbage of those sensors, in bytes each",
    most: 1,
    unit: "",
    run: () => ({ value: garbageOf(sensing(RADIUS, true)) / 2200, detail: "" }),
  },
  ratio("Wall: lightAt in a dungeon of Walls, to Blocks", 3, () => wallsBesideBlocks(0)),
  ratio("Wall: the same with soft torches", 3, () => wallsBesideBlocks(RADIUS)),
];
