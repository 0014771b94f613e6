import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { renderImage } from "bitecs-shadows";
import { decode } from "fast-png";
import { afterAll, expect, test } from "vitest";
import { SCENES } from "../../demo/scenes/index.ts";
import { BACKGROUND, SHADOW_DIFFUSE, Show } from "../../demo/scenes/show.ts";

const folder = mkdtempSync(join(tmpdir(), "render-"));
afterAll(() => rmSync(folder, { recursive: true }));
const npmRun = (script, ...args) =>
  spawnSync("npm", ["run", script, "--", ...args], {
    encoding: "utf8",
    shell: process.platform === "win32",
  });

test.each(["render", "render:deno"])(
  "npm run %s writes a scene's PNG and shows progress",
  (script) => {
    const out = join(folder, `${script.length}.png`), [width, height] = [48, 32];
    const { status, stderr } = npmRun(
      script,
      "teapot",
      "--out",
      out,
      "--width",
      "48",
      "--height",
      "32",
      "--samples",
      "1",
    );
    expect(stderr).toMatch(/50%[^]*100%/);
    expect(status).toBe(0);
    const show = new Show(SCENES.get("teapot")),
      { ambient } = show.scene,
      camera = show.camera(width, height);
    const whole = renderImage(show.shadows, {
      camera,
      width,
      height,
      ambient,
      shadowDiffuse: SHADOW_DIFFUSE,
      background: BACKGROUND,
    });
    expect([...decode(readFileSync(out)).data]).toEqual([...whole]);
  },
);

test("a scene that does not exist gets the list of those that do", () => {
  const { status, stderr } = npmRun("render", "kettle");
  expect(stderr).toMatch(/no scene "kettle"\nUsage: .*teapot/);
  expect(status).toBe(1);
});
