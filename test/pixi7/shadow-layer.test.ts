import { expect, test } from "vitest";
import { inBrowser } from "../support/browser.ts";
import { ball, lamp, sun } from "../support/world.ts";

const page = inBrowser<typeof import("./page.ts")>(new URL("./page.ts", import.meta.url));

const FLOOR = { ShadowReceiver: {} };
const CASTERS = [
  ball(0, 2, 0),
  ball(0.8, 3, 0.5),
  { Transform: { x: -4, y: 1, z: 2, qy: 0.3 }, Box: { width: 2, height: 2 } },
  { Transform: { x: 4, y: 1.5, z: -2 }, Cone: { radius: 1, height: 3 } },
  { Transform: { x: 3, y: 2, z: 3 }, Torus: { radius: 1, tube: 0.3 } },
];
const PLATFORMS = [
  { Transform: { x: -3, y: 1.5, z: -2, qy: 0.2 }, ShadowReceiver: { width: 5, depth: 3 } },
  { Transform: { x: 3, y: 0.5, z: 1, qz: 0.2, sx: 2 }, ShadowReceiver: { width: 2, depth: 3 } },
];
const LIGHTS = {
  "a lamp": [lamp(2, 9, -1)],
  "a sun": [sun(1, -1, 0.4)],
  "a lamp below the casters' tops": [lamp(-1.5, 1.2, 2)],
  "two lamps and a sun": [
    lamp(5, 8, 0, { intensity: 0.5 }),
    lamp(-4, 6, 3, { intensity: 0.4, range: 12 }),
    sun(-0.3, -1, 1, { intensity: 0.3 }),
  ],
  "coloured lamps and a spot": [
    lamp(5, 8, 0, { g: 0.3, b: 0 }),
    lamp(-4, 7, 0, { type: 1, dx: 0.4, angle: 0.5, r: 0, range: 20 }),
  ],
};
const CAMERAS = {
  "top-down": ["topDownCamera", { scale: 10, origin: [80, 60] }],
  isometric: ["isometricCamera", { scale: 9, origin: [80, 60] }],
  perspective: ["perspectiveCamera", {
    eye: [2, 9, 11],
    target: [0, 0, 0],
    width: 160,
    height: 120,
  }],
  // The horizon is in view, and shadows pass behind the eye.
  "low perspective": [
    "perspectiveCamera",
    { eye: [1, 2.5, 6], target: [0, 1.5, 0], width: 160, height: 120 },
  ],
};

const scene = (more = {}) => ({
  entities: [FLOOR, ...LIGHTS["two lamps and a sun"], ...CASTERS],
  camera: CAMERAS["top-down"],
  ...more,
});

function expectFormula({ wrong, shades }) {
  expect(wrong).toEqual([]);
  expect(shades).toBeGreaterThan(1);
}

test.each(Object.keys(LIGHTS))("the picture is the formula's under %s", async (name) => {
  expectFormula(await page.draw(scene({ entities: [FLOOR, ...LIGHTS[name], ...CASTERS] })));
});

test.each(Object.keys(CAMERAS))("platforms hide the floor from a %s camera", async (name) => {
  const entities = [...scene().entities, ...PLATFORMS];
  expectFormula(await page.draw(scene({ entities, camera: CAMERAS[name] })));
});

test("no light leaks from a room at decimal coordinates", async () => {
  expectFormula(
    await page.draw({
      path: [3.2, 5.2, 5.5, 5.2, 5.5, 10.9, 3.2, 10.9, 3.2, 5.2],
      entities: [FLOOR, lamp(4.3, 1, 8), { Wall: { id: 1, height: 3 } }],
      camera: ["topDownCamera", { scale: 10, origin: [40, -20] }],
    }),
  );
});

test("nothing changes outside a bounded receiver", async () => {
  const entities = [...PLATFORMS, lamp(0, 9, 0, { intensity: 0.6 }), ...CASTERS];
  expectFormula(await page.draw(scene({ entities })));
});

test("a receiver seen from behind is lit as its front is", async () => {
  const wall = { Transform: { y: 2, qx: -1 }, ShadowReceiver: { width: 6, depth: 4 } };
  const entities = [FLOOR, wall, lamp(0, 4, -6), ball(0, 3, -2, 0.6)];
  expectFormula(await page.draw(scene({ entities })));
});

