// Runs in the browser. A large map of rooms and rubble, under a sun that moves round the sky.
import { LightType, topDownCamera } from "bitecs-shadows";
import { LightLayer } from "bitecs-shadows/pixi";
import { seeded } from "../scenes.ts";
import { createApp, createLevel, HEIGHT, pixiSide, type Side, WIDTH } from "./side.ts";

const TILE = 16;

export interface Ruins {
  /** Cells along each side of the map. */
  side: number;
  /** The sun's elevation. The default is a summer's noon. */
  degrees?: number;
  radius?: number;
  /** Zooms out until the whole map is in view. Else the view is in its middle. */
  showsAll?: boolean;
}

export async function sunlitRuins(
  { side, degrees = 60, radius = 0, showsAll = false }: Ruins,
): Promise<Side> {
  const app = await createApp();
  const { shadows, step } = createLevel();
  const random = seeded(8);
  const cells = Uint8Array.from({ length: side * side }, (_, i) => {
    const x = i % side % 12, z = Math.floor(i / side) % 10;
    return Number((x === 0 && z !== 5) || (z === 0 && x !== 6) || random(0, 1) < 0.05);
  });
  const corner = -TILE * side / 2;
  shadows.spawn({
    Transform: { x: corner, z: corner },
    Blocks: { id: shadows.addBlocks(cells, side, side), width: TILE, depth: TILE, height: 24 },
  });
  const elevation = degrees * Math.PI / 180;
  const sun = shadows.spawn({
    Light: { type: LightType.Directional, dy: -Math.sin(elevation), radius },
  });
  const scale = showsAll ? HEIGHT / (TILE * side) : 1;
  const camera = topDownCamera({ scale, origin: [WIDTH / 2, HEIGHT / 2] });
  app.stage.addChild(new LightLayer({ shadows, camera, ambient: 0.3 }));
  const { Light } = shadows.components;
  return pixiSide(app, (frame) => {
    const bearing = -0.6 - 0.01 * Math.sin(frame);
    Light.dx[sun] = Math.cos(elevation) * Math.cos(bearing);
    Light.dz[sun] = Math.cos(elevation) * Math.sin(bearing);
    step();
  });
}
