import { existsSync } from "node:fs";
import process from "node:process";
import { type Browser, chromium } from "playwright-core";

/** WebGL 2 and WebGPU in software, so that pictures are the same on every machine. */
const SOFTWARE_GPU = [
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  // ANGLE would build a pipeline for each program that no draw then uses.
  "--disable-angle-features=warmUpPipelineCacheAtLink",
  "--enable-unsafe-webgpu",
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
  "--use-webgpu-adapter=swiftshader",
];
const OWN_GPU = ["--enable-gpu", "--ignore-gpu-blocklist"];
const NO_NETWORK = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
];

const INSTALLED = [
  "/usr/bin/chromium",
  "/usr/bin/google-chrome",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

export async function launchChromium({ ownGpu = false } = {}): Promise<Browser> {
  const args = [...ownGpu ? OWN_GPU : SOFTWARE_GPU, ...NO_NETWORK];
  const options = { executablePath: await findChromium(), args };
  // On a busy machine it has been seen to exit while starting.
  return await chromium.launch(options).catch(() => chromium.launch(options));
}

/** `CHROME_PATH`, else an installed browser, else the Linux build that comes in an npm package. */
export async function findChromium(): Promise<string> {
  const found = process.env.CHROME_PATH ||
    [chromium.executablePath(), ...INSTALLED].find(existsSync);
  if (found) return found;
  if (process.platform !== "linux") {
    throw new Error("No Chrome or Chromium was found; install one, or set CHROME_PATH");
  }
  return await (await import("@sparticuz/chromium")).default.executablePath();
}
