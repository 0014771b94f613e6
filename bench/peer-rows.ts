// Rows that put us beside another way to do the same job.
import type { Shadow } from "bitecs-shadows";
import { TorusKnotGeometry } from "three";
import { Game } from "./game.ts";
import { checkSame, copying, type Job, race } from "./measure.ts";
import { FlattenedSpheres } from "./peers/flattened-spheres.ts";
import { MeshRays } from "./peers/mesh-rays.ts";
import { RapierRays } from "./peers/rapier-rays.ts";
import { ShadowMeshes } from "./peers/shadow-meshes.ts";
import {
  AMONG_THEM,
  circling,
  floorPoints,
  halfSideFor,
  HIGH_ABOVE,
  type Part,
  type Path,
  type Point,
  riseIn,
  scatter,
  type Solid,
  SOLIDS,
  SPHERES,
} from "./scenes.ts";

/** Milliseconds a frame. */
export interface Times {
  ours: number;
  peer: number;
  floor: number;
}

export interface PeerRow {
  job: string;
  peer: string;
  /** How the two sides' work or answers differ, in a sentence or two. */
  differs: string;
  /** How many times as fast as the peer we have to be, and hope to be, where there is a target. */
  least?: number;
  aim?: number;
  run(): Times;
}

const COUNT = 10_000;
/** The frame in which answers are compared. */
const CHECKED = 7;
/** A Transform and a size. */
const CASTER_BYTES = 4 * 11;
/** Three ids, and an ellipse in doubles. */
const ROW_BYTES = 4 * 3 + 8 * 5;
/** x, y and z, and the answer. */
const POINT_BYTES = 4 * 3 + 1;

/** `bytes` is what the job has to read and write at the least. */
export function timesOf(ours: Job, peer: Job, bytes: number): Times {
  const times = race(ours, peer, copying(bytes));
  return { ours: times[0], peer: times[1], floor: times[2] };
}

/** How far a shadow reaches along the unit vector (x, z). */
function reachOf({ ellipses, points }: Shadow, x: number, z: number): number {
  return Math.max(
    ...points.map((point) => point.x * x + point.z * z),
    ...ellipses.map(({ major, minor, angle, ...centre }) => {
      const turn = Math.atan2(z, x) - angle;
      return centre.x * x + centre.z * z +
        Math.hypot(major * Math.cos(turn), minor * Math.sin(turn));
    }),
  );
}

function besideShadowMeshes(solids: Solid[], allMove: boolean): Times {
  const parts = scatter(COUNT, solids), game = new Game(parts), peer = new ShadowMeshes(parts);
  game.step(CHECKED);
  peer.step(HIGH_ABOVE(CHECKED));
  checkSame("the number of shadows", game.shadows.frame.count, COUNT);
  let bytes = COUNT * (CASTER_BYTES + 4 * 3);
  game.casters.forEach((caster, i) => {
    const shadow = game.shadows.shadowOf(caster, game.lamp, game.floor)!;
    bytes += 8 * (5 * shadow.ellipses.length + 2 * shadow.points.length);
    if (i % 7 !== 0) return;
    const { min, max } = peer.boundsOf(i);
    for (const [x, z, reach] of [[1, 0, max.x], [-1, 0, -min.x], [0, 1, max.z], [0, -1, -min.z]]) {
      checkSame("a shadow's bounds", reachOf(shadow, x, z), reach, 0.02 * parts[i].radius);
    }
  });
  const moving = (side: Game | ShadowMeshes, job: Job): Job => (frame) => {
    if (allMove) side.moveCasters(frame);
    job(frame);
  };
  return timesOf(
    moving(game, (frame) => game.project(frame)),
    moving(peer, (frame) => peer.step(HIGH_ABOVE(frame))),
    bytes,
  );
}

export function areaOf(p: Float32Array, indices: ArrayLike<number>): number {
  let area = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const a = 2 * indices[at], b = 2 * indices[at + 1], c = 2 * indices[at + 2];
    area += Math.abs((p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[c] - p[a]) * (p[b + 1] - p[a + 1]));
  }
  return area / 2;
}

function besideFlattenedSpheres(): Times {
  const parts = scatter(COUNT, SPHERES), game = new Game(parts), peer = new FlattenedSpheres(parts);
  const ours = (frame: number) => (game.step(frame), game.shadows.triangles(game.lamp, game.floor));
  const { positions, indices } = ours(CHECKED);
  peer.step(HIGH_ABOVE(CHECKED));
  const area = areaOf(peer.positions, peer.indices);
  checkSame("the shadows' area", areaOf(positions, indices), area, 0.001 * area);
  const bytes = COUNT * (CASTER_BYTES + ROW_BYTES) + positions.byteLength;
  return timesOf(ours, (frame) => peer.step(HIGH_ABOVE(frame)), bytes);
}

