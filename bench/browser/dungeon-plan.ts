// Runs in the browser. Twelve torches in twelve rooms, as all sides of the dungeon's jobs have them.
import { type Application, Sprite } from "pixi.js";
import type { Vector2D } from "visibility-polygon";
import { seeded } from "../scenes.ts";
import { HEIGHT, paintTexture, WIDTH } from "./side.ts";

export const TILE = 30;
export const COLUMNS = WIDTH / TILE;
export const ROWS = HEIGHT / TILE;
export const WALL_HEIGHT = 40;
export const RANGE = 170;
export const AMBIENT = 0.2;

/**
 * In "swaying" every torch moves. In "playing", as in most games, the torches hang still and flicker,
 * a few people walk and the view scrolls. In "resting" nothing changes.
 */
export type Motion = "swaying" | "playing" | "resting";

/** Rooms of 8 by 6 tiles, each with a door in every side and two pillars. */
export const cells = Uint8Array.from({ length: COLUMNS * ROWS }, (_, i) => {
  const x = i % COLUMNS % 8, z = Math.floor(i / COLUMNS) % 6;
  return Number((x === 0 && z !== 3) || (z === 0 && x !== 4) || (x % 4 === 2 && z === 2));
});
/** The top left corner of each solid tile. */
export const walls = [...cells.keys()].filter((i) => cells[i])
  .map((i): Vector2D => [TILE * (i % COLUMNS), TILE * Math.floor(i / COLUMNS)]);

const random = seeded(5);
export const torches = Array.from({ length: 12 }, (_, i): Vector2D => [
  TILE * (8 * (i % 4) + random(3.2, 5.8)),
  TILE * (6 * Math.floor(i / 4) + random(3.2, 5)),
]);
export const people = Array.from({ length: 60 }, (_, i): Vector2D => {
  const [x, z] = torches[i % torches.length];
  return [x + random(-45, 45), z + random(5, 25)];
}).sort((a, b) => a[1] - b[1]);

const sway = (i: number, frame: number): number => 4 * Math.sin(frame + i);

export const torchX = (i: number, frame: number): number => torches[i][0] + sway(i, frame);
export const flicker = (i: number, frame: number): number => 1 + sway(i, frame) / 40;

export function addPeople(app: Application): Sprite[] {
  const texture = paintTexture(32, 32, (pen) => {
    pen.fillStyle = "white";
    pen.ellipse(16, 16, 8, 16, 0, 0, 2 * Math.PI);
    pen.fill();
  });
  const anchor = { x: 0.5, y: 1 };
  return people.map(([x, y]) => app.stage.addChild(new Sprite({ texture, x, y, anchor })));
}

export function walkAndScroll(app: Application, sprites: Sprite[], frame: number): void {
  for (let i = 0; i < sprites.length; i += 10) sprites[i].x = people[i][0] + sway(i / 10, frame);
  app.stage.x = -frame % 16;
}
