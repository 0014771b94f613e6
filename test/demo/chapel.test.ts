import { query } from "bitecs";
import { beforeEach, expect, test } from "vitest";
import { north, south, west, windows } from "../../demo/stealth/chapel.ts";
import { restart, state, thief, update } from "../../demo/stealth/game.ts";
import { shadows, world } from "../../demo/stealth/level.ts";
import { fires } from "../../demo/stealth/lights.ts";

const STILL = { x: 0, y: 0 };
const { Cookie, Fade, Light } = shadows.components;
const [sky] = query(world, [Cookie]);
const AISLE = west + 66;

beforeEach(() => {
  restart();
  Object.assign(state, { isDay: true, daylight: 1, time: 0 });
  update(0, STILL);
});

function walk(x, y, seconds) {
  for (let i = 0; i < 10 * seconds; i++) update(0.1, { x, y });
}

test("the roof and the front fade as the thief walks in, and still keep the sun out", () => {
  const alphas = () => new Set([...query(world, [Fade])].map((entity) => Fade.alpha[entity]));
  Object.assign(thief, { x: AISLE, y: south + 20 });
  walk(0, 0, 1);
  expect(alphas()).toEqual(new Set([1]));
  walk(0, -1, 1);
  expect(alphas()).toEqual(new Set([0]));
  expect(shadows.isInShadow(AISLE, 0, south - 20, { light: sky })).toBe(true);
  walk(0, 1, 1.5);
  expect(alphas()).toEqual(new Set([1]));
});

test("only the doorway lets the thief in", () => {
  for (let x = 22; x < 190; x += 4) {
    Object.assign(thief, { x, y: south + 20 });
    walk(0, -1, 0.5);
    expect(thief.y < south, `at ${x}`).toBe(Math.abs(x - AISLE) <= 7);
  }
});

test("the sun lays a window's colours on the floor", () => {
  const [{ x }] = windows;
  /** The sun's light where its ray through a point of the back wall lands, over its red. */
  const tintThrough = (dx, y) => {
    const [onX, onZ] = [x + dx + y * Light.dx[sky], north + 1.5 + y * Light.dz[sky]];
    const [r, g, b] = shadows.colorAt(onX, 0, onZ, undefined, { light: sky });
    return [g / Light.g[sky], b / Light.b[sky]].map((value) => value / r);
  };
  const near = (...values) => values.map((value) => expect.closeTo(value, 1));
  expect(tintThrough(0, 21)).toEqual(near(0xd0 / 0xff, 0x30 / 0xff));
  expect(tintThrough(-8, 15)).toEqual(near(0x78 / 0x28, 0xff / 0x28));
});

test("bounced light reaches a corner that no light does", () => {
  for (const { entity } of fires) Light.range[entity] /= 100;
  update(0, STILL);
  const corner = [west + 8, 0, north + 30];
  const [isInShadow, light] = [shadows.isInShadow(...corner), shadows.lightAt(...corner)];
  for (const { entity } of fires) Light.range[entity] *= 100;
  expect(isInShadow).toBe(true);
  expect(light).toBeGreaterThan(0.01);
});

test("clouds drift over an open place, and leave it in full sun between them", () => {
  const readings = Array.from({ length: 40 }, (_, i) => {
    state.time = 2 * i;
    update(0, STILL);
    return shadows.colorAt(368, 0, 330, undefined, { light: sky })[0] / Light.intensity[sky];
  });
  expect(Math.max(...readings)).toBeCloseTo(1, 3);
  expect(Math.min(...readings)).toBeLessThan(0.6);
});
