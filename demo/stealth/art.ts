// The game's pictures, drawn on canvases. They stand in for a real game's sprite sheets.
import { CanvasSource, Texture } from "pixi.js";
import { BLOCKS, GATE, type Kind, TOWER, YARD } from "./game.ts";

const RESOLUTION = 2;

interface Pen {
  box(colour: string, x: number, y: number, width: number, height: number, round?: number): void;
  blob(colour: string, x: number, y: number, radius: number): void;
}

function draw(width: number, height: number, paint: (pen: Pen) => void): Texture {
  const source = new CanvasSource({ width, height, resolution: RESOLUTION }),
    context = source.context2D;
  context.scale(RESOLUTION, RESOLUTION);
  const box: Pen["box"] = (colour, x, y, width, height, round = 0) => {
    context.fillStyle = colour;
    context.beginPath();
    context.roundRect(x, y, width, height, round);
    context.fill();
  };
  paint({ box, blob: (colour, x, y, r) => box(colour, x - r, y - r, 2 * r, 2 * r, r) });
  return new Texture({ source });
}

/** A number from 0 to 1 that looks random, and is the same each time. */
const noise = (seed: number): number => Math.abs(Math.sin(seed * 12.9898) * 43758.5453) % 1;

function walker(dress: (pen: Pen) => void): Texture[] {
  return [0, 3, 0, -3].map((stride) =>
    draw(36, 40, (pen) => {
      pen.box("#3b3550", 13, 29, 4, 11 - Math.max(0, stride), 1.5);
      pen.box("#3b3550", 19, 29, 4, 11 + Math.min(0, stride), 1.5);
      dress(pen);
    })
  );
}

export function drawCast(): Record<Kind, Texture[]> {
  const { hedge, crate } = BLOCKS;
  return {
    thief: walker(({ box, blob }) => {
      blob("#f0d9a0", 10, 21, 5.5);
      box("#7fe8d8", 11, 17, 14, 15, 5);
      blob("#7fe8d8", 18, 13, 7);
      blob("#ffe0c2", 19.5, 14, 4.5);
      box("#1c1c2e", 15, 11.5, 10, 3.2, 1.5);
      blob("#fff", 21.5, 13, 1);
    }),
    guard: walker(({ box, blob }) => {
      box("#d8d2c4", 7, 0, 1.6, 38);
      box("#d9453d", 10.5, 15, 15, 17, 4);
      box("#f5c542", 10.5, 25, 15, 2.2);
      blob("#ffe0c2", 18, 11, 5.5);
      box("#cfd6e4", 11.5, 3.5, 13, 6.5, 3.2);
      box("#d9453d", 23, 16, 8, 3, 1.5);
      box("#fff4b8", 27, 18, 6, 8, 2);
    }),
    tree: [draw(60, 78, ({ box, blob }) => {
      box("#8a5a3b", 26, 42, 8, 36, 2);
      for (let i = 0; i < 16; i++) {
        blob(
          i < 8 ? "#3f9152" : "#5cb566",
          30 + 17 * Math.cos(2.4 * i) * (1 - i / 22),
          29 - i / 3 + 16 * Math.sin(2.4 * i) * (1 - i / 22),
          12 - i / 4,
        );
      }
    })],
    hedge: [draw(hedge.width, hedge.height + hedge.depth, ({ box, blob }) => {
      box("#2f7a45", 0, 0, hedge.width, hedge.height + hedge.depth, 3);
      box("#55ad62", 0, 0, hedge.width, hedge.depth, 3);
      for (let i = 0; i < 110; i++) {
        blob("#9be08a44", 3 + 78 * noise(i), 3 + 40 * noise(i + 200), 1.8);
      }
    })],
    crate: [draw(crate.width, crate.height + crate.depth, ({ box }) => {
      box("#6e4526", 0, 0, crate.width, crate.height + crate.depth, 1);
      for (let i = 0; i < 3; i++) {
        box("#d9a566", 1.5 + 8.6 * i, 1.5, 7.8, crate.depth - 2.5);
        box("#ad7640", 1.5, crate.depth + 1 + 8.2 * i, 25, 7.2);
      }
    })],
  };
}

/** The wall and the ground, in full daylight. The shadow layer makes it night. */
export function drawYard(): Texture {
  const { width, depth, wall } = YARD;
  return draw(width, wall + depth, ({ box, blob }) => {
    box("#8d8a86", 0, 0, width, wall + depth);
    for (let y = 0; y < wall + depth; y += 14) {
      const [hue, length] = y < wall ? [18, 32] : [40, 20];
      for (let x = -length * noise(y + 1); x < width; x += length) {
        const colour = `hsl(${hue} ${y < wall ? 28 : 10}% ${66 + 12 * noise(x + y * 7)}%)`;
        box(colour, x + 0.7, y + 0.7, length - 1.4, 12.6, y < wall ? 1 : 4);
      }
    }
    box("#55504d", 0, wall - 2, width, 3);
    box("#e8dcc8", GATE.x - 24, wall - 56, 48, 56, 4);
    box("#6dffb0", GATE.x - 19, wall - 51, 38, 51, 4);
    box("#3a3f52", TOWER.x - 10, wall - TOWER.y - 6, 20, 18, 5);
    blob("#fff", TOWER.x, wall - TOWER.y + TOWER.z, 6);
  });
}
