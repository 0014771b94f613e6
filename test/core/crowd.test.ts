import { expect, test } from "vitest";
import { ball, lit, sun } from "../support/world.ts";

test("rows name their own casters in a crowd where some cast nothing", () => {
  const { shadows, run, light, floor } = lit(sun(0, -1, 0));
  const slanted = shadows.spawn(sun(1, -1, 0));
  const casters = Array.from({ length: 600 }, (_, i) => {
    const x = 3 * i, y = i > 100 && i % 7 === 0 ? -2 : 2;
    return { x, y, id: shadows.spawn(i % 2 ? ball(x, y, 0) : { Transform: { x, y }, Disc: {} }) };
  });
  run();
  expect(shadows.frame.count).toBe(2 * casters.filter(({ y }) => y > 0).length);
  for (const { x, y, id } of casters) {
    const centres = [light, slanted].map((from) =>
      shadows.shadowOf(id, from, floor)?.ellipses[0].x
    );
    expect(centres).toEqual([x, x + y].map((at) => y > 0 ? expect.closeTo(at, 5) : undefined));
  }
});
