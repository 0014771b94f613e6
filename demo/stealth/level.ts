// The castle as light and feet meet it. Lengths are pixels: the map's x and y are x and z here.
import { createWorld } from "bitecs";
import { createShadowPlugin, LightType, rgb, type SpawnSpec } from "bitecs-shadows";
import { COLUMNS, propertyOf, ROWS, type Thing, things, TILE, tilesOf } from "./map.ts";

export const world = createWorld();
export const shadows = createShadowPlugin(world, { segments: 64 });
const { Light } = shadows.components;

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

// The floor, and the walls as two solids. Each wall tile has its height as a property.
shadows.spawn({ ShadowReceiver: {} });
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
const obstacles = [...all("prop"), ...all("brazier")];

export function isBlocked(x: number, z: number): boolean {
  const isSolid = (cell: number): boolean => heights[cell] > 0 || water[cell] > 0;
  // Right behind a high wall, its picture would hide all of the thief.
  return heightAt(x, z + 14) === HIGH_WALL ||
    [-5, 5].some((dx) => isSolid(cellAt(x + dx, z - 4)) || isSolid(cellAt(x + dx, z + 3))) ||
    obstacles.some((thing) =>
      Math.abs(x - thing.x) < (thing.name === "fence" ? 20 : 10) && Math.abs(z - thing.y) < 6
    );
}

export function isBesideLowWall(x: number, z: number): boolean {
  return [[14, 0], [-14, 0], [0, 14], [0, -14]].some(([dx, dz]) => {
    const height = heightAt(x + dx, z + dz);
    return height > DUCKING && height < STANDING;
  });
}

// A torch hangs a little in front of its wall, so that its light pools on the stones.
export const fires = [
  ...all("torch").map((thing) => ({ thing, Transform: { y: 21, z: thing.y + 5 }, range: 72 })),
  ...all("brazier").map((thing) => ({ thing, Transform: { y: 15 }, range: 105 })),
].map(({ thing, Transform, range }) => ({
  thing,
  entity: place(thing, { Transform, Light: { ...rgb("#ffa030"), range }, Carried: {} }),
}));

const sky = shadows.spawn({
  Light: { type: LightType.Directional },
  ShadowGroups: { bits: BODIES },
});
const MOON = { dx: -0.75, dz: -0.45, ...rgb("#7fb0ff"), intensity: 0.36 };
const SUN = { dx: 0.75, dz: -0.55, ...rgb("#fff2d0"), intensity: 1.2 };

export const mix = (from: number, to: number, share: number): number => from + share * (to - from);

/** `daylight` runs from 0 to 1. */
export function lightSystem(time: number, daylight: number): void {
  for (const field of ["dx", "dz", "r", "g", "b", "intensity"] as const) {
    Light[field][sky] = mix(MOON[field], SUN[field], daylight);
  }
  for (const { entity } of fires) {
    const flicker = Math.sin(9 * time + entity) + Math.sin(23 * time + 5 * entity) / 2;
    Light.intensity[entity] = (1.35 + 0.07 * flicker) * mix(1, 0.3, daylight);
  }
}
