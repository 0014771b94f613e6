import { createWorld } from "bitecs";
import { createShadowPlugin, ShadowSystem } from "bitecs-shadows";

/** A world with a plugin that collects its warnings. */
export function setUp(options = {}) {
  const world = createWorld(), warnings = [];
  const shadows = createShadowPlugin(world, {
    onWarning: (text) => warnings.push(text),
    ...options,
  });
  return { world, shadows, warnings, run: () => ShadowSystem(world), ...shadows.components };
}

/** The same with an endless floor and one light. */
export function lit(lightSpec = { Transform: { y: 10 }, Light: {} }, options = {}) {
  const game = setUp(options);
  const floor = game.shadows.spawn({ ShadowReceiver: {} });
  return { ...game, floor, light: game.shadows.spawn(lightSpec) };
}

export const lamp = (x, y, z, Light = {}) => ({ Transform: { x, y, z }, Light });
export const sun = (dx, dy, dz, more = {}) => ({ Light: { type: 2, dx, dy, dz, ...more } });
export const ball = (x, y, z, radius = 1) => ({ Transform: { x, y, z }, Sphere: { radius } });

/** The frame's rows as sorted "caster light receiver" strings. */
export function rowsOf({ frame }, name = (entity) => entity) {
  return Array.from(
    { length: frame.count },
    (_, i) => [frame.caster[i], frame.light[i], frame.receiver[i]].map((e) => name(e)).join(" "),
  ).sort();
}

/** A seeded source of numbers from `low` to `high`: a linear congruential generator. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 2654435761) >>> 0;
  return (low = 0, high = 1) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return low + (high - low) * state / 2 ** 32;
  };
}