/** By how much the way from a point to the lamp misses the nearest sphere; negative if it hits. */
function clearanceOf(point: Float32Array, lamp: Point, spheres: Part[], rise: number): number {
  const way = lamp.map((value, i) => value - point[i]), squared = Math.hypot(...way) ** 2;
  return Math.min(...spheres.map(({ at, radius }) => {
    const centre = [at[0] - point[0], at[1] + rise - point[1], at[2] - point[2]];
    const along = centre.reduce((sum, value, i) => sum + value * way[i], 0) / squared;
    const t = Math.max(0, Math.min(1, along));
    // The rules of light widen a caster by half a millionth of its largest coordinate.
    const widened = radius + 5e-7 * Math.max(...at.map(Math.abs));
    return Math.hypot(...centre.map((value, i) => value - t * way[i])) - widened;
  }));
}

function besideRapier(path: Path): Times {
  const parts = scatter(COUNT, SPHERES), game = new Game(parts, path), peer = new RapierRays(parts);
  const points = floorPoints(COUNT, halfSideFor(COUNT));
  const ours: Job = (frame) => (game.moveCasters(frame), game.step(frame), game.countDark(points));
  const theirs = (frame: number) => (peer.moveCasters(frame), peer.countDark(points, path(frame)));
  const times = timesOf(ours, theirs, COUNT * (CASTER_BYTES + ROW_BYTES + POINT_BYTES));
  ours(CHECKED), theirs(CHECKED);
  for (let at = 0; at < points.length; at += 3) {
    const point = points.subarray(at, at + 3), dark = game.countDark(point);
    if (dark === peer.countDark(point, path(CHECKED))) continue;
    // Rapier's float32 misjudges a long ray that grazes a ball. There the closed form decides.
    const clearance = clearanceOf(point, path(CHECKED), parts, riseIn(CHECKED));
    checkSame("a ray that grazes nothing", clearance, 0, 0.005);
    checkSame("a grazing ray, by the closed form", dark, Number(clearance < 0));
  }
  peer.free();
  return times;
}

function besideMeshTree(): Times {
  const knot = new TorusKnotGeometry(2, 0.5, 1000, 50).rotateX(Math.PI / 2).translate(0, 3, 0);
  const path = circling(3, 20), game = new Game([], path), points = floorPoints(COUNT, 4);
  const positions = knot.attributes.position.array, indices = knot.index!.array;
  game.shadows.spawn({ TriangleMesh: { id: game.shadows.addMesh(positions, indices) } });
  const peer = new MeshRays(knot);
  const ours = (frame: number) => (game.step(frame), game.countDark(points));
  const theirs = (frame: number) => peer.countDark(points, path(frame));
  const times = timesOf(
    ours,
    theirs,
    positions.byteLength + indices.byteLength + COUNT * POINT_BYTES,
  );
  checkSame("the number of dark points", ours(CHECKED), theirs(CHECKED));
  return times;
}

const SHADOW_MESH = {
  peer: "three.js ShadowMesh",
  differs: "It makes a matrix for each caster, and leaves the vertices to the GPU. " +
    "We look for what moved, and work out each outline.",
};
const RAPIER = {
  peer: "Rapier's castRay",
  differs: "It steps its world to update its tree, finds the nearest hit, and is called " +
    "across WebAssembly. We stop at any hit.",
};

export const PEER_ROWS: PeerRow[] = [
  {
    job: "The frame of 10,000 spheres; the lamp moves",
    ...SHADOW_MESH,
    run: () => besideShadowMeshes(SPHERES, false),
  },
  {
    job: "The frame of 10,000 spheres; all move",
    ...SHADOW_MESH,
    run: () => besideShadowMeshes(SPHERES, true),
  },
  {
    job: "The frame of 10,000 solids; the lamp moves",
    ...SHADOW_MESH,
    run: () => besideShadowMeshes(SOLIDS, false),
  },
  {
    job: "The frame of 10,000 solids; all move",
    ...SHADOW_MESH,
    run: () => besideShadowMeshes(SOLIDS, true),
  },
  {
    job: "triangles of 10,000 spheres; the lamp moves",
    peer: "a loop written for spheres",
    differs: "Both give 32 corners a shadow. It knows one flat floor, clips nothing and " +
      "keeps its indices. We also run the system, and write the indices.",
    run: besideFlattenedSpheres,
  },
  {
    job: "10,000 points and spheres; all move; lamp high",
    ...RAPIER,
    run: () => besideRapier(HIGH_ABOVE),
  },
  {
    job: "10,000 points and spheres; all move; lamp low",
    ...RAPIER,
    run: () => besideRapier(AMONG_THEM),
  },
  {
    job: "10,000 points, 100,000 triangles; lamp moves",
    peer: "three-mesh-bvh raycastFirst",
    differs: "It finds the nearest hit, and we stop at any. Neither tree's building is timed.",
    least: 1.5,
    aim: 3,
    run: besideMeshTree,
  },
];
