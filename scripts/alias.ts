import process from "node:process";
import { fileURLToPath } from "node:url";

/** `npm run test:dist` sets this, to test what is published in place of the source. */
export const USES_BUILD: boolean = process.env.TEST_BUILD === "1";

const entry = (folder: string): string =>
  fileURLToPath(
    new URL(USES_BUILD ? `../dist/${folder}index.js` : `../src/${folder}index.ts`, import.meta.url),
  );

/** Lets the demo and the tests import the package by name, as a game does, with no build. */
export const alias = [
  { find: /^bitecs-shadows$/, replacement: entry("") },
  { find: /^bitecs-shadows\/pixi$/, replacement: entry("pixi/") },
  { find: /^bitecs-shadows\/pixi7$/, replacement: entry("pixi7/") },
];
