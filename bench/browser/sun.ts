// Runs in the browser. The shadows of 2,000 balls under a moving sun.
import { LightType, topDownCamera } from "bitecs-shadows";
import { ShadowLayer } from "bitecs-shadows/pixi";
import { Graphics, Sprite } from "pixi.js";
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

const BALL_HEIGHT = 8;
const random = seeded(6);
const balls = Array.from({ length: 2000 }, () => ({
  x: random(0, WIDTH),
  z: random(0, HEIGHT),
  radius: random(2, 5),
}));

/** How far the light travels along x as it falls by 1. */
const slopeIn = (frame: number): number => 1 + 0.1 * Math.sin(frame);

/** `farOff` more balls lie below the screen. */
export async function sunlitBalls(farOff = 0): Promise<Side> {
  const app = await createApp();
  const { shadows, step } = createLevel();
  const sun = shadows.spawn({ Light: { type: LightType.Directional } });
  for (const { x, z, radius } of balls) {
    shadows.spawn({ Transform: { x, y: BALL_HEIGHT, z }, Sphere: { radius } });
  }
  for (let i = 0; i < farOff; i++) {
    const Transform = { x: 16 * (i % 300), y: BALL_HEIGHT, z: 2 * HEIGHT + 16 * i / 300 };
    shadows.spawn({ Transform, Sphere: { radius: 3 } });
  }
  app.stage.addChild(new ShadowLayer({ shadows, camera: topDownCamera() }));
  return pixiSide(app, (frame) => {
    shadows.components.Light.dx[sun] = slopeIn(frame);
    step();
  });
}

export async function redrawnEllipses(): Promise<Side> {
  const app = await createApp();
  const pen = app.stage.addChild(new Graphics({ alpha: 0.5 }));
  return pixiSide(app, (frame) => {
    const slope = slopeIn(frame);
    pen.clear();
    for (const { x, z, radius } of balls) {
      pen.ellipse(x + BALL_HEIGHT * slope, z, radius * Math.hypot(1, slope), radius).fill(0);
    }
  });
}

export async function stretchedSprites(): Promise<Side> {
  const app = await createApp(), half = 8;
  const texture = paintTexture(2 * half, 2 * half, (pen) => {
    pen.arc(half, half, half, 0, 2 * Math.PI);
    pen.fill();
  });
  const sprites = balls.map(({ z, radius }) =>
    app.stage.addChild(new Sprite({ texture, y: z, anchor: 0.5, alpha: 0.5, scale: radius / half }))
  );
  return pixiSide(app, (frame) => {
    const slope = slopeIn(frame), stretch = Math.hypot(1, slope) / half;
    balls.forEach(({ x, radius }, i) => {
      sprites[i].x = x + BALL_HEIGHT * slope;
      sprites[i].scale.x = radius * stretch;
    });
  });
}
