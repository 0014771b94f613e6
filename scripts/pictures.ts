// Makes the pictures in docs/pictures: all of them, or those that are named as arguments.
import { writeFileSync } from "node:fs";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { decode, encode } from "fast-png";
import { launchChromium } from "./chromium.ts";
import { buildModule, buildSite, callEntry, openSite } from "./pages.ts";
import { loadGame, play } from "./play.ts";

const pathOf = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const WIDTH = 880, HEIGHT = 520;
const timeout = 120_000;
const FIGURES: Record<string, [number, number]> = {
  shapes: [WIDTH, HEIGHT],
  glass: [WIDTH, HEIGHT],
  composite: [560, 300],
  classic: [560, 300],
  matrix: [560, 300],
  "ray-cast": [560, 300],
};

/** The game after some moves. A close-up is cut from a larger window, starting at that corner. */
interface Shot {
  moves: string;
  closeUp?: { x: number; y: number };
}

const TO_CHAPEL = "ArrowLeft 12, ArrowUp 10, ArrowLeft 17";
/** A picture's shots lie side by side. */
const PLAYS: Record<string, Shot[]> = {
  stealth: [{
    moves: "wait 95, ArrowRight 10, ArrowUp 6, ArrowRight 13, ArrowUp 5, ArrowLeft 1, wait 26",
  }],
  "stealth-day": [{ moves: "n 1, wait 45" }],
  chapel: [
    { moves: `${TO_CHAPEL}, ArrowUp 3`, closeUp: { x: 68, y: 55 } },
    { moves: `n 1, ${TO_CHAPEL}, ArrowUp 15, ArrowDown 1`, closeUp: { x: 68, y: 70 } },
  ],
};

function sideBySide(pngs: Uint8Array[]): Uint8Array {
  const images = pngs.map((png) => decode(png)), [{ width, channels }] = images;
  const stride = channels * width, data = new Uint8Array(images.length * stride * HEIGHT);
  for (let y = 0; y < HEIGHT; y++) {
    images.forEach((image, i) => {
      data.set(image.data.subarray(y * stride, (y + 1) * stride), (y * images.length + i) * stride);
    });
  }
  return encode({ width: images.length * width, height: HEIGHT, channels, data });
}

const names = process.argv.slice(2);
const isWanted = ([name]: [string, unknown]): boolean => names.length === 0 || names.includes(name);
const save = (name: string, png: Uint8Array): void =>
  writeFileSync(pathOf(`../docs/pictures/${name}.png`), png);

const browser = await launchChromium();
try {
  const { page } = await openSite(browser, await buildModule(pathOf("figures.ts")));
  for (const [name, size] of Object.entries(FIGURES).filter(isWanted)) {
    await callEntry(page, "draw", name, ...size);
    save(name, await page.locator("canvas").screenshot({ timeout }));
  }

  const demo = await buildSite({ root: pathOf("../demo") });
  for (const [name, shots] of Object.entries(PLAYS).filter(isWanted)) {
    const pngs: Uint8Array[] = [];
    for (const { moves, closeUp } of shots) {
      // The moves are played in a tiny window, which a software GPU fills quickly.
      const options = { viewport: { width: 16, height: 16 }, stopClock: true };
      const { page } = await openSite(browser, demo, "/stealth/index.html", options);
      await page.addStyleTag({ content: "header, footer, output { display: none }" });
      await loadGame(page);
      await play(page, moves);
      const scale = closeUp ? 1.5 : 1;
      await page.setViewportSize({ width: scale * WIDTH, height: scale * HEIGHT });
      await page.waitForSelector(`#castle[width="${WIDTH / 2}"]`, { timeout });
      await play(page, "wait 1");
      const clip = { x: 0, y: 0, ...closeUp, width: WIDTH / shots.length, height: HEIGHT };
      pngs.push(await page.screenshot({ clip, timeout }));
      await page.close();
    }
    save(name, sideBySide(pngs));
  }
} finally {
  await browser.close();
}
