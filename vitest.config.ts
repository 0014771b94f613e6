import { defineConfig } from "vitest/config";
import { alias, USES_BUILD } from "./scripts/alias.ts";

/** These look inside, by the names that the build shortens. */
const INSIDE = [
  "test/core/rework.test.ts",
  "test/pixi/art.test.ts",
  "test/pixi/art-pieces.test.ts",
];

export default defineConfig({
  resolve: { alias },
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/package/**", ...USES_BUILD ? INSIDE : []],
    globalSetup: "test/support/unpack-chromium.ts",
    // Browser tests compile shaders for a software GPU.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
