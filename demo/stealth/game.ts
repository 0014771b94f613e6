// The rules. Nothing here or in what it imports draws, so it runs on a server as well.
import { setComponent } from "bitecs";
import { ShadowSystem } from "bitecs-shadows";
import { isInChapel, showOutside } from "./chapel.ts";
import { guards } from "./guards.ts";
import * as level from "./level.ts";
import { lightSystem } from "./lights.ts";
import type { Point, Thing } from "./map.ts";

const { all, place, shadows, world } = level;
const { Transform, LightSensor } = shadows.components;
const SPEED = 70;
/** Seconds in a guard's sight until he is sure. */
const GRACE = { dark: 1.2, lit: 0.4 };

const [start] = all("thief");
export const thief = {
  entity: place(start),
  x: 0,
  y: 0,
  facing: 0,
  isWalking: false,
  ducks: false,
};
const head = shadows.spawn({ LightSensor: {} }, thief.entity);
/** The player's eye, for the fog of war. It stays up while the thief ducks. */
export const eye = shadows.spawn(
  { Transform: { y: 25 }, Eye: {}, ShadowGroups: { bits: level.FOG } },
  thief.entity,
);

export const state = {
  time: 0,
  isDay: false,
  daylight: 0,
  /** The alpha of the chapel's roof and front. */
  roof: 1,
  light: 0,
  alarm: 0,
  /** From 0, shut, to 1. */
  door: 0,
  taken: new Set<Thing>(),
  outcome: "playing" as "playing" | "won" | "seen" | "heard",
};

export const countOf = (name: string): number =>
  [...state.taken].filter((thing) => thing.name === name).length;

export function restart(): void {
  Object.assign(state, { alarm: 0, door: 0, taken: new Set(), outcome: "playing" });
  Object.assign(thief, { x: start.x, y: start.y, facing: 0 });
  level.setDoorHeight(level.HIGH_WALL);
  for (const guard of guards) guard.restart();
}

/**
 * `heading` is where the player steers, at most 1 long. `animate` comes between moving and
 * `ShadowSystem`, so that each sprite casts by the frame that it shows.
 */
export function update(seconds: number, heading: Point, animate?: () => void): void {
  const isPlaying = state.outcome === "playing";
  state.time += seconds;
  state.daylight = level.ease(state.daylight, state.isDay, seconds);
  walk(isPlaying ? heading : { x: 0, y: 0 }, SPEED * seconds);
  for (const guard of guards) guard.move(seconds, thief, state.daylight);
  openDoor(seconds);
  state.roof = level.ease(state.roof, !isInChapel(thief), 3 * seconds);
  showOutside(state.roof);
  lightSystem(state.time, state.daylight, 1 - state.roof);
  animate?.();

  ShadowSystem(world);

  if (!isPlaying) return;
  takeLoot();
  raiseAlarm(seconds);
}

function walk({ x, y }: Point, step: number): void {
  if (!level.isBlocked(thief.x + x * step, thief.y)) thief.x += x * step;
  if (!level.isBlocked(thief.x, thief.y + y * step)) thief.y += y * step;
  thief.isWalking = x !== 0 || y !== 0;
  if (thief.isWalking) thief.facing = Math.atan2(y, x);
  thief.ducks = !thief.isWalking && level.isBesideLowWall(thief.x, thief.y);
  // Whole pixels, as the art is drawn.
  setComponent(world, thief.entity, Transform, { x: Math.round(thief.x), z: Math.round(thief.y) });
  Transform.y[head] = thief.ducks ? level.DUCKING : level.STANDING;
}

const distanceTo = (x: number, y: number): number => Math.hypot(thief.x - x, thief.y - y);

function openDoor(seconds: number): void {
  const { x, y, width } = level.door;
  const unlocks = countOf("key") > 0 && distanceTo(x + width / 2, y) < 44;
  if (state.door === 1 || (state.door === 0 && !unlocks)) return;
  state.door = Math.min(1, state.door + seconds / 0.7);
  // Its picture has seven steps.
  level.setDoorHeight(level.HIGH_WALL * (1 - Math.floor(7 * state.door) / 7));
}

function takeLoot(): void {
  for (const thing of all("loot")) if (distanceTo(thing.x, thing.y) < 14) state.taken.add(thing);
  if (countOf("crown") > 0) state.outcome = "won";
}

function raiseAlarm(seconds: number): void {
  for (const guard of guards) guard.watch(thief, thief.ducks);
  state.light = LightSensor.level[head];
  const noticed = guards.find((guard) => guard.notices)?.notices;
  const rate = noticed ? 1 / level.mix(GRACE.dark, GRACE.lit, state.light) : -0.4;
  state.alarm = Math.max(0, state.alarm + rate * seconds);
  if (noticed && state.alarm >= 1) state.outcome = noticed;
}
