import { basename } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launchChromium } from "../../scripts/chromium.ts";
import { type ModuleHost, openInFirefox } from "../../scripts/firefox.ts";
import { buildModule, callEntry, openSite, type Site } from "../../scripts/pages.ts";

/** For a page that needs a picture that has been loaded. */
const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"/>';

const ALL_PAGES = new URL("../pixi/all-pages.ts", import.meta.url);

// The pixel tests are not isolated, so these last as long as their worker, whose end closes Chromium.
const sites = new Map<string, Promise<Site>>();
const sharedHosts = new Map<string, Promise<ModuleHost>>();

async function openInChromium(site: Site): Promise<ModuleHost> {
  const browser = await launchChromium(), { page, problems } = await openSite(browser, site);
  return {
    call: (name, args) => callEntry(page, name, ...args),
    problems,
    close: () => browser.close(),
  };
}

async function open(url: URL): Promise<ModuleHost> {
  if (!sites.has(url.href)) sites.set(url.href, buildModule(fileURLToPath(url)));
  const site = (await sites.get(url.href)).set("/picture.svg", PICTURE);
  return process.env.TEST_BROWSER === "firefox" ? openInFirefox(site) : openInChromium(site);
}

/** `TEST_DEVICE` names a device of `emulated-page.ts` for all of WebGL's tests. */
async function openAllPages(): Promise<ModuleHost> {
  const host = await open(ALL_PAGES), device = process.env.TEST_DEVICE;
  if (device) await host.call("callPage", ["emulated-page.ts", "emulateFromNowOn", [device]]);
  return host;
}

/** Most of a pixel test's time goes into building shaders, which a shared renderer does once. */
async function openShared(url: URL, backend: string): Promise<ModuleHost> {
  if (!sharedHosts.has(backend)) sharedHosts.set(backend, openAllPages());
  const { call, problems } = await sharedHosts.get(backend), file = basename(url.pathname);
  return { call: (name, args) => call("callPage", [file, name, args]), problems, async close() {} };
}

/**
 * Loads a module into a browser for one test file, and returns stand-ins for its exports. A test
 * fails if the page throws or logs a warning. The files of `test/pixi` that name one `backend` share
 * a page, since Pixi cannot run both back ends in one.
 */
export function inBrowser<Module>(url: URL, backend?: string) {
  const isShared = backend !== undefined && process.env.TEST_BROWSER !== "firefox";
  let host: ModuleHost;
  beforeAll(async () => {
    host = await (isShared ? openShared(url, backend) : open(url));
  });
  afterEach(() => expect(host.problems.splice(0)).toEqual([]));
  afterAll(() => host?.close());
  return new Proxy({}, {
    get: (_, name: string) => (...args) => host.call(name, args),
  }) as Module;
}
