import { expect, test } from "vitest";
import { useDemo } from "./site.ts";

const open = useDemo();
const TICK = 0.1;

/** The game on a clock that only the test moves, so that a slow GPU plays as a quick one does. */
async function startGame(options = {}) {
  const viewport = { width: 360, height: 420 };
  const page = await open("/stealth/index.html", { viewport, stopClock: true, ...options });
  await page.waitForSelector("#yard[style]");
  const wait = async (seconds) => {
    for (let i = 0; i < Math.round(seconds / TICK); i++) await page.clock.fastForward(1000 * TICK);
  };
  const walk = async (key, seconds) => {
    await page.keyboard.down(key);
    await wait(seconds);
    await page.keyboard.up(key);
  };
  const meter = (id) => page.$eval(id, (element) => element.value);
  await wait(TICK);
  return {
    page,
    wait,
    walk,
    meter,
    outcome: () => page.textContent("#ending[open] #outcome", { timeout: 1000 }),
  };
}

test("waiting for the guards to pass wins, by keyboard", async () => {
  const { wait, walk, outcome } = await startGame();
  await wait(4.5);
  await walk("ArrowRight", 3.3);
  await wait(2);
  await walk("d", 3.2);
  await walk("ArrowUp", 3.6);
  expect(await outcome()).toBe("You slipped through the gate.");
});

test("walking into a lantern loses, by touch, and the game starts again", async () => {
  const { page, wait, meter, outcome } = await startGame({ hasTouch: true });
  expect(await meter("#light")).toBeCloseTo(0.22);
  const screen = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) =>
    screen.send("Input.dispatchTouchEvent", { type, touchPoints });
  await touch("touchStart", { x: 100, y: 250 });
  await touch("touchMove", { x: 160, y: 250 });
  await wait(2.5);
  await touch("touchEnd");
  expect(await outcome()).toBe("You were seen.");
  expect(await meter("#light")).toBeGreaterThan(0.45);

  await page.dispatchEvent("#again", "click");
  await wait(TICK);
  expect([await page.isVisible("#ending"), await meter("#alarm")]).toEqual([false, 0]);
});
