import { setComponent } from "bitecs";
import { rgb } from "bitecs-shadows";
import { paint, type Scene, turn } from "./scene.ts";

const PANES = ["#ff3c46", "#ff9628", "#ffe03c", "#3cdc78", "#3c96ff", "#b450ff"];
/** Cyan, magenta and yellow. Each takes away one channel. */
const FILTERS = ["#20ffff", "#ff20ff", "#ffff20"];
const SIZE = 128;
/** The width of an edge in the rose, whose radius is 1. */
const BLUR = 0.06;

/** A rose window: twelve petals round a golden eye, with dark lead between. */
function drawRose(): Uint8ClampedArray {
  const pixels = new Uint8ClampedArray(4 * SIZE * SIZE);
  const sector = Math.PI / 6;
  for (let pixel = 0; pixel < SIZE * SIZE; pixel++) {
    const [x, y] = [pixel % SIZE, Math.floor(pixel / SIZE)].map((at) => (2 * at + 1) / SIZE - 1);
    const radius = Math.hypot(x, y), bearing = Math.atan2(y, x) + 2 * Math.PI;
    const aside = radius * Math.abs(bearing % sector - sector / 2);
    // Each part is a colour, and how far inside that part the pixel lies.
    const petal = Math.min(radius - 0.3, 0.24 * radius - aside - 0.015);
    const parts: [string, number][] = [
      ["#ffd23c", 0.24 - radius],
      [
        Math.floor(bearing / sector) % 2 ? "#ff3c50" : "#3c8cff",
        radius < 0.72 ? petal : 0.158 - Math.hypot(radius - 0.72, aside),
      ],
      ["#ffe9b0", 0.022 - Math.abs(radius - 0.94)],
    ];
    const [colour, depth] = parts.reduce((a, b) => a[1] > b[1] ? a : b), { r, g, b } = rgb(colour);
    pixels.set([r, g, b, 0.5 + depth / BLUR].map((value) => 255 * value), 4 * pixel);
  }
  return pixels;
}

export const glass: Scene = {
  title: "Glass and cookies",
  about: "Translucent shapes tint the light, and their colours multiply. Each rose on the wall " +
    "is a cookie: an image that a lamp shines through.",
  eye: [0, 9, 13.4],
  target: [0, 1.3, -0.5],
  ambient: [0.13, 0.14, 0.24],
  light: { start: [-0.2, 3.9, -0.7], Light: { range: 11, intensity: 1.3 } },

  build({ spawn, addImage, components: { Transform } }, world) {
    const chalk = paint(0xffffff), upright = turn("x", Math.PI / 2);
    spawn({ ShadowReceiver: {}, Material: chalk });
    spawn({ Transform: { z: -7.5, ...upright }, ShadowReceiver: {}, Material: chalk });

    const stained = (colour: string) => ({
      Translucent: rgb(colour),
      Material: { ...paint(colour), ambient: 0.7, diffuse: 0.5 },
    });
    // A ring that is open towards the camera.
    PANES.forEach((colour, i) => {
      const bearing = 0.95 + 0.877 * i;
      spawn({
        Transform: {
          y: 0.8,
          x: 3 * Math.sin(bearing),
          z: 3 * Math.cos(bearing),
          ...turn("y", bearing),
        },
        Box: { width: 1.7, height: 1.6, depth: 0.08 },
        ...stained(colour),
      });
    });
    FILTERS.forEach((colour, i) => {
      const bearing = 2 * Math.PI * i / FILTERS.length;
      spawn({
        Transform: { x: 0.36 * Math.sin(bearing), y: 2.1 + 0.1 * i, z: 0.36 * Math.cos(bearing) },
        Disc: { radius: 0.55 },
        ...stained(colour),
      });
    });

    // A cookie lies in its lamp's own xz plane, so these lamps are turned to face the wall.
    const Cookie = { id: addImage(drawRose(), SIZE, SIZE), width: 3.6, depth: 3.6 };
    const roses = [-4.6, 4.6].map((x) =>
      spawn({ Light: {}, Cookie }, spawn({ Transform: { x, y: 2.4, z: -5.5, ...upright } }))
    );
    return {
      move(time) {
        for (const rose of roses) setComponent(world, rose, Transform, turn("y", 0.15 * time));
      },
    };
  },
};
