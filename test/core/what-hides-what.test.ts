import { renderImage, topDownCamera, turn } from "bitecs-shadows";
import { describe, expect, test } from "vitest";
import { expectFloor, expectNear, expectRefusal } from "../support/expectations.ts";
import { cellsOf } from "../support/levels.ts";
import { ball, lamp, lit, setUp, sun } from "../support/world.ts";

const groups = (bits) => ({ ShadowGroups: { bits } });
/** Each hangs over the origin, with a Transform of y = 3. */
const ROOFS = {
  Sphere: () => ({ Transform: { y: 3 }, Sphere: {} }),
  Box: () => ({ Transform: { y: 3 }, Box: {} }),
  Torus: () => ({ Transform: { x: 0.5, y: 3 }, Torus: {} }),
  ShadowReceiver: () => ({ Transform: { y: 3 }, ShadowReceiver: { width: 1, depth: 1 } }),
  "endless ShadowReceiver": () => ({ Transform: { y: 3 }, ShadowReceiver: {} }),
  Blocks: (shadows) => ({
    Transform: { x: -0.5, y: 3, z: -0.5 },
    Blocks: { id: shadows.addBlocks([1], 1, 1) },
  }),
  Wall: (shadows) => ({
    Transform: { y: 3 },
    Wall: { id: shadows.addPath([-1, -1, 1, -1, 0, 1]), closed: true },
  }),
};

/** Holds the queries, the triangles and the frame's rows to one answer at the origin. */
function expectHidden(game, roof, hidden) {
  const { shadows, light, floor } = game;
  expectFloor(game, { [hidden ? "dark" : "bright"]: [[0, 0]] });
  expect(shadows.shadowOf(roof, light, floor) !== undefined).toBe(hidden);
  game.Light.radius[light] = 0.1;
  game.run();
  expect(shadows.lightAt(0, 0, 0)).toBe(hidden ? 0 : 1);
  game.Light.radius[light] = 0;
}

describe.each(Object.keys(ROOFS))("a %s", (name) => {
  test("hides a light or an eye only if they share a group", () => {
    const game = lit({ ...lamp(0, 10, 0), ...groups(0b01), Eye: {} }), { shadows, light } = game;
    const roof = shadows.spawn({ ...ROOFS[name](shadows), ...groups(~1) });
    const cases = [[~1, 0b01, false], [~1, 2 ** 31, true], [0, ~0, false], [~0, 0, false], [
      6,
      3,
      true,
    ]];
    for (const [own, lights, hidden] of cases) {
      game.ShadowGroups.bits[roof] = own;
      game.ShadowGroups.bits[light] = lights;
      expectHidden(game, roof, hidden);
      expect(shadows.canSee(light, [0, 0, 0])).toBe(!hidden);
    }
  });

  test("is in a query's way only if it shares a group with the filter", () => {
    const { shadows, run, floor } = lit(),
      roof = shadows.spawn({ ...ROOFS[name](shadows), ...groups(2) });
    run();
    const down = (filter) => shadows.raycast([0, 9, 0], [0, -1, 0], filter)?.entity;
    expect([1, 2, ~1, 0].map((bits) => shadows.lightAt(0, 0, 0, { groups: bits }))).toEqual([
      1,
      0,
      0,
      1,
    ]);
    expect([1, 2, 0].map((bits) => down({ groups: bits }))).toEqual([floor, roof, undefined]);
    shadows.components.ShadowGroups.bits[roof] = 0;
    run();
    expect([down(), down({ groups: ~0 })]).toEqual([roof, floor]);
  });

  test("hides a Carried light from above it only if it is a level or a receiver", () => {
    const game = setUp(), { shadows } = game, floor = shadows.spawn({ ShadowReceiver: {} });
    const spec = ROOFS[name](shadows),
      roof = shadows.spawn(spec),
      { x = 0, z = 0 } = spec.Transform;
    const light = shadows.spawn({ ...lamp(-x, 7, -z), Carried: {} }, shadows.spawn({}, roof));
    expectHidden({ ...game, floor, light }, roof, /Blocks|Wall|Receiver/.test(name));
  });

  test("does not hide a Carried light that it belongs to", () => {
    const game = lit({ ...lamp(0, 10, 0), Carried: {} }), { shadows } = game;
    const roof = shadows.spawn(
      ROOFS[name](shadows),
      shadows.spawn({ Transform: { y: -10 } }, game.light),
    );
    expectHidden(game, roof, false);
  });
});

test("a sibling hides a Carried light, and a parent's groups are not its children's", () => {
  const game = setUp(), { shadows } = game, floor = shadows.spawn({ ShadowReceiver: {} });
  const hero = shadows.spawn(groups(0)), hat = shadows.spawn(ball(0, 3, 0), hero);
  const light = shadows.spawn({ ...lamp(0, 10, 0), Carried: {} }, hero);
  expectHidden({ ...game, floor, light }, hat, true);
});

test("an ancestor's level shades a sensor, and its other shapes do not", () => {
  const { shadows, run, LightSensor } = lit();
  const sensors = ["Blocks", "Box"].map((name) => {
    const spec = ROOFS[name](shadows), { x = 0, z = 0 } = spec.Transform;
    const roof = shadows.spawn(spec, shadows.spawn({ Transform: { x: name === "Box" ? 5 : 0 } }));
    return shadows.spawn({
      Transform: { x: -x, y: name === "Box" ? 0 : -1, z: -z },
      LightSensor: {},
    }, roof);
  });
  run();
  expect(sensors.map((sensor) => LightSensor.level[sensor])).toEqual([0, 1]);
});

