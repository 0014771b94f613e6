import { execFile } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

// Left in place, what `npm run` and git hooks set would lead the commands back to the checkout.
const INHERITED = /^(npm_config_local_prefix|NODE_PATH|NODE_ENV|GIT_(DIR|INDEX_FILE|WORK_TREE))$/;
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name))),
  DENO_NO_UPDATE_CHECK: "1",
  NO_COLOR: "1",
};

/** Gives what a command printed, or fails with it. */
export function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  return new Promise((resolve, reject) =>
    execFile(command, args, { cwd, env }, (error, stdout) => {
      if (error) reject(new Error(`${error.message}\n${stdout}`));
      else resolve(stdout.trim());
    })
  );
}

/** Runs one of the checkout's tools, so that no project has to install it. */
export function runTool(cwd: string, name: string, ...args: string[]): Promise<string> {
  return run(cwd, join(ROOT, "node_modules/.bin", name), ...args);
}
