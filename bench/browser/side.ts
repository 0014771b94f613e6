// Runs in the browser. What the sides of all jobs share.
import { createWorld } from "bitecs";
import { createShadowPlugin, type ShadowPlugin, ShadowSystem } from "bitecs-shadows";
import { Application, type ApplicationOptions, Texture, type WebGLRenderer } from "pixi.js";

export const WIDTH = 960;
export const HEIGHT = 540;

/** One way to draw a job's frames, on a canvas of its own. */
export interface Side {
  gl: WebGL2RenderingContext;
  draw(frame: number): void;
}

/** The ground is the background's colour, so that only the light is timed. */
export async function createApp(options: Partial<ApplicationOptions> = {}): Promise<Application> {
  const app = new Application();
  await app.init({
    width: WIDTH,
    height: HEIGHT,
    preference: "webgl",
    autoStart: false,
    background: "tan",
    ...options,
  });
  return app;
}

export function pixiSide(app: Application, move: (frame: number) => void): Side {
  return {
    gl: (app.renderer as WebGLRenderer).gl,
    draw(frame) {
      move(frame);
      app.render();
    },
  };
}

/** A world with an endless floor. */
export function createLevel(): { shadows: ShadowPlugin; step: () => void } {
  const world = createWorld();
  const shadows = createShadowPlugin(world);
  shadows.spawn({ ShadowReceiver: {} });
  return { shadows, step: () => ShadowSystem(world) };
}

export function paintTexture(
  width: number,
  height: number,
  paint: (pen: CanvasRenderingContext2D) => void,
): Texture {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  paint(canvas.getContext("2d")!);
  return Texture.from(canvas);
}
