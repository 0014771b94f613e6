import { decode } from "fast-png";
import { expect, test } from "vitest";
import { play } from "../../scripts/play.ts";
import { useDemo } from "./site.ts";

const open = useDemo();

/** The game on a clock that only the test moves, so that a slow GPU plays as a quick one does. */
async function startGame(options = {}) {
  const viewport = { width: 200, height: 130 };
  const page = await open("/stealth/index.html", { viewport, stopClock: true, ...options });
  await page.addStyleTag({ content: "header, footer { display: none }" });
  await page.waitForSelector("#castle[style*=width]");
  const wait = (ticks) => play(page, `wait ${ticks}`);
  const walk = (route) => play(page, route.replace(/[A-Z]/g, "Arrow$&"));
  const brightness = async () => {
    const { data } = decode(await page.locator("#pad").screenshot());
    return data.reduce((sum, value) => sum + value, 0) / data.length;
  };
  await wait(1);
  return {
    page,
    wait,
    walk,
    brightness,
    goal: () => page.textContent("#goal"),
    alarm: () => page.$eval("#alarm", (meter) => meter.value),
    outcome: () => page.textContent("#ending[open] #outcome", { timeout: 5000 }),
  };
}

test("a way round the guards fetches the key, opens the door and wins, by keyboard", async () => {
  const { walk, goal, alarm, outcome } = await startGame();
  expect(await goal()).toContain("Find the key");
  await walk("Right 12, Up 14, Right 31, Up 20, wait 85, Right 11");
  expect(await goal()).toContain("Open the keep's door");
  await walk("Left 11, Down 20, Left 33, Up 3, wait 6");
  expect(await goal()).toContain("Take the crown");
  await walk("Up 20");
  expect([await outcome(), await alarm()]).toEqual(["The crown is yours.", 0]);
});

test("walking out before a guard loses, by touch, and the game starts again", async () => {
  const { page, wait, alarm, outcome } = await startGame({ hasTouch: true });
  const screen = await page.context().newCDPSession(page);
  // The browser hands a move over with its next real frame, which the stopped clock does not wait for.
  const touch = async (type, ...touchPoints) => {
    await screen.send("Input.dispatchTouchEvent", { type, touchPoints });
    await page.screenshot();
  };
  await touch("touchStart", { x: 100, y: 90 });
  await touch("touchMove", { x: 160, y: 90 });
  await wait(7);
  await touch("touchMove", { x: 100, y: 50 });
  await wait(8);
  await touch("touchEnd");
  await wait(30);
  expect(await outcome()).toBe("You were seen.");

  await page.dispatchEvent("#again", "click");
  await wait(1);
  expect([await page.isVisible("#ending"), await alarm()]).toEqual([false, 0]);
});

test("a key turns night to day, and a button turns it back", async () => {
  const { page, wait, brightness } = await startGame();
  const night = await brightness();
  await page.keyboard.press("n");
  await wait(11);
  expect(await brightness()).toBeGreaterThan(1.3 * night);
  await page.dispatchEvent("#day", "click");
  await wait(11);
  expect(await brightness()).toBeLessThan(1.15 * night);
});

test("the game fills a phone, in whole multiples of the art's pixels", async () => {
  const viewport = { width: 360, height: 640 };
  const page = await open("/stealth/index.html", {
    viewport,
    deviceScaleFactor: 3,
    stopClock: true,
  });
  const canvas = await page.waitForSelector("#castle[style*=width]");
  const [shown, pad] = [await canvas.boundingBox(), await page.locator("#pad").boundingBox()];
  const zoom = 3 * shown.width / await canvas.evaluate(({ width }) => width);
  expect(zoom).toBeCloseTo(Math.round(zoom), 3);
  expect(shown.width).toBeGreaterThanOrEqual(360);
  expect(shown.height).toBeGreaterThanOrEqual(pad.height);
  expect(pad.height).toBeGreaterThan(400);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
