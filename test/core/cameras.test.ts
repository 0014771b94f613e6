import { isometricCamera, perspectiveCamera, topDownCamera } from "bitecs-shadows";
import { PerspectiveCamera, Ray, Vector3 } from "three";
import { expect, test } from "vitest";
import { expectNear, expectRefusal } from "../support/expectations.ts";

const VIEW = { eye: [3, 8, 12], target: [1, 0, -1], fov: 0.9, width: 640, height: 360 };
const pixelOf = (camera, point) => camera.project(...point).slice(0, 2);

test("the parallel cameras' mappings", () => {
  const point = [2, 3, 7], origin = [100, 50];
  expectNear(pixelOf(topDownCamera(), point), [2, 4]);
  expectNear(pixelOf(topDownCamera({ scale: 10, lift: 0.5, origin }), point), [120, 105]);
  expectNear(pixelOf(isometricCamera(), point), [-5, 1.5]);
  expectNear(pixelOf(isometricCamera({ scale: 10, origin }), point), [50, 65]);
  expectNear(pixelOf(isometricCamera({ scale: 10, ratio: 0.75, origin }), point), [50, 87.5]);
});

test("the perspective camera is three.js's", () => {
  const theirs = new PerspectiveCamera(VIEW.fov * 180 / Math.PI, 640 / 360), out = [0, 0, 0];
  theirs.position.set(...VIEW.eye);
  theirs.lookAt(...VIEW.target);
  theirs.updateMatrixWorld();
  for (const point of [[0, 0, 0], [4, 2, -3], [-5, 1, 6], [4, 12, 20]]) {
    const { x, y } = new Vector3(...point).project(theirs);
    const depth = -new Vector3(...point).applyMatrix4(theirs.matrixWorldInverse).z;
    expect(perspectiveCamera(VIEW).project(...point, out)).toBe(out);
    expectNear(out, [320 * (1 + x), 180 * (1 - y), depth]);
  }
});

test("looking straight down, with the default angle, shows a map", () => {
  const camera = perspectiveCamera({ eye: [0, 10, 0], target: [0, 0, 0], width: 200, height: 100 });
  const edge = 10 * Math.tan(Math.PI / 8);
  expectNear(camera.project(edge, 0, edge), [150, 100, 10]);
});

test.each([
  ["top-down", topDownCamera({ scale: 16, lift: 0.7, origin: [30, 40] }), 100_000],
  ["plan", topDownCamera({ lift: 0 }), 100_000],
  ["isometric", isometricCamera({ scale: 16, origin: [30, 40] }), 100_000],
  ["flat isometric", isometricCamera({ ratio: 0.2 }), 100_000],
  ["perspective", perspectiveCamera(VIEW), 8],
])("a %s ray passes through its pixel's points, with growing depth", (_name, camera, startY) => {
  const point = new Vector3(2, 1, -3), [px, py, depth] = camera.project(...point);
  const { origin, direction } = camera.ray(px, py);
  expectNear([origin[1], Math.hypot(...direction)], [startY, 1]);
  expect(new Ray(new Vector3(...origin), new Vector3(...direction)).distanceToPoint(point))
    .toBeLessThan(1e-6);
  expect(camera.project(...point.add(new Vector3(...direction)))[2]).toBeGreaterThan(depth + 0.5);
});

test("cameras refuse bad numbers", () => {
  expectRefusal(() => topDownCamera({ scale: 0 }), RangeError, "scale", "is 0");
  expectRefusal(() => isometricCamera({ lift: 1 }), TypeError, "lift");
  expectRefusal(() => isometricCamera({ ratio: 0 }), RangeError, "ratio", "is 0");
  expectRefusal(() => perspectiveCamera({ ...VIEW, fov: 45 }), RangeError, "fov", "45");
  expectRefusal(
    () => perspectiveCamera({ ...VIEW, target: VIEW.eye }),
    RangeError,
    "eye",
    "target",
  );
  expectRefusal(() => topDownCamera().project(0, NaN, 0), RangeError, "project: y", "NaN");
  expectRefusal(() => perspectiveCamera(VIEW).ray(1), TypeError, "ray: py", "undefined");
});
