import { defineConfig } from "vitest/config";
import { alias } from "./scripts/alias.ts";

export default defineConfig({
  resolve: { alias },
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/package/**"],
    globalSetup: "test/support/unpack-chromium.ts",
    // Browser tests compile shaders for a software GPU.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
