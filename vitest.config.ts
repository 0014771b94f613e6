import { defineConfig } from "vitest/config";
import { aliasTo } from "./scripts/alias.ts";

/** These look inside, by names that the build shortens, so they always run on the source. */
const INSIDE = ["test/core/rework.test.ts", "test/pixi/art.test.ts"];

function project(name: string, folder: string, include: string[], exclude: string[]) {
  // Browser tests compile shaders for a software GPU.
  const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };
  return {
    resolve: { alias: aliasTo(folder) },
    test: { name, include, exclude, env: { LIBRARY_FOLDER: folder }, ...timeouts },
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
