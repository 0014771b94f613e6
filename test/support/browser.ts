import { fileURLToPath } from "node:url";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launchChromium } from "../../scripts/chromium.ts";
import { buildModule, callEntry, openSite } from "../../scripts/pages.ts";

/**
 * Loads a module into Chromium for one test file, and returns stand-ins for its exports. A test
 * fails if the page throws or logs a warning.
 */
export function inBrowser<Module>(url: URL) {
  let browser, opened;
  beforeAll(async () => {
    browser = await launchChromium();
    opened = await openSite(browser, await buildModule(fileURLToPath(url)));
  }, 60_000);
  afterEach(() => expect(opened.problems.splice(0)).toEqual([]));
  afterAll(() => browser?.close());
  return new Proxy({}, {
    get: (_, name: string) => (...args) => callEntry(opened.page, name, ...args),
  }) as Module;
}
