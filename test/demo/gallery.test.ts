import { decode } from "fast-png";
import { expect, test } from "vitest";
import { SCENES } from "../../demo/scenes/index.ts";
import { Show } from "../../demo/scenes/show.ts";
import { touchScreenOf, useDemo } from "./site.ts";

const open = useDemo();
const SMALL = { viewport: { width: 400, height: 440 } };
const WIDE = { viewport: { width: 660, height: 440 } };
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
  const { page, picture } = await openPaused();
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

test("the ray-cast method ends with the live picture, and keeps it until the scene changes", async () => {
  const { page, picture, says, choose } = await openPaused();
  const live = await picture();
  await choose("method", "ray cast");
  await says("#times", "ray cast 100%");
  expect(changedShare(live, await picture())).toBeLessThan(0.02);

  const progress = await page.evaluateHandle(() => {
    const texts = new Set(), times = document.getElementById("times");
    new MutationObserver(() => texts.add(times.textContent)).observe(times, { childList: true });
    return texts;
  });
  for (const key of ["Shift", "q", "p", "p", "o"]) await page.keyboard.press(key);
  await picture();
  expect(await progress.evaluate((texts) => [...texts])).toEqual(["ray cast 100%"]);
  await page.keyboard.press("t");
  await expect.poll(() => progress.evaluate(({ size }) => size), LONG).toBeGreaterThan(1);

  await choose("method", "composite");
  await choose("light", "Spot");
  expect(changedShare(live, await picture())).toBeGreaterThan(0.1);
});

test("keys work while the panel has the focus, and leave its lists alone", async () => {
  const { page, says } = await openPaused("/index.html?paused", WIDE);
  const lists = await page.locator("#panel select").all();
  const number = page.locator(".lil-number input");
  for (const field of [...lists, number]) {
    await field.focus();
    await page.keyboard.type("tmcsd");
    await says("#times", "1 shadow ");
    await page.keyboard.type("ho");
    await says("#times", "5 shadows");
  }
  await number.selectText();
  await page.keyboard.type("0.5");
  const values = await Promise.all([...lists, number].map((field) => field.inputValue()));
  expect(values).toEqual(["composite", "Point", "0.5"]);
});

test("the panel greys out what does not apply, and says why", async () => {
  const { page, says, choose } = await openPaused("/index.html?paused", WIDE);
  const greyed = () => page.locator(".lil-disabled .lil-name, option:disabled").allTextContents();
  expect(await greyed()).toEqual([]);
  await choose("method", "matrix");
  await says("#panel", "The matrix method uses no characteristic points");
  expect(await greyed()).toEqual(["points, rays"]);
  await choose("method", "ray cast");
  await page.fill(".lil-number input", "0.1");
  await says("#panel", "need a light with no radius");
  expect(await greyed()).toEqual(["classic", "matrix", "light circles", "paused"]);
  expect(await page.textContent("#panel")).not.toContain("The matrix method");
});

test("a context that is restored while paused shows the picture again", async () => {
  const { page, picture } = await openPaused();
  const first = await picture();
  await page.locator("#stage canvas:not([hidden])").evaluate(async (canvas) => {
    const next = (type) => new Promise((resolve) => canvas.addEventListener(type, resolve));
    const extension = canvas.getContext("webgl2").getExtension("WEBGL_lose_context");
    extension.loseContext();
    await next("webglcontextlost");
    setTimeout(() => extension.restoreContext());
    await next("webglcontextrestored");
  });
  await expect.poll(async () => changedShare(first, await picture()), LONG).toBe(0);
});

test("a pinch zooms, and pinching back gives the first picture", async () => {
  const { page, picture } = await openPaused("/index.html?paused", { ...SMALL, hasTouch: true });
  const first = await picture(), touch = await touchScreenOf(page);
  const fingers = (left, right) => [{ id: 0, x: left, y: 250 }, { id: 1, x: right, y: 250 }];
  await touch("touchStart", ...fingers(150, 250));
  await touch("touchMove", ...fingers(120, 270));
  expect(changedShare(first, await picture())).toBeGreaterThan(0.02);
  await touch("touchMove", ...fingers(170, 270));
  await touch("touchEnd");
  expect(changedShare(first, await picture())).toBeLessThan(0.0001);
});

test("on a phone the open panel lies under the scene, and leaves it most of the room", async () => {
  const phone = { viewport: { width: 320, height: 568 }, hasTouch: true };
  const { page, picture } = await openPaused("/index.html?paused", phone);
  await page.click(".lil-title");
  await picture();
  const [scene, panel] = await Promise.all(
    ["#stage", "#panel"].map((id) => page.locator(id).boundingBox()),
  );
  expect(panel.height).toBeGreaterThan(100);
  expect(panel.y).toBeGreaterThanOrEqual(scene.y + scene.height);
  expect(scene.height).toBeGreaterThan(panel.height);
});

test.each(["/index.html", "/stealth/index.html"])(
  "%s says if it has no GPU to use",
  async (path) => {
    const page = await open(path, {
      prepare: () => {
        const { prototype } = HTMLCanvasElement, { getContext } = prototype;
        prototype.getContext = function (kind, options) {
          return kind === "webgl2" ? null : getContext.call(this, kind, options);
        };
        delete Navigator.prototype.gpu;
      },
    });
    expect(await page.innerText("[role=alert]")).toContain("needs WebGL 2 or WebGPU");
  },
);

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
