import { defineConfig } from "vitest/config";
import { aliasTo } from "./scripts/alias.ts";

/** These use names that the build shortens, or load the package twice, so they run on the source. */
const INSIDE = [
  "test/core/rework.test.ts",
  "test/core/bitecs-boundary.test.ts",
  "test/pixi/art.test.ts",
];

function project(name: string, folder: string, include: string[], exclude: string[]) {
  // Browser tests compile shaders for a software GPU.
  const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };
  return {
    resolve: { alias: aliasTo(folder) },
    // Node loads the build itself, which is much faster than through Vite.
    test: {
      name,
      include,
      exclude,
      env: { LIBRARY_FOLDER: folder },
      server: { deps: { external: [/\/dist\//] } },
      ...timeouts,
    },
  };
}

// `npm test` tests the build, which is what games get. A bare `vitest` tests the source.
export default defineConfig(({ mode }) => ({
  test: {
    projects: [
      project("outside", mode === "dist" ? "dist" : "src", ["test/**/*.test.ts"], [
        "test/package/**",
        ...INSIDE,
      ]),
      project("inside", "src", INSIDE, []),
    ],
    globalSetup: "test/support/unpack-chromium.ts",
    maxWorkers: 2,
  },
}));
