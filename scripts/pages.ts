import { Buffer } from "node:buffer";
import { extname, join } from "node:path";
import process from "node:process";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { build, type InlineConfig } from "vite";
import { alias } from "./alias.ts";

/** A built site: each file's content by its path. */
export type Site = Map<string, string | Uint8Array>;

export interface PageOptions extends BrowserContextOptions {
  /** Time then passes only through `page.clock`. */
  stopClock?: boolean;
}

export interface OpenPage {
  page: Page;
  /** What the page threw, or logged as an error or a warning. */
  problems: string[];
}

/** Loads the module of `buildModule` into a page. */
export const ENTRY_SCRIPT =
  `<script type="module">import * as entry from "/entry.js"; globalThis.entry = entry;</script>`;

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

/** Isolation gives the page a fine clock. */
export function headersFor(path: string): Record<string, string> {
  return {
    "content-type": TYPES[extname(path)] ?? "application/octet-stream",
    "cross-origin-opener-policy": "same-origin",
    "cross-origin-embedder-policy": "require-corp",
    "cross-origin-resource-policy": "cross-origin",
  };
}

/** Builds with Vite, in memory. */
export async function buildSite(config: InlineConfig): Promise<Site> {
  const result = await build({
    logLevel: "error",
    ...config,
    build: { write: false, minify: false, ...config.build },
  });
  const files = [result].flat().flatMap((part) => "output" in part ? part.output : []);
  return new Map(
    files.map((file) => [`/${file.fileName}`, "code" in file ? file.code : file.source]),
  );
}

/**
 * A site of one empty page, on which a module's exports are the global `entry`. `PIXI_FOLDER`
 * names another Pixi 8 than the installed one.
 */
export async function buildModule(file: string): Promise<Site> {
  const { PIXI_FOLDER } = process.env;
  const otherPixi = PIXI_FOLDER
    ? [{ find: /^pixi\.js$/, replacement: join(PIXI_FOLDER, "lib", "index.mjs") }]
    : [];
  const site = await buildSite({
    configFile: false,
    resolve: { alias: [...alias, ...otherPixi] },
    build: {
      rolldownOptions: {
        input: file,
        preserveEntrySignatures: "strict",
        output: { entryFileNames: "entry.js" },
      },
    },
  });
  return site.set("/index.html", `<body style="margin:0">${ENTRY_SCRIPT}`);
}

/** Opens a site with no server: the page's requests are answered from memory. */
export async function openSite(
  browser: Browser,
  site: Site,
  path = "/index.html",
  { stopClock = false, ...options }: PageOptions = {},
): Promise<OpenPage> {
  const page = await browser.newPage(options), problems: string[] = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => {
    const complains = message.type() === "error" || message.type() === "warning";
    if (complains && !isRemark(message.text())) problems.push(message.text());
  });
  await page.route("**/*", (route) => {
    const { pathname } = new URL(route.request().url()), body = site.get(pathname);
    if (body === undefined) return route.fulfill({ status: 404 });
    return route.fulfill({ body: Buffer.from(body), headers: headersFor(pathname) });
  });
  if (stopClock) {
    await page.clock.install({ time: 0 });
    await page.clock.pauseAt(60_000);
  }
  // WebGPU needs a secure context, which localhost is.
  await page.goto(`http://localhost${path}`);
  return { page, problems };
}

/** The software GPU remarks on every reading of pixels, and on an old Pixi's choice of format. */
function isRemark(text: string): boolean {
  if (text.includes("GPU stall")) return true;
  // That version says so of its own filters' textures, when a resize empties its pool.
  if (process.env.PIXI_FOLDER?.includes("8.22") && text.includes("while still bound")) return true;
  return Boolean(process.env.PIXI_FOLDER) && text.includes("different format than is preferred");
}

/** Calls an export of the module behind `buildModule`, with and for plain data. */
export function callEntry<T>(page: Page, name: string, ...args: unknown[]): Promise<T> {
  return page.evaluate(`entry[${JSON.stringify(name)}](...${JSON.stringify(args)})`);
}
