import { describe, expect, test } from "vitest";
import { inBrowser } from "../support/browser.ts";
import { lamp, sun } from "../support/world.ts";
import { expectMatch, expectSameImage } from "./expectations.ts";
import { withFastMath } from "./fast-math.ts";
import { levelScene } from "./level-scenes.ts";
import { BACKENDS, cameras, everyShape, floor, room } from "./scenes.ts";

test.each([
  [
    "x = a - FAR * (1.0 - b);",
    "x = a - FAR * (1.0) + FAR * (b);",
    "x = -FAR * (1.0) + FAR * (b) + a;",
  ],
  [
    "x = (a - b) * 2.0 - (c - d);",
    "x = 2.0 * (a) - 2.0 * (b) - c + d;",
    "x = -c + d + 2.0 * (a) - 2.0 * (b);",
  ],
  [
    "if (a + b < f(c * -d - e)) { i++; }",
    "if (a + b < f(c * -d - e)) { i++; }",
    "if (b + a < f(-e + c * -d)) { i++; }",
  ],
])("fast math regroups %s", (line, ...wanted) => {
  const bodyOf = (backwards) => withFastMath(`#version 300 es\n${line}`, backwards).split("\n")[2];
  const bare = (text) => text.replaceAll(" ", "");
  expect([false, true].map(bodyOf).map(bare)).toEqual(wanted.map(bare));
});

describe.runIf(BACKENDS.includes("webgl"))("on an emulated GPU", () => {
  const page = inBrowser<typeof import("./emulated-page.ts")>(
    new URL("./emulated-page.ts", import.meta.url),
    "webgl",
  );
  const platforms = [[lamp(-1, 6, 2), ...room], cameras["top-down"]];
  /** The floor's edge is in view, and a spot's shaders pass on the most. */
  const litToTheEdge = [
    [{ ShadowReceiver: { width: 9, depth: 7 } }, ...levelScene(1).slice(1)],
    cameras["top-down"],
  ];

  describe.each(["fast math", "fast math, backwards"])("with %s", (device) => {
    test("a platform keeps its own light", async () => {
      expectMatch(await page.judge(device, "ShadowLayer", ...platforms));
    });

    test("levels are lit as the queries say", async () => {
      expectMatch(await page.judge(device, "LightLayer", ...litToTheEdge));
    });

    test("every shape shows as in renderImage", async () => {
      const specs = [floor, sun(0.5, -1, 0.3), ...everyShape];
      expectSameImage(await page.judge(device, "SceneView", specs, cameras.perspective));
    });
  });

  test("a lamp shines to a floor's edge with 15 varyings", async () => {
    expectMatch(await page.judge("15 varyings", "LightLayer", ...litToTheEdge));
  });

  test.each(["fast math, on an unsafe sum", "8 varyings"])(
    "%s does spoil the picture",
    async (device) => {
      expect((await page.judge(device, "ShadowLayer", ...platforms)).worst).toBeGreaterThan(0.3);
    },
  );
});
