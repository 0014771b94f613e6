import { decode } from "fast-png";
import { expect, test } from "vitest";
import { loadGame, play } from "../../scripts/play.ts";
import { touchScreenOf, useDemo } from "./site.ts";

const open = useDemo();

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** For long walks, which would take minutes to draw on a software GPU. It also counts programs. */
function skipDraws() {
  const { prototype } = WebGL2RenderingContext, { linkProgram } = prototype;
  for (const name in prototype) if (/^draw(Arrays|Elements)/.test(name)) prototype[name] = () => {};
  globalThis.programs = 0;
  prototype.linkProgram = function (program) {
    globalThis.programs++;
    linkProgram.call(this, program);
  };
}

/** The game on a clock that only the test moves, so that a slow GPU plays as a quick one does. */
async function startGame({ query = "", ...options } = {}) {
  const viewport = { width: 200, height: 130 };
  const page = await open(`/stealth/index.html${query}`, { viewport, stopClock: true, ...options });
  await page.addStyleTag({ content: "header, footer { display: none }" });
  await loadGame(page);
  const wait = (ticks) => play(page, `wait ${ticks}`);
  const walk = (route) => play(page, route.replace(/[A-Z]/g, "Arrow$&"));
  const picture = async () => decode(await page.locator("#pad").screenshot()).data;
  const brightness = async () => mean(await picture());
  await wait(1);
  return {
    page,
    wait,
    walk,
    picture,
    brightness,
    goal: () => page.textContent("#goal"),
    alarm: () => page.$eval("#alarm", (meter) => meter.value),
    outcome: () => page.textContent("#ending[open] #outcome", { timeout: 5000 }),
  };
}

test("a way round the guards fetches the key, opens the door and wins, by keyboard", async () => {
  const { walk, goal, alarm, outcome } = await startGame({ prepare: skipDraws });
  expect(await goal()).toContain("Find the key");
  await walk("Right 12, Up 14, Right 31, Up 20, wait 98, Right 11");
  expect(await goal()).toContain("Open the keep's door");
  await walk("Left 11, Down 20, Left 33, Up 3, wait 6");
  expect(await goal()).toContain("Take the crown");
  await walk("Up 20");
  expect([await outcome(), await alarm()]).toEqual(["The crown is yours.", 0]);
});

test("walking out before a guard loses, by touch, and the game starts again", async () => {
  const viewport = { width: 320, height: 200 };
  const { page, wait, alarm, outcome } = await startGame({
    hasTouch: true,
    viewport,
    prepare: skipDraws,
  });
  const touch = await touchScreenOf(page), stray = { id: 1, x: 20, y: 120 };
  await touch("touchStart", { id: 0, x: 100, y: 90 });
  await touch("touchMove", { id: 0, x: 160, y: 90 });
  // A second finger that comes and goes changes nothing.
  await touch("touchStart", { id: 0, x: 160, y: 90 }, stray);
  await wait(3);
  await touch("touchEnd", stray);
  await wait(4);
  await touch("touchMove", { id: 0, x: 100, y: 50 });
  await wait(8);
  await touch("touchEnd");
  await wait(30);
  expect(await outcome()).toBe("You were seen.");
  const [score, box] = await Promise.all(
    ["#goal", "#ending"].map((id) => page.locator(id).boundingBox()),
  );
  expect(box.y).toBeGreaterThan(score.y + score.height);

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

test("G lays the geometry over the game, and its button takes it away", async () => {
  const { page, wait, brightness } = await startGame();
  const plain = await brightness();
  await page.keyboard.press("g");
  await wait(1);
  expect(await brightness()).toBeGreaterThan(1.1 * plain);
  await page.dispatchEvent("#geometry", "click");
  await wait(1);
  expect(await brightness()).toBeLessThan(1.03 * plain);
});

test("no shader is built in mid-play: not by day, in the chapel, or for the geometry", async () => {
  const { page, walk, goal } = await startGame({ prepare: skipDraws });
  const atFirst = await page.evaluate("programs");
  expect(atFirst).toBeGreaterThan(0);
  expect(atFirst).toBeLessThanOrEqual(20);
  await walk("n 1, Left 12, Up 10, Left 17, Up 18, g 1");
  expect(await goal()).toContain("1 of 6 coins");
  expect(await page.evaluate("programs")).toBe(atFirst);
});

test("?webgpu draws the same game on WebGPU", async () => {
  const [webgl, webgpu] = [await startGame(), await startGame({ query: "?webgpu" })];
  const usesWebGPU = ({ page }) => page.$eval("#castle", (canvas) => !!canvas.getContext("webgpu"));
  expect([await usesWebGPU(webgl), await usesWebGPU(webgpu)]).toEqual([false, true]);
  const [a, b] = [await webgl.picture(), await webgpu.picture()];
  expect(mean(a)).toBeGreaterThan(30);
  expect(mean(a.map((value, i) => Math.abs(value - b[i])))).toBeLessThan(1);
});

test("an empty alarm meter is dark, and a full one is red", async () => {
  const page = await open("/stealth/index.html", { stopClock: true, prepare: skipDraws });
  await loadGame(page);
  const middle = async (value) => {
    await page.$eval("#alarm", (meter, value) => meter.value = value, value);
    const { data, width, height, channels } = decode(await page.locator("#alarm").screenshot());
    const at = channels * ((height >> 1) * width + (width >> 1));
    return [...data.subarray(at, at + 3)];
  };
  expect(Math.max(...await middle(0))).toBeLessThan(40);
  expect(await middle(1)).toEqual([0xff, 0x48, 0x38]);
});

test("the game fills a phone, in whole multiples of the art's pixels", async () => {
  const viewport = { width: 360, height: 640 };
  const page = await open("/stealth/index.html", {
    viewport,
    deviceScaleFactor: 3,
    prepare: skipDraws,
    stopClock: true,
  });
  await loadGame(page);
  const canvas = page.locator("#castle");
  const [shown, pad] = [await canvas.boundingBox(), await page.locator("#pad").boundingBox()];
  const zoom = 3 * shown.width / await canvas.evaluate(({ width }) => width);
  expect(zoom).toBeCloseTo(Math.round(zoom), 3);
  expect(shown.width).toBeGreaterThanOrEqual(360);
  expect(shown.height).toBeGreaterThanOrEqual(pad.height);
  expect(pad.height).toBeGreaterThan(400);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
