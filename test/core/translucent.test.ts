import { addComponent, removeComponent } from "bitecs";
import { turn } from "bitecs-shadows";
import { Vector3 } from "three";
import { describe, expect, test } from "vitest";
import { expectNear } from "../support/expectations.ts";
import { LEVELS } from "../support/levels.ts";
import { matrixOf, placed, SHAPES } from "../support/oracles.ts";
import { traceLight } from "../support/tracer.ts";
import { ball, lamp, lit, seeded, setUp, sun } from "../support/world.ts";

const AMBER = { r: 0.75, g: 0.5, b: 0.25 }, amber = [0.75, 0.5, 0.25];
/** A slab whose edge passes over the origin. */
const slab = (x, y, z, Translucent?) => ({
  Transform: { x, y, z },
  Box: { width: 8, height: 0.01, depth: 8 },
  ...(Translucent && { Translucent }),
});

function colourUnder(light, specs, point = [0, 0, 0]) {
  const { shadows, run } = lit(light);
  for (const spec of specs) shadows.spawn(typeof spec === "function" ? spec(shadows) : spec);
  run();
  return shadows.colorAt(...point);
}

describe.each([0, 0.1])("under a lamp of radius %f", (radius) => {
  const light = lamp(0, 10, 0, { radius });

  test("an entity counts once, however many shapes and crossings it has", () => {
    const both = { ...ball(0, 5, 0), Box: {}, Cylinder: { hollow: 1 }, Translucent: AMBER };
    const ring = { Transform: { y: 5, qx: 1 }, Torus: { radius: 2, tube: 1 }, Translucent: AMBER };
    expect([colourUnder(light, [both]), colourUnder(light, [ring])]).toEqual([amber, amber]);
  });

  test("several multiply, even levels that touch", () => {
    const course = (y) => (shadows) => ({
      Transform: { x: -1.5, y, z: -1.5 },
      Blocks: { id: shadows.addBlocks(Array(9).fill(1), 3, 3) },
      Translucent: AMBER,
    });
    expect(colourUnder(light, [course(2), course(3)])).toEqual([0.5625, 0.25, 0.0625]);
    expect(colourUnder(light, [course(2), ball(0, 6, 0)])).toEqual([0, 0, 0]);
  });

  test("a solid that holds the light does not exist for it, but a level tints it", () => {
    const level = (shadows) => ({
      Wall: { id: shadows.addPath([-1, -1, 1, -1, 0, 1]), height: 12, closed: true },
      Translucent: AMBER,
    });
    expect(colourUnder(light, [{ ...ball(0, 10, 0), Translucent: AMBER }])).toEqual([1, 1, 1]);
    expect(colourUnder(light, [level], [9, 0, 0])).toEqual(amber);
  });

  test("a receiver stays opaque, beside a shape of its entity that does not", () => {
    const roof = {
      Transform: { y: 5 },
      ShadowReceiver: { width: 1, depth: 1 },
      Translucent: AMBER,
    };
    const specs = [{ ...roof, Disc: { radius: 4 } }];
    expect([[0, 0, 0], [4, 0, 0]].map((point) => colourUnder(light, specs, point)))
      .toEqual([[0, 0, 0], amber]);
  });
});

test("each ray to a disc is filtered by itself", () => {
  const light = lamp(0, 10, 0, { radius: 1 }), half = { r: 0.5, g: 0.5, b: 0 };
  expectNear(
    colourUnder(light, [slab(4, 3, 0, half), slab(4, 6, 0, half)]),
    [0.625, 0.625, 0.5],
    0.01,
  );
  expectNear(colourUnder(light, [slab(4, 3, 0, half), slab(-4, 6, 0, half)]), [0.5, 0.5, 0], 0.01);
  expectNear(colourUnder(light, [slab(4, 3, 0, half), slab(4, 6, 0)]), [0.5, 0.5, 0.5], 0.01);
});

test("only what is opaque walls off a part of a disc", () => {
  const sheet = (r) => (shadows) => ({
    Wall: { id: shadows.addPath([-5, 0, 5, 0]), height: 20 },
    Translucent: { r, g: 0, b: 0 },
  });
  // The point is in the sheet's plane, so none of its rays crosses the sheet before the disc.
  const light = lamp(0, 10, 0.001, { radius: 1 }), point = [50, 10, 0];
  expect(colourUnder(light, [sheet(0.5)], point)).toEqual([1, 1, 1]);
  expectNear(colourUnder(light, [sheet(0)], point), [0.5, 0.5, 0.5], 0.01);
});

test("isInShadow asks for any channel, lightAt for their mean, and raycast meets glass", () => {
  const { shadows, run, world, Translucent } = lit();
  const red = shadows.spawn(slab(0, 3, 0, { r: 0.6, g: 0, b: 0 }));
  const green = shadows.spawn(slab(0, 6, 0, { r: 0, g: 1, b: 0 }));
  const read = (
    filter?,
  ) => [+shadows.isInShadow(0, 0, 0, filter), shadows.lightAt(0, 0, 0, filter)];
  run();
  expectNear([...read(), ...read({ ignore: green })], [1, 0, 0, 0.2]);
  expect(shadows.raycast([0, 1, 0], [0, 1, 0]).entity).toBe(red);
  Translucent.r[green] = 0.5;
  run();
  expectNear(read(), [0, 0.1]);
  removeComponent(world, red, Translucent);
  run();
  expectNear(read(), [1, 0]);
  addComponent(world, red, Translucent);
  run();
  expectNear(read(), [0, 0.25]);
});

