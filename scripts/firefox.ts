// Runs a built module in Firefox. It needs no driver: the page asks a loopback server for its work.
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { text } from "node:stream/consumers";
import { headersFor, type Site } from "./pages.ts";

/** WebGL 2 and WebGPU on Mesa's software drivers; and no network. */
const PREFERENCES = {
  "webgl.force-enabled": true,
  "dom.webgpu.enabled": true,
  "gfx.webgpu.ignore-blocklist": true,
  "dom.max_script_run_time": 0,
  "network.dns.disabled": true,
  "network.proxy.type": 0,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "toolkit.telemetry.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "datareporting.healthreport.uploadEnabled": false,
  "app.update.enabled": false,
  "app.normandy.enabled": false,
  "extensions.update.enabled": false,
  "browser.aboutwelcome.enabled": false,
  "browser.shell.checkDefaultBrowser": false,
  "browser.startup.homepage_override.mstone": "ignore",
};

/** Each request carries the last call's outcome, and is answered with the next call. */
const PAGE = `<body style="margin:0"><script type="module">
  const problems = [];
  addEventListener("error", (event) => problems.push(event.message));
  addEventListener("unhandledrejection", (event) => problems.push(String(event.reason)));
  console.warn = console.error = (...words) => problems.push(words.join(" "));
  const pack = (_, value) =>
    typeof value === "number" && !Number.isFinite(value) ? { $number: String(value) }
      : ArrayBuffer.isView(value) ? [...value] : value;
  let outcome = {};
  for (;;) {
    const body = JSON.stringify({ ...outcome, problems: problems.splice(0) }, pack);
    const [name, args] = await (await fetch("/next", { method: "POST", body })).json();
    try {
      outcome = { value: await (await import("/entry.js"))[name](...args) };
    } catch (error) {
      outcome = { error: error + "\\n" + error.stack };
    }
  }
</script>`;

interface Outcome {
  value?: unknown;
  error?: string;
  problems: string[];
}

export interface ModuleHost {
  call(name: string, args: unknown[]): Promise<unknown>;
  /** What the page threw, or logged as an error or a warning. */
  problems: string[];
  close(): Promise<void>;
}

/** `site` comes from `buildModule`. It needs a display, and `FIREFOX_PATH` or `firefox`. */
export async function openInFirefox(site: Site): Promise<ModuleHost> {
  const page = new EventEmitter(), problems: string[] = [];
  let asking: ServerResponse;
  const server = createServer({ keepAliveTimeout: 0 }, async (request, response) => {
    const path = request.url ?? "", body = path === "/index.html" ? PAGE : site.get(path);
    if (path !== "/next") return response.writeHead(body ? 200 : 404, headersFor(path)).end(body);
    asking = response;
    page.emit("outcome", JSON.parse(await text(request), unpack));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = launch(
    `http://127.0.0.1:${(server.address() as AddressInfo).port}/index.html`,
    page,
  );
  await once(page, "outcome");

  const callNow = async (name: string, args: unknown[]): Promise<unknown> => {
    asking.end(JSON.stringify([name, args]));
    const [outcome]: Outcome[] = await once(page, "outcome");
    problems.push(...outcome.problems);
    if (outcome.error) throw new Error(outcome.error);
    return outcome.value;
  };
  let last: Promise<unknown> = Promise.resolve();
  return {
    problems,
    call: (name, args) => last = last.catch(() => {}).then(() => callNow(name, args)),
    async close() {
      await stop();
      server.close().closeAllConnections();
    },
  };
}

function unpack(_: string, value: { $number?: string } | null): unknown {
  return value?.$number ? Number(value.$number) : value;
}

/** Starts Firefox with a fresh profile, and returns the function that ends it. */
function launch(url: string, page: EventEmitter): () => Promise<void> {
  const profile = mkdtempSync(join(tmpdir(), "bitecs-shadows-firefox-"));
  const lines = Object.entries(PREFERENCES)
    .map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`);
  writeFileSync(join(profile, "user.js"), lines.join(""));
  const flags = ["--no-remote", "--profile", profile, url];
  const firefox = spawn(process.env.FIREFOX_PATH || "firefox", flags, { stdio: "ignore" });
  firefox.on("error", (error) => page.emit("error", error));
  const ended = new Promise((resolve) => firefox.on("close", resolve));
  return async () => {
    firefox.kill();
    await ended;
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  };
}
