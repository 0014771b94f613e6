import type { Page } from "playwright-core";

/** Milliseconds. The thief walks 7 pixels in one. */
const TICK = 100;

/** Plays on a stopped clock. Each move is a key or "wait", and its ticks: "ArrowUp 3, wait 10". */
export async function play(page: Page, moves: string): Promise<void> {
  for (const [, key, ticks] of moves.matchAll(/(\w+) (\d+)/g)) {
    if (key !== "wait") await page.keyboard.down(key);
    for (let i = 0; i < Number(ticks); i++) await page.clock.fastForward(TICK);
    if (key !== "wait") await page.keyboard.up(key);
  }
}
