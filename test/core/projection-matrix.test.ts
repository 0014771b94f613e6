import { planeThrough } from "bitecs-shadows";
import { Line3, Matrix4, Plane, Vector3 } from "three";
import { expect, test } from "vitest";
import { expectNear, expectRefusal } from "../support/expectations.ts";
import { matrixOf } from "../support/oracles.ts";
import { lamp, seeded, setUp, sun } from "../support/world.ts";

function matrixFor(lightSpec, corners, out?) {
  const { shadows, run } = setUp(), light = shadows.spawn(lightSpec);
  const receiver = shadows.spawn({ Transform: planeThrough(...corners), ShadowReceiver: {} });
  run();
  return shadows.projectionMatrix(light, receiver, out);
}

const [Lx, Ly, Lz] = [2, 5, 3], O = [0, 0, 0], X = [1, 0, 0], Y = [0, 1, 0], Z = [0, 0, 1];
test.each([
  ["y", [O, Z, X], [[1, -Lx / Ly, 0, 0], [0, 0, 0, 0], [0, -Lz / Ly, 1, 0], [0, 0, 0, 1]]],
  ["x", [O, Y, Z], [[0, 0, 0, 0], [-Ly / Lx, 1, 0, 0], [-Lz / Lx, 0, 1, 0], [0, 0, 0, 1]]],
  ["z", [O, X, Y], [[1, 0, -Lx / Lz, 0], [0, 1, -Ly / Lz, 0], [0, 0, 0, 0], [0, 0, 0, 1]]],
])("a directional light onto %s = 0", (_axis, corners, rows) => {
  const matrix = matrixFor(sun(-Lx, -Ly, -Lz), corners);
  expectNear(matrix.map((x) => x / matrix[15]), new Matrix4(...rows.flat()).elements);
});

test("a point light at the origin onto x + 2y + 3z + 6 = 0", () => {
  const [A, B, C, D] = [1, 2, 3, 6];
  const matrix = matrixFor(lamp(0, 0, 0), [[-6, 0, 0], [0, -3, 0], [0, 0, -2]]);
  expectNear(matrix.map((x) => x * D / matrix[0]), [
    D,
    0,
    0,
    -A,
    0,
    D,
    0,
    -B,
    0,
    0,
    D,
    -C,
    0,
    0,
    0,
    0,
  ]);
});

test("onto z = -10, the point (1, 2, -5) lands at (2, 4, -10)", () => {
  const out = new Float64Array(16);
  expect(matrixFor(lamp(0, 0, 0), [[0, 0, -10], [1, 0, -10], [0, 1, -10]], out)).toBe(out);
  expectNear([...new Vector3(1, 2, -5).applyMatrix4(new Matrix4().fromArray(out))], [2, 4, -10]);
});

test("any three points give three.js's plane, and its line through the light", () => {
  const random = seeded(2), any = () => new Vector3(random(-5, 5), random(-5, 5), random(-5, 5));
  for (let i = 0; i < 50; i++) {
    const points = [any(), any(), any()], corners = points.map((point) => [...point]);
    const plane = new Plane().setFromCoplanarPoints(...points),
      pose = matrixOf(planeThrough(...corners));
    expectNear([...new Vector3(0, 1, 0).transformDirection(pose)], [...plane.normal]);
    for (const point of points) {
      expect(point.clone().applyMatrix4(pose.clone().invert()).y).toBeCloseTo(0, 5);
    }

    const light = plane.normal.clone().multiplyScalar(30).add(any()), point = any();
    const wanted = plane.intersectLine(
      new Line3(light, light.clone().lerp(point, 9)),
      new Vector3(),
    );
    const matrix = new Matrix4().fromArray(matrixFor(lamp(...light), corners));
    expectNear([...point.applyMatrix4(matrix)], [...wanted], 1e-3);
  }
});

test("planeThrough refuses points that fix no plane", () => {
  expectRefusal(() => planeThrough(O, X, [2, 0, 0]), RangeError, "on a line");
  expectRefusal(() => planeThrough(O, O, Y), RangeError, "on a line");
  expectRefusal(() => planeThrough(O, X, [0, NaN, 0]), RangeError, "c[1]", "NaN");
});
