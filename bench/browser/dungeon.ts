// Runs in the browser. Twelve swaying torches in twelve rooms: our layers, and a hand-made light map.
import { type ShadowPlugin, topDownCamera } from "bitecs-shadows";
import { LightLayer, ShadowLayer } from "bitecs-shadows/pixi";
import { type Application, Container, Mesh, MeshGeometry, RenderTexture, Sprite } from "pixi.js";
import { computeViewport, type Segments, type Vector2D } from "visibility-polygon";
import { seeded } from "../scenes.ts";
import {
  createApp,
  createLevel,
  HEIGHT,
  paintTexture,
  pixiSide,
  type Side,
  WIDTH,
} from "./side.ts";

const TILE = 30;
const COLUMNS = WIDTH / TILE;
const ROWS = HEIGHT / TILE;
const WALL_HEIGHT = 40;
const RANGE = 170;
const AMBIENT = 0.2;

type Look = { pixelSize?: number; smooth?: boolean };

/** Rooms of 8 by 6 tiles, each with a door in every side and two pillars. */
const cells = Uint8Array.from({ length: COLUMNS * ROWS }, (_, i) => {
  const x = i % COLUMNS % 8, z = Math.floor(i / COLUMNS) % 6;
  return Number((x === 0 && z !== 3) || (z === 0 && x !== 4) || (x % 4 === 2 && z === 2));
});
/** The top left corner of each solid tile. */
const walls = [...cells.keys()].filter((i) => cells[i])
  .map((i): Vector2D => [TILE * (i % COLUMNS), TILE * Math.floor(i / COLUMNS)]);

const random = seeded(5);
const torches = Array.from({ length: 12 }, (_, i): Vector2D => [
  TILE * (8 * (i % 4) + random(3.2, 5.8)),
  TILE * (6 * Math.floor(i / 4) + random(3.2, 5)),
]);
const people = Array.from({ length: 60 }, (_, i): Vector2D => {
  const [x, z] = torches[i % torches.length];
  return [x + random(-45, 45), z + random(5, 25)];
}).sort((a, b) => a[1] - b[1]);

const torchX = (i: number, frame: number): number => torches[i][0] + 4 * Math.sin(frame + i);

/** Spawns the torches, and returns the function that sways them. */
function addTorches(shadows: ShadowPlugin, radius: number): (frame: number) => void {
  const lights = torches.map(([x, z]) =>
    shadows.spawn({ Transform: { x, y: 25, z }, Light: { range: RANGE, b: 0.5, radius } })
  );
  const { Transform } = shadows.components;
  return (frame) => lights.forEach((light, i) => Transform.x[light] = torchX(i, frame));
}

function addPeople(app: Application): Sprite[] {
  const texture = paintTexture(32, 32, (pen) => {
    pen.fillStyle = "white";
    pen.ellipse(16, 16, 8, 16, 0, 0, 2 * Math.PI);
    pen.fill();
  });
  const anchor = { x: 0.5, y: 1 };
  return people.map(([x, y]) => app.stage.addChild(new Sprite({ texture, x, y, anchor })));
}

/** A box for each tile, and light on the floor alone. */
export async function flatDungeon(radius = 0, look: Look = {}): Promise<Side> {
  const app = await createApp();
  const { shadows, step } = createLevel();
  for (const [x, z] of walls) {
    shadows.spawn({
      Transform: { x: x + TILE / 2, y: WALL_HEIGHT / 2, z: z + TILE / 2 },
      Box: { width: TILE, height: WALL_HEIGHT, depth: TILE },
    });
  }
  const sway = addTorches(shadows, radius);
  const camera = topDownCamera();
  app.stage.addChild(new ShadowLayer({ shadows, camera, ambient: AMBIENT, ...look }));
  return pixiSide(app, (frame) => {
    sway(frame);
    step();
  });
}

/** Its walls' faces are lit too, and sixty sprites cast and are lit pixel by pixel. */
export async function standingDungeon(look: Look = {}): Promise<Side> {
  const app = await createApp();
  const { shadows, step } = createLevel();
  const sprites = addPeople(app);
  const id = shadows.addBlocks(cells, COLUMNS, ROWS);
  shadows.spawn({ Blocks: { id, width: TILE, depth: TILE, height: WALL_HEIGHT } });
  const sway = addTorches(shadows, 0);
  const layer = new LightLayer({ shadows, camera: topDownCamera(), ambient: AMBIENT, ...look });
  app.stage.addChild(layer);
  for (const sprite of sprites) layer.attach(shadows.spawn({}), sprite, { follow: true });
  return pixiSide(app, (frame) => {
    sway(frame);
    step();
  });
}

/** Each torch's visibility polygon, with a round gradient, is added into a map over the ground. */
export async function lightMapByHand({ withPeople = false } = {}): Promise<Side> {
  const app = await createApp();
  const map = RenderTexture.create({ width: WIDTH, height: HEIGHT });
  const texture = paintTexture(256, 256, (pen) => {
    const fade = pen.createRadialGradient(128, 128, 0, 128, 128, 128);
    fade.addColorStop(0, "#cc6");
    fade.addColorStop(1, "#000");
    pen.fillStyle = fade;
    pen.fillRect(0, 0, 256, 256);
  });
  const edges = torches.map(edgesNear);
  const fans = torches.map(() =>
    new Mesh({ geometry: new MeshGeometry({}), texture, blendMode: "add" })
  );
  const container = new Container({ children: fans });
  if (withPeople) addPeople(app);
  app.stage.addChild(new Sprite({ texture: map, blendMode: "multiply" }));
  return pixiSide(app, (frame) => {
    fans.forEach((fan, i) => shapeFan(fan.geometry, [torchX(i, frame), torches[i][1]], edges[i]));
    app.renderer.render({ container, target: map, clearColor: [AMBIENT, AMBIENT, AMBIENT, 1] });
  });
}

function edgesNear([torchX, torchZ]: Vector2D): Segments {
  const isNear = ([x, z]: Vector2D): boolean =>
    Math.max(Math.abs(x - torchX), Math.abs(z - torchZ)) < RANGE + 2 * TILE;
  return walls.flatMap(([x, z]) => {
    const corners: Vector2D[] = [[x, z], [x + TILE, z], [x + TILE, z + TILE], [x, z + TILE]];
    return corners.map((corner, i): Segments[number] => [corner, corners[(i + 1) % 4]]);
  }).filter(([start]) => isNear(start));
}

function shapeFan(geometry: MeshGeometry, torch: Vector2D, edges: Segments): void {
  const [x, z] = torch;
  const ring = computeViewport(torch, edges, [x - RANGE, z - RANGE], [x + RANGE, z + RANGE]);
  const positions = Float32Array.from([torch, ...ring].flat());
  geometry.positions = positions;
  geometry.uvs = positions.map((value, i) => 0.5 + (value - torch[i % 2]) / RANGE / 2);
  geometry.indices = Uint32Array.from(
    ring.flatMap((_, i) => [0, i + 1, (i + 1) % ring.length + 1]),
  );
}
