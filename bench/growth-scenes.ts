// Jobs whose cost could easily grow faster than their work.
import { createWorld, removeEntity } from "bitecs";
import { createShadowPlugin, ShadowSystem, type SpawnSpec } from "bitecs-shadows";
import { Game } from "./game.ts";
import type { Job } from "./measure.ts";
import { floorPoints, halfSideFor, scatter, seeded, SPHERES } from "./scenes.ts";

function emptyGame() {
  const world = createWorld(), shadows = createShadowPlugin(world);
  return {
    world,
    shadows,
    run: () => ShadowSystem(world),
    Transform: shadows.components.Transform,
  };
}

/** Places on a square grid round the origin. */
function gridOf(count: number, step: number): { x: number; z: number }[] {
  const side = Math.ceil(Math.sqrt(count));
  return Array.from({ length: count }, (_, i) => ({
    x: step * (i % side - side / 2),
    z: step * (Math.floor(i / side) - side / 2),
  }));
}

/** A box on each floor tile, under one moving lamp that reaches them all. */
export function tiles(count: number, Light: SpawnSpec["Light"], asksTriangles = false): Job {
  const { shadows, run, Transform } = emptyGame();
  const receivers = gridOf(count, 2).map(({ x, z }) => {
    shadows.spawn({ Transform: { x, y: 0.5, z }, Box: {} });
    return shadows.spawn({ Transform: { x, z }, ShadowReceiver: { width: 2, depth: 2 } });
  });
  const lamp = shadows.spawn({ Transform: { y: 2 * Math.sqrt(count) }, Light });
  return (frame) => {
    Transform.x[lamp] = Math.sin(frame);
    run();
    if (asksTriangles) { for (const tile of receivers) shadows.triangles(lamp, tile); }
    return shadows.frame.count;
  };
}

/** As many moving sensors as lamps of short range. */
export function sensors(count: number): Job {
  const { shadows, run, Transform } = emptyGame();
  shadows.spawn({ ShadowReceiver: {} });
  const walkers = gridOf(count, 6).map(({ x, z }) => {
    shadows.spawn({ Transform: { x, y: 2, z }, Light: { range: 5 } });
    return shadows.spawn({ Transform: { x: x + 1, z }, LightSensor: {} });
  });
  return (frame) => {
    for (const walker of walkers) Transform.y[walker] = 1 + Math.sin(frame) / 10;
    run();
  };
}

/** 20,000 props that stand still, and a spark that comes and goes, with a parent or without. */
export function sparkAmongProps(hasParent: boolean): Job {
  const { world, shadows, run } = emptyGame();
  shadows.spawn({ ShadowReceiver: {} });
  shadows.spawn({ Transform: { y: 3 }, Light: { range: 10 } });
  const props = gridOf(20_000, 2).map(({ x, z }) =>
    shadows.spawn({ Transform: { x, z }, Box: {} })
  );
  let spark = 0;
  return () => {
    if (spark !== 0) removeEntity(world, spark);
    spark = shadows.spawn({ Transform: { y: 1 }, Sphere: {} }, hasParent ? props[0] : undefined);
    run();
  };
}

/** 10,000 points among lamps of short range, with four boxes round each. */
export function pointsAmongLamps(count: number): Job {
  const { shadows, run } = emptyGame(), random = seeded(5);
  shadows.spawn({ ShadowReceiver: {} });
  for (const { x, z } of gridOf(count, 10)) {
    shadows.spawn({ Transform: { x, y: 2, z }, Light: { range: 7 } });
    for (let i = 0; i < 4; i++) {
      shadows.spawn({ Transform: { x: x + random(-5, 5), y: 0.5, z: z + random(-5, 5) }, Box: {} });
    }
  }
  const points = floorPoints(10_000, 5 * Math.sqrt(count)), levels = new Float32Array(10_000);
  return () => {
    run();
    shadows.lightAtPoints(points, levels);
  };
}

/** 1,000 horizontal rays in a field of 10,000 balls, after some of those have been sent far off. */
export function rays(dx: number, teleported: number): Job {
  const game = new Game(scatter(10_000, SPHERES)), { shadows, casters } = game;
  const half = halfSideFor(10_000), points = floorPoints(1000, half), random = seeded(6);
  const job = (): void => {
    for (let at = 0; at < points.length; at += 3) {
      shadows.raycast([points[at], 3, points[at + 2]], [dx, 0, 0.01]);
    }
  };
  game.step(0);
  job();
  const { x, z } = shadows.components.Transform;
  for (const ball of casters.slice(0, teleported)) {
    x[ball] = random(-half, half);
    z[ball] = random(-half, half);
  }
  game.step(1);
  return job;
}
