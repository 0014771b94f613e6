import type { Rectangle } from "../rectangle.ts";
import type { Shading } from "../shaders/add-light.ts";
import type { Footprint } from "./footprint.ts";

/**
 * Doubles in a region: a box round the points that some tiles show. Then, of those points' ranges of
 * kin, the least last number and the greatest first one: a caster that overlaps them all shades none.
 */
export const REGION = 9;
/** Its last number: the ways that those points face. */
export const FACING = 8;

/** A kin that overlaps no point's. A point with no kin has one less. */
export const NO_KIN = -1;

/** In world lengths. It stands for the horizon, and still gives finite squares. */
export const ENDLESS = 1e12;

// How many of some tiles show a surface.
export const NO_TILE = 0;
export const SOME_TILES = 1;
/** All of them, and in the same way, so one quad can light them. */
export const ALL_TILES = 2;

/** Points that take light by one shader. */
export interface Surfaces {
  readonly shading: Shading;
  /** Their plane, if they have only one. */
  readonly plane?: Footprint;
  /** The tiles that may show them. */
  readonly area: Rectangle;
  /** After `bound`: pixels round all that those tiles show of them. */
  readonly pixels: Rectangle;
  /** Writes the region of some tiles, and says how many of them show these surfaces. */
  bound(tiles: Rectangle, region: Float64Array): number;
  /** Writes the last three of `addresses` for a quad on the tiles that were bounded last. */
  describe(out: Float32Array, at: number, region: Float64Array): void;
}

export function emptyBox(box: Float64Array): void {
  box[0] = box[1] = box[2] = Infinity;
  box[3] = box[4] = box[5] = -Infinity;
}

/** Writes the box round a pose's cube, grown by a margin. */
export function boxPose(box: Float64Array, pose: Float64Array, margin: number): void {
  for (let i = 0; i < 3; i++) {
    const half = Math.abs(pose[i]) + Math.abs(pose[3 + i]) + Math.abs(pose[6 + i]) + margin;
    box[i] = pose[9 + i] - half;
    box[3 + i] = pose[9 + i] + half;
  }
}

export function includePoint(box: Float64Array, x: number, y: number, z: number): void {
  if (x < box[0]) box[0] = x;
  if (y < box[1]) box[1] = y;
  if (z < box[2]) box[2] = z;
  if (x > box[3]) box[3] = x;
  if (y > box[4]) box[4] = y;
  if (z > box[5]) box[5] = z;
}

export function includeBox(box: Float64Array, other: Float64Array): void {
  includePoint(box, other[0], other[1], other[2]);
  includePoint(box, other[3], other[4], other[5]);
}

/** Moves a box's sides into another's. If they do not meet, it ends up flat on the nearest side. */
export function clampBox(box: Float64Array, limits: Float64Array): void {
  for (let i = 0; i < 6; i++) box[i] = Math.min(Math.max(box[i], limits[i % 3]), limits[3 + i % 3]);
}
