// Runs in the browser, for the tests of SceneView.
import { renderImage } from "bitecs-shadows";
import { SceneView } from "bitecs-shadows/pixi";
import { Sprite, Texture } from "pixi.js";
import { SCENES } from "../../demo/scenes/index.ts";
import { SHADOW_DIFFUSE, Show } from "../../demo/scenes/show.ts";
import { compareImages } from "./compare.ts";
import { appOn, cameraOf, HEIGHT, shoot, WIDTH, worldOf } from "./harness.ts";

/** Holds the view's picture against `renderImage`'s, with 2 × 2 rays to each pixel. */
async function agreement(backend, shadows, { width, height, ...options }) {
  const app = await appOn(backend, { width, height });
  app.stage.addChild(
    new Sprite({ texture: Texture.WHITE, tint: 0, width, height }),
    new SceneView({ shadows, ...options }),
  );
  const wanted = renderImage(shadows, { width, height, samples: 2, ...options });
  return compareImages(shoot(app), wanted);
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
