import { createWorld, type World } from "bitecs";
import { createShadowPlugin, type ShadowPlugin } from "bitecs-shadows";
import { seeded } from "./scenes.ts";

export const CELL = 16;
export const RANGE = 120;
const ROOM = 8;
/** One torch for each square of so many cells across. */
const TORCH_SPACING = 16;

/** Rooms of 7 by 7 cells, with a door in each wall and a few pillars. Each room's middle is free. */
export function layOutRooms(side: number): Uint8Array {
  const random = seeded(side);
  return Uint8Array.from({ length: side * side }, (_, i) => {
    const x = i % side % ROOM, z = Math.floor(i / side) % ROOM;
    if (x === 0 || z === 0) return +(x + z !== 3 && x + z !== 4);
    const isPillar = (x % 6 === 1 || z % 6 === 1) && random(0, 1) < 0.15;
    // A torch may hang beside this cell, and two pillars would bury it.
    return +(isPillar && !(x === 5 && z === 1));
  });
}

/** Where a walker is in a frame: it circles in the middle of one of the rooms near the corner. */
export function walk(walker: number, frame: number): [x: number, z: number] {
  const angle = walker + frame / 20, room = walker % 49;
  return [
    CELL * (ROOM * (room % 7) + 4.5 + 2 * Math.cos(angle)),
    CELL * (ROOM * Math.floor(room / 7) + 4.5 + 2 * Math.sin(angle)),
  ];
}

/** A square level of `Blocks` on an endless floor. */
export class TileMap {
  readonly world: World = createWorld();
  readonly shadows: ShadowPlugin = createShadowPlugin(this.world);
  readonly floor: number = this.shadows.spawn({ ShadowReceiver: {} });
  readonly id: number;
  readonly side: number;

  constructor(cells: Uint8Array, side: number) {
    this.side = side;
    const id = this.id = this.shadows.addBlocks(cells, side, side);
    this.shadows.spawn({ Blocks: { id, width: CELL, depth: CELL, height: 24 } });
  }

  /** Each is on the face of a wall. */
  addTorches(): void {
    for (let z = 0; z < this.side; z += TORCH_SPACING) {
      for (let x = 0; x < this.side; x += TORCH_SPACING) {
        const Transform = { x: CELL * (x + 6), y: 16, z: CELL * (z + 1) };
        this.shadows.spawn({ Transform, Light: { range: RANGE } });
      }
    }
  }

  move(entity: number, [x, z]: [number, number]): void {
    const { Transform } = this.shadows.components;
    Transform.x[entity] = x;
    Transform.z[entity] = z;
  }
}
