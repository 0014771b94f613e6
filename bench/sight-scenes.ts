// A server's level with its actors, and a tabletop's walls.
import { createWorld, type World } from "bitecs";
import { createShadowPlugin, type ShadowPlugin, ShadowSystem } from "bitecs-shadows";
import { seeded } from "./scenes.ts";

/** In tiles. */
export const SIGHT = 15;
const ROOM = 16;
/** One actor for so many tiles, which makes 2,200 on 256². */
const TILES_EACH = 256 ** 2 / 2200;
const EYE_HEIGHT = 1.6;
/** An actor circles in its tile, and comes round after so many ticks. */
const STEPS = 64;
const CIRCLE = Float64Array.from(
  { length: STEPS },
  (_, i) => 0.15 * Math.cos(2 * Math.PI * i / STEPS),
);

/**
 * What an actor is made of: one entity, one with a capsule, or a capsule with a head as its child.
 */
export type Build = "point" | "capsule" | "head";

/** Rooms of 15 by 15 tiles with a wide door in each wall and rubble, and actors who all see. */
export class Server {
  readonly world: World = createWorld();
  readonly shadows: ShadowPlugin = createShadowPlugin(this.world);
  readonly side: number;
  readonly cells: Uint8Array;
  /** By actor: the entity that moves, and the one that sees and is seen. */
  readonly bodies: Uint32Array;
  readonly eyes: Uint32Array;
  private readonly homes: Float64Array;

  constructor(side: number, build: Build) {
    const { shadows } = this, random = seeded(side), count = Math.round(side * side / TILES_EACH);
    this.side = side;
    const cells = this.cells = Uint8Array.from({ length: side * side }, (_, i) => {
      const x = i % side % ROOM, z = Math.floor(i / side) % ROOM;
      return x === 0 || z === 0 ? +(Math.abs(x + z - ROOM / 2) > 1) : +(random(0, 1) < 0.05);
    });
    shadows.spawn({ ShadowReceiver: {} });
    shadows.spawn({ Blocks: { id: shadows.addBlocks(cells, side, side), height: 3 } });
    this.homes = new Float64Array(2 * count);
    this.bodies = new Uint32Array(count);
    this.eyes = new Uint32Array(count);
    for (let actor = 0; actor < count;) {
      const x = Math.floor(random(0, side)), z = Math.floor(random(0, side));
      if (cells[z * side + x] !== 0) continue;
      this.homes.set([x + random(0.2, 0.8), z + random(0.2, 0.8)], 2 * actor);
      [this.bodies[actor], this.eyes[actor++]] = this.spawnActor(build);
    }
    this.run(0);
  }

  /** Writes where the actors are in a tick, each at its own number or at its id in `ids`. */
  place(tick: number, x: Float32Array, z: Float32Array, ids?: Uint32Array): void {
    const { homes } = this;
    for (let actor = 0; 2 * actor < homes.length; actor++) {
      const at = ids ? ids[actor] : actor;
      x[at] = homes[2 * actor] + CIRCLE[(tick + actor) % STEPS];
      z[at] = homes[2 * actor + 1] + CIRCLE[(tick + actor + STEPS / 4) % STEPS];
    }
  }

  run(tick: number): void {
    const { x, z } = this.shadows.components.Transform;
    this.place(tick, x, z, this.bodies);
    ShadowSystem(this.world);
  }

  /** All move, and all look. Returns the number of sightings. */
  play(tick: number): number {
    const { shadows, eyes } = this;
    this.run(tick);
    let sightings = 0;
    for (let actor = 0; actor < eyes.length; actor++) {
      sightings += shadows.visibleFrom(eyes[actor]).length;
    }
    return sightings;
  }

  private spawnActor(build: Build): [body: number, eye: number] {
    const { shadows } = this, sight = { Eye: { range: SIGHT }, SightTarget: {} };
    if (build === "head") {
      const body = shadows.spawn({ Transform: { y: 0.9 }, Capsule: { radius: 0.3, height: 1.2 } });
      return [body, shadows.spawn({ Transform: { y: EYE_HEIGHT - 0.9 }, ...sight }, body)];
    }
    const shape = build === "capsule" ? { Capsule: { radius: 0.3, height: 1.2 } } : {};
    const entity = shadows.spawn({ Transform: { y: EYE_HEIGHT }, ...sight, ...shape });
    return [entity, entity];
  }
}

/**
 * A tabletop's map: 24 rooms with doors and a round pillar each, as 132 polylines with 471 edges.
 */
export function layOutSchool(): [x: number, z: number][][] {
  const random = seeded(5);
  const paths: [number, number][][] = [[[0, 0], [36, 0], [36, 24], [0, 24], [0, 0]]];
  for (let z = 0; z < 24; z += 6) {
    for (let x = 0; x < 36; x += 6) {
      const [across, down] = [x + random(1, 4), z + random(1, 4)];
      paths.push([[across, z], [x, z], [x, down]]);
      paths.push([[across + 1, z], [x + 6, z]], [[x, down + 1], [x, z + 6]]);
      if (random(0, 1) < 0.7) paths.push([[across, z], [across + 1, z]]);
      if (random(0, 1) < 0.7) paths.push([[x, down], [x, down + 1]]);
      const [middleX, middleZ] = [x + random(1, 2), z + random(1, 5)];
      paths.push(Array.from({ length: 15 }, (_, i) => {
        const angle = 2 * Math.PI * (i % 14) / 14;
        return [middleX + 0.4 * Math.cos(angle), middleZ + 0.4 * Math.sin(angle)];
      }));
    }
  }
  return paths;
}
