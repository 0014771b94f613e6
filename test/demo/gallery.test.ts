import { decode } from "fast-png";
import { expect, test } from "vitest";
import { SCENES } from "../../demo/scenes/index.ts";
import { Show } from "../../demo/scenes/show.ts";
import { useDemo } from "./site.ts";

const open = useDemo();
const SMALL = { viewport: { width: 400, height: 440 } };
const LONG = { timeout: 60_000 };

async function openPaused(path = "/index.html?paused", options = SMALL) {
  const page = await open(path, options);
  await page.waitForSelector("#keys li", { state: "attached" });
  await expect.poll(() => page.textContent("#times"), LONG).toContain("shadows");
  // The picture is whole once two shots in a row agree.
  const picture = async () => {
    let last;
    for (;;) {
      await page.waitForTimeout(100);
      const shot = await page.locator("#stage").screenshot({
        style: "output, .lil-gui { opacity: 0 }",
      });
      if (last?.equals(shot)) return decode(shot);
      last = shot;
    }
  };
  const says = (id, text) => expect.poll(() => page.textContent(id), LONG).toContain(text);
  const choose = (name, option) =>
    page.locator(`.lil-controller:has(.lil-name:text-is("${name}")) select`).selectOption(option, {
      force: true,
    });
  return { page, picture, says, choose };
}

const changedShare = (a, b) =>
  a.data.filter((value, i) => Math.abs(value - b.data[i]) > 25).length / a.data.length;

test("the light circles by itself, pauses and steps", async () => {
  const { page, picture } = await openPaused();
  const first = await picture();
  await page.keyboard.press(".");
  expect(changedShare(first, await picture())).toBeGreaterThan(0);
  await page.keyboard.press("p");
  await expect.poll(
    async () =>
      changedShare(
        first,
        decode(
          await page.locator("#stage").screenshot({ style: "output, .lil-gui { opacity: 0 }" }),
        ),
      ),
    LONG,
  )
    .toBeGreaterThan(0.02);
});

test("keys show one shape or all, and move the camera and the light there and back", async () => {
  const { page, picture, says } = await openPaused();
  const first = await picture();
  for (const key of "kltu") {
    await page.keyboard.press(key);
    await says("#times", "1 shadow ");
    await page.keyboard.press("o");
    await says("#times", "5 shadows");
  }
  for (const [there, back] of ["ya", "xs", "cd", "vb", "nm"]) {
    await page.keyboard.press(there);
    expect(changedShare(first, await picture()), there).toBeGreaterThan(0.001);
    await page.keyboard.press(back);
  }
  expect(changedShare(first, await picture())).toBeLessThan(0.0001);
});

test("dragging orbits, and the probe reads the light", async () => {
  const { page, picture, says } = await openPaused();
  const first = await picture(),
    { x, y, width, height } = await page.locator("#stage").boundingBox();
  // The ball floats under the light.
  const [px, py] = new Show(SCENES.get("shapes")).camera(width, height).project(-0.1, 0, 2.2);
  await page.mouse.move(x + px, y + py);
  await says("#probe", "lightAt 0.00, in shadow");
  await page.mouse.down();
  await page.mouse.move(x + px + 80, y + py);
  await page.mouse.up();
  expect(changedShare(first, await picture())).toBeGreaterThan(0.02);
});

test("dragging the light takes it over, and the panel shows points and rays", async () => {
  // Tall enough that the panel does not cover the light.
  const { page, picture } = await openPaused("/index.html?paused", {
    viewport: { width: 400, height: 720 },
  });
  const show = new Show(SCENES.get("shapes"));
  const first = await picture(),
    { x, y, width, height } = await page.locator("#stage").boundingBox();
  const [px, py] = show.camera(width, height).project(...show.lightPosition);
  const box = (name) => page.locator(`.lil-controller:has-text("${name}") input`);
  await page.mouse.move(x + px, y + py);
  await page.mouse.down();
  await page.mouse.move(x + px - 60, y + py);
  await page.mouse.up();
  const moved = await picture();
  expect(changedShare(first, moved)).toBeGreaterThan(0.02);
  expect(await box("light circles").isChecked()).toBe(false);
  await box("points, rays").dispatchEvent("click");
  expect(changedShare(moved, await picture())).toBeGreaterThan(0.002);
});

test("the ray-cast method ends with the live picture", async () => {
  const { picture, says, choose } = await openPaused();
  const live = await picture();
  await choose("method", "ray cast");
  await says("#times", "ray cast 100%");
  expect(changedShare(live, await picture())).toBeLessThan(0.02);
  await choose("method", "composite");
  await choose("light", "Spot");
  expect(changedShare(live, await picture())).toBeGreaterThan(0.1);
});

test("each scene has its link and its sentence, and fits a phone", async () => {
  const { page, says } = await openPaused("/index.html?paused&webgpu#room", {
    viewport: { width: 320, height: 480 },
  });
  await says("#about", SCENES.get("room").about);
  for (const { title, about } of SCENES.values()) {
    await page.click(`nav >> text=${title}`);
    await says("#about", about);
  }
  await says("#times", "300 shadows");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
});