test("a light that is asked often still counts each of a crowd once", () => {
  const { shadows, run } = lit(sun(0, -1, 0));
  for (let i = 0; i < 400; i++) {
    const radius = i % 7 === 0 ? 0.45 : 0.1, [x, z] = [i % 20, Math.floor(i / 20) % 10];
    shadows.spawn({
      ...ball(x, 2 + i / 100, z, radius),
      Box: { width: 0.1, depth: 0.1 },
      Translucent: {},
    });
  }
  run();
  const points = Array.from({ length: 200 }, (_, i) => [i % 20, 0, Math.floor(i / 20)]).flat();
  expect(new Set(shadows.lightAtPoints(points, Array(200)))).toEqual(new Set([0.25]));
});

describe("beside a slow ray-tracer", () => {
  const NAMES = ["sphere", "box", "capsule", "cone", "tube", "disc", "triangle", "gem", "cutout"];

  function scene(seed, isSoft) {
    const random = seeded(seed), { shadows, run } = setUp();
    const pick = (list) => list[Math.floor(random(0, list.length))];
    const things = Array.from({ length: 6 }, (_, i) => {
      const isLevel = i < 2, colour = random() < 0.25 ? [0, 0, 0] : [0, 0, 0].map(() => random());
      const Transform = isLevel ? { y: random(-0.5, 2), sy: 0.6, ...turn(random(-0.3, 0.3)) } : {
        x: random(1, 7),
        y: random(1, 4),
        z: random(1, 7),
        qx: random(-1, 1),
        qz: random(-1, 1),
      };
      // Some have a ball as well.
      const names = isLevel
        ? [pick(Object.keys(LEVELS))]
        : [...new Set([pick(NAMES), pick(["sphere", "box"])])];
      const made = names.map((name) =>
        isLevel
          ? LEVELS[name](random, shadows)
          : SHAPES[name](random(0.6, 1.4), random(0.6, 1.4), shadows)
      );
      const [r, g, b] = colour;
      shadows.spawn(
        Object.assign({ Transform, Translucent: { r, g, b } }, ...made.map(([spec]) => spec)),
      );
      const parts = made.map(([, oracle], k) => ({
        ...placed(oracle, matrixOf(Transform)),
        level: isLevel,
        structure: isLevel || names[k] === "box",
      }));
      return { colour, parts };
    });
    const lights = [false, true].map((isSun) => {
      const image = {
        rgba: Array.from({ length: 48 }, () => Math.floor(random(60, 256))),
        columns: 4,
        rows: 3,
      };
      const spec = {
        Transform: {
          x: random(1, 7),
          y: random(1, 6),
          z: random(1, 7),
          qx: random(-0.2, 0.2),
          qy: random(-1, 1),
        },
        Light: {
          ...(isSun
            ? sun(random(-0.5, 0.5), -1, random(-0.5, 0.5)).Light
            : { range: random(6, 12) }),
          radius: isSoft ? (isSun ? 0.15 : 0.7) : 0,
          intensity: random(0.4, 1),
          r: random(),
          g: random(),
          b: random(),
        },
        ...(seed % 2 === 0 && { Falloff: { inner: random(0, 4), power: random(0, 3) } }),
        ...(seed % 3 > 0 && {
          Cookie: {
            id: shadows.addImage(image.rgba, 4, 3),
            width: random(7, 14),
            depth: random(7, 14),
          },
        }),
      };
      shadows.spawn(spec);
      return { ...spec, image };
    });
    run();
    const anywhere = () => new Vector3(random(0, 8), random(0, 1.5), random(0, 8));
    return { shadows, things, lights, anywhere };
  }

  const sumOf = (lights, shares) =>
    ["r", "g", "b"].map((key, c) =>
      lights[0].Light[key] * shares[0][c] + lights[1].Light[key] * shares[1][c]
    );

  test("hard lights give the same colour, brightness and shadow", () => {
    let tinted = 0;
    for (let seed = 0; seed < 24; seed++) {
      const { shadows, things, lights, anywhere } = scene(seed, false);
      for (let i = 0; i < 25; i++) {
        const point = anywhere(),
          trace = (at) => lights.map((light) => traceLight(things, light, at));
        const shares = trace(point), wanted = sumOf(lights, shares);
        // The oracles' round shapes are polygons, so leave out the very edge of a shadow.
        const isSteady = [[1, 0, 1], [-1, 0, 1], [0, 0, -1]].every((aside) =>
          sumOf(lights, trace(new Vector3(...aside).multiplyScalar(0.002).add(point)))
            .every((part, c) => Math.abs(part - wanted[c]) < 0.002)
        );
        if (!isSteady) continue;
        const mean = shares.flat().reduce((sum, part) => sum + part) / 3;
        expectNear([...shadows.colorAt(...point), shadows.lightAt(...point)], [
          ...wanted,
          Math.min(1, mean),
        ]);
        expect(shadows.isInShadow(...point)).toBe(mean === 0);
        tinted += +(mean > 0 && `${shares}` !== `${
              lights.map((light) => traceLight([], light, point))
            }`);
      }
    }
    expect(tinted).toBeGreaterThan(200);
  });

  test("soft lights give the same colour", () => {
    let inPenumbra = 0;
    for (let seed = 100; seed < 112; seed++) {
      const { shadows, things, lights, anywhere } = scene(seed, true);
      for (let i = 0; i < 5; i++) {
        const point = anywhere();
        const [wanted, hard] = [undefined, 0].map((radius) =>
          sumOf(lights, lights.map((light) => traceLight(things, light, point, radius)))
        );
        expectNear(shadows.colorAt(...point), wanted, 0.015);
        inPenumbra += +wanted.some((part, c) => Math.abs(part - hard[c]) > 0.015);
      }
    }
    expect(inPenumbra).toBeGreaterThan(10);
  });
});
