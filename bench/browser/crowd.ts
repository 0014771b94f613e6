// Runs in the browser. A crowd of animated sprites that walk, attached to a layer or not.
import { LightType, topDownCamera } from "bitecs-shadows";
import { LightLayer } from "bitecs-shadows/pixi";
import { AnimatedSprite, Container, Rectangle, Texture } from "pixi.js";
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

const FRAMES = 4;
const FRAME_WIDTH = 12;
const FRAME_HEIGHT = 16;

export interface Crowd {
  /** How many are on the screen. Each changes its frame and its place in every frame. */
  walkers: number;
  /** How many more stand far from the screen and from the light. */
  farOff?: number;
  attached: "none" | "walkers" | "all";
  light: "sun" | "lamp";
}

function paintFrames(): Texture[] {
  const { source } = paintTexture(FRAMES * FRAME_WIDTH, FRAME_HEIGHT, (pen) => {
    pen.fillStyle = "white";
    for (let i = 0; i < FRAMES; i++) {
      pen.fillRect(FRAME_WIDTH * i + 3, i % 2, 6, 11);
      pen.fillRect(FRAME_WIDTH * i + 1 + i, 11, 3, 5);
      pen.fillRect(FRAME_WIDTH * i + 8 - i, 11, 3, 5);
    }
  });
  return Array.from({ length: FRAMES }, (_, i) => {
    const frame = new Rectangle(FRAME_WIDTH * i, 0, FRAME_WIDTH, FRAME_HEIGHT);
    return new Texture({ source, frame });
  });
}

export async function crowd({ walkers, farOff = 0, attached, light }: Crowd): Promise<Side> {
  const app = await createApp();
  const { shadows, step } = createLevel();
  shadows.spawn(
    light === "sun" ? { Light: { type: LightType.Directional, dx: 0.4, dz: 1 } } : {
      Transform: { x: WIDTH / 2, y: 100, z: HEIGHT / 2 },
      Light: { range: WIDTH / 2 },
    },
  );
  const textures = paintFrames(), random = seeded(7);
  const fill = (count: number, left: number, spread: number): AnimatedSprite[] => {
    const group = app.stage.addChild(new Container({ isRenderGroup: true }));
    return Array.from({ length: count }, () => {
      const sprite = group.addChild(new AnimatedSprite(textures, false));
      sprite.anchor.set(0.5, 1);
      sprite.position.set(left + random(0, spread * WIDTH), random(0, spread * HEIGHT));
      return sprite;
    });
  };
  const near = fill(walkers, 0, 1), far = fill(farOff, 2 * WIDTH, 10);
  if (attached !== "none") {
    const layer = app.stage.addChild(new LightLayer({ shadows, camera: topDownCamera() }));
    for (const sprite of attached === "all" ? [...near, ...far] : near) {
      layer.attach(shadows.spawn({}), sprite, { follow: true });
    }
  }
  return pixiSide(app, (frame) => {
    for (let i = 0; i < near.length; i++) {
      near[i].currentFrame = (frame + i) % FRAMES;
      near[i].x += frame & 8 ? 1 : -1;
    }
    if (attached !== "none") step();
  });
}
