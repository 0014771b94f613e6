import { beforeEach, expect, test } from "vitest";
import { eye, restart, state, thief, update } from "../../demo/stealth/game.ts";
import { guards } from "../../demo/stealth/guards.ts";
import { all, door, isBlocked, setDoorHeight, shadows } from "../../demo/stealth/level.ts";

const STILL = { x: 0, y: 0 };
const NORTH = { x: 0, y: -1 };
const [guard] = guards;
const { Transform } = shadows.components;

beforeEach(restart);

/** Whether the first guard, put at a place and facing south, notices the thief. */
function noticesFrom(x, z, heading) {
  Transform.x[guard.entity] = x;
  Transform.z[guard.entity] = z;
  guard.facing = Math.PI / 2;
  update(0, heading);
  return guard.notices === "seen";
}

test("a guard looks over a low wall, unless the thief ducks behind it", () => {
  expect(noticesFrom(thief.x, thief.y - 60, NORTH)).toBe(true);
  expect(noticesFrom(thief.x, thief.y - 60, STILL)).toBe(false);
});

test("he does not look over a high wall, nor behind him", () => {
  Object.assign(thief, { x: 290, y: 190 });
  expect(noticesFrom(290, 140, NORTH)).toBe(false);
  expect(noticesFrom(290, 215, NORTH)).toBe(false);
});

test("the door stops feet and sight until the thief has the key", () => {
  const x = door.x + door.width / 2;
  const push = () => {
    for (let i = 0; i < 15; i++) {
      state.alarm = 0;
      update(0.1, NORTH);
    }
    return { isIn: thief.y < door.y, seesIn: shadows.canSee(eye, [x, 0, door.y - 30]) };
  };
  Object.assign(thief, { x, y: door.y + 40 });
  expect(push()).toEqual({ isIn: false, seesIn: false });
  state.taken.add(all("loot").find(({ name }) => name === "key"));
  expect(push()).toEqual({ isIn: true, seesIn: true });
});

test("all loot can be reached, and no guard walks through anything", () => {
  setDoorHeight(0);
  const reached = new Map([["start", { x: thief.x, y: thief.y }]]);
  for (const { x, y } of reached.values()) {
    for (const next of [{ x: x - 4, y }, { x: x + 4, y }, { x, y: y - 4 }, { x, y: y + 4 }]) {
      if (!isBlocked(next.x, next.y)) reached.set(`${next.x} ${next.y}`, next);
    }
  }
  const isNear = (loot) =>
    [...reached.values()].some(({ x, y }) => Math.hypot(x - loot.x, y - loot.y) < 14);
  expect(all("loot").filter((loot) => !isNear(loot))).toEqual([]);

  for (let i = 0; i < 300; i++) {
    update(0.2, STILL);
    const places = guards.map(({ entity }) => [Transform.x[entity], Transform.z[entity]]);
    expect(places.filter(([x, z]) => isBlocked(x, z))).toEqual([]);
  }
  expect(state.outcome).toBe("playing");
});
