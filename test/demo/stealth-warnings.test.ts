import { beforeEach, expect, test } from "vitest";
import { restart, state, thief, update } from "../../demo/stealth/game.ts";
import { guards } from "../../demo/stealth/guards.ts";
import { isBlocked, shadows } from "../../demo/stealth/level.ts";
import { drawWarnings } from "../../demo/stealth/warnings.ts";

const STILL = { x: 0, y: 0 };
const NORTH = { x: 0, y: -1 };
const EVERYWHERE = { contains: () => true };

beforeEach(restart);

/** The shapes that the game hands to Pixi. */
function drawn(view = EVERYWHERE) {
  const shapes = { poly: [], circle: [], rect: [] };
  const graphics = new Proxy({}, {
    get: (_, method) => (...args) => {
      shapes[method]?.push(args);
      return graphics;
    },
  });
  drawWarnings(graphics, view);
  return shapes;
}

function isInPolygon(ring, x, y) {
  let isInside = false;
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    const [ax, ay, bx, by] = [ring[i], ring[i + 1], ring[j], ring[j + 1]];
    if (ay > y !== by > y && x < ax + (y - ay) * (bx - ax) / (by - ay)) isInside = !isInside;
  }
  return isInside;
}

function isNoticedAt(x, y, heading) {
  // Else a visit to the crown would end the game.
  Object.assign(state, { taken: new Set(), outcome: "playing" });
  Object.assign(thief, { x, y });
  update(0, heading);
  return guards.some((guard) => guard.notices);
}

/** Lets the guards walk on, with the thief out of their way. */
function pass(seconds) {
  Object.assign(thief, { x: 160, y: 470 });
  for (let i = 0; i < 5 * seconds; i++) update(0.2, STILL);
}

test.each([false, true])("with day %s, a walking thief is noticed just where it shows", (isDay) => {
  state.isDay = isDay;
  const counts = { true: 0, false: 0 };
  for (let round = 0; round < 6; round++) {
    pass(3.4);
    const { poly, circle } = drawn();
    const isWarned = (x, y) =>
      poly.some(([ring]) => isInPolygon(ring, x, y)) ||
      circle.some(([cx, cy, radius]) => Math.hypot(x - cx, y - cy) < radius);
    for (const { position, facing } of guards) {
      for (let i = 0; i < 40; i++) {
        // Most places are in or near his cone, and each fourth is close by on any side.
        const [bearing, distance] = i % 4 ? [facing + 0.7 * Math.sin(i), 3.3 * i] : [i, i / 2];
        const x = position.x + distance * Math.cos(bearing);
        const y = position.y + distance * Math.sin(bearing);
        const expected = isWarned(x, y);
        const isOnEdge = [[1, 0], [-1, 0], [0, 1], [0, -1]]
          .some(([dx, dy]) => isWarned(x + dx, y + dy) !== expected);
        if (isOnEdge || isBlocked(x, y)) continue;
        expect(isNoticedAt(x, y, NORTH), `${x}, ${y}`).toBe(expected);
        counts[expected]++;
      }
    }
  }
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(200);
});

test("on each dot, a thief who stands still is safe, and one who walks is seen", () => {
  pass(4.6);
  const dots = drawn().rect;
  expect(dots.length).toBeGreaterThan(50);
  for (const [x, y] of dots) {
    expect([isNoticedAt(x, y, STILL), isNoticedAt(x, y, NORTH)]).toEqual([false, true]);
  }
});

test("a guard hears a thief at his back, and the ending says so", () => {
  const { position, facing } = guards[1];
  expect(facing).toBe(0);
  Object.assign(thief, { x: position.x - 10, y: position.y });
  state.alarm = 0.99;
  update(0.05, STILL);
  expect(state.outcome).toBe("heard");
});

test("an arrow at the edge of the view points at a near guard beyond it", () => {
  const { Transform } = shadows.components;
  for (const { entity } of guards) Transform.z[entity] = 40;
  Object.assign(thief, { x: 500, y: 400 });
  Transform.x[guards[1].entity] = 610;
  Transform.z[guards[1].entity] = 400;
  const arrowsWith = (right) => {
    const view = { left: 400, right, top: 300, bottom: 500 };
    const { poly } = drawn({ ...view, contains: (x, y) => x > 400 && x < right && y > 300 });
    return poly.map(([corners]) => corners).filter(({ length }) => length === 3);
  };
  expect(arrowsWith(620)).toEqual([]);
  const [[tip, ...others]] = arrowsWith(600);
  expect(tip).toEqual({ x: 598, y: 400 });
  expect(others.every(({ x }) => x < tip.x)).toBe(true);
});
