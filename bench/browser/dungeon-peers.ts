// Runs in the browser. The dungeon as games light it without us.
import * as little from "littlejsengine";
import { Container, Mesh, MeshGeometry, RenderTexture, Sprite } from "pixi.js";
import { computeViewport, type Segments, type Vector2D } from "visibility-polygon";
import {
  addPeople,
  AMBIENT,
  flicker,
  type Motion,
  people,
  RANGE,
  TILE,
  torches,
  torchX,
  walkAndScroll,
  walls,
} from "./dungeon-plan.ts";
import { createApp, HEIGHT, paintTexture, pixiSide, type Side, WIDTH } from "./side.ts";

interface LightMap {
  withPeople?: boolean;
  motion?: Motion;
  /** The map's pixels to one of the screen. */
  resolution?: number;
}

/**
 * Each torch's visibility polygon, with a round gradient, is added into a map over the ground. It
 * redoes only what the motion changes.
 */
export async function lightMapByHand(
  { withPeople = false, motion = "swaying", resolution = 1 }: LightMap = {},
): Promise<Side> {
  const app = await createApp();
  const map = RenderTexture.create({ width: WIDTH, height: HEIGHT, resolution });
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
  const sprites = withPeople ? addPeople(app) : [];
  app.stage.addChild(new Sprite({ texture: map, blendMode: "multiply" }));
  return pixiSide(app, (frame) => {
    if (frame > 0 && motion === "resting") return;
    if (frame === 0 || motion === "swaying") {
      fans.forEach((fan, i) => shapeFan(fan.geometry, [torchX(i, frame), torches[i][1]], edges[i]));
    }
    if (motion === "playing") {
      fans.forEach((fan, i) => fan.alpha = flicker(i, frame) - 0.1);
      walkAndScroll(app, sprites, frame);
    }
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

/** Its light system at the defaults, with shadows switched on. */
export async function lightsInLittleJs(): Promise<Side> {
  const { EngineObject, rgb, vec2 } = little;
  const placeOf = (x: number, z: number): little.Vector2 => vec2(x, HEIGHT - z);
  const lights: little.Light[] = [];
  const start = (): void => {
    little.setCameraScale(1);
    little.setCameraPos(placeOf(WIDTH / 2, HEIGHT / 2));
    new little.LightSystemPlugin(undefined, rgb(AMBIENT, AMBIENT, AMBIENT)).shadows = true;
    for (const [x, z] of walls) {
      new EngineObject(placeOf(x + TILE / 2, z + TILE / 2), vec2(TILE)).color = rgb(0.5, 0.5, 0.5);
    }
    for (const [x, z] of people) new EngineObject(placeOf(x, z), vec2(12, 8));
    for (const [x, z] of torches) {
      lights.push(new little.Light(placeOf(x, z), RANGE, rgb(1, 1, 0.5)));
    }
  };
  const nothing = (): void => {};
  little.setEngineManualStep(true);
  little.setCanvasFixedSize(vec2(WIDTH, HEIGHT));
  little.setCanvasClearColor(rgb(0.82, 0.7, 0.55));
  await little.engineInit(start, nothing, nothing, nothing, nothing);
  return {
    gl: little.glContext,
    draw(frame) {
      lights.forEach((light, i) => light.pos.x = torchX(i, frame));
      little.engineStep();
    },
  };
}
