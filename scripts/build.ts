// Builds dist/: tsc writes the declarations, and esbuild one module and source map for each source
// file. A game's bundler cannot know which property names are internal, so they are shortened here.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import process from "node:process";
import { build } from "esbuild";
import { findInternalNames, readProgram } from "./internal-names.ts";
import { chooseShortNames } from "./short-names.ts";

const CONFIG = "tsconfig.build.json";

// The output of a deleted source file would stay behind, and be packed.
rmSync("dist", { recursive: true, force: true });
const tsc = ["node_modules/typescript/bin/tsc", "-p", CONFIG, "--emitDeclarationOnly"];
execFileSync(process.execPath, tsc, { stdio: "inherit" });

const sources = readdirSync("src", { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".ts")).map((path) => `src/${path}`);
const program = readProgram(CONFIG), names = findInternalNames(program);

await build({
  entryPoints: sources,
  outdir: "dist",
  format: "esm",
  target: "es2022",
  sourcemap: true,
  tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true, useDefineForClassFields: false } },
  mangleProps: new RegExp(`^(${names.join("|")})$`),
  mangleCache: chooseShortNames(program, names),
});
for (const path of sources.map((path) => path.replace(/^src(.*)ts$/, "dist$1js"))) {
  writeFileSync(path, readFileSync(path, "utf8").replace(/(from "\.[^"]*)\.ts"/g, '$1.js"'));
}
