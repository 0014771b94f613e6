// Makes every picture in docs/pictures.
import { fileURLToPath } from "node:url";
import { launchChromium } from "./chromium.ts";
import { buildModule, buildSite, callEntry, openSite } from "./pages.ts";
import { play } from "./play.ts";

const pathOf = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const SIZES: Record<string, [number, number]> = {
  shapes: [880, 520],
  composite: [560, 300],
  classic: [560, 300],
  matrix: [560, 300],
  "ray-cast": [560, 300],
};
const GAME = "/stealth/index.html";
const PLAYS = {
  stealth: "wait 95, ArrowRight 10, ArrowUp 6, ArrowRight 13, ArrowUp 5, ArrowLeft 1, wait 27",
  "stealth-day": "n 1, wait 46",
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

  const demo = await buildSite({ root: pathOf("../demo") });
  const viewport = { width: SIZES.shapes[0], height: SIZES.shapes[1] };
  for (const [name, moves] of Object.entries(PLAYS)) {
    const { page } = await openSite(browser, demo, GAME, { viewport, stopClock: true });
    await page.addStyleTag({ content: "header, footer, output { display: none }" });
    await page.waitForSelector("#castle[style*=width]");
    await play(page, moves);
    await page.screenshot({ path: pathOf(`../docs/pictures/${name}.png`), timeout: 120_000 });
    await page.close();
  }
} finally {
  await browser.close();
}
