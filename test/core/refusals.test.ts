import {
  addEntity,
  createEntityIndex,
  createWorld,
  getAllEntities,
  getComponent,
  setComponent,
  withVersioning,
} from "bitecs";
import { createShadowPlugin, getShadows, renderImage, topDownCamera } from "bitecs-shadows";
import { expect, test } from "vitest";
import { SQUARE } from "../support/components.ts";
import { expectRefusal } from "../support/expectations.ts";
import { ball, lit, setUp, sun } from "../support/world.ts";

test.each([
  ["Sphere", { radius: -1 }, RangeError, "Sphere.radius", "-1"],
  ["Sphere", { radius: "2" }, TypeError, "Sphere.radius", '"2"'],
  ["Sphere", { raduis: 2 }, TypeError, "Sphere", "raduis"],
  ["Transform", { y: 1, x: NaN }, RangeError, "Transform.x", "NaN"],
  ["Transform", { x: 1e39 }, RangeError, "Transform.x", "1e+39"],
  ["Transform", { qw: 0 }, RangeError, "Transform", "qw"],
  ["Box", { depth: Infinity }, RangeError, "Box.depth", "Infinity"],
  ["Cylinder", { hollow: 2 }, RangeError, "Cylinder.hollow", "2"],
  ["TriangleMesh", { id: 1.5 }, RangeError, "TriangleMesh.id", "1.5"],
  ["Light", { type: 3 }, RangeError, "Light.type", "3"],
  ["Light", { type: 1, dy: 0 }, RangeError, "Light", "dy"],
  ["ShadowReceiver", { width: -2 }, RangeError, "ShadowReceiver.width", "-2"],
])("spawn and set refuse %s %o, and change nothing", (name, values, Type, ...words) => {
  const { world, shadows } = setUp(), component = shadows.components[name];
  expectRefusal(() => shadows.spawn({ Cone: {}, [name]: values }), Type, ...words);
  expect(getAllEntities(world)).toEqual([]);
  const entity = shadows.spawn({ [name]: {} }), before = getComponent(world, entity, component);
  expectRefusal(() => setComponent(world, entity, component, values), Type, ...words);
  expect(getComponent(world, entity, component)).toEqual(before);
});

