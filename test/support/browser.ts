import process from "node:process";
import { fileURLToPath } from "node:url";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launchChromium } from "../../scripts/chromium.ts";
import { type ModuleHost, openInFirefox } from "../../scripts/firefox.ts";
import { buildModule, callEntry, openSite, type Site } from "../../scripts/pages.ts";

/** For a page that needs a picture that has been loaded. */
const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"/>';

/** A file's back ends share one build. */
const sites = new Map<string, Promise<Site>>();

async function openInChromium(site: Site): Promise<ModuleHost> {
  const browser = await launchChromium(), { page, problems } = await openSite(browser, site);
  return {
    call: (name, args) => callEntry(page, name, ...args),
    problems,
    close: () => browser.close(),
  };
}

/**
 * Loads a module into a browser for one test file, and returns stand-ins for its exports. A test
 * fails if the page throws or logs a warning.
 */
export function inBrowser<Module>(url: URL) {
  const open = process.env.TEST_BROWSER === "firefox" ? openInFirefox : openInChromium;
  let host: ModuleHost;
  beforeAll(async () => {
    if (!sites.has(url.href)) sites.set(url.href, buildModule(fileURLToPath(url)));
    host = await open((await sites.get(url.href)).set("/picture.svg", PICTURE));
  }, 60_000);
  afterEach(() => expect(host.problems.splice(0)).toEqual([]));
  afterAll(() => host?.close());
  return new Proxy({}, {
    get: (_, name: string) => (...args) => host.call(name, args),
  }) as Module;
}
