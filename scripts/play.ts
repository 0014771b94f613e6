import type { Page } from "playwright-core";

/** Milliseconds. The thief walks 7 pixels in one. */
const TICK = 100;

/** Waits for the game to load. Its clock is stopped, but `compile` needs timers to run. */
export async function loadGame(page: Page): Promise<void> {
  while (await page.getAttribute("#pad", "aria-busy") === "true") {
    await page.clock.fastForward(4);
    await page.waitForTimeout(20);
  }
}

/** Plays on a stopped clock. Each move is a key or "wait", and its ticks: "ArrowUp 3, wait 10". */
export async function play(page: Page, moves: string): Promise<void> {
  for (const [, key, ticks] of moves.matchAll(/(\w+) (\d+)/g)) {
    if (key !== "wait") await page.keyboard.down(key);
    for (let i = 0; i < Number(ticks); i++) await page.clock.fastForward(TICK);
    if (key !== "wait") await page.keyboard.up(key);
  }
}
