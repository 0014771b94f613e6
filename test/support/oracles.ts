// Answers that we did not write: Rapier's for convex solids, three.js's for all other shapes.
import RAPIER from "@dimforge/rapier3d-compat";
import teapot from "teapot";
import * as THREE from "three";
import { MeshBVH } from "three-mesh-bvh";

await RAPIER.init();

const ORIGIN = { x: 0, y: 0, z: 0 }, UNTURNED = { x: 0, y: 0, z: 0, w: 1 };

export function matrixOf(
  { x = 0, y = 0, z = 0, qx = 0, qy = 0, qz = 0, qw = 1, sx = 1, sy = 1, sz = 1 } = {},
) {
  const turn = new THREE.Quaternion(qx, qy, qz, qw).normalize();
  return new THREE.Matrix4().compose(
    new THREE.Vector3(x, y, z),
    turn,
    new THREE.Vector3(sx, sy, sz),
  );
}

/** `distance` along a local ray of unit speed, or null; 0 from inside a solid. */
function solid(shape, size) {
  return {
    size,
    contains: (point) => shape.containsPoint(ORIGIN, UNTURNED, point),
    distance(ray) {
      const t = shape.castRay(
        new RAPIER.Ray(ray.origin, ray.direction),
        ORIGIN,
        UNTURNED,
        1e6,
        true,
      );
      return t === null || t < 0 ? null : t;
    },
  };
}

function surface(geometry, size, contains = () => false) {
  const tree = new MeshBVH(geometry);
  return {
    size,
    contains,
    distance: (ray) =>
      contains(ray.origin) ? 0 : tree.raycastFirst(ray, THREE.DoubleSide)?.distance ?? null,
  };
}

const soup = (positions, indices?) =>
  new THREE.BufferGeometry().setAttribute(
    "position",
    new THREE.Float32BufferAttribute(positions, 3),
  )
    .setIndex(indices ?? null);

const TEAPOT = teapot.positions.flat().map((x) => x / 10);
const GEM = new THREE.IcosahedronGeometry(1, 1);
/** An F, which no flip maps onto itself. */
export const MASK = ["......", ".####.", ".#....", ".###..", ".#...."];
export const alphaOf = (rows) =>
  rows.flatMap((row) => [...row].map((cell) => cell === "#" ? 255 : 0));

/** By name: from two sizes near 1, the shape's spec and its oracle. `size` is about its radius. */
export const SHAPES = {
  sphere: (a) => [{ Sphere: { radius: a } }, solid(new RAPIER.Ball(a), a)],
  cylinder: (
    a,
    b,
  ) => [
    { Cylinder: { radius: a, height: 2 * b } },
    solid(new RAPIER.Cylinder(b, a), Math.max(a, b)),
  ],
  cone: (
    a,
    b,
  ) => [{ Cone: { radius: a, height: 2 * b } }, solid(new RAPIER.Cone(b, a), Math.max(a, b))],
  box: (
    a,
    b,
  ) => [
    { Box: { width: 2 * a, height: 2 * b, depth: 1 } },
    solid(new RAPIER.Cuboid(a, b, 0.5), Math.max(a, b)),
  ],
  capsule: (
    a,
    b,
  ) => [
    { Capsule: { radius: a / 2, height: 2 * b } },
    solid(new RAPIER.Capsule(b, a / 2), a / 2 + b),
  ],
  tube: (a, b) => [
    { Cylinder: { radius: a, height: 2 * b, hollow: true } },
    surface(new THREE.CylinderGeometry(a, a, 2 * b, 128, 1, true), Math.max(a, b)),
  ],
  disc: (
    a,
  ) => [{ Disc: { radius: a } }, surface(new THREE.CircleGeometry(a, 128).rotateX(Math.PI / 2), a)],
  triangle: (a, b) => [
    { Triangle: { ax: -a, az: 0.3, bx: b, by: -0.5, cy: a, cz: -b } },
    surface(soup([-a, 0, 0.3, b, -0.5, 0, 0, a, -b]), Math.max(a, b)),
  ],
  torus: (a, b) => [
    { Torus: { radius: a, tube: b / 2 } },
    surface(
      new THREE.TorusGeometry(a, b / 2, 48, 72).rotateX(Math.PI / 2),
      a + b / 2,
      ({ x, y, z }) => Math.hypot(Math.hypot(x, z) - a, y) < b / 2,
    ),
  ],
  teapot: (_a, _b, shadows) => [
    { TriangleMesh: { id: shadows.addMesh(TEAPOT, teapot.cells) } },
    surface(soup(TEAPOT, teapot.cells.flat()), 1.5),
  ],
  gem: (_a, _b, shadows) => [
    { TriangleMesh: { id: shadows.addMesh(GEM.attributes.position.array) } },
    surface(GEM.clone(), 1),
  ],
  cutout(a, b, shadows) {
    const corners = [], width = 3 * a, height = 3 * b;
    MASK.forEach((row, y) =>
      [...row].forEach((cell, x) => {
        if (cell !== "#") return;
        for (const [dx, dy] of [[0, 0], [1, 0], [1, 1], [0, 0], [1, 1], [0, 1]]) {
          corners.push(((x + dx) / 6 - 0.4) * width, (0.7 - (y + dy) / 5) * height, 0);
        }
      })
    );
    const id = shadows.addMask(alphaOf(MASK), 6, 5);
    return [
      { Cutout: { id, width, height, anchorX: 0.4, anchorY: 0.7 } },
      surface(soup(corners), Math.max(a, b)),
    ];
  },
};

/** An oracle placed in the world by a three.js matrix. */
export function placed(oracle, matrix) {
  const inverse = matrix.clone().invert(), local = (point) => point.clone().applyMatrix4(inverse);
  /** The share of the way from `from` to `to` at which it is first met, or null. */
  const firstHit = (from, to) => {
    const start = local(from), way = local(to).sub(start), length = way.length();
    const distance = oracle.distance(new THREE.Ray(start, way.normalize()));
    return distance === null ? null : distance / length;
  };
  return {
    size: oracle.size * matrix.getMaxScaleOnAxis(),
    firstHit,
    contains: (point) => oracle.contains(local(point)),
    blocks: (from, to) => (firstHit(from, to) ?? 2) < 1,
  };
}
