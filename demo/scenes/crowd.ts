import { removeEntity } from "bitecs";
import { AMBER, BLUE, CORAL, DUSK, paint, PLUM, SAND, type Scene, TEAL } from "./scene.ts";

const COLOURS = [CORAL, AMBER, TEAL, BLUE, PLUM];
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

export const crowd: Scene = {
  title: "Crowd",
  about: "Up to 10,000 bouncing balls, all worked out anew each frame. Move the slider and watch " +
    "the frame's times.",
  eye: [0, 21, 31],
  target: [0, 1.5, 0],
  ambient: DUSK,
  light: { start: [-6, 10.5, 4], Light: { range: 70, intensity: 1.05 } },

  build({ spawn, components: { Transform } }, world) {
    spawn({ ShadowReceiver: {}, Material: paint(SAND) });
    const casters = { value: 300, min: 0, max: 10_000, step: 100 }, balls: number[] = [];
    return {
      sliders: { casters },
      move(time) {
        for (const ball of balls.splice(casters.value)) removeEntity(world, ball);
        while (balls.length < casters.value) {
          balls.push(
            spawn({ Sphere: {}, Material: paint(COLOURS[balls.length % COLOURS.length]) }),
          );
        }
        // However many there are, they fill the same disc.
        const spacing = 13 / Math.sqrt(balls.length), size = Math.min(1.5, spacing);
        balls.forEach((ball, i) => {
          const distance = spacing * Math.sqrt(i);
          Transform.x[ball] = distance * Math.cos(i * GOLDEN_ANGLE);
          Transform.z[ball] = distance * Math.sin(i * GOLDEN_ANGLE);
          Transform.y[ball] = size / 2 + 1.4 * Math.abs(Math.sin(1.5 * time - 0.3 * distance));
          Transform.sx[ball] = Transform.sy[ball] = Transform.sz[ball] = size;
        });
      },
    };
  },
};
