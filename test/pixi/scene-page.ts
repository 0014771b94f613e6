// Runs in the browser, for the tests of SceneView.
import { renderImage } from "bitecs-shadows";
import { SceneView } from "bitecs-shadows/pixi";
import { Sprite, Texture } from "pixi.js";
import { SCENES } from "../../demo/scenes/index.ts";
import { SHADOW_DIFFUSE, Show } from "../../demo/scenes/show.ts";
import { appOn, cameraOf, HEIGHT, shoot, WIDTH, worldOf } from "./harness.ts";

/** The share of pixels within 0.05 of `renderImage`'s, with 2 × 2 rays to each. */
async function agreement(backend, shadows, { width, height, ...options }) {
  const app = await appOn(backend, { width, height });
  app.stage.addChild(
    new Sprite({ texture: Texture.WHITE, tint: 0, width, height }),
    new SceneView({ shadows, ...options }),
  );
  const { pixels } = shoot(app),
    wanted = renderImage(shadows, { width, height, samples: 2, ...options });
  let close = 0;
  for (let at = 0; at < pixels.length; at += 4) {
    close += +[0, 1, 2].every((c) => Math.abs(pixels[at + c] - wanted[at + c]) <= 0.05 * 255);
  }
  return close / (width * height);
}

export function ofDemo(backend, name, width, height) {
  const show = new Show(SCENES.get(name)), camera = show.camera(width, height);
  return agreement(backend, show.shadows, {
    width,
    height,
    camera,
    ambient: show.scene.ambient,
    shadowDiffuse: SHADOW_DIFFUSE,
  });
}

export function of(backend, specs, lens, options = {}) {
  return agreement(backend, worldOf(specs).shadows, {
    width: WIDTH,
    height: HEIGHT,
    camera: cameraOf(lens),
    ...options,
  });
}
