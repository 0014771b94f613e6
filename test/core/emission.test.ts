import { removeComponent } from "bitecs";
import { renderImage, topDownCamera, turn } from "bitecs-shadows";
import { Quaternion, Vector3 } from "three";
import { describe, expect, test } from "vitest";
import { modelOf } from "../../src/model.ts";
import { expectNear, expectRefusal } from "../support/expectations.ts";
import { ball, lamp, lit, seeded, setUp, sun } from "../support/world.ts";

function shining(spec, prepare = (_shadows) => {}) {
  const game = setUp();
  prepare(game.shadows);
  const light = game.shadows.spawn(spec);
  game.run();
  return { ...game, light };
}

describe("colorAt", () => {
  test("adds the contributions in their colours, and is not cut at 1", () => {
    const { shadows, run, light } = shining(sun(0, -1, 0, { r: 1, g: 0.5, b: 0, intensity: 3 }));
    shadows.spawn(lamp(0, 5, 0, { range: 10, r: 0, g: 1, b: 1 }));
    shadows.spawn(ball(0, 9, 0));
    run();
    const lamps = (1 - 34 / 100) ** 2, out = new Float64Array(4);
    expectNear(shadows.colorAt(3, 0, 0), [3, 1.5 + lamps, lamps]);
    expectNear(shadows.colorAt(0, 0, 0), [0, 0.5625, 0.5625]);
    expect(shadows.colorAt(3, 0, 0, out, { light })).toBe(out);
    expect([...out, shadows.lightAt(3, 0, 0)]).toEqual([3, 1.5, 0, 0, 1]);
  });

  test("refuses bad arguments", () => {
    const { shadows } = lit();
    expectRefusal(() => shadows.colorAt(0, NaN, 0), RangeError, "colorAt: y", "NaN");
    expectRefusal(() => shadows.colorAt(0, 0, 0, [0, 0]), RangeError, "colorAt: out", "needs 3");
    expectRefusal(() => shadows.colorAt(0, 0, 0, { light: 1 }), TypeError, "colorAt: out");
    expectRefusal(() => shadows.colorAt(0, 0, 0, undefined, { lamp: 1 }), TypeError, "lamp");
  });
});

describe("Falloff", () => {
  const DISTANCES = [0, 2, 4, 7, 10, 10.01];
  test.each([
    [{}, [1, 0.9216, 0.7056, 0.2601, 0, 0]],
    [{ inner: 4 }, [1, 1, 1, 0.5625, 0, 0]],
    [{ inner: 4, power: 0.5 }, [1, 1, 1, Math.sqrt(0.75), 0, 0]],
    [{ power: 0 }, [1, 1, 1, 1, 1, 0]],
    [{ inner: 10 }, [1, 1, 1, 1, 1, 0]],
    [{ inner: Infinity }, [1, 1, 1, 1, 1, 0]],
  ])("%o", (Falloff, wanted) => {
    const { shadows } = shining({ ...lamp(0, 0, 0, { range: 10 }), Falloff });
    expectNear(DISTANCES.map((x) => shadows.lightAt(x, 0, 0)), wanted, 1e-9);
    expect(DISTANCES.map((x) => shadows.isInShadow(x, 0, 0))).toEqual(wanted.map((v) => v === 0));
  });

  test.each([sun(0, -1, 0), lamp(0, 0, 0)])("does nothing without a range", (spec) => {
    expect(shining({ ...spec, Falloff: { inner: 3, power: 9 } }).shadows.lightAt(99, 0, 0)).toBe(1);
  });

  test("follows writes and its removal, in sensors too", () => {
    const game = shining({ ...lamp(0, 0, 0, { range: 10 }), Falloff: {} });
    const sensor = game.shadows.spawn({ Transform: { x: 5 }, LightSensor: {} });
    const read = () => (game.run(), game.LightSensor.level[sensor]), levels = [read()];
    game.Falloff.power[game.light] = 1;
    levels.push(read());
    removeComponent(game.world, game.light, game.Falloff);
    expect([...levels, read()]).toEqual([0.5625, 0.75, 0.5625]);
  });
});

