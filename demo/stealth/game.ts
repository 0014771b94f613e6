// The rules of the game. Nothing here draws, so it would run on a server as well.
import { addComponent, createWorld, hasComponent, query, type World } from "bitecs";
import { createShadowPlugin, LightType, ShadowSystem, type SpawnSpec } from "bitecs-shadows";

// Lengths are pixels. The game has x and y; for the shadows these are x and z, and y is height.
export const YARD = { width: 640, depth: 330, wall: 70 };
export const GATE = { x: 585, y: 12 };
const SPEED = 85;
/** Seconds in the light until the thief is seen. */
const GRACE = 0.5;

export type Kind = "thief" | "guard" | "tree" | "hedge" | "crate";
export const BLOCKS = {
  hedge: { width: 84, height: 30, depth: 16 },
  crate: { width: 28, height: 26, depth: 22 },
};

export const world: World = createWorld();
export const shadows = createShadowPlugin(world);
const { Transform, Light, LightSensor, InDark } = shadows.components;

// The game's own components.
export const Position = { x: [] as number[], y: [] as number[] };
export const Look = { kind: [] as Kind[] };
const Patrol = { from: [] as number[], to: [] as number[], phase: [] as number[] };
const Solid = { width: [] as number[], depth: [] as number[] };

function place(kind: Kind, x: number, y: number, spec: SpawnSpec = {}): number {
  const entity = shadows.spawn(spec);
  addComponent(world, entity, Position);
  addComponent(world, entity, Look);
  Position.x[entity] = x;
  Position.y[entity] = y;
  Look.kind[entity] = kind;
  return entity;
}

function block(entity: number, { width, depth }: { width: number; depth: number }): void {
  addComponent(world, entity, Solid);
  Solid.width[entity] = width;
  Solid.depth[entity] = depth;
}

// Shadows fall on the ground, and on the wall, which is a receiver stood upright.
shadows.spawn({
  Transform: { x: YARD.width / 2, z: YARD.depth / 2 },
  ShadowReceiver: { width: YARD.width, depth: YARD.depth },
});
shadows.spawn({
  Transform: { x: YARD.width / 2, y: YARD.wall / 2, qx: Math.SQRT1_2, qw: Math.SQRT1_2 },
  ShadowReceiver: { width: YARD.width, depth: YARD.wall },
});

// The moon and the gate's glow are too dim to give anyone away.
shadows.spawn({
  Light: {
    type: LightType.Directional,
    dx: 0.8,
    dy: -1,
    dz: -0.45,
    r: 0.6,
    g: 0.75,
    intensity: 0.22,
  },
});
export const TOWER = { x: 320, y: 62, z: 4 };
shadows.spawn({ Transform: TOWER, Light: { range: 20 } });
shadows.spawn({
  Transform: { x: GATE.x, y: 25, z: 12 },
  Light: { range: 80, intensity: 0.2, r: 0.4, b: 0.6 },
});
const searchlight = shadows.spawn({
  Transform: TOWER,
  Light: { type: LightType.Spot, angle: 0.17, range: 620, intensity: 1.2, r: 0.9 },
});

for (
  const [kind, x, y] of [
    ["hedge", 90, 262],
    ["hedge", 320, 236],
    ["hedge", 515, 130],
    ["crate", 245, 130],
    ["crate", 385, 105],
    ["crate", 535, 270],
  ] as const
) {
  const Box = BLOCKS[kind];
  block(place(kind, x, y, { Transform: { y: Box.height / 2 }, Box }), Box);
}
for (const [x, y] of [[55, 95], [120, 165], [615, 215]]) {
  block(place("tree", x, y), { width: 10, depth: 6 });
}
for (const [x, phase] of [[180, 1.8], [445, 0.2]]) {
  const guard = place("guard", x, 0);
  addComponent(world, guard, Patrol);
  Patrol.from[guard] = 30;
  Patrol.to[guard] = 305;
  Patrol.phase[guard] = phase;
  shadows.spawn({
    Transform: { x: 18, y: 19, z: 1 },
    Light: { range: 125, g: 0.72, b: 0.35, intensity: 0.9 },
  }, guard);
}

export const thief: number = place("thief", 0, 0);
// A sensor at chest height. The thief's own sprite does not shade it.
const sensor = shadows.spawn({ Transform: { y: 14 }, LightSensor: { threshold: 0.45 } }, thief);

export const state = {
  time: 0,
  light: 0,
  alarm: 0,
  outcome: "playing" as "playing" | "won" | "lost",
};

export function restart(): void {
  Object.assign(state, { time: 0, alarm: 0, outcome: "playing" });
  Position.x[thief] = 30;
  Position.y[thief] = 300;
}

/** `heading` is where the player steers, at most 1 long. */
export function update(seconds: number, heading: { x: number; y: number }): void {
  if (state.outcome !== "playing") return;
  state.time += seconds;
  walk(heading.x * SPEED * seconds, 0);
  walk(0, heading.y * SPEED * seconds);
  patrolSystem();
  positionSystem();
  ShadowSystem(world);
  alarmSystem(seconds);
}

function walk(dx: number, dy: number): void {
  const x = Math.max(10, Math.min(YARD.width - 10, Position.x[thief] + dx));
  const y = Math.max(10, Math.min(YARD.depth - 5, Position.y[thief] + dy));
  for (const other of query(world, [Position, Solid])) {
    const across = Math.abs(x - Position.x[other]), along = Math.abs(y - Position.y[other]);
    if (across < Solid.width[other] / 2 + 7 && along < Solid.depth[other] / 2 + 4) return;
  }
  Position.x[thief] = x;
  Position.y[thief] = y;
}

function patrolSystem(): void {
  for (const guard of query(world, [Position, Patrol])) {
    const way = Math.acos(Math.cos(0.55 * state.time + Patrol.phase[guard])) / Math.PI;
    Position.y[guard] = Patrol.from[guard] + way * (Patrol.to[guard] - Patrol.from[guard]);
  }
  const sweep = 0.95 * Math.sin(0.6 * state.time + 1);
  Light.dx[searchlight] = Math.sin(sweep);
  Light.dy[searchlight] = -0.27;
  Light.dz[searchlight] = Math.cos(sweep);
}

/** All that ties the game to the shadows. */
function positionSystem(): void {
  for (const entity of query(world, [Position, Transform])) {
    Transform.x[entity] = Position.x[entity];
    Transform.z[entity] = Position.y[entity];
  }
}

function alarmSystem(seconds: number): void {
  state.light = LightSensor.level[sensor];
  state.alarm = Math.max(
    0,
    state.alarm + seconds * (hasComponent(world, sensor, InDark) ? -0.5 : 1 / GRACE),
  );
  if (state.alarm >= 1) state.outcome = "lost";
  else if (Math.hypot(Position.x[thief] - GATE.x, Position.y[thief] - GATE.y) < 22) {
    state.outcome = "won";
  }
}
