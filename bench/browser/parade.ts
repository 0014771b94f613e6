// Runs in the browser. Twenty Spine figures that walk, attached to a layer or not.
import { LightType, topDownCamera } from "bitecs-shadows";
import { LightLayer } from "bitecs-shadows/pixi";
import { rigs } from "./rig.ts";
import { createApp, createLevel, pixiSide, type Side } from "./side.ts";

const COLUMNS = 5;
const ROWS = 4;

export async function parade(isLit: boolean): Promise<Side> {
  const app = await createApp();
  const { shadows, step } = createLevel();
  const figures = Array.from({ length: COLUMNS * ROWS }, rigs()).map((figure, i) => {
    figure.position.set(100 + 180 * (i % COLUMNS), 120 + 120 * Math.floor(i / COLUMNS));
    figure.update(i / 7);
    return app.stage.addChild(figure);
  });
  if (isLit) {
    shadows.spawn({ Light: { type: LightType.Directional, dx: 0.6, dz: 0.5 } });
    const layer = app.stage.addChild(new LightLayer({ shadows, camera: topDownCamera() }));
    for (const figure of figures) layer.attach(shadows.spawn({}), figure, { follow: true });
  }
  return pixiSide(app, (frame) => {
    for (const figure of figures) {
      figure.x += frame & 32 ? 1 : -1;
      figure.update(1 / 60);
    }
    if (isLit) step();
  });
}
