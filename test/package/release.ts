import { cpSync, existsSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT, run } from "./commands.ts";

/** Makes a git repository and a tarball of the working tree, outside the checkout. */
export default async function release({ provide }) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "bitecs-shadows-")));
  process.once("exit", () => rmSync(scratch, { recursive: true }));
  const repository = join(scratch, "repository");
  const files = await run(ROOT, "git", "ls-files", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\n")) {
    if (existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
  }
  const settings = ["user.name=Test", "user.email=test@example.com", "commit.gpgsign=false"];
  const git = (...args) => run(repository, "git", ...settings.flatMap((s) => ["-c", s]), ...args);
  await git("init");
  await git("add", ".");
  await git("commit", "--message", "Release");

  symlinkSync(join(ROOT, "node_modules"), join(repository, "node_modules"));
  const packed = await run(repository, "npm", "pack", "--pack-destination", scratch);
  provide("scratch", scratch);
  provide("tarball", join(scratch, packed.split("\n").at(-1)));
  provide("gitUrl", `git+${pathToFileURL(repository)}`);
}
