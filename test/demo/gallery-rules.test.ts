import fc from "fast-check";
import { expect, test } from "vitest";
import { keysOf } from "../../demo/gallery/keys.ts";
import { reasonsFor } from "../../demo/gallery/reasons.ts";
import { Settings } from "../../demo/gallery/settings.ts";
import { SCENES } from "../../demo/scenes/index.ts";
import { Show } from "../../demo/scenes/show.ts";

test.each([
  ["shapes", "composite", 0, []],
  ["shapes", "matrix", 0, ["points"]],
  ["shapes", "ray cast", 0, ["circling", "paused"]],
  ["shapes", "classic", 0.5, ["classic", "matrix"]],
  ["teapot", "composite", 0, ["classic", "matrix", "points"]],
  ["glass", "composite", 0, ["classic", "matrix", "points"]],
  // Its two coloured lamps stay hard.
  ["lamps", "classic", 0.5, []],
])("in %s under %s with a radius of %d, %j do not apply", (name, method, lightRadius, expected) => {
  const show = Object.assign(new Show(SCENES.get(name)), { lightRadius });
  show.advance(0);
  expect(Object.keys(reasonsFor(show, { method })).sort()).toEqual(expected);
});

test("no keys or drags take the camera or the light under the floor, and H brings them home", () => {
  const scene = SCENES.get("shapes"), show = new Show(scene);
  const actions = Object.assign({}, ...keysOf(show, new Settings()).map(({ actions }) => actions));
  const number = (min, max) => fc.double({ min, max, noNaN: true });
  const move = fc.oneof(
    fc.constantFrom(..."SSSMMXN").map((key) => () => Array.from({ length: 15 }, actions[key])),
    fc.tuple(number(-3, 3), number(-3, 3), number(0, 9)).map((by) => () => show.orbit(...by)),
    number(-50, 50).map((y) => () => show.placeLight([0, y, 0])),
  );
  fc.assert(
    fc.property(fc.array(move), (moves) => {
      for (const make of moves) {
        make();
        expect(Math.min(show.eye[1], show.lightPosition[1])).toBeGreaterThan(0.1);
        show.camera(100, 100);
      }
      actions.H();
      expect([show.eye, show.target, show.lightPosition, show.circling])
        .toEqual([scene.eye, scene.target, scene.light.start, true]);
    }),
    { seed: 1 },
  );
});
