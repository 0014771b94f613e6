// Builds dist/: tsc writes the declarations, and esbuild one module and source map for each source
// file. A game's bundler cannot know which property names are internal, so they are shortened here.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import process from "node:process";
import { build } from "esbuild";
import { findInternalNames } from "./internal-names.ts";

const CONFIG = "tsconfig.build.json";

// The output of a deleted source file would stay behind, and be packed.
rmSync("dist", { recursive: true, force: true });
const tsc = ["node_modules/typescript/bin/tsc", "-p", CONFIG, "--emitDeclarationOnly"];
execFileSync(process.execPath, tsc, { stdio: "inherit" });

const sources = readdirSync("src", { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".ts")).map((path) => `src/${path}`);
const text = sources.map((path) => readFileSync(path, "utf8")).join("\n");
const taken = new Set(text.match(/(?<=\.)\w+|\w+(?=\??[:(])|(?<=")\w+(?=")/g));
const letters = [..."etnrisoalcudfpmhgvybxwkjzqETNRISOALCUDFPMHGVYBXWKJZQ"];
const short = [...letters, ...letters.flatMap((a) => letters.map((b) => a + b))]
  .filter((name) => !taken.has(name));
const names = findInternalNames(CONFIG).filter((name) => name.length > 2);

await build({
  entryPoints: sources,
  outdir: "dist",
  format: "esm",
  target: "es2022",
  sourcemap: true,
  tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true, useDefineForClassFields: false } },
  mangleProps: new RegExp(`^(${names.join("|")})$`),
  mangleCache: Object.fromEntries(names.map((name, i) => [name, short[i]])),
});
for (const path of sources.map((path) => path.replace(/^src(.*)ts$/, "dist$1js"))) {
  writeFileSync(path, readFileSync(path, "utf8").replace(/(from "\.[^"]*)\.ts"/g, '$1.js"'));
}
