import process from "node:process";
import { fileURLToPath } from "node:url";

type Alias = { find: RegExp; replacement: string };

/** Lets the demo and the tests import the package by name, as a game does. */
export function aliasTo(folder: string): Alias[] {
  const home = fileURLToPath(new URL(`../${folder}`, import.meta.url));
  const extension = folder === "dist" ? "js" : "ts";
  return [
    { find: /^bitecs-shadows(\/pixi7?)?$/, replacement: `${home}$1/index.${extension}` },
    // A test that imports an internal has to get the same copy of it as the package does.
    { find: /^(?:\.\.\/)+src\/(.*)\.ts$/, replacement: `${home}/$1.${extension}` },
  ];
}

/** To the source, unless a test run says otherwise. */
export const alias: Alias[] = aliasTo(process.env.LIBRARY_FOLDER ?? "src");
