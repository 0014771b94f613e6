import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const SOURCE = fileURLToPath(new URL("../../src", import.meta.url));

/** By source file, the others that it imports, be it only for a type. */
const IMPORTS = new Map(
  readdirSync(SOURCE, { recursive: true }).filter((path) => path.endsWith(".ts")).map((path) => {
    const found = readFileSync(join(SOURCE, path), "utf8").matchAll(/from "(\.[^"]*)"/g);
    return [path, [...found].map(([, to]) => relative(SOURCE, join(SOURCE, dirname(path), to)))];
  }),
);

test("no file of the source imports itself, by any way round", () => {
  const done = new Set(), cycles = [];
  const visit = (file, path) => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(" → "));
    else if (!done.has(file)) {
      for (const next of IMPORTS.get(file)) visit(next, [...path, file]);
      done.add(file);
    }
  };
  for (const file of IMPORTS.keys()) visit(file, []);
  expect(done.size).toBeGreaterThan(100);
  expect(cycles).toEqual([]);
});

test("the core imports nothing from the views", () => {
  const isView = (file) => file.startsWith("pixi");
  expect([...IMPORTS].filter(([file, imports]) => !isView(file) && imports.some(isView))).toEqual(
    [],
  );
});
