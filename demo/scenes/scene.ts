import type { World } from "bitecs";
import { type LightType, rgb, type ShadowPlugin, type SpawnSpec } from "bitecs-shadows";

export type Point = [x: number, y: number, z: number];

/** A number that the panel offers as a slider. */
export interface Slider {
  value: number;
  min: number;
  max: number;
  step: number;
}

/** What a scene leaves for its show to drive. */
export interface Cast {
  /** Entities that a key shows alone. */
  solos?: { key: string; name: string; entity: number }[];
  sliders?: Record<string, Slider>;
  /** `time` is in seconds. */
  move?(time: number): void;
}

/** One page of the gallery. The tests and the pictures use the same scenes. */
export interface Scene {
  title: string;
  /** What to look at. */
  about: string;
  eye: Point;
  target: Point;
  ambient: Point;
  /** The main light, which circles the y axis from `start` until the user takes it. */
  light: { start: Point; kind?: keyof typeof LightType; Light?: SpawnSpec["Light"] };
  build(shadows: ShadowPlugin, world: World): Cast;
}

/** A glossy material from a hex colour. */
export function paint(colour: number | string): SpawnSpec["Material"] {
  return { ...rgb(colour), ambient: 0.36, diffuse: 0.8, specular: 0.35, shininess: 40 };
}

/** The quaternion of a turn about one axis. */
export function turn(axis: "x" | "y" | "z", angle: number): SpawnSpec["Transform"] {
  return { [`q${axis}`]: Math.sin(angle / 2), qw: Math.cos(angle / 2) };
}

export const CORAL = 0xf2665c, AMBER = 0xf7b538, TEAL = 0x2bb3a3, BLUE = 0x4f86f7, PLUM = 0xa871e0;
export const SAND = 0xfff3de;
export const DUSK: Point = [0.3, 0.35, 0.5];
