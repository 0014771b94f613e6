import { findChromium } from "../../scripts/chromium.ts";

/** Runs before all test files. Two of them unpacking the browser at once would spoil it. */
export async function setup() {
  await findChromium();
}
