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

  return async (path, options) => {
    opened.push(await openSite(browser, site, path, options));
    return opened.at(-1).page;
  };
}
