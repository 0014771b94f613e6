// Levels cover a soft light's disc face by face, or leave it to the rays. Each way has a closed form.
import { expect, test } from "vitest";
import { expectNear } from "../support/expectations.ts";
import { lamp, setUp, sun } from "../support/world.ts";

/** The part of the unit disc before the line x = `cut`. */
const segment = (cut) => 0.5 + (Math.asin(cut) + cut * Math.sqrt(1 - cut * cut)) / Math.PI;

function lightsAt(light, spec, points) {
  const { shadows, run } = setUp();
  shadows.spawn(light);
  shadows.spawn(spec(shadows));
  run();
  return points.map((point) => shadows.lightAt(...point));
}

/** By name: a solid over x from 0 to 200 and z from 0 to 100, in many cells or sides. */
const SLABS = {
  Blocks: (shadows, height) => ({
    Blocks: {
      id: shadows.addBlocks(Array.from({ length: 40_000 }, (_, i) => i < 20_000), 200, 200),
      height,
    },
  }),
  "closed Wall": (shadows, height) => {
    const front = Array.from({ length: 1001 }, (_, i) => [i / 5, 100]);
    return { Wall: { id: shadows.addPath([...front, [200, 0], [0, 0]]), height, closed: true } };
  },
};

test.each(Object.keys(SLABS))(
  "a face of %s hides half of a sun in its plane, however wide",
  (name) => {
    for (const radius of [0.01, 0.5, 1.5]) {
      const light = sun(1, -0.4, 0, { radius }), spec = (shadows) => SLABS[name](shadows, 50);
      expectNear(lightsAt(light, spec, [[100, 25, 100], [100, 25, 50]]), [0.5, 0], 0.01);
    }
  },
);

test.each(Object.keys(SLABS))("a roof of %s has a penumbra under its edge", (name) => {
  const roof = (shadows) => ({ Transform: { y: 10 }, ...SLABS[name](shadows, 0.001) });
  const found = lightsAt(sun(0, -1, 0, { radius: Math.atan(0.1) }), roof, [
    [100, 0, 50],
    [100, 0, 99.5],
    [100, 0, 100.5],
    [100, 0, 102],
  ]);
  expectNear(found, [0, segment(-0.5), segment(0.5), 1], 0.01);
});

test.each(Object.keys(SLABS))("a lamp that dips into the top of %s loses that part", (name) => {
  const spec = (shadows) => SLABS[name](shadows, 5), light = lamp(100, 5.5, 50, { radius: 1 });
  expectNear(lightsAt(light, spec, [[130, 5.5, 50]]), [segment(0.5)], 0.01);
  expect(lightsAt(light, spec, [[100, 30, 50]])).toEqual([1]);
});
