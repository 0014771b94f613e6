import { fileURLToPath } from "node:url";

const source = (path: string): string => fileURLToPath(new URL(`../src/${path}`, import.meta.url));

/** Lets the demo and the tests import the package by name, as a game does, with no build. */
export const alias = [
  { find: /^bitecs-shadows$/, replacement: source("index.ts") },
  { find: /^bitecs-shadows\/pixi$/, replacement: source("pixi/index.ts") },
  { find: /^bitecs-shadows\/pixi7$/, replacement: source("pixi7/index.ts") },
];
