import { defineConfig } from "vitest/config";
import { aliasTo } from "./scripts/alias.ts";

/** These share their pages from file to file. */
const PIXELS = "test/pixi/*.test.ts";

// `npm test` tests the build, which is what games get. A bare `vitest` tests the source.
export default defineConfig(({ mode }) => {
  const folder = mode === "dist" ? "dist" : "src";
  return {
    resolve: { alias: aliasTo(folder) },
    test: {
      projects: [
        { extends: true, test: { name: "pixels", include: [PIXELS], isolate: false } },
        {
          extends: true,
          test: {
            name: "others",
            include: ["test/**/*.test.ts"],
            exclude: ["test/package/**", PIXELS],
          },
        },
      ],
      env: { LIBRARY_FOLDER: folder },
      // Node loads the build itself, which is much faster than through Vite.
      server: { deps: { external: [/\/dist\//] } },
      // Browser tests compile shaders for a software GPU.
      testTimeout: 120_000,
      hookTimeout: 120_000,
      globalSetup: "test/support/unpack-chromium.ts",
      maxWorkers: 2,
    },
  };
});
