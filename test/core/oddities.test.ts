import { expect, test } from "vitest";
import { DEFAULTS, SQUARE } from "../support/components.ts";
import { expectFloor } from "../support/expectations.ts";
import { lit, seeded, sun } from "../support/world.ts";

const NOON = sun(0, -1, 0), POINTS = [[0.01, 0.02], [0.3, 0.1]];
const SHAPES = [
  "Sphere",
  "Cylinder",
  "Cone",
  "Disc",
  "Triangle",
  "Box",
  "Capsule",
  "Torus",
  "TriangleMesh",
  "Cutout",
];

test.each([...SHAPES, "ShadowReceiver"])(
  "a %s of no size or scale casts nothing, with no warning",
  (name) => {
    const game = lit(NOON),
      { shadows } = game,
      random = seeded(6),
      own = "id" in DEFAULTS[name] ? { id: 1 } : {};
    const turn = () => ({ qx: random(-1, 1), qy: random(-1, 1), qz: random(-1, 1) });
    shadows.addMesh(...SQUARE, 1);
    shadows.addMask([255], 1, 1, 1);
    shadows.spawn({
      Transform: { y: 3 },
      [name]: Object.fromEntries(Object.keys(DEFAULTS[name]).map((field) => [field, 0])),
    });
    for (const axis of ["sx", "sy", "sz"]) {
      shadows.spawn({ Transform: { y: 3, ...turn(), [axis]: 0 }, [name]: own });
      const flattened = shadows.spawn({ Transform: { y: 3, ...turn(), [axis]: 0 } });
      for (let i = 0; i < 5; i++) shadows.spawn({ Transform: turn(), [name]: own }, flattened);
    }
    expectFloor(game, { bright: POINTS });
    expect(shadows.frame.count).toBe(0);
  },
);

const FLAG = { ax: 0, bx: 2, cy: 0, cz: 2 };
test.each([
  ["a negative scale mirrors", { sx: -1 }, [-0.5, 1]],
  ["a long quaternion only turns", { qy: 30, qw: 30 }, [1, -0.5]],
  ["a short one too", { qy: 1e-20, qw: 0 }, [-0.5, -1]],
])("%s", (_name, Transform, [x, z]) => {
  const game = lit(NOON);
  game.shadows.spawn({ Transform: { y: 2, ...Transform }, Triangle: FLAG });
  expectFloor(game, { dark: [[x, z]], bright: [[0.5, 1], [1.5 * x, 1.5 * z]] });
});

test("flags take true and false", () => {
  const game = lit(NOON);
  game.shadows.spawn({ Transform: { y: 2 }, Cylinder: { hollow: true } });
  game.shadows.spawn({ Transform: { x: 3, y: 2 }, Cylinder: { hollow: false } });
  expectFloor(game, { dark: [[3.1, 0.1]], bright: POINTS });
});

const [CORNERS, INDICES] = SQUARE;
test.each([
  ["nested arrays", CORNERS, [[0, 1, 2], [0, 2, 3]]],
  ["typed arrays", Float32Array.from(CORNERS.flat()), Uint16Array.from(INDICES)],
  ["repeated vertices and no indices", INDICES.map((i) => CORNERS[i]), undefined],
  ["mixed winding", CORNERS, [0, 1, 2, 3, 2, 0]],
  ["both sides", CORNERS, [...INDICES, 2, 1, 0, 3, 2, 0]],
  ["empty triangles and a stray vertex", [...CORNERS, [1e9, 5, 0]], [0, 0, 4, ...INDICES, 1, 1, 1]],
])("a mesh of %s", (_name, positions, indices) => {
  const game = lit(NOON), { shadows } = game;
  shadows.spawn({ Transform: { y: 2 }, TriangleMesh: { id: shadows.addMesh(positions, indices) } });
  expectFloor(game, { dark: [[0.9, -0.8], [-0.9, 0.8], [0.5, 0.5]], bright: [[1.1, 0]] });
});

test("an empty mesh and a clear mask cast nothing", () => {
  const game = lit(sun(0, -1, 1)), { shadows } = game;
  shadows.spawn({ Transform: { y: 1 }, TriangleMesh: { id: shadows.addMesh([]) } });
  shadows.spawn({
    Transform: { y: 1 },
    Cutout: { id: shadows.addMask([127], 1, 1), faceLight: true },
  });
  expectFloor(game, { bright: [[0, 1]] });
  expect(shadows.frame.count).toBe(0);
});