test("renderImage shows a caster with no groups, but not its shadow", () => {
  const { shadows, run } = lit(sun(1, -1, 0));
  shadows.spawn({ Transform: { x: 0.5, y: 0.5, z: 0.5 }, Box: {}, ...groups(0) });
  run();
  const pixels = renderImage(shadows, { camera: topDownCamera({ lift: 0 }), width: 2, height: 1 });
  expect([pixels[0], pixels[4]]).toEqual([Math.round(204 * (0.2 + 0.8 * Math.SQRT1_2)), 204]);
});

test("a SoftCone fades a spot with the angle, and leaves other lights alone", () => {
  const { shadows, run, light, SoftCone, Light } = lit({
    ...lamp(0, 1, 0, { type: 1, angle: 0.8 }),
    SoftCone: { feather: 0.5 },
  });
  const shares =
    () => (run(), [0, 0.39, 0.5, 0.6, 0.7, 0.81].map((a) => shadows.lightAt(Math.tan(a), 0, 0)));
  expectNear(shares(), [1, 1, 27 / 32, 0.5, 5 / 32, 0]);
  const camera = topDownCamera({ origin: [0.5 - Math.tan(0.6), 0.5] });
  expect(renderImage(shadows, { camera, width: 1, height: 1, ambient: 0 })[0]).toBe(102);
  SoftCone.feather[light] = 0;
  expectNear(shares(), [1, 1, 1, 1, 1, 0]);
  SoftCone.feather[light] = 1;
  Light.type[light] = 0;
  expectNear(shares(), [1, 1, 1, 1, 1, 1]);
});

describe("canSee", () => {
  test("keeps to the field, which is level, and to the range", () => {
    const { shadows, run } = lit();
    const guard = shadows.spawn({ Transform: { x: 5, y: 2, ...turn(Math.PI / 2) } });
    const eye = shadows.spawn({ Eye: { angle: 0.5, range: 10 } }, guard);
    run();
    const at = (angle, far, y = 2) => [5 + far * Math.sin(angle), y, far * Math.cos(angle)];
    const seen = [at(0, 9.9), at(0.49, 5), at(-0.49, 0.1, 0), at(0, 0, 0), at(0, 0), at(0, 1, 11)];
    const unseen = [at(0, 10.1), at(0.51, 5), at(3, 1), at(0, 9.9, 0), at(0, 1, -1)];
    expect(seen.map((point) => shadows.canSee(eye, point))).not.toContain(false);
    expect(unseen.map((point) => shadows.canSee(eye, point))).not.toContain(true);
  });

  test("looks over a low wall, and sees nothing from inside one", () => {
    const { shadows, run } = lit();
    shadows.spawn({ Blocks: { id: shadows.addBlocks(...cellsOf("..1...4.")) } });
    const [eye, buried] = [0, 6.5].map((x) =>
      shadows.spawn({ Transform: { x, y: 3, z: 0.5 }, Eye: {} })
    );
    run();
    expect([4.4, 4.6, 6, 7.5].map((x) => shadows.canSee(eye, [x, 0, 0.5]))).toEqual([
      false,
      true,
      true,
      false,
    ]);
    expect(shadows.canSee(buried, [6.5, 9, 0.5])).toBe(false);
  });

  test("is not blocked by the bodies of the two, and follows the target but not the eye", () => {
    const { shadows, run, Transform } = lit();
    const [guard, thief] = [0, 10].map((x) => shadows.spawn({ Transform: { x, y: 1 }, Box: {} }));
    const eye = shadows.spawn({ Transform: { x: -1 }, Eye: {} }, guard);
    const heart = shadows.spawn({ Transform: { x: 1 } }, thief);
    shadows.spawn(ball(-2, 0, 0), heart);
    const pillar = shadows.spawn({ Transform: { x: 5, y: 1, z: 3 }, Box: {} });
    run();
    expect([heart, [11, 1, 0], pillar, eye].map((target) => shadows.canSee(eye, target)))
      .toEqual([true, false, true, true]);
    Transform.z[thief] = 6;
    expect(shadows.canSee(eye, heart)).toBe(false);
    Transform.z[guard] = 6;
    expect(shadows.canSee(eye, heart)).toBe(false);
    run();
    expect(shadows.canSee(eye, heart)).toBe(true);
  });

  test("sees a target that was spawned since the last run, but from no such eye", () => {
    const { shadows, run } = lit(), eye = shadows.spawn({ Transform: { y: 1 }, Eye: { range: 5 } });
    run();
    const cart = shadows.spawn({ Transform: { x: 10, ...turn(Math.PI) } });
    const [near, far] = [7, 3].map((x) => shadows.spawn({ Transform: { x }, Eye: {} }, cart));
    expect([shadows.canSee(eye, near), shadows.canSee(eye, far), shadows.canSee(near, eye)])
      .toEqual([true, false, false]);
  });

  test("sees the receiver that it stands on", () => {
    const { shadows, run } = lit(), eye = shadows.spawn({ Eye: {} });
    run();
    expect([0, 1, -1].map((y) => shadows.canSee(eye, [3, y, 4]))).toEqual([true, true, false]);
  });

  test("refuses what is no eye or no target, and a bad filter", () => {
    const { shadows, run, light } = lit(), eye = shadows.spawn({ Eye: {} });
    run();
    expectRefusal(() => shadows.canSee(light, [0, 0, 0]), Error, "canSee: eye", "Eye");
    expectRefusal(() => shadows.canSee(eye, 999), Error, "canSee: target", "999");
    expectRefusal(() => shadows.canSee(eye, [0, 0]), TypeError, "canSee: target");
    expectRefusal(() => shadows.canSee(eye, [0, NaN, 0]), RangeError, "canSee: target[1]");
    expectRefusal(() => shadows.lightAt(0, 0, 0, { groups: 0.5 }), RangeError, "filter.groups");
  });
});
