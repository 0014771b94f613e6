import process from "node:process";
import { fileURLToPath } from "node:url";

/** Lets the demo and the tests import the package by name, as a game does. */
export function aliasTo(folder: string): { find: RegExp; replacement: string }[] {
  const index = folder === "dist" ? "index.js" : "index.ts";
  return ["", "/pixi", "/pixi7"].map((entry) => ({
    find: new RegExp(`^bitecs-shadows${entry}$`),
    replacement: fileURLToPath(new URL(`../${folder}${entry}/${index}`, import.meta.url)),
  }));
}

/** To the source, unless a test run says otherwise. */
export const alias = aliasTo(process.env.LIBRARY_FOLDER ?? "src");
