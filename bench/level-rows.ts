// Rows on tile maps: beside what games use for them today, and a large one beside a small one.
import RAPIER from "@dimforge/rapier3d-compat";
import { ShadowSystem } from "bitecs-shadows";
import { compute, inPolygon } from "visibility-polygon";
import { type CostRow, type Outcome, timeRatio } from "./cost-rows.ts";
import { checkSame, type Job, liveBytes } from "./measure.ts";
import { type PeerRow, type Times, timesOf } from "./peer-rows.ts";
import { TileOutlines } from "./peers/tile-outlines.ts";
import { seeded } from "./scenes.ts";
import { CELL, layOutRooms, RANGE, TileMap, walk } from "./tile-map.ts";

await RAPIER.init();

const SMALL = 64, LARGE = 512;

function besideVisibilityPolygon(): Times {
  const cells = layOutRooms(SMALL), map = new TileMap(cells, SMALL), { shadows } = map;
  const lantern = shadows.spawn({ Transform: { y: 14 }, Light: { range: RANGE } });
  const placeIn = (frame: number): [number, number] => walk(frame % 49, frame);
  const ours: Job = (frame) => {
    map.move(lantern, placeIn(frame));
    ShadowSystem(map.world);
    shadows.triangles(lantern, map.floor);
  };
  const outlines = new TileOutlines(cells, SMALL);
  const peer = (frame: number): [number, number][] =>
    compute(placeIn(frame), outlines.near(...placeIn(frame)));

  ours(24);
  const seen = peer(24), [x, z] = placeIn(24), random = seeded(1);
  const points = Array.from(
    { length: 500 },
    (): [number, number] => [x + random(-80, 80), z + random(-80, 80)],
  );
  const differ = points.filter((at) => inPolygon(at, seen) === shadows.isInShadow(at[0], 0, at[1]));
  checkSame("the points that the lantern lights", differ.length, 0, 1);
  return timesOf(ours, peer, 4 * (2 * RANGE / CELL) ** 2);
}

/** 100 guards each look at 10 places up to 12 cells off along x and z. */
function besideRapier(): Times {
  const cells = layOutRooms(SMALL), map = new TileMap(cells, SMALL), { shadows } = map;
  const physics = new RAPIER.World({ x: 0, y: 0, z: 0 }), random = seeded(2);
  for (let row = 0; row < SMALL; row++) {
    for (let end = 0; end < SMALL; end++) {
      const start = end;
      while (end < SMALL && cells[row * SMALL + end]) end++;
      if (end === start) continue;
      const cuboid = RAPIER.ColliderDesc.cuboid(CELL * (end - start) / 2, 12, CELL / 2);
      physics.createCollider(
        cuboid.setTranslation(CELL * (start + end) / 2, 12, CELL * (row + 0.5)),
      );
    }
  }
  physics.step();
  const looks = Array.from({ length: 100 }, (_, guard) => {
    const [x, z] = walk(guard, 0), origin = { x, y: 14, z };
    const eye = shadows.spawn({ Transform: origin, Eye: {} });
    return Array.from({ length: 10 }, () => {
      const dir = { x: random(-12, 12) * CELL, y: -6, z: random(-12, 12) * CELL };
      return { eye, target: [x + dir.x, 8, z + dir.z], ray: new RAPIER.Ray(origin, dir) };
    });
  }).flat();
  ShadowSystem(map.world);
  const ours = (): number =>
    looks.reduce((seen, { eye, target }) => seen + +shadows.canSee(eye, target), 0);
  const peer = (): number =>
    looks.reduce((seen, { ray }) => seen + +!physics.castRay(ray, 1, true), 0);
  checkSame("the targets in sight", ours(), peer(), 1);
  const times = timesOf(ours, peer, 25 * looks.length);
  physics.free();
  return times;
}

/** 100 walkers with bodies and sensors. Each frame is read, as a view would read it. */
function playing(side: number, opensDoors = false): Job {
  const map = new TileMap(layOutRooms(side), side), { shadows } = map;
  map.addTorches();
  const walker = { Transform: { y: 10 }, Capsule: { radius: 4, height: 12 }, LightSensor: {} };
  const walkers = Array.from({ length: 100 }, () => shadows.spawn(walker));
  let isShut = false;
  return (frame) => {
    walkers.forEach((entity, i) => map.move(entity, walk(i, frame)));
    if (opensDoors) shadows.setBlock(map.id, 19, 16, isShut = !isShut);
    ShadowSystem(map.world);
    if (shadows.frame.count < (side / 16) ** 2) throw new Error("A torch has no shadow");
  };
}

/** By what eight more levels add, since what earlier rows held may be freed during the first. */
async function bytesForACell(): Promise<Outcome> {
  const cells = layOutRooms(LARGE), maps: TileMap[] = [];
  const bytesWith = (count: number): Promise<number> => {
    while (maps.length < count) {
      const map = new TileMap(cells, LARGE), { shadows } = map;
      const lantern = shadows.spawn({
        Transform: { x: 72, y: 14, z: 72 },
        Light: { range: RANGE },
      });
      ShadowSystem(map.world);
      shadows.triangles(lantern, map.floor);
      maps.push(map);
    }
    return liveBytes();
  };
  await bytesWith(1);
  const before = await bytesWith(2), bytes = (await bytesWith(10) - before) / 8;
  for (const { shadows } of maps) shadows.dispose();
  return { value: bytes / cells.length, detail: `${(bytes / 1e6).toFixed(2)} MB, with its world` };
}

/** What a level holds, beyond what it did, after half of its cells have been dug out at once. */
async function keptAfterRewrite(): Promise<Outcome> {
  const side = 1024, map = new TileMap(new Uint8Array(side * side).fill(1), side);
  ShadowSystem(map.world);
  const before = await liveBytes();
  for (let row = 0; row < side; row++) {
    for (let column = row % 2; column < side; column += 2) {
      map.shadows.setBlock(map.id, column, row, 0);
    }
  }
  ShadowSystem(map.world);
  const kept = await liveBytes() - before;
  map.shadows.dispose();
  return { value: Math.max(0, kept) / 1e6, detail: "" };
}

export const LEVEL_PEER_ROWS: PeerRow[] = [
  {
    job: "Blocks: a moving lantern's frame and triangles",
    peer: "visibility-polygon",
    differs: "It gives the lit outline and knows no height, from merged sides that are cut out " +
      "beforehand. We run the system, read the cells and give the shadows.",
    least: 3,
    aim: 10,
    run: besideVisibilityPolygon,
  },
  {
    job: "Blocks: 1,000 canSee",
    peer: "Rapier's castRay",
    differs: "It has a cuboid for each span of tiles, finds the nearest hit, and is called " +
      "across WebAssembly. We walk the cells, and stop at any hit.",
    least: 5,
    aim: 15,
    run: besideRapier,
  },
];

export const LEVEL_COST_ROWS: CostRow[] = [
  {
    job: "Blocks: 512² and 1,024 torches, to 64² and 16",
    most: 3,
    unit: "×",
    run: () => timeRatio(playing(LARGE), playing(SMALL)),
  },
  {
    job: "Blocks: 512² with a setBlock a frame, to without",
    most: 3,
    unit: "×",
    run: () => timeRatio(playing(LARGE, true), playing(LARGE)),
  },
  { job: "Blocks: bytes a cell", most: 16, unit: "", run: bytesForACell },
  {
    job: "Blocks: kept after rewriting half of 1024²",
    most: 1,
    unit: " MB",
    run: keptAfterRewrite,
  },
];
