import { describe, expect, test } from "vitest";
import { inBrowser } from "../support/browser.ts";
import { expectNear } from "../support/expectations.ts";
import { expectMatch } from "./expectations.ts";
import { BACKENDS } from "./scenes.ts";

/** Brightnesses with no light and with all of one, and two steps of a byte on grey. */
const DARK = 0.2, LIT = 1, CLOSE = 0.016;
/** Art that glows, on dark ground, with no pixel of either lit as the other. */
const CLEAN = { found: ["art 1.0", "ground 0.2"], hasArt: true };

describe.each(BACKENDS)("art in its plane on %s", (backend) => {
  const page = inBrowser<typeof import("./art-planes-page.ts")>(
    new URL("./art-planes-page.ts", import.meta.url),
    backend,
  );
  /** The cases of a list differ on the CPU alone, so the second back end takes only the first. */
  const some = <T>(cases: T[]): T[] => backend === "webgl" ? cases : cases.slice(0, 1);

  test.each(some([["flat", false], ["upright", false], ["upright", true]]))(
    "%s art takes the light where each pixel's ray meets its plane; unread: %s",
    async (orientation, isDrawn) => expectMatch(await page.inPlane(backend, orientation, isDrawn)),
  );

  test("art shades flat art from above, but not from beneath", async () => {
    const { fromBeneath, fromAbove } = await page.canopy(backend);
    expectNear([...fromBeneath, ...fromAbove], [LIT, LIT, 255 / 128, DARK, LIT], CLOSE);
  });

  test("against a surface the nearer wins, and the art in a tie", async () => {
    const [onFloor, onWall] = await page.againstSurfaces(backend);
    expectNear(onFloor, [DARK, LIT, LIT, LIT], CLOSE);
    expectNear(onWall, [DARK, DARK, LIT, LIT], CLOSE);
  });

  test("the billboard further forward meets flat art in Pixi's order", async () => {
    expectNear(await page.order(backend), [0.6, 0.6, 1, 0.6, 1], CLOSE);
  });

  test.each(some(["graphics", "tiles", "particles"]))(
    "unread %s keep to their own pixels",
    async (kind) => {
      expect(await page.unread(backend, kind))
        .toEqual({ pictures: Array(7).fill(CLEAN), isRenderGroup: false });
    },
  );

  // @pixi/tilemap throws on WebGPU.
  if (backend === "webgl") {
    test("so does a tile map, whose picture stays as it was", async () => {
      expect(await page.tileMap()).toEqual({ ...CLEAN, isAsItWas: true });
    });
  }

  test("unread art fades once by its alpha, and may hold a render group", async () => {
    expectNear(await page.unreadFading(backend), [0.6, LIT, LIT, DARK, 0.52], CLOSE);
  });

  test("art that only the GPU can read is there from the first frame after compile", async () => {
    expectNear(await page.compiled(backend), [LIT, DARK], CLOSE);
  });

  test("unread art leaves nothing when the layer is destroyed", async () => {
    expect(await page.unreadLife(backend)).toEqual([]);
  });

  test.each(some(["rope", "rig"]))(
    "a %s is lit in its present pose, and leaves no ghost",
    async (kind) => {
      expect(await page.live(backend, kind)).toEqual([CLEAN, CLEAN]);
    },
  );

  test.each([0, 3])(
    "faceLight never shades art that is nearer to a lamp of radius %d",
    async (radius) => {
      expect(await page.closeTogether(backend, radius)).toEqual({
        inFront: 0,
        isBehindShaded: true,
      });
    },
  );

  test.each(some(["blocks", "mirrored", "wall"]))(
    "art stays lit where it reaches into %s",
    async (kind) => {
      // His head is over the level, whose edge hides the low lamp only from what is further in.
      expectNear(await page.overhang(backend, kind), Array(6).fill(LIT), CLOSE);
    },
  );

  test("where it reaches up into a roof, it takes the light under that", async () => {
    expectNear(await page.underARoof(backend), [LIT, LIT, LIT, DARK], CLOSE);
  });

  test("its brightness is mixed by its alpha with that of what is behind it", async () => {
    expectNear((await page.fading(backend)).flat(), [0.64, 0.82, 0.56, 0.78, 0.2, 0.6], CLOSE);
  });

  test.each([false, true])("pixelSize does not coarsen its outline; smooth: %s", async (smooth) => {
    expect(await page.betweenCells(backend, smooth)).toEqual(CLEAN);
  });

  // L is (0.6, 0.48, 0.64). A map leans by 0.6 along its x or its y, and keeps 0.8 of F.
  test.each(some([
    ["billboard", "#cc80e6", [0.36, -0.36, 0.36], 0.64],
    ["flat", "#cc80e6", [0.36, -0.36, 0.36], 0.48],
    ["flat", "#80cce6", [-0.384, -0.384, -0.384], 0.48],
    ["upright", "#80cce6", [0.288, 0.288, 0.288], 0.64],
  ]))(
    "a %s's map of %s lies on it, and flips with a parent",
    async (kind, colour, leans, facing) => {
      const wanted = leans.map((lean) => DARK + (1 - DARK) * 0.5 * (1 + lean - 0.2 * facing));
      expectNear(await page.normals(backend, kind, colour), wanted, CLOSE);
    },
  );
});
