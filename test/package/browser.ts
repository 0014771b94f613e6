import { afterAll, beforeAll } from "vitest";
import { launchChromium } from "../../scripts/chromium.ts";
import { openSite } from "../../scripts/pages.ts";

/** Starts Chromium for one test file. The function opens a site, and keeps what it logs. */
export function useBrowser() {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());
  return async (site) => {
    const { page, problems } = await openSite(browser, site);
    const logs = async () =>
      (await page.consoleMessages()).filter((m) => m.type() === "log").map((m) => m.text());
    return { page, problems, logs };
  };
}
