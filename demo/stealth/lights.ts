// The fires, and one light in the sky that is the moon by night and the sun by day.
import { LightType, rgb } from "bitecs-shadows";
import { all, BODIES, mix, place, shadows } from "./level.ts";

const { Light, Transform } = shadows.components;

const FLAME = rgb("#ffa030");
/** A torch hangs a little in front of its wall, so that its light pools on the stones. */
const FIRES = {
  torch: { y: 21, ahead: 5, strength: 1.15, Light: { ...FLAME, range: 72 } },
  brazier: { y: 15, ahead: 0, strength: 1.15, Light: { ...FLAME, range: 105 } },
  // A flatter falloff carries the windows' colours out into the yard.
  candle: {
    y: 27,
    ahead: 0,
    strength: 0.95,
    Light: { ...rgb("#ffd090"), range: 90 },
    Falloff: { inner: 45 },
  },
};

export const fires = Object.entries(FIRES).flatMap(([type, { y, ahead, strength, ...spec }]) =>
  all(type).map((thing) => ({
    thing,
    strength,
    entity: place(thing, { Transform: { y, z: thing.y + ahead }, Carried: {}, ...spec }),
  }))
);

/** White with grey patches. Each wave fits the image a whole number of times, so it repeats. */
function drawClouds(size: number): Uint8Array {
  const waves = [[1, 2], [2, -1], [3, 1], [-2, 4], [5, 3], [7, -4], [-5, 9], [12, 7]];
  const pixels = new Uint8Array(4 * size * size).fill(255);
  for (let pixel = 0; pixel < size * size; pixel++) {
    const [u, v] = [pixel % size, Math.floor(pixel / size)].map((at) => 2 * Math.PI * at / size);
    let density = 0;
    for (const [a, b] of waves) density += Math.sin(a * u + b * v + a * b) / Math.hypot(a, b);
    const cover = Math.max(0, Math.min(1, 3 * (density - 0.28)));
    pixels.fill(mix(255, 110, cover), 4 * pixel, 4 * pixel + 3);
  }
  return pixels;
}

const sky = shadows.spawn({
  Light: { type: LightType.Directional },
  Cookie: { id: shadows.addImage(drawClouds(128), 128, 128), width: 760, depth: 560 },
  ShadowGroups: { bits: BODIES },
});
const MOON = { dx: -0.5, dz: -0.8, ...rgb("#7fb0ff"), intensity: 0.4 };
const SUN = { dx: 0.4, dz: 1.15, ...rgb("#ffeec4"), intensity: 1.15 };
/** Pixels a second. */
const WIND = 9;

/** `daylight` and `indoors` run from 0 to 1. */
export function lightSystem(time: number, daylight: number, indoors: number): void {
  for (const field of ["dx", "dz", "r", "g", "b", "intensity"] as const) {
    Light[field][sky] = mix(MOON[field], SUN[field], daylight);
  }
  // Indoors the eye adapts: a sunbeam seems brighter, and the candles no longer dazzle.
  Light.intensity[sky] *= 1 + 1.5 * indoors * daylight;
  // A sun has no place, so its position only moves its cookie.
  Transform.x[sky] = WIND * time;
  for (const { entity, strength } of fires) {
    const flicker = Math.sin(9 * time + entity) + Math.sin(23 * time + 5 * entity) / 2;
    Light.intensity[entity] = strength * (1 + 0.05 * flicker) * mix(1, 0.3, daylight) *
      mix(1, 0.65, indoors);
  }
}
