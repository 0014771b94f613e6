// Builds dist/: a module, a source map and declarations for each source file, made small for games.
// It uses TypeScript 6, since 7 has no interface for transforms.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { minify_sync as minify } from "terser";
import ts from "typescript6";
import { shortenNames } from "./shorten.ts";

// The output of a deleted source file would stay behind, and be packed.
rmSync("dist", { recursive: true, force: true });

const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => {} };
const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(
  "tsconfig.build.json",
  {},
  host,
)!;
const program = ts.createProgram(fileNames, options), before = [shortenNames(program)];
const { diagnostics } = program.emit(undefined, undefined, undefined, false, { before });
if (diagnostics.length > 0) {
  throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
}

const modules = readdirSync("dist", { recursive: true, encoding: "utf8" }).filter((name) =>
  name.endsWith(".js")
).map((name) => name.replaceAll("\\", "/")).sort();
for (const name of modules) {
  const file = join("dist", name), content = readFileSync(`${file}.map`, "utf8");
  const { code, map } = minify(readFileSync(file, "utf8"), {
    module: true,
    // Inlining would make closures in the tuned loops.
    compress: { passes: 2, inline: false, reduce_funcs: false },
    mangle: false,
    format: { beautify: true, indent_level: 2 },
    sourceMap: { content, includeSources: true, url: `${basename(file)}.map` },
  });
  writeFileSync(file, code!);
  writeFileSync(`${file}.map`, map as string);
}

// A bundler lays modules out in the order of their first import, and gzip does best where like lies
// next to like.
const LAYERS = "components assets geometry shapes scene frame polygons queries systems".split(" ");
const inLayers = LAYERS.flatMap((layer) => modules.filter((name) => name.startsWith(`${layer}/`)));
const imports = inLayers.map((name) => `import "./${name}"; `).join("");
writeFileSync("dist/index.js", imports + readFileSync("dist/index.js", "utf8"));
