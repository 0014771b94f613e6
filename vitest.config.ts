import process from "node:process";
import { defineConfig } from "vitest/config";
import { aliasTo } from "./scripts/alias.ts";

/** These share their pages from file to file. */
const PIXELS = "test/pixi/*.test.ts";
/** These share their modules, which are then loaded and warmed up only once. */
const CORE = "test/core/*.test.ts";
/** These mock a module, or load the package twice. */
const ALONE = ["test/core/pixi-versions.test.ts", "test/core/bitecs-boundary.test.ts"];

// The modes "webgl" and "webgpu" test the build, which is what games get, on that back end. Building
// shaders in software is too slow for `npm test` to take both. A bare `vitest` tests the source on both.
export default defineConfig(({ mode }) => {
  const backend = mode === "webgl" || mode === "webgpu" ? mode : "";
  const folder = backend ? "dist" : "src";
  const project = (name: string, include: string[], exclude: string[], isolate: boolean) => ({
    resolve: { alias: aliasTo(folder) },
    test: {
      name,
      include,
      exclude,
      isolate,
      env: { LIBRARY_FOLDER: folder, TEST_BACKEND: backend || process.env.TEST_BACKEND || "" },
      // Node loads the build itself, which is much faster than through Vite.
      server: { deps: { external: [/\/dist\//] } },
      // Browser tests compile shaders for a software GPU.
      testTimeout: 120_000,
      hookTimeout: 120_000,
    },
  });
  return {
    test: {
      projects: [
        project("pixels", [PIXELS], [], false),
        project("core", [CORE], ALONE, false),
        project("others", ["test/{demo,docs,pixi7}/*.test.ts", ...ALONE], [], true),
      ],
      globalSetup: "test/support/unpack-chromium.ts",
      maxWorkers: 2,
    },
  };
});
