// Rows that check that a frame costs what changed, and that no job outgrows its work.
import { LightType } from "bitecs-shadows";
import { type CostRow, type Outcome, timeRatio } from "./cost-rows.ts";
import { Dungeon } from "./dungeon.ts";
import { pointsAmongLamps, rays, sensors, sparkAmongProps, tiles } from "./growth-scenes.ts";

type Doing = "play" | "quake" | "flicker" | "sway" | "rest";

function inDungeon(doing: Doing, base: Doing): Outcome {
  const first = new Dungeon(), second = new Dungeon();
  return timeRatio((frame) => first[doing](frame), (frame) => second[base](frame));
}

const row = (job: string, most: number, run: () => Outcome): CostRow => ({
  job,
  most,
  unit: "×",
  run,
});

export const KEPT_ROWS: CostRow[] = [
  row("Dungeon: walkers against everything moving", 0.15, () => inDungeon("play", "quake")),
  row("Dungeon: at rest against everything moving", 0.1, () => inDungeon("rest", "quake")),
  row("Dungeon: torches that flicker against that move", 0.25, () => inDungeon("flicker", "sway")),
  row(
    "20,000 props: a child comes and goes, to an orphan",
    1.5,
    () => timeRatio(sparkAmongProps(true), sparkAmongProps(false)),
  ),
  row(
    "Points among 1,024 lamps against among 16",
    3,
    () => timeRatio(pointsAmongLamps(1024), pointsAmongLamps(16)),
  ),
  row("3,000 sensors and lamps against 300", 20, () => timeRatio(sensors(3000), sensors(300))),
  row(
    "3,000 tiles: a lamp with a range against without",
    1.5,
    () => timeRatio(tiles(3000, { range: 500 }), tiles(3000, {})),
  ),
  row(
    "3,000 tiles: a lamp with a cone against without",
    1.5,
    () => timeRatio(tiles(3000, { type: LightType.Spot, angle: 0.5 }), tiles(3000, {})),
  ),
  row(
    "triangles for 10,000 tiles against 1,000",
    20,
    () => timeRatio(tiles(10_000, {}, true), tiles(1000, {}, true)),
  ),
  row("raycast towards -x against towards +x", 1.5, () => timeRatio(rays(-1, 0), rays(1, 0))),
  row("raycast after 200 teleports against before", 1.5, () => timeRatio(rays(1, 200), rays(1, 0))),
];
