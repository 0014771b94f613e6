// A building to walk into. Levels stack, so a wall with windows is one level for each course.
import { rgb, type SpawnSpec } from "bitecs-shadows";
import { all, BODIES, COVER, FOG, shadows } from "./level.ts";
import type { Point } from "./map.ts";

const { Fade } = shadows.components;

/** The front as you face it: stone, the doorway, and a letter for each colour of glass. */
const FRONT = [
  "######################",
  "####r############r####",
  "###ryr####..####ryr###",
  "##byyyb##....##byyyb##",
  "##bbybb##....##bbybb##",
  "##ggygg##....##ggygg##",
  "#########....#########",
];
const BACK = FRONT.map((course) => course.replaceAll(".", "#"));
const GLASS: Record<string, string> = { r: "#ff2838", y: "#ffd030", b: "#2878ff", g: "#28e060" };
const CELL = 6, THICKNESS = 3, DEPTH = 96;
const WIDTH = CELL * FRONT[0].length, HEIGHT = CELL * FRONT.length;

export const [{ x: west, y: north }] = all("chapel");
export const south = north + DEPTH;
/** The middle of each window's sill, on the side of its wall that shows. */
export const windows = [north + THICKNESS, south].flatMap((z) =>
  [4.5, 17.5].map((column) => ({ x: west + column * CELL, y: CELL, z }))
);

/** What hides the room from the camera. It goes on casting while it fades. */
const fading: number[] = [];

/** A row of cells from west to east, each as high as its number. */
function addStone(heights: number[], y: number, z: number, depth: number, fades: boolean): void {
  const entity = shadows.spawn({
    Transform: { x: west, y, z },
    Blocks: { id: shadows.addBlocks(heights, heights.length, 1), width: CELL, depth },
    ShadowGroups: { bits: BODIES | FOG | COVER },
    ...fades && { Fade: {} },
  });
  if (fades) fading.push(entity);
}

function addGlass(colour: string, Transform: SpawnSpec["Transform"], width: number): void {
  shadows.spawn({
    Transform,
    // Where two panes overlap their colours multiply, which draws a darker seam.
    Box: { width: width + 0.8, height: CELL + 0.8, depth: 0.2 },
    Translucent: rgb(colour),
    ShadowGroups: { bits: BODIES },
  });
}

for (const [courses, z] of [[BACK, north], [FRONT, south - THICKNESS]] as const) {
  courses.forEach((course, row) => {
    const y = HEIGHT - (row + 1) * CELL;
    // The front's lowest course stays, to show where the wall is.
    const fades = courses === FRONT && y > 0;
    addStone([...course].map((cell) => cell === "#" ? CELL : 0), y, z, THICKNESS, fades);
    for (const { 0: pane, index } of course.matchAll(/([a-z])\1*/g)) {
      const x = west + CELL * (index + pane.length / 2);
      addGlass(GLASS[pane[0]], { x, y: y + CELL / 2, z: z + THICKNESS / 2 }, CELL * pane.length);
    }
  });
}

// The side walls, and a roof that climbs in steps from the eaves to the ridge.
const fromEaves = [...FRONT[0]].map((_, column, { length }) =>
  Math.min(column, length - 1 - column)
);
const sides = fromEaves.map((cells) => cells === 0 ? HEIGHT : 0);
addStone(sides, 0, north + THICKNESS, DEPTH - 2 * THICKNESS, false);
addStone(fromEaves.map((cells) => 3 * (cells + 1)), HEIGHT, north, DEPTH, true);

// Light passes a window, but nobody can make out what is behind it.
for (const { x, z } of windows) {
  shadows.spawn({
    Transform: { x, y: HEIGHT / 2, z: z - THICKNESS / 2 },
    Box: { width: 5 * CELL, height: 5 * CELL, depth: 1 },
    ShadowGroups: { bits: FOG | COVER },
  });
}

// The polished floor throws back far more than the castle's. Of the two, the greater spread counts.
shadows.spawn({
  Transform: { x: west + WIDTH / 2, z: north + DEPTH / 2 },
  ShadowReceiver: { width: WIDTH, depth: DEPTH },
  Bounce: { r: 0.9, g: 0.8, b: 0.7, spread: 33, height: 4 },
});

/** `alpha` is that of the art of the roof and the front. */
export function showOutside(alpha: number): void {
  for (const entity of fading) Fade.alpha[entity] = alpha;
}

export const isInChapel = ({ x, y }: Point): boolean => x > west && x < west + WIDTH && y < south;
