// Makes every picture in docs/pictures.
import { fileURLToPath } from "node:url";
import { launchChromium } from "./chromium.ts";
import { buildModule, buildSite, callEntry, openSite } from "./pages.ts";

const pathOf = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const SIZES: Record<string, [number, number]> = {
  shapes: [880, 520],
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

  // The game's picture is its canvas, at twice the art's size and in the shape of the demo's.
  const demo = await buildSite({ root: pathOf("../demo") });
  for (const name of ["stealth", "stealth-day"]) {
    const viewport = { width: SIZES.shapes[0], height: SIZES.shapes[1] };
    const game = await openSite(browser, demo, "/stealth/index.html", {
      viewport,
      stopClock: true,
    });
    await game.page.addStyleTag({ content: "header, footer, output { display: none }" });
    await game.page.waitForSelector("#castle[style*=width]");
    if (name === "stealth-day") await game.page.keyboard.press("n");
    for (let i = 0; i < 14; i++) await game.page.clock.fastForward(100);
    await game.page.screenshot({ path: pathOf(`../docs/pictures/${name}.png`), timeout: 120_000 });
  }
} finally {
  await browser.close();
}
