import { addComponent, removeEntity } from "bitecs";
import { describe, expect, test } from "vitest";
import { DEFAULTS, SQUARE } from "../support/components.ts";
import { ball, lamp, lit, rowsOf } from "../support/world.ts";

const SIGNED = /^(Transform|Triangle)\.|anchor|Light\.d[xyz]|threshold/;
const UNBOUNDED = /ShadowReceiver|range/;

function badValues(field) {
  if (/hollow|faceLight|level/.test(field)) return [];
  if (/\.(id|type)$/.test(field)) return [9];
  return [
    NaN,
    -Infinity,
    ...UNBOUNDED.test(field) ? [] : [Infinity],
    ...SIGNED.test(field) ? [] : [-1],
  ];
}

/** Spoils an entity, expects the frame that there was before it, and mends it again. */
function expectLeftOut(spec, spoil, mend, word) {
  const game = lit(lamp(1, 10, 2)), { shadows, run, warnings, light, floor } = game;
  shadows.addMesh(...SQUARE, 1);
  shadows.addMask([255], 1, 1, 1);
  const others = [
    shadows.spawn(ball(5, 2, 0)),
    shadows.spawn({ Transform: { x: -5, y: 2 }, Torus: {} }),
  ];
  others.push(shadows.spawn({ Transform: { z: -5, y: 2 }, Cutout: { id: 1, faceLight: 1 } }));
  const look = () => (run(), [
    rowsOf(shadows),
    [...shadows.triangles(light, floor).positions],
    shadows.lightAt(-0.4, 0, -0.8),
  ]);
  const without = look(), entity = shadows.spawn({ Transform: { y: 3 }, ...spec }), whole = look();
  expect(whole).not.toEqual(without);
  for (let time = 0; time < 2; time++) {
    spoil(game, entity);
    run();
    expect(look()).toEqual(without);
    expect(warnings.splice(0)).toEqual([expect.stringMatching(`entity ${entity} .*${word}`)]);
    mend(game, entity);
    expect(look()).toEqual(whole);
  }
}

describe.each(Object.keys(DEFAULTS).filter((name) => name !== "InDark"))(
  "a bad write to %s",
  (name) => {
    const own = {
      ...DEFAULTS[name],
      ..."id" in DEFAULTS[name] && { id: 1 },
      ...name === "Transform" && { y: 3 },
    };
    const company = name === "Transform"
      ? [{ Sphere: {} }, { Box: {} }, { Light: {} }, { ShadowReceiver: { width: 1, depth: 1 } }]
      : [/Material|Sensor/.test(name) ? {} : undefined, { Sphere: {} }].filter((spec, i) =>
        i > 0 || !spec
      );
    test.each(Object.keys(own).filter((field) => badValues(`${name}.${field}`).length > 0))(
      "%s",
      (field) => {
        for (const value of badValues(`${name}.${field}`)) {
          for (const more of company) {
            const write = (number) => (game, entity) => game[name][field][entity] = number;
            expectLeftOut(
              { ...more, [name]: own },
              write(value),
              write(own[field]),
              `${name}.${field} .*${value}`,
            );
          }
        }
      },
    );
  },
);

test.each([
  ["a quaternion of 0", { Sphere: {} }, "Transform", "qw", 0, 1],
  ["a direction of 0", { Light: { type: 2 } }, "Light", "dy", 0, -1],
  ["an angle in degrees", { Light: { type: 1 }, Sphere: {} }, "Light", "angle", 45, Math.PI / 4],
  ["a position whose square overflows", { Sphere: {} }, "Transform", "x", 1e30, 0],
  ["a size whose square overflows", { Box: {} }, "Box", "depth", 1e30, 1],
  [
    "a receiver that large",
    { ShadowReceiver: { width: 1, depth: 1 } },
    "ShadowReceiver",
    "width",
    1e30,
    1,
  ],
])("%s is a bad write", (_name, spec, name, field, bad, good) => {
  const write = (number) => (game, entity) => game[name][field][entity] = number;
  expectLeftOut(spec, write(bad), write(good), `${name}\\..*${field}`);
});

test("a warning names the part of an asset that makes it too large", () => {
  const { shadows, run, warnings } = lit(), id = shadows.addBlocks([1, 1, 1, 1], 2, 2);
  shadows.spawn({ Blocks: { id } });
  shadows.spawn({ Wall: { id: shadows.addPath([0, 0, -1e30, 0]) } });
  run();
  shadows.setBlock(id, 1, 0, 1e30);
  run();
  expect(warnings).toEqual([
    expect.stringMatching(/path is -1.*e\+30/),
    expect.stringMatching(/column 1, row 0 is 1.*e\+30/),
  ]);
});

test("a freed mesh or mask leaves its entity out until the id is filled again", () => {
  expectLeftOut(
    { TriangleMesh: { id: 1 } },
    ({ shadows }) => shadows.removeMesh(1),
    ({ shadows }) => shadows.addMesh(...SQUARE, 1),
    "TriangleMesh.id",
  );
  const { shadows, run, warnings } = lit(), id = shadows.addMask([255], 1, 1);
  shadows.spawn({ Transform: { y: 2 }, Cutout: { id } });
  shadows.removeMask(id);
  shadows.addMask([255], 1, 1);
  run();
  expect([shadows.frame.count, warnings]).toEqual([0, [expect.stringContaining("Cutout.id")]]);
});

test.each([NaN, 1e30])("a parent at %d gets one warning for all its descendants", (x) => {
  const { shadows, run, warnings, Transform } = lit(), parent = shadows.spawn({});
  for (const spec of [ball(0, 2, 0), { Box: {} }, lamp(0, 5, 0)]) {
    shadows.spawn(spec, shadows.spawn({}, parent));
  }
  Transform.x[parent] = x;
  run(), run();
  expect([shadows.frame.count, warnings]).toEqual([0, [
    expect.stringMatching(`entity ${parent} .*Transform.x`),
  ]]);
});

test("the next holder of an id gets a warning of its own", () => {
  const { world, shadows, run, warnings, Sphere } = lit();
  for (let i = 0; i < 2; i++) {
    const entity = shadows.spawn(ball(0, 2, 0));
    Sphere.radius[entity] = NaN;
    run();
    removeEntity(world, entity);
  }
  expect(warnings).toHaveLength(2);
});

test("what the game leaves in a sensor's level is overwritten, and never blamed", () => {
  const { world, shadows, run, warnings, LightSensor, TriangleMesh } = lit(),
    sensor = shadows.spawn({ LightSensor: {} });
  LightSensor.level[sensor] = NaN;
  run();
  expect([LightSensor.level[sensor], warnings]).toEqual([1, []]);
  addComponent(world, sensor, TriangleMesh);
  LightSensor.level[sensor] = NaN, TriangleMesh.id[sensor] = 9;
  run();
  expect(warnings).toEqual([expect.stringContaining("TriangleMesh.id")]);
});
