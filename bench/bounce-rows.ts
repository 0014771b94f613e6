// Rows on what bounced light costs the core.
import { createWorld } from "bitecs";
import { createShadowPlugin, LightType, type ShadowPlugin, ShadowSystem } from "bitecs-shadows";
import { type CostRow, type Outcome, timeRatio } from "./cost-rows.ts";
import { garbageOf, type Job, liveBytes } from "./measure.ts";

const TILE = 30;
const SUN = { type: LightType.Directional, dx: 0.5, dy: -0.7, dz: 0.3, intensity: 0.5 };

interface Level {
  shadows: ShadowPlugin;
  run(): void;
}

function floor(bounces: boolean): Level {
  const world = createWorld(), shadows = createShadowPlugin(world);
  shadows.spawn({ ShadowReceiver: {}, ...bounces && { Bounce: { spread: 32, height: 6 } } });
  return { shadows, run: () => void ShadowSystem(world) };
}

/** Rooms of 8 by 6 tiles, with doors and pillars. */
function rooms(bounces: boolean, columns: number, rows: number): Level {
  const level = floor(bounces), { shadows } = level;
  const cells = Uint8Array.from({ length: columns * rows }, (_, i) => {
    const x = i % columns % 8, z = Math.floor(i / columns) % 6;
    return +((x === 0 && z !== 3) || (z === 0 && x !== 4) || (x % 4 === 2 && z === 2));
  });
  const id = shadows.addBlocks(cells, columns, rows);
  shadows.spawn({ Blocks: { id, width: TILE, depth: TILE, height: 40 } });
  return level;
}

/** Scattered over one screen. */
function pointsInView(count: number): Float32Array {
  const steps = [0.7548776662, 0, 0.569840291], sizes = [32 * TILE, 0, 18 * TILE];
  return Float32Array.from(
    { length: 3 * count },
    (_, i) => Math.floor(i / 3) * steps[i % 3] % 1 * sizes[i % 3],
  );
}

function asking({ shadows, run }: Level, move: Job = () => {}): Job {
  const points = pointsInView(5000), out = new Float32Array(5000);
  return (frame) => (move(frame), run(), shadows.lightAtPoints(points, out));
}

function torchlit(bounces: boolean): Job {
  const level = rooms(bounces, 32, 18);
  for (let i = 0; i < 12; i++) {
    const Transform = { x: (8 * (i % 4) + 4.3) * TILE, y: 25, z: (6 * (i >> 2) + 4.1) * TILE };
    level.shadows.spawn({ Transform, Light: { range: 170, intensity: 0.6 } });
  }
  return asking(level);
}

function sunlit(bounces: boolean, side = 32, sinks = false): Job {
  const level = rooms(bounces, side, side),
    { shadows } = level,
    sun = shadows.spawn({ Light: SUN });
  return asking(level, (frame) => {
    if (sinks) shadows.components.Light.dx[sun] = 0.5 + frame % 16 / 100;
  });
}

/** Under clouds, so that no two places have the same light. */
async function longWalk(): Promise<Outcome> {
  const before = await liveBytes(), { shadows, run } = floor(true);
  const id = shadows.addImage([255, 255, 255, 255, 90, 90, 99, 255], 2, 1);
  shadows.spawn({ Light: SUN, Cookie: { id, width: 700, depth: 700 } });
  const kept: number[] = [];
  for (let step = 1; step <= 4000; step++) {
    run();
    shadows.lightAt(300 * step, 0, 170 * step);
    if (step % 1000 === 0) kept.push((await liveBytes() - before) / 1e6);
  }
  shadows.dispose();
  const detail = `by quarters of the way: ${kept.map((size) => size.toFixed(1)).join(", ")} MB`;
  return { value: Math.max(...kept), detail };
}

export const BOUNCE_ROWS: CostRow[] = [
  {
    job: "Bounce: lightAtPoints among torches, against none",
    most: 3,
    unit: "×",
    run: () => timeRatio(torchlit(true), torchlit(false)),
  },
  {
    job: "Bounce: lightAtPoints under a sun, against none",
    most: 3,
    unit: "×",
    run: () => timeRatio(sunlit(true), sunlit(false)),
  },
  {
    job: "Bounce: a moving sun on 1,024² tiles against 64²",
    most: 1.5,
    unit: "×",
    run: () => timeRatio(sunlit(true, 1024, true), sunlit(true, 64, true)),
  },
  {
    job: "Bounce: garbage from 5,000 points",
    most: 10,
    unit: " kB",
    run: () => ({ value: garbageOf(torchlit(true)) / 1000, detail: "" }),
  },
  { job: "Bounce: memory on a walk of 40,000 spreads", most: 12, unit: " MB", run: longWalk },
];
