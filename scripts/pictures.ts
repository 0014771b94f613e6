// Makes every picture in docs/pictures.
import { fileURLToPath } from "node:url";
import { launchChromium } from "./chromium.ts";
import { buildModule, buildSite, callEntry, openSite } from "./pages.ts";

const pathOf = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const SIZES: Record<string, [number, number]> = {
  shapes: [1100, 500],
  composite: [560, 300],
  classic: [560, 300],
  matrix: [560, 300],
  "ray-cast": [560, 300],
};

const browser = await launchChromium();
try {
  const { page } = await openSite(browser, await buildModule(pathOf("figures.ts")));
  for (const [name, size] of Object.entries(SIZES)) {
    await callEntry(page, "draw", name, ...size);
    await page.locator("canvas").screenshot({
      path: pathOf(`../docs/pictures/${name}.png`),
      timeout: 120_000,
    });
  }

  const demo = await buildSite({ root: pathOf("../demo") }), viewport = { width: 800, height: 620 };
  const game =
    (await openSite(browser, demo, "/stealth/index.html", { viewport, stopClock: true })).page;
  await game.waitForSelector("#yard[style]");
  for (let i = 0; i < 38; i++) await game.clock.fastForward(100);
  await game.screenshot({ path: pathOf("../docs/pictures/stealth.png"), timeout: 120_000 });
} finally {
  await browser.close();
}
