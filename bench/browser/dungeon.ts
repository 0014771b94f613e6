// Runs in the browser. The dungeon in our layers.
import { type ShadowPlugin, type SpawnSpec, topDownCamera } from "bitecs-shadows";
import { LightLayer, ShadowLayer } from "bitecs-shadows/pixi";
import {
  addPeople,
  AMBIENT,
  cells,
  COLUMNS,
  flicker,
  type Motion,
  RANGE,
  ROWS,
  TILE,
  torches,
  torchX,
  walkAndScroll,
  WALL_HEIGHT,
  walls,
} from "./dungeon-plan.ts";
import { createApp, createLevel, pixiSide, type Side } from "./side.ts";

type Look = { pixelSize?: number; smooth?: boolean };

export interface Dungeon {
  motion?: Motion;
  /** Of each torch. */
  radius?: number;
  look?: Look;
  /** More components for every torch. */
  torchParts?: (shadows: ShadowPlugin) => SpawnSpec;
  /** Adds to the scene, and may return what it changes in each frame. */
  furnish?: (shadows: ShadowPlugin) => ((frame: number) => void) | void;
}

function addTorches(shadows: ShadowPlugin, radius: number, parts?: SpawnSpec): number[] {
  return torches.map(([x, z]) =>
    shadows.spawn({ Transform: { x, y: 25, z }, Light: { range: RANGE, b: 0.5, radius }, ...parts })
  );
}

function sway({ components: { Transform } }: ShadowPlugin, lights: number[], frame: number): void {
  lights.forEach((light, i) => Transform.x[light] = torchX(i, frame));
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
  const lights = addTorches(shadows, radius);
  const camera = topDownCamera();
  app.stage.addChild(new ShadowLayer({ shadows, camera, ambient: AMBIENT, ...look }));
  return pixiSide(app, (frame) => {
    sway(shadows, lights, frame);
    step();
  });
}

/** Its walls' faces are lit too, and sixty sprites cast and are lit pixel by pixel. */
export async function standingDungeon(
  { motion = "swaying", radius = 0, look, torchParts, furnish }: Dungeon = {},
): Promise<Side> {
  const app = await createApp();
  const { shadows, step } = createLevel();
  const sprites = addPeople(app);
  const id = shadows.addBlocks(cells, COLUMNS, ROWS);
  shadows.spawn({ Blocks: { id, width: TILE, depth: TILE, height: WALL_HEIGHT } });
  const lights = addTorches(shadows, radius, torchParts?.(shadows));
  const change = furnish?.(shadows);
  const { Light } = shadows.components;
  const layer = new LightLayer({ shadows, camera: topDownCamera(), ambient: AMBIENT, ...look });
  app.stage.addChild(layer);
  for (const sprite of sprites) layer.attach(shadows.spawn({}), sprite, { follow: true });
  return pixiSide(app, (frame) => {
    if (motion === "swaying") sway(shadows, lights, frame);
    if (motion === "playing") {
      lights.forEach((light, i) => Light.intensity[light] = flicker(i, frame));
      walkAndScroll(app, sprites, frame);
    }
    change?.(frame);
    step();
  });
}
