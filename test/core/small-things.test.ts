import { renderImage, rgb, topDownCamera, turn } from "bitecs-shadows";
import { Matrix } from "@pixi/core";
import { expect, test } from "vitest";
import { setUp } from "../support/world.ts";

test.each([0xffaa55, "#ffaa55", "#FA5"])("rgb reads %s", (colour) => {
  expect(rgb(colour)).toEqual({ r: 1, g: 2 / 3, b: 1 / 3 });
});

test.each(["orange", "#ffaa5", "ffaa55", "#ffaa55\n", -1, 0.5, 0x1000000, undefined])(
  "rgb refuses %j",
  (colour) => expect(() => rgb(colour)).toThrow(/rgb: colour must be a colour such as "#ffaa55"/),
);

test.each([0.4, 2, -5])("turn(%d) moves a child as Pixi's rotation does", (angle) => {
  const { shadows, run } = setUp(), { x, y } = new Matrix().rotate(angle).apply({ x: 10, y: 3 });
  const parent = shadows.spawn({ Transform: turn(angle) });
  shadows.spawn({ Transform: { x: 10, z: 3 }, Sphere: { radius: 1 } }, parent);
  run();
  expect(shadows.raycast([x, 5, y], [0, -1, 0]).distance).toBeCloseTo(4, 6);
  expect(() => turn(NaN)).toThrow(/turn: angle must be a finite number/);
});

test("an ambient may be a string", () => {
  const { shadows, run } = setUp();
  shadows.spawn({ ShadowReceiver: {}, Material: rgb("#fff") });
  run();
  const options = { camera: topDownCamera(), width: 1, height: 1, ambient: "#204060" };
  expect([...renderImage(shadows, options)]).toEqual([0x20, 0x40, 0x60, 255]);
});