test("tiles and a rug in one plane show no seams", async () => {
  const tile = (x, z, size) => ({
    Transform: { x, z },
    ShadowReceiver: { width: size, depth: size },
  });
  const tiles = [tile(-2, -2, 4), tile(2, -2, 4), tile(-2, 2, 4), tile(2, 2, 4), tile(0, 0, 3)];
  const entities = [...tiles, lamp(2, 9, -1, { intensity: 0.5 }), ...CASTERS];
  const camera = ["topDownCamera", { scale: 10, origin: [80.5, 60.5] }];
  expectFormula(await page.draw(scene({ entities, camera })));
});

test("three shadows on one spot leave the ambient share, as one does", async () => {
  const entities = [FLOOR, sun(0, -1, 0), ball(0, 2, 0), ball(0, 5, 0), ball(0.2, 8, 0)];
  const pixel = await page.pixelAt(scene({ entities, ambient: 0.25 }), 80, 60);
  expect(pixel).toEqual([240 / 4, 200 / 4, 160 / 4, 255]);
});

test("a light's shadows may have more than 65,535 vertices", async () => {
  const crowd = Array.from(
    { length: 40 * 30 },
    (_, i) => ball(0.4 * (i % 40) - 7.8, 1, 0.4 * Math.floor(i / 40) - 5.8, 0.15),
  );
  const result = await page.drawAndCount(scene({ entities: [FLOOR, sun(0, -1, 0), ...crowd] }));
  expect(result.vertices).toBeGreaterThan(2 * 65_535);
  expectFormula(result);
});

test("the matrix method gives the same picture", async () => {
  expectFormula(await page.draw(scene({ plugin: { method: "matrix", segments: 64 } })));
});

test.each([
  { x: 50, y: -70, scaleX: 1.7, scaleY: 1.7, rotation: 0.6 },
  { x: 150, y: 20, scaleX: -0.8, scaleY: 0.6, rotation: 0, skew: 0.3 },
])("it follows a parent's transform of %o", async (transform) => {
  expectFormula(await page.draw(scene(), transform));
});

test.each([1.5, 2])("it is sharp at resolution %d", async (resolution) => {
  expectFormula(await page.draw(scene({ options: { resolution } })));
});

test("it draws on an anti-aliased canvas", async () => {
  expectFormula(await page.draw(scene({ options: { antialias: true } })));
});

test("it follows the scene, its own settings and a resize", async () => {
  const steps = await page.change(scene());
  expect(steps.filter(({ wrong, shades }) => wrong.length > 0 || shades < 2)).toEqual([]);
});

test("a transparent canvas stays clear in light, and gets translucent shadows", async () => {
  expectFormula(await page.drawTransparent(scene({ options: { backgroundAlpha: 0 } })));
});

test("a parent's alpha fades it", async () => {
  expectFormula(await page.drawFaded(scene(), 0.4));
});

test.each(["scissor", "stencil", "sprite"])("it keeps to a parent's %s mask", async (kind) => {
  expectFormula(await page.drawMasked(scene(), kind));
});

test.each(["stage", "layer"])("it draws through a filter on the %s", async (target) => {
  expectFormula(await page.drawFiltered(scene(), target));
});

test("it draws an endless floor through a filter on a parent that holds nothing else", async () => {
  const { pictures, width } = await page.drawInFilteredParent(scene());
  for (const picture of pictures) expectFormula(picture);
  expect(width).toBe(0);
});

test("it draws to a texture", async () => {
  expectFormula(await page.drawToTexture(scene(), 1.5));
});

test("sprites above it keep their colour", async () => {
  expectFormula(await page.drawUnderSprite(scene()));
});

test("its bounds are those of the bounded receivers", async () => {
  const entities = [FLOOR, { Transform: { x: 1 }, ShadowReceiver: { width: 4, depth: 2 } }];
  expect(await page.bounds(scene({ entities }))).toEqual([70, 50, 40, 20]);
});

test("it comes back after a lost context", async () => {
  expectFormula(await page.loseContext(scene()));
});

test("it draws nothing once the plugin is disposed", async () => {
  expect((await page.dispose(scene())).wrong).toEqual([]);
});

test("steady frames make no GPU object, and destroy frees them all", async () => {
  const { atFirst, ...rest } = await page.countObjects(scene());
  expect(atFirst).toBeGreaterThan(0);
  expect(rest).toEqual({ later: 0, left: 0 });
});

test.each([
  [{ shadows: {} }, "ShadowLayer: shadows"],
  [{ camera: {} }, "ShadowLayer: camera"],
  [{ ambient: -1 }, "ShadowLayer: ambient"],
  [{ ambiant: 1 }, "ambiant"],
])("it refuses %o", async (options, message) => {
  await expect(page.construct(scene(), options)).rejects.toThrow(message);
});