const camera = topDownCamera(), [FLOOR, LIGHT, BALL, TILE] = [1, 2, 3, 4];
test.each([
  [(s) => s.spawn({ Ball: {} }), TypeError, "Ball"],
  [(s) => s.spawn(), TypeError, "spec", "undefined"],
  [(s) => s.spawn({}, 99), RangeError, "parent", "99"],
  [(s) => s.method = "fast", RangeError, "method", "fast"],
  [(s) => s.addMesh(SQUARE[0], [0, 1, 4]), RangeError, "indices[2]", "is 4"],
  [(s) => s.addMesh([0, 0, 0, 1, NaN, 0, 0, 1, 0]), RangeError, "positions[4]", "NaN"],
  [(s) => s.addMesh([[0, 0, 0], [1, 0], [0, 1, 0]]), TypeError, "positions[1]"],
  [(s) => s.addMesh([0, 0, 0, 1]), RangeError, "positions", "4"],
  [(s) => s.addMesh(...SQUARE, 0), RangeError, "id", "is 0"],
  [(s) => s.addMesh(...SQUARE, s.addMesh(...SQUARE)), RangeError, "taken"],
  [(s) => s.addMask([0], 1, 1, s.addMask([0], 1, 1)), RangeError, "taken"],
  [(s) => s.addMask([0, 0, 0], 2, 2), RangeError, "alpha", "3"],
  [(s) => s.addMask([0, 256], 2, 1), RangeError, "alpha[1]", "256"],
  [(s) => s.removeMask(5), RangeError, "id 5"],
  [(s) => s.triangles(BALL, FLOOR), TypeError, "light", "3"],
  [(s) => s.shadowOf(BALL, LIGHT, BALL), TypeError, "receiver", "3"],
  [(s) => s.projectionMatrix(LIGHT, FLOOR, new Float32Array(9)), RangeError, "out", "16"],
  [(s) => s.isInShadow(0, NaN, 0), RangeError, "isInShadow: y", "NaN"],
  [(s) => s.lightAt(0, 0), TypeError, "lightAt: z", "undefined"],
  [(s) => s.lightAt(0, 0, 0, { light: BALL }), TypeError, "filter.light", "3"],
  [(s) => s.lightAt(0, 0, 0, { light: `${LIGHT}` }), TypeError, "filter.light", '"2"'],
  [(s) => s.lightAt(0, 0, 0, { ignore: [BALL] }), TypeError, "filter.ignore", "[3]"],
  [(s) => s.lightAt(0, 0, 0, { skip: BALL }), TypeError, "filter", "skip"],
  [(s) => s.lightAtPoints([0, 0, NaN], [0]), RangeError, "points[2]", "NaN"],
  [(s) => s.lightAtPoints([0, 0, 0], []), RangeError, "out"],
  [(s) => s.lightMap(FLOOR, 2, 2), RangeError, "bounded"],
  [(s) => s.lightMap(TILE, 2, 0.5), RangeError, "rows", "0.5"],
  [(s) => s.raycast([0, 0, 0], [0, 0, 0]), RangeError, "direction"],
  [(s) => s.raycast([0, 0], [0, 1, 0]), TypeError, "origin"],
  [(s) => renderImage(s, { width: 2, height: 2 }), TypeError, "camera"],
  [(s) => renderImage(s, { camera, width: 2, height: 2, samples: 0 }), RangeError, "samples"],
  [(s) => renderImage(s, { camera, width: 2, height: 2, ambient: NaN }), RangeError, "ambient"],
  [() => getShadows(createWorld()), TypeError, "createShadowPlugin"],
  [() => createShadowPlugin({}), TypeError, "world"],
  [() => setUp({ reach: -1 }), RangeError, "reach", "-1"],
  [() => setUp({ childOf: {} }), TypeError, "childOf"],
  [() => setUp({ segments: 2 }), RangeError, "segments", "3 to 1,024"],
  [() => setUp({ segments: 1025 }), RangeError, "segments", "3 to 1,024"],
  [
    () => createShadowPlugin(createWorld(createEntityIndex(withVersioning(8)))),
    RangeError,
    "4,194,304",
  ],
  [(s) => s.addMesh(SQUARE[0], new Uint8Array(3 * 4_000_001)), RangeError, "4,000,000"],
  [(s) => s.addMask([], 8001, 8000), RangeError, "64,000,000"],
  [(s) => s.lightMap(TILE, 8001, 8000), RangeError, "64,000,000"],
  [(s) => renderImage(s, { camera, width: 8001, height: 8000 }), RangeError, "64,000,000"],
].map(([call, Type, ...words]) => [words.join(", "), call, Type, words]))(
  "a refusal names %s",
  (_name, call, Type, words) => {
    const { shadows, run } = lit();
    shadows.spawn(ball(0, 2, 0));
    shadows.spawn({ ShadowReceiver: { width: 1, depth: 1 } });
    run();
    expectRefusal(() => call(shadows), Type, ...words);
  },
);

test("entity ids end at 4,194,304", () => {
  // An index that has handed out ids before, which is far quicker than adding 4 million entities.
  const index = Object.assign(createEntityIndex(), { maxId: 4_194_302 }),
    world = createWorld(index);
  const shadows = createShadowPlugin(world), last = addEntity(world);
  setComponent(world, last, shadows.components.Sphere, { radius: 2 });
  expect([last, shadows.components.Sphere.radius[last]]).toEqual([4_194_303, 2]);
  expectRefusal(() => shadows.spawn({}), RangeError, "4,194,304");
  expect(getAllEntities(world)).toEqual([last]);
});

test("a frame of more than 8 million shadows is refused, and the next one works", () => {
  const { shadows, run, Light } = lit(sun(0, -1, 0), { method: "matrix" });
  for (let i = 0; i < 2829; i++) shadows.spawn({ Transform: { y: 2 }, Box: {} });
  const suns = Array.from({ length: 2828 }, () => shadows.spawn(sun(0, -1, 0)));
  expect(run).toThrow(/8,000,000/);
  for (const id of suns) Light.intensity[id] = 0;
  run();
  expect(shadows.frame.count).toBe(2829);
});