describe("Cookie", () => {
  /** Red and green in the top row; blue, and white at a fifth of full alpha, under them. */
  const FOUR = [255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 255, 51];
  const Cookie = { id: 1, width: 8, depth: 4 }, addFour = (shadows) => shadows.addImage(FOUR, 2, 2);

  test("a lamp drops points straight onto its image, which holds to its border and then is dark", () => {
    const { shadows } = shining(
      { Transform: { x: 10, y: 5, sx: 3, sz: 0.5 }, Light: {}, Cookie },
      addFour,
    );
    const at = (x, z, y = 0) => shadows.colorAt(10 + x, y, z);
    expectNear([...at(-2, -1), ...at(2, -1, 50), ...at(-2, 1), ...at(2, 1)], [
      1,
      0,
      0,
      0,
      1,
      0,
      0,
      0,
      1,
      0.2,
      0.2,
      0.2,
    ]);
    expectNear([...at(-1, -1), ...at(0, 0)], [0.75, 0.25, 0, 0.3, 0.3, 0.3]);
    expectNear([...at(-3.99, -1.99), ...at(-4.01, -1), ...at(0, 2.01)], [
      1,
      0,
      0,
      0,
      0,
      0,
      0,
      0,
      0,
    ]);
    expect(shadows.lightAt(8, 0, -1)).toBeCloseTo(1 / 3);
    expect([8, 5].map((x) => shadows.isInShadow(x, 0, -1))).toEqual([false, true]);
  });

  test("it turns with the light's parent, and survives a scale of 0", () => {
    const { shadows, run, Transform } = setUp();
    addFour(shadows);
    const parent = shadows.spawn({ Transform: turn(Math.PI / 2) });
    shadows.spawn({ Light: {}, Cookie }, parent);
    run();
    expectNear(shadows.colorAt(1, 0, -2), [1, 0, 0]);
    Transform.sx[parent] = 0;
    run();
    expectNear(shadows.colorAt(0, 0, 0), [0.3, 0.3, 0.3]);
  });

  test("a sun's repeats along its rays, however the light is turned", () => {
    const random = seeded(3),
      point = () => new Vector3(random(-30, 30), random(-30, 30), random(-30, 30));
    for (let i = 0; i < 40; i++) {
      const q = new Quaternion(random(-1, 1), random(-1, 1), random(-1, 1), random(-1, 1))
        .normalize();
      const place = point(), travel = new Vector3(random(-1, 1), -1, random(-1, 1));
      const Transform = { ...place, qx: q.x, qy: q.y, qz: q.z, qw: q.w, sx: 2, sy: 2, sz: 2 };
      const { shadows } = shining({ Transform, ...sun(...travel), Cookie }, addFour);
      // Between the green texel and the red one of the next tile, then back along a ray.
      const tiles = new Vector3(8 * Math.round(random(-5, 5)), 0, 4 * Math.round(random(-5, 5)));
      const found = new Vector3(3, 0, -1).add(tiles).addScaledVector(travel, random(-20, 20));
      expectNear(shadows.colorAt(...found.applyQuaternion(q).add(place)), [0.25, 0.75, 0], 1e-3);
    }
  });

  test("a sun that shines along the image ignores it", () => {
    expect(shining({ ...sun(1, 0, 1), Cookie }, addFour).shadows.colorAt(1, 2, 3)).toEqual([
      1,
      1,
      1,
    ]);
  });

  test("moving a sun drifts it, and redoes no shadow", () => {
    const { shadows, run, light, Transform } = shining({ ...sun(0, -1, 0), Cookie }, addFour);
    const inside = modelOf("shadows", shadows).scene.lightOf(light), { touchedAt } = inside;
    Transform.x[light] = 4;
    run();
    expectNear(shadows.colorAt(-2, 0, -1), [0, 1, 0]);
    expect(inside.touchedAt).toBe(touchedAt);
  });

  test("renderImage shows it", () => {
    const { shadows, run } = shining({ Transform: { y: 1 }, Light: {}, Cookie }, addFour);
    shadows.spawn({ ShadowReceiver: {}, Material: { r: 1, g: 1, b: 1 } });
    run();
    const camera = topDownCamera({ scale: 0.25, origin: [1, 0.75] });
    expect([...renderImage(shadows, { camera, width: 2, height: 1, ambient: 0 })])
      .toEqual([255, 0, 0, 255, 0, 255, 0, 255]);
  });

  test("a freed image leaves the light out, with one warning, until its id is filled again", () => {
    const { shadows, run, warnings } = shining({ Light: {}, Cookie }, addFour);
    const look = () => (run(), run(), shadows.lightAt(0, 0, 0));
    shadows.removeImage(1);
    expect([look(), warnings]).toEqual([0, [expect.stringMatching(/Cookie.id is 1.*addImage/)]]);
    const bytes = Uint8ClampedArray.of(255, 255, 255, 255);
    shadows.addImage(bytes, 1, 1, 1);
    bytes.fill(0);
    expect(look()).toBe(1);
  });

  test("addImage refuses bad input", () => {
    const { shadows } = setUp();
    expectRefusal(() => shadows.addImage([], 1025, 1), RangeError, "columns", "1,024", "1025");
    expectRefusal(() => shadows.addImage(FOUR, 2, 1), RangeError, "has 16 values", "is 8");
    expectRefusal(() => shadows.addImage([0, 0, 256, 0], 1, 1), RangeError, "rgba[2]", "256");
    expectRefusal(() => shadows.addImage({ data: FOUR }, 2, 2), TypeError, "addImage: rgba");
    expectRefusal(() => shadows.removeImage(1), RangeError, "removeImage", "not in use");
  });
});

test.each([
  ["Translucent", "g", 1.5],
  ["Falloff", "inner", -1],
  ["Falloff", "power", NaN],
  ["Cookie", "depth", -1],
  ["Bounce", "b", 2],
  ["Bounce", "spread", 0],
  ["Bounce", "height", -1],
  ["SightTarget", "y", Infinity],
  ["Fade", "alpha", 1.5],
])("%s.%s of %d is refused by spawn, and as a write leaves the entity out", (name, field, bad) => {
  const game = shining({ ...lamp(0, 5, 0), [name]: {} }), { shadows, run, light, warnings } = game;
  expectRefusal(() => shadows.spawn({ [name]: { [field]: bad } }), RangeError, `${name}.${field}`);
  const column = game[name][field], good = column[light];
  const isDarkWith = (value) => (column[light] = value, run(), run(), shadows.isInShadow(0, 0, 0));
  expect([isDarkWith(bad), isDarkWith(good)]).toEqual([true, false]);
  expect(warnings).toEqual([expect.stringContaining(`${name}.${field}`)]);
});
