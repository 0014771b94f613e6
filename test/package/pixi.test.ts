import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "fast-png";
import { beforeAll, describe, expect, inject, test } from "vitest";
import { useBrowser } from "./browser.ts";
import { ROOT } from "./commands.ts";
import { createProject, exampleIn } from "./project.ts";

const open = useBrowser();
const { peerDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const [lowest7, lowest8] = peerDependencies["pixi.js"].match(/\d+\.\d+\.\d+/g);
// Pixi's own declarations do not pass a strict check.
const AS_VITE_DOES = { module: "preserve", skipLibCheck: true, noEmit: true };

/** The scene of docs/pixi7.md. One frame will do, as the GPU is software. */
const PIXI_8_GAME = `
  import { createWorld } from "bitecs";
  import { createShadowPlugin, ShadowSystem, topDownCamera } from "bitecs-shadows";
  import { ShadowLayer } from "bitecs-shadows/pixi";
  import { Application } from "pixi.js";

  const world = createWorld(), shadows = createShadowPlugin(world), app = new Application();
  shadows.spawn({ ShadowReceiver: {} });
  shadows.spawn({ Transform: { x: 4, y: 10 }, Light: {} });
  shadows.spawn({ Transform: { y: 2 }, Sphere: { radius: 1 } });
  app.init({ background: "white", preference: "webgl", autoStart: false }).then(() => {
    document.body.append(app.canvas);
    const camera = topDownCamera({ scale: 40, origin: [400, 300] });
    app.stage.addChild(new ShadowLayer({ shadows, camera }));
    ShadowSystem(world);
    app.render();
  });`;

const install = (version) => createProject("bitecs", `pixi.js@${version}`, inject("tarball"));

async function expectGameToRun({ write, compile, build }, game) {
  write("game.ts", game);
  write("main.ts", `import "./readme.ts"; import "./game.ts";`);
  await compile(["main.ts"], AS_VITE_DOES);
  const { page, logs, problems } = await open(await build("main.ts"));
  const redAt = async (...columns) => {
    const { data, width, channels } = decode(await page.locator("canvas").screenshot());
    return columns.map((x) => data[channels * (300 * width + x)]);
  };
  // The ray through the ball's centre lands at x = -1, which is 40 pixels left of the origin.
  await expect.poll(() => redAt(360, 500), { timeout: 60_000 })
    .toEqual([expect.toBeOneOf([127, 128]), 255]);
  expect(await logs()).toContain("true");
  expect(problems).toEqual([]);
  await page.close();
}

describe.each([lowest8, "8"])("with pixi.js@%s", (version) => {
  test("a Vite build runs the example and draws a shadow", async () => {
    await expectGameToRun(await install(version), PIXI_8_GAME);
  });
});

test("LightLayer shakes out of a game that does not import it", async () => {
  const { write, build } = await install("8");
  const bundle = async (names) => {
    write("views.ts", `import { ${names} } from "bitecs-shadows/pixi"; console.log(${names});`);
    return [...(await build("views.ts")).values()].join("");
  };
  const [both, one] = [await bundle("ShadowLayer, LightLayer"), await bundle("ShadowLayer")];
  // An option's check, a call on its art, and one of its shaders.
  for (const trace of ["LightLayer: spill", "setNormals", "vec3 brightnessOf("]) {
    expect(both).toContain(trace);
    expect(one.includes(trace), trace).toBe(false);
  }
});

describe.each([lowest7, "7"])("with pixi.js@%s", (version) => {
  let project;
  beforeAll(async () => void (project = await install(version)));

  test("a Vite build runs the example and draws a shadow", async () => {
    await expectGameToRun(project, exampleIn("docs/pixi7.md"));
  });

  test("the entry for Pixi 8 points to the one for Pixi 7", async () => {
    project.write(
      "mistake.ts",
      `
      import { createWorld } from "bitecs";
      import { createShadowPlugin, topDownCamera } from "bitecs-shadows";
      import { ShadowLayer } from "bitecs-shadows/pixi";
      new ShadowLayer({ shadows: createShadowPlugin(createWorld()), camera: topDownCamera() });`,
    );
    const { problems } = await open(await project.build("mistake.ts"));
    expect(problems).toEqual([expect.stringContaining("bitecs-shadows/pixi7")]);
  });
});
