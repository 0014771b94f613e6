// Seeded levels, in the units of `cameras`. A spec's `cells`, `path` or `hills` become its asset.
import { ball, lamp, seeded, sun } from "../support/world.ts";
import { floor } from "./scenes.ts";

export const blocks = (cells, Transform = {}, sizes = {}) => ({ Transform, cells, Blocks: sizes });
export const wall = (path, Wall = {}, Transform = {}) => ({ Transform, path, Wall });

/** Blocks of mixed heights, an open and a closed wall, scenery, unseen casters and three lights. */
export function levelScene(seed, radius = 0) {
  const random = seeded(seed),
    pick = (...choices) => choices[Math.floor(random(0, choices.length))];
  const cells = Array.from(
    { length: 7 },
    () => Array.from({ length: 10 }, () => random() < 0.16 ? pick(0.5, 1, 1, 1.6) : 0),
  );
  const place = (y) => ({ x: random(-4, 4), y, z: random(-3, 3) });
  const path = (count, reach) =>
    Array.from({ length: count }, (_, i) => {
      const angle = 2 * Math.PI * i / count, distance = random(0.4, 1) * reach;
      return [distance * Math.cos(angle), distance * Math.sin(angle)];
    });
  const colour = () => ({ r: random(0.3, 1), g: random(0.3, 1), b: random(0.3, 1), radius });
  const spot = { type: 1, dx: random(-1, 1), dz: random(-1, 1), angle: 0.8 };
  return [
    floor,
    blocks(cells, { x: -5.03, z: -3.52, ...pick({}, {}, { qy: 0.1 }, { x: 5.03, sx: -1 }) }),
    wall(path(4, 2), { height: random(0.6, 1.5) }, place(0)),
    wall(path(6, 1.3), { height: 1.15, closed: 1 }, place(0)),
    { Transform: { ...place(0.6), qy: 0.3 }, Box: { height: 1.2 }, Scenery: {} },
    { Transform: place(0.7), [pick("Sphere", "Cylinder", "Cone", "Torus")]: {}, Scenery: {} },
    { Transform: place(1), Cutout: { id: 1, width: 1.5, height: 1.5, faceLight: pick(0, 1) } },
    ball(random(-4, 4), 1.5, random(-3, 3), 0.5),
    {
      Transform: place(random(0.3, 0.9)),
      Light: { range: 6, intensity: 1.5, ...colour() },
      ...pick({}, { Carried: {} }),
    },
    { Transform: place(3), Light: { ...spot, ...colour() }, ...pick({}, { SoftCone: {} }) },
    pick(
      sun(random(-1, 1), -random(0.3, 1), random(-1, 1), { intensity: 0.4, radius: radius / 4 }),
      lamp(random(-4, 4), 2.5, random(-3, 3), { intensity: 0.5, range: 9, radius }),
    ),
  ];
}
