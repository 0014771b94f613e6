import { describe, expect, test } from "vitest";
import { inBrowser } from "../support/browser.ts";
import { expectNear } from "../support/expectations.ts";
import { BACKENDS } from "./scenes.ts";

/** Art that glows, on ground in an ambient light of 0.2, with no pixel of either lit as the other. */
const CLEAN = ["art 1.0", "ground 0.2"];

describe.each(BACKENDS)("lit art on %s", (backend) => {
  const page = inBrowser<typeof import("./art-life-page.ts")>(
    new URL("./art-life-page.ts", import.meta.url),
    backend,
  );

  test.each([
    "a fine screen",
    "a mirrored parent",
    "a turned parent",
    "a render group",
    "a filter",
    "a mask",
    "cells of one pixel of the art",
  ])("keeps to its own pixels with %s", async (change) => {
    expect(await page.under(backend, change)).toEqual(CLEAN);
  });

  test("may be a tiling sprite, a nine-slice, a mesh or a bitmap text", async () => {
    expectNear(await page.otherKinds(backend), [1, 1, 1, 1], 0.016);
  });

  test("makes nothing as it walks, and leaves nothing when the layer is destroyed", async () => {
    expect(await page.lifeOf(backend)).toEqual({ madeWhenSteady: 0, left: [], art: 1 });
  });

  if (backend !== "webgl") return;

  test("comes back after a lost context, with what was attached meanwhile", async () => {
    expect(await page.loseContext()).toEqual({ found: CLEAN, late: [128 / 255, 0, 128 / 255, 1] });
  });
});
