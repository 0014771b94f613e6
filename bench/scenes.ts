// Scenes as plain data, from which both sides of a row build their own.
import type { SpawnSpec } from "bitecs-shadows";

export type Point = [x: number, y: number, z: number];
export type Solid = "Sphere" | "Cylinder" | "Cone" | "Box";

/** Its width, height and depth are all twice its `radius`. */
export interface Part {
  solid: Solid;
  radius: number;
  at: Point;
  turn: [x: number, y: number, z: number, w: number];
}

export const SPHERES: Solid[] = ["Sphere"];
export const SOLIDS: Solid[] = ["Sphere", "Cylinder", "Cone", "Box"];

/** Numbers from `low` to `high`, from a linear congruential generator. */
export function seeded(state: number): (low: number, high: number) => number {
  return (low, high) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.fround(low + (high - low) * state / 2 ** 32);
  };
}

/** Half the side of the square that holds `count` parts, at one to 4 square metres. */
export const halfSideFor = (count: number): number => Math.sqrt(count);

/** Parts of 0.4 to 1 m that float from 1 to 5 m up. With more than one solid, they are turned. */
export function scatter(count: number, solids: Solid[]): Part[] {
  const random = seeded(1), half = halfSideFor(count);
  return Array.from({ length: count }, (_, i) => {
    const turn = solids.length > 1 ? [0, 0, 0, 0].map(() => random(-1, 1)) : [0, 0, 0, 1];
    return {
      solid: solids[i % solids.length],
      radius: random(0.2, 0.5),
      at: [random(-half, half), random(1, 5), random(-half, half)],
      turn: turn.map((value) => value / Math.hypot(...turn)) as Part["turn"],
    };
  });
}

export function specOf({ solid, radius, at: [x, y, z], turn: [qx, qy, qz, qw] }: Part): SpawnSpec {
  const height = 2 * radius;
  const shapes = {
    Sphere: { radius },
    Cylinder: { radius, height },
    Cone: { radius, height },
    Box: { width: height, height, depth: height },
  };
  return { Transform: { x, y, z, qx, qy, qz, qw }, [solid]: shapes[solid] };
}

/** x, y, z triples on the floor, within `half` of the origin. */
export function floorPoints(count: number, half: number): Float32Array {
  const random = seeded(2);
  return Float32Array.from({ length: 3 * count }, (_, i) => i % 3 === 1 ? 0 : random(-half, half));
}

/** Where the lamp is in each frame. */
export type Path = (frame: number) => Point;

export function circling(radius: number, height: number): Path {
  return (frame) => [
    Math.fround(radius * Math.cos(frame / 50)),
    height,
    Math.fround(radius * Math.sin(frame / 50)),
  ];
}

export const HIGH_ABOVE: Path = circling(30, 100);
export const AMONG_THEM: Path = circling(30, 3);

/** How far all parts have risen in a frame, in rows where they move. */
export const riseIn = (frame: number): number => (frame % 16) / 64;
