// Runs in the browser. Scenes for cookies, glass and bounced light, each with and without them.
import { LightType, type ShadowPlugin, topDownCamera } from "bitecs-shadows";
import { LightLayer } from "bitecs-shadows/pixi";
import { addPeople, RANGE, TILE, torches, walkAndScroll } from "./dungeon-plan.ts";
import { standingDungeon } from "./dungeon.ts";
import { createApp, createLevel, pixiSide, type Side } from "./side.ts";

const BOUNCE = { Bounce: { spread: 32, height: 6 } };
const IMAGE_SIDE = 64;
const TOWN_TILE = 16;
const TOWN_SIDE = 128;

/** Soft blotches that repeat. */
function addBlotches(shadows: ShadowPlugin): number {
  const bytes = Uint8ClampedArray.from({ length: 4 * IMAGE_SIDE ** 2 }, (_, at) => {
    const [x, y] = [(at >> 2) % IMAGE_SIDE, (at >> 2) / IMAGE_SIDE | 0]
      .map((texel) => 2 * Math.PI * texel / IMAGE_SIDE);
    return at % 4 === 3 ? 255 : 200 + 120 * Math.sin(2 * x + Math.cos(y)) * Math.sin(3 * y);
  });
  return shadows.addImage(bytes, IMAGE_SIDE, IMAGE_SIDE);
}

/** The dungeon at play, with a lantern that is carried round a room. */
export function lanternDungeon(hasBounce: boolean): Promise<Side> {
  return standingDungeon({
    motion: "playing",
    furnish(shadows) {
      if (hasBounce) shadows.spawn(BOUNCE);
      const lantern = shadows.spawn({ Transform: { y: 20 }, Light: { range: RANGE } });
      const { x, z } = shadows.components.Transform;
      return (frame) => {
        x[lantern] = TILE * (12.5 + 2.5 * Math.cos(frame / 40));
        z[lantern] = TILE * (10.2 + Math.sin(frame / 40));
      };
    },
  });
}

/** Each swaying torch has a cookie, and a pane of coloured glass beside it. */
export function glazedDungeon(): Promise<Side> {
  return standingDungeon({
    torchParts: (shadows) => ({
      Cookie: { id: addBlotches(shadows), width: 2 * RANGE, depth: 2 * RANGE },
    }),
    furnish(shadows) {
      for (const [x, z] of torches) {
        shadows.spawn({
          Transform: { x: x - 25, y: 15, z },
          Box: { width: 1, height: 30, depth: TILE },
          Translucent: { r: 0.9, g: 0.3, b: 0.2 },
        });
      }
    },
  });
}

export interface Town {
  clouds?: boolean;
  /** A second, very soft sun. */
  sky?: boolean;
  bounce?: boolean;
}

/** Houses under a sun. Of its sixty people a few walk, and the view scrolls. */
export async function town({ clouds = false, sky = false, bounce = false }: Town): Promise<Side> {
  const app = await createApp();
  const { shadows, step } = createLevel();
  const cells = Uint8Array.from({ length: TOWN_SIDE ** 2 }, (_, i) => {
    const x = i % TOWN_SIDE, z = Math.floor(i / TOWN_SIDE);
    return x % 15 < 5 && z % 11 < 4 ? 2 + (Math.floor(x / 15) + Math.floor(z / 11)) % 2 : 0;
  });
  const id = shadows.addBlocks(cells, TOWN_SIDE, TOWN_SIDE);
  shadows.spawn({
    Transform: { x: -30 * TOWN_TILE, z: -33 * TOWN_TILE },
    Blocks: { id, width: TOWN_TILE, depth: TOWN_TILE, height: TOWN_TILE },
  });
  const type = LightType.Directional;
  const sun = shadows.spawn({
    Transform: {},
    Light: { type, dx: 0.7, dz: -0.5, intensity: 0.7 },
    ...clouds && { Cookie: { id: addBlotches(shadows), width: 900, depth: 900 } },
  });
  if (sky) shadows.spawn({ Light: { type, dz: -0.4, radius: 0.6, intensity: 0.3, r: 0.6 } });
  if (bounce) shadows.spawn(BOUNCE);
  const sprites = addPeople(app);
  const layer = new LightLayer({ shadows, camera: topDownCamera(), ambient: 0.2 });
  app.stage.addChild(layer);
  for (const sprite of sprites) layer.attach(shadows.spawn({}), sprite, { follow: true });
  return pixiSide(app, (frame) => {
    if (clouds) shadows.components.Transform.x[sun] += 0.2;
    walkAndScroll(app, sprites, frame);
    step();
  });
}
