import { describe, expect, test } from "vitest";
import { inBrowser } from "../support/browser.ts";
import { expectNear } from "../support/expectations.ts";
import { expectPixel } from "./expectations.ts";
import { BACKENDS } from "./scenes.ts";

/** Pixi's batches cannot serve both back ends on one page. */
const open = () =>
  inBrowser<typeof import("./art-page.ts")>(new URL("./art-page.ts", import.meta.url));
const WHITE = 0xffffff, GREY = 0x808080;

// Spans are a shadow's least and greatest x, then z, under a sun at 45°.
describe.each(BACKENDS)("%s", (backend) => {
  const page = open();

  test("a container casts by its visible parts, from its pivot", async () => {
    expect(await page.container(backend)).toEqual({
      dark: [true, false, false],
      whole: [-5, 20, 0, 36],
      armTurned: [-5, 5, 0, 40],
      armGone: [-5, 5, 0, 36],
      headHidden: [-5, 5, 0, 30],
      hatOn: [-8, 8, 0, 42],
      pivoted: [-16, 0, 10, 52],
      flipped: [0, 32, 10, 52],
      hidden: null,
      withBar: [-30, 30, 0, 60],
      masked: [-8, 8, 0, 42],
    });
  });

  test("a Graphics is read once and after refresh, and is left as it was", async () => {
    expect(await page.drawn(backend)).toEqual({
      beforeRender: null,
      read: [-5, 5, 0, 20],
      redrawn: [-5, 5, 0, 20],
      refreshed: [-10, 10, 0, 30],
      pixel: [1, 0, 0, 1],
      events: [],
      isRenderGroup: false,
    });
  });

  test("a Text casts what it shows", async () => {
    const { shown, cast } = await page.text(backend);
    expect(shown[1] - shown[0]).toBeGreaterThan(20);
    expectNear(cast, shown, 1);
  });

  test("a render texture is read again after refresh", async () => {
    expect(await page.renderTexture(backend))
      .toEqual([[-5, 5, 0, 30], [-5, 5, 0, 30], [-5, 5, 0, 10]]);
  });

  test("ShadowSystem inside onRender reads generated textures when the render has ended", async () => {
    const { spans, pixel } = await page.insideOnRender(backend);
    expect(spans).toEqual([[-5, 5, 0, 30], [-5, 5, 0, 12]]);
    expectPixel(pixel, [1, 1, 1, 1]);
  });
});

describe("on either back end", () => {
  const page = open();

  test("a canvas that changes size casts its new picture", async () => {
    expect(await page.resizedCanvas("webgl"))
      .toEqual({ before: [-5, 5, 0, 30], after: [-10, 0, 0, 25], isRightDark: false });
  });

  test.each([
    { topDownCamera: { scale: 4, lift: 0.7, origin: [5, 6] } },
    { isometricCamera: { scale: 8 } },
    { perspectiveCamera: { eye: [3, 20, 20], target: [0, 0, 0], width: 160, height: 120 } },
  ])("follow allows for the parents of the art and of the entity, under %j", async (camera) => {
    expectNear(await page.follow("webgl", camera), [0, 0, 0, 0], 1e-3);
  });

  test("follow notices each change that moves an entity at rest", async () => {
    expect(await page.resting("webgl")).toEqual([20, 20, 30, 29, 109, 104, 103, 109]);
  });

  test("art that has been through any changes casts as if it were attached afresh", async () => {
    expect(await page.churn("webgl")).toEqual({ differing: 0, cast: 60 });
  });

  test("art on a row of boxes is tinted on their fronts", async () => {
    expect(await page.wallTints("webgl")).toEqual([WHITE, WHITE, WHITE]);
  });

  test("a trimmed frame is tinted at the middle of its art", async () => {
    expect(await page.trimmedTint("webgl")).toBe(GREY);
  });

  test("a container is tinted, but for its exceptions and what has left it", async () => {
    expect(await page.containerTints("webgl")).toEqual({
      whole: [GREY, GREY, GREY],
      excepted: [GREY, GREY, WHITE],
      bodyGone: [WHITE, GREY, WHITE],
      detached: [WHITE, WHITE, WHITE],
    });
  });

  describe("art that is lit by the pixel", () => {
    test("casts and is lit while it is shown", async () => {
      const both = { casts: true, isLit: true }, neither = { casts: false, isLit: false };
      expect(await page.shown("webgl")).toEqual({
        orphan: neither,
        added: both,
        ancestorHidden: neither,
        notRenderable: both,
        faint: both,
        clear: { casts: true, isLit: false },
        offScreen: { casts: true, isLit: false },
        entityRemoved: neither,
      });
    });

    test("lies where Pixi draws it, and on the front of its shapes", async () => {
      expect(await page.placement("webgl")).toEqual({
        maps: [[5, -30, -5, -30, -5, 0, 5, 0], [2, 0, 0, 2, 52, 75], [3, 0, 7], [
          0.2,
          0,
          0,
          0,
          -0.2,
          0,
          3,
          0,
          11,
        ]],
        glow: 1,
        backlight: 0.5,
      });
    });

    test("keeps its place while the layer is rendered alone", async () => {
      expect(await page.renderedAlone("webgl")).toEqual([1, 0, 0, 1, 16, 40]);
    });

    test("comes in Pixi's order", async () => {
      expect(await page.order("webgl")).toEqual(["abc", "bac", "cba", "cba", "bac"]);
    });

    test("refuses bad input, and keeps what it had", async () => {
      expect(await page.refusals("webgl")).toEqual({
        errors: [
          /no option "tint"/,
          /backlight must be a number from 0 to 1, but is 2/,
          /glow must be a number from 0 to 2, but is -1/,
          /follow must be true or false/,
          /except must be an array of containers/,
          /except\[0\] must be a Sprite or another Container, but is 3/,
          /must not be this LightLayer, or hold it/,
          /texture cannot be read: it has been destroyed/,
          /entity 999 has no art/,
          /texture must be a Texture/,
          /normals must have the layout of texture, but is 30 × 10 where that is 10 × 30/,
          /this LightLayer has been destroyed/,
        ].map((pattern) => expect.stringMatching(pattern)),
        kept: [-5, 5, 0, 30],
      });
    });
  });
});
