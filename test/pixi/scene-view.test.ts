import { describe, test } from "vitest";
import { SCENES } from "../../demo/scenes/index.ts";
import { inBrowser } from "../support/browser.ts";
import { ball, lamp, sun } from "../support/world.ts";
import { expectSameImage } from "./expectations.ts";
import { BACKENDS, cameras, everyShape, floor, room } from "./scenes.ts";

const Material = { r: 0.9, g: 0.4, b: 0.2, specular: 0.6, shininess: 12 };
const near = {
  perspectiveCamera: { eye: [0.6, 2.6, 2.6], target: [0, 0.9, 0], width: 160, height: 120 },
};

describe.each(BACKENDS)("on %s, SceneView's picture is renderImage's", (backend) => {
  const page = inBrowser<typeof import("./scene-page.ts")>(
    new URL("./scene-page.ts", import.meta.url),
    backend,
  );
  const check = async (...args) => expectSameImage(await page.of(backend, ...args));

  test.each([...SCENES.keys()])("in the demo's %s", async (name) => {
    // The crowd's balls and the roses' petals need room, or every pixel would be an edge.
    const [width, height] = { crowd: [800, 450], glass: [640, 360] }[name] ?? [256, 144];
    expectSameImage(await page.ofDemo(backend, name, width, height));
  });

  test.each(everyShape.map((spec) => [Object.keys(spec)[1], spec]))(
    "for a %s",
    (_, spec) =>
      check([floor, lamp(-2, 5, 3), {
        ...spec,
        Transform: { ...spec.Transform, x: 0, y: 0.9, z: 0 },
        Material,
      }], near),
  );

  test.each(Object.keys(cameras))(
    "for a room under the %s camera",
    (name) =>
      check([
        lamp(-3, 9, 2, { type: 1, dx: 0.3, angle: 0.4, b: 0.3 }),
        sun(0.5, -1, -0.6, { intensity: 0.5 }),
        ...room,
      ], cameras[name]),
  );

  test("for parts that run through each other and shade each other", () => {
    const ring = { Transform: { y: 0.8, qz: 0.3 }, Torus: { radius: 0.9, tube: 0.3 }, Material };
    return check(
      [floor, lamp(-4, 4, 1), ring, ball(0.6, 0.6, 0, 0.7), ball(-1.2, 1.8, 0.3, 0.4)],
      near,
      { shadowDiffuse: 0.5 },
    );
  });

  test("at the edges of casters, where they overlap, and of the shadows on them", async () => {
    const slab = { Transform: { y: 0.4, qy: 0.2 }, Box: { width: 3, height: 0.8, depth: 2 } };
    const specs = [floor, lamp(-4, 4, 1), slab, { ...ball(0, 1.3, 0, 0.5), Material }];
    expectSameImage(await page.of(backend, specs, near));
  });

  test("for a ball behind a wall that has a lamp on it", () => {
    const wall = { Transform: { x: -1, y: 1, qz: 1 }, ShadowReceiver: { width: 2, depth: 2 } };
    return check([floor, wall, lamp(-1, 1.5, 0.8), ball(0.5, 0.9, 0, 0.9)], near);
  });

  test("for a soft shadow on a ball", () =>
    check(
      [floor, lamp(0, 8, 2, { radius: 1 }), ball(0, 0.9, 0, 0.9), ball(0.4, 3.5, 0.8, 0.4)],
      near,
    ));

  test("for a disc that lies in the floor, and a lamp inside a ball", () =>
    check(
      [floor, lamp(0, 1.2, -1), ball(0, 1.2, -1, 0.4), { Disc: { radius: 1.2 }, Material }],
      near,
    ));
});
