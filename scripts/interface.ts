import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { createWorld } from "bitecs";
import { createShadowPlugin } from "../src/index.ts";
import { declarationsOf } from "./declarations.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const RECORD: string = join(ROOT, "test/package/interface.txt");

/** All that a game can depend on: each entry's declarations, and the components' layout. */
export function describeInterface(): string {
  const heading = "// The public interface. After a deliberate change, run `npm run record`.";
  return [heading, ...describeEntries(), ...describeComponents()].join("\n\n") + "\n";
}

function describeEntries(): string[] {
  const { name, exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const out = mkdtempSync(join(tmpdir(), "declarations-")), seen = new Set<string>();
  try {
    const tsc = ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"];
    execFileSync(process.execPath, [...tsc, "--outDir", join(out, "dist")], {
      cwd: ROOT,
      stdio: "inherit",
    });
    return Object.entries<{ types?: string }>(exports).flatMap(([path, { types }]) =>
      types ? [`// ${name}${path.slice(1)}`, ...declarationsOf(join(out, types), seen)] : []
    );
  } finally {
    rmSync(out, { recursive: true });
  }
}

/** Types do not tell the order of fields, on which saves depend, nor their defaults. */
function describeComponents(): string[] {
  const shadows = createShadowPlugin(createWorld());
  const components = Object.entries(shadows.components).map(([name, component]) => {
    const entity = shadows.spawn({ [name]: {} });
    const fields = Object.entries<ArrayLike<number>>(component).map(([field, column]) =>
      `\n    ${field}: ${column.constructor.name} = ${+column[entity].toPrecision(7)}`
    );
    return name + fields.join("");
  });
  return ["// Components, with their fields in the order of a save", ...components.sort()];
}
