import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inject } from "vitest";
import { buildSite } from "../../scripts/pages.ts";
import { ROOT, run, runTool } from "./commands.ts";

/** The first TypeScript block of a page of the manual. */
export function exampleIn(page: string): string {
  return readFileSync(join(ROOT, page), "utf8").match(/^```ts\r?\n([^]*?)^```/m)[1];
}

/** An empty project outside the checkout, into which npm has installed `packages`. */
export async function createProject(...packages: string[]) {
  const root = mkdtempSync(join(inject("scratch"), "project-"));
  const write = (file, text) => writeFileSync(join(root, file), text);
  write("package.json", JSON.stringify({ private: true, type: "module" }));
  write("readme.ts", exampleIn("README.md"));
  const flags = ["--strict-peer-deps", "--prefer-offline", "--no-audit", "--no-fund"];
  await run(root, "npm", "install", ...flags, ...packages);
  return {
    root,
    write,

    /** Checks the files' types strictly, and writes their JavaScript to out/. */
    compile(files, options) {
      const compilerOptions = { strict: true, target: "es2022", outDir: "out", ...options };
      write("tsconfig.json", JSON.stringify({ compilerOptions, files }));
      return runTool(root, "tsc");
    },

    /** A production build by Vite of a page that runs `script`. */
    build(script, head = "") {
      write("index.html", `<!doctype html>${head}<script type="module" src="/${script}"></script>`);
      return buildSite({ root, configFile: false, build: { minify: true } });
    },
  };
}
