import { fileURLToPath } from "node:url";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launchChromium } from "../../scripts/chromium.ts";
import { buildSite, openSite } from "../../scripts/pages.ts";

/** Builds the demo for one test file. A test fails if a page of it throws or logs a warning. */
export function useDemo() {
  let browser, site;
  const opened = [];
  beforeAll(async () => {
    browser = await launchChromium();
    site = await buildSite({ root: fileURLToPath(new URL("../../demo", import.meta.url)) });
  });
  afterEach(async () => {
    for (const { page, problems } of opened.splice(0)) {
      await page.close();
      expect(problems).toEqual([]);
    }
  });
  afterAll(() => browser?.close());

  /** `prepare` runs in the page before the demo's own scripts. */
  return async (path, { prepare, ...options } = {}) => {
    const files = new Map(site), [file] = path.split(/[?#]/);
    if (prepare) files.set(file, `${site.get(file)}<script>(${prepare})()</script>`);
    opened.push(await openSite(browser, files, path, options));
    return opened.at(-1).page;
  };
}

/** Gives a function that sends the page's touch screen one event, and waits until it has arrived. */
export async function touchScreenOf(page) {
  const session = await page.context().newCDPSession(page);
  return async (type, ...touchPoints) => {
    await session.send("Input.dispatchTouchEvent", { type, touchPoints });
    // The browser hands a move over with its next real frame, even while the page's clock stands.
    await page.screenshot({ clip: { x: 0, y: 0, width: 1, height: 1 } });
  };
}
