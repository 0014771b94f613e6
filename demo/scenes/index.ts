import { crowd } from "./crowd.ts";
import { glass } from "./glass.ts";
import { hills } from "./hills.ts";
import { lamps } from "./lamps.ts";
import { robot } from "./robot.ts";
import { room } from "./room.ts";
import type { Scene } from "./scene.ts";
import { shapes } from "./shapes.ts";
import { teapot } from "./teapot.ts";

/** By the name in their links. */
export const SCENES: ReadonlyMap<string, Scene> = new Map(
  Object.entries({ shapes, teapot, room, hills, robot, lamps, glass, crowd }),
);
