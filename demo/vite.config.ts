import { fileURLToPath } from "node:url";
import { defineConfig, type UserConfig } from "vite";
import { alias } from "../scripts/alias.ts";

const page = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const config: UserConfig = defineConfig({
  base: "./",
  resolve: { alias },
  build: { rolldownOptions: { input: [page("index.html"), page("stealth/index.html")] } },
});

export default config;
