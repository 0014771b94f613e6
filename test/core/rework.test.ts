import { afterEach, describe, expect, test, vi } from "vitest";
import { Projector } from "../../src/frame/projector.ts";
import { ball, lamp, lit } from "../support/world.ts";

afterEach(() => vi.restoreAllMocks());

describe("what is worked out again", () => {
  /** Two rooms far apart, each with a lamp and 20 balls. */
  function rooms() {
    const game = lit(lamp(0, 5, 0, { range: 12 })), { shadows } = game;
    shadows.spawn(lamp(100, 5, 0, { range: 12 }));
    const balls = Array.from(
      { length: 40 },
      (_, i) => shadows.spawn(ball(100 * (i % 2) + i / 10, 1, 0)),
    );
    const { addRows } = Projector.prototype;
    let projected = 0;
    vi.spyOn(Projector.prototype, "addRows").mockImplementation(function (pair, casters, method) {
      projected += casters.count;
      addRows.call(this, pair, casters, method);
    });
    const work = () => {
      projected = 0;
      game.run();
      expect(shadows.frame.count).toBe(40);
      return projected;
    };
    expect(work()).toBeGreaterThanOrEqual(40);
    return { ...game, balls, work };
  }

  test("nothing, at rest or when a light flickers", () => {
    const { Light, light, run, work, shadows } = rooms();
    expect(work()).toBe(0);
    Light.intensity[light] = 0;
    run();
    expect(shadows.frame.count).toBe(20);
    Light.intensity[light] = Light.g[light] = 0.5;
    expect(work()).toBe(0);
    expect(shadows.lightAt(0, 5, 6)).toBeCloseTo(0.5 * (1 - 36 / 144) ** 2, 6);
  });

  test("one shadow when one ball moves", () => {
    const { Transform, balls, work } = rooms();
    Transform.z[balls[0]] = 1;
    expect(work()).toBe(1);
  });

  test("one room and its floor when one lamp moves", () => {
    const { Transform, light, work } = rooms();
    Transform.z[light] = 1;
    expect(work()).toBe(21);
  });
});
