// The castle as light and feet meet it. Lengths are pixels: the map's x and y are x and z here.
import { createWorld } from "bitecs";
import { createShadowPlugin, type SpawnSpec } from "bitecs-shadows";
import { COLUMNS, propertyOf, ROWS, type Thing, things, TILE, tilesOf } from "./map.ts";

export const world = createWorld();
export const shadows = createShadowPlugin(world, { segments: 64 });

export const HIGH_WALL = 28;
/** The heights of a head. A low wall is between the two. */
export const STANDING = 18, DUCKING = 5;
/** Groups: what stops light, what makes the player's fog of war, and what stops a guard's sight. */
export const BODIES = 1, FOG = 2, COVER = 4;

export const all = (type: string): Thing[] => things.filter((thing) => thing.type === type);

export function place({ x, y }: Thing, spec: SpawnSpec = {}): number {
  const Transform = { x, z: y, ...spec.Transform };
  return shadows.spawn({ ShadowGroups: { bits: BODIES }, ...spec, Transform });
}

// The floor throws light back up. That travels over the low walls, and is stopped by the high ones.
shadows.spawn({ ShadowReceiver: {}, Bounce: { r: 0.35, g: 0.33, b: 0.3, spread: 32, height: 14 } });

// The walls are two solids. Each wall tile has its height as a property.
const heights = tilesOf("walls").map((gid) => propertyOf(gid, "height"));
const highWalls = addWalls((height) => height === HIGH_WALL, BODIES | FOG | COVER);
addWalls((height) => height < HIGH_WALL, BODIES | COVER);

function addWalls(belongs: (height: number) => boolean, bits: number): number {
  const id = shadows.addBlocks(
    heights.map((height) => belongs(height) ? height : 0),
    COLUMNS,
    ROWS,
  );
  shadows.spawn({ Blocks: { id, width: TILE, depth: TILE }, ShadowGroups: { bits } });
  return id;
}

// Tall props hide the thief by a box, which leaves a steady gap in a guard's cone.
const GIRTHS: Record<string, number> = { pillar: 10, statue: 10, cypress: 12, oak: 6, cherry: 6 };
for (const thing of all("prop").filter(({ name }) => name in GIRTHS)) {
  const Box = { width: GIRTHS[thing.name], height: HIGH_WALL, depth: 4 };
  place(thing, { Transform: { y: HIGH_WALL / 2 }, Box, ShadowGroups: { bits: COVER } });
}

export const [door] = all("door");

/** The door is a few cells of the walls, and sinks into the ground. */
export function setDoorHeight(height: number): void {
  const row = door.y / TILE;
  for (let column = door.x / TILE; column < (door.x + door.width) / TILE; column++) {
    heights[row * COLUMNS + column] = height;
    shadows.setBlock(highWalls, column, row, height);
  }
}

const cellAt = (x: number, z: number): number =>
  Math.floor(z / TILE) * COLUMNS + Math.floor(x / TILE);
const heightAt = (x: number, z: number): number => heights[cellAt(x, z)];

const water = tilesOf("ground").map((gid) => propertyOf(gid, "solid"));
const obstacles = ["prop", "brazier", "candle"].flatMap(all);
const HALF_WIDTHS: Record<string, number> = { fence: 20, pew: 20, altar: 18 };
/** Rectangles that stop feet where the tiles do not: the chapel's walls, and all behind it. */
const barriers = all("barrier");

export function isBlocked(x: number, z: number): boolean {
  const isSolid = (cell: number): boolean => heights[cell] > 0 || water[cell] > 0;
  // Right behind a high wall, its picture would hide all of the thief.
  return heightAt(x, z + 14) === HIGH_WALL ||
    [-5, 5].some((dx) => isSolid(cellAt(x + dx, z - 4)) || isSolid(cellAt(x + dx, z + 3))) ||
    barriers.some(({ x: left, y: top, width, height }) =>
      x > left - 5 && x < left + width + 5 && z > top - 3 && z < top + height + 4
    ) ||
    obstacles.some((thing) =>
      Math.abs(x - thing.x) < (HALF_WIDTHS[thing.name] ?? 10) && Math.abs(z - thing.y) < 6
    );
}

export function isBesideLowWall(x: number, z: number): boolean {
  return [[14, 0], [-14, 0], [0, 14], [0, -14]].some(([dx, dz]) => {
    const height = heightAt(x + dx, z + dz);
    return height > DUCKING && height < STANDING;
  });
}

export const mix = (from: number, to: number, t: number): number => from + t * (to - from);

/** Moves a value one step towards 1 or towards 0. */
export const ease = (value: number, isOn: boolean, step: number): number =>
  isOn ? Math.min(1, value + step) : Math.max(0, value - step);
