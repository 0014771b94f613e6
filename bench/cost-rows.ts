// Rows that check that cost follows the work, by putting one of our scenes beside another.
import { addComponent, addEntity, createWorld } from "bitecs";
import { createShadowPlugin, ShadowSystem } from "bitecs-shadows";
import { Game } from "./game.ts";
import { checkSame, type Job, race } from "./measure.ts";
import {
  circling,
  floorPoints,
  halfSideFor,
  type Part,
  scatter,
  type Solid,
  SOLIDS,
  specOf,
  SPHERES,
} from "./scenes.ts";

export interface CostRow {
  job: string;
  /** The value has to stay at or under this. */
  most: number;
  unit: string;
  run(): Outcome | Promise<Outcome>;
}

export interface Outcome {
  value: number;
  detail: string;
}

export function timeRatio(job: Job, base: Job, note = ""): Outcome {
  const [time, baseTime] = race(job, base);
  return {
    value: time / baseTime,
    detail: `${time.toPrecision(3)} against ${baseTime.toPrecision(3)} ms${note}`,
  };
}

/** The lamp moves, and with `allMove` so does every caster. */
const stepping = (game: Game, allMove = false): Job => (frame) => {
  if (allMove) game.moveCasters(frame);
  game.project(frame);
};

function tenTimes(solids: Solid[], asks: boolean): Outcome {
  const [large, small] = [100_000, 10_000].map((count): Job => {
    const half = halfSideFor(count), points = floorPoints(asks ? count : 0, half);
    const game = new Game(scatter(count, solids), circling(0.3 * half, half));
    return (frame) => (game.moveCasters(frame), game.project(frame), game.countDark(points));
  });
  return timeRatio(large, small);
}

/** A square of 10 m tiles with 25 casters on each, and a lamp of 12 m range over every four. */
function level(tilesAcross: number): { step: Job; shadowCount: number } {
  const world = createWorld(), shadows = createShadowPlugin(world), lamps: number[] = [];
  for (const part of scatter(25 * tilesAcross ** 2, SOLIDS)) shadows.spawn(specOf(part));
  for (let row = 0; row < tilesAcross; row++) {
    for (let column = 0; column < tilesAcross; column++) {
      const x = 10 * column + 5 - 5 * tilesAcross, z = 10 * row + 5 - 5 * tilesAcross;
      shadows.spawn({ Transform: { x, z }, ShadowReceiver: { width: 10, depth: 10 } });
      if (row % 2 === 1 || column % 2 === 1) continue;
      lamps.push(shadows.spawn({ Transform: { x: x + 5, y: 8, z: z + 5 }, Light: { range: 12 } }));
    }
  }
  const step: Job = (frame) => {
    for (const lamp of lamps) shadows.components.Transform.y[lamp] = 8 + Math.sin(frame) / 10;
    ShadowSystem(world);
    return shadows.frame.count;
  };
  step(0);
  return { step, shadowCount: shadows.frame.count };
}

function levelPerShadow(): Outcome {
  const whole = level(20), quarter = level(10);
  const { value, detail } = timeRatio(
    whole.step,
    quarter.step,
    `, ${whole.shadowCount} against ${quarter.shadowCount} shadows`,
  );
  return { value: value * quarter.shadowCount / whole.shadowCount, detail };
}

function composites(solids: Solid[], allMove = false): Outcome {
  const parts = scatter(9000, solids), loose = new Game(parts), joined = new Game([]);
  for (let first = 0; first < parts.length; first += 3) {
    const [x, y, z] = parts[first].at, parent = joined.add({ Transform: { x, y, z } });
    for (const part of parts.slice(first, first + 3)) {
      const at: Part["at"] = [part.at[0] - x, part.at[1] - y, part.at[2] - z];
      joined.shadows.spawn(specOf({ ...part, at }), parent);
    }
  }
  const points = floorPoints(1000, halfSideFor(parts.length));
  const [dark, looseDark] = [joined, loose].map((game) => (game.step(0), game.countDark(points)));
  checkSame("the number of dark points", dark, looseDark);
  return timeRatio(stepping(joined, allMove), stepping(loose, allMove));
}

function idleWorld(): Outcome {
  const parts = scatter(100, SOLIDS), crowded = new Game([]), { world, shadows } = crowded;
  for (const part of parts) {
    crowded.add(specOf(part));
    for (let i = 1; i < 1000; i++) {
      addComponent(world, addEntity(world), shadows.components.Transform);
    }
  }
  return timeRatio(stepping(crowded), stepping(new Game(parts)));
}

export const COST_ROWS: CostRow[] = [
  {
    job: "100,000 spheres against 10,000: time",
    most: 15,
    unit: "×",
    run: () => tenTimes(SPHERES, false),
  },
  {
    job: "100,000 solids against 10,000: time",
    most: 15,
    unit: "×",
    run: () => tenTimes(SOLIDS, false),
  },
  {
    job: "100,000 solids and points against 10,000: time",
    most: 15,
    unit: "×",
    run: () => tenTimes(SOLIDS, true),
  },
  {
    job: "A level against a quarter of it: time a shadow",
    most: 1.5,
    unit: "×",
    run: levelPerShadow,
  },
  {
    job: "3,000 composites against 9,000 loose solids",
    most: 2,
    unit: "×",
    run: () => composites(SOLIDS),
  },
  {
    job: "3,000 composites against 9,000 loose spheres",
    most: 2,
    unit: "×",
    run: () => composites(SPHERES),
  },
  {
    job: "The same for solids that all move",
    most: 2.5,
    unit: "×",
    run: () => composites(SOLIDS, true),
  },
  { job: "100 casters among 100,000 entities against alone", most: 1.5, unit: "×", run: idleWorld },
];
