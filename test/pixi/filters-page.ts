// Runs in the browser, for the tests of falloff, cookies, glass and bands.
import { renderImage, ShadowSystem } from "bitecs-shadows";
import { LightLayer, SceneView, ShadowLayer } from "bitecs-shadows/pixi";
import { Sprite, Texture } from "pixi.js";
import { compare, compareImages } from "./compare.ts";
import { appOn, cameraOf, shoot } from "./harness.ts";
import { levelOf } from "./light-page.ts";

const SIZE = { width: 96, height: 72 }, GREY = 127, AMBIENT = 0.2;
/** Three columns by two rows, with one texel that is half clear. */
const IMAGE = [0xff2020ff, 0x20ff20ff, 0xffffff80, 0x2020ffff, 0xffff00ff, 0x000000ff]
  .flatMap((rgba) => [24, 16, 8, 0].map((shift) => rgba >>> shift & 255));

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** A light's `cookie` has the fields of a `Cookie` with that image. */
async function stage(backend, specs, lens, View, options) {
  const app = await appOn(backend, SIZE), camera = cameraOf(lens);
  const game = levelOf(specs.filter((spec) => !spec.cookie)), { shadows } = game;
  const id = shadows.addImage(IMAGE, 3, 2);
  for (const { cookie, ...spec } of specs.filter((spec) => spec.cookie)) {
    game.entities.push(shadows.spawn({ ...spec, Cookie: { id, ...cookie } }));
  }
  ShadowSystem(game.world);
  const eyes = game.entities.filter((_, i) => specs[i].Eye);
  const view = new View({ shadows, camera, ambient: AMBIENT, ...options, ...eyes[0] && { eyes } });
  app.stage.addChild(new Sprite({ texture: Texture.WHITE, ...SIZE, tint: GREY * 0x10101 }), view);
  return { app, world: game.world, shadows, camera, view, eyes };
}

/** Holds a layer against `colorAt` and `canSee`. Its suns must be steep, so that no face fades at a graze. */
export async function layer(backend, specs, lens, { isFlat = false, ...options } = {}) {
  const View = isFlat ? ShadowLayer : LightLayer, { bands = 0, unseen = 0 } = options;
  const { app, shadows, camera, eyes } = await stage(backend, specs, lens, View, options);
  const isShown = (spec) =>
    spec.ShadowReceiver || !isFlat && (spec.Scenery || spec.Blocks || spec.Wall);
  const surfaces = levelOf(specs.filter(isShown)).shadows;
  return compare(shoot(app), (px, py) => {
    const { origin, direction } = camera.ray(px, py), hit = surfaces.raycast(origin, direction);
    const side = dot(hit.normal, direction) > 0 ? -1e-4 : 1e-4;
    const point = origin.map((start, i) =>
      start + hit.distance * direction[i] + side * hit.normal[i]
    );
    const sum = [...shadows.colorAt(...point)], most = Math.max(...sum);
    const scale = bands > 0 && most > 0 ? Math.round(most * bands) / bands / most : 1;
    const seen = eyes.length === 0 || shadows.canSee(eyes[0], point) ? 1 : unseen;
    return sum.map((light) =>
      (AMBIENT + (1 - AMBIENT) * (isFlat ? Math.min(1, light) : scale * light)) * seen * GREY / 255
    );
  });
}

/** The same for a sprite that fills the picture, and stands with its foot at the picture's bottom. */
export async function art(backend, specs, lens) {
  const { app, world, shadows, camera, view } = await stage(backend, specs, lens, LightLayer, {});
  const sprite = new Sprite({
    texture: Texture.WHITE,
    ...SIZE,
    y: SIZE.height,
    tint: GREY * 0x10101,
  });
  const { origin, direction } = camera.ray(0, SIZE.height), { scale } = lens.topDownCamera;
  const [x, , z] = origin.map((start, i) => start - origin[1] / direction[1] * direction[i]);
  sprite.anchor.set(0, 1);
  view.attach(shadows.spawn({ Transform: { x, z } }), app.stage.addChildAt(sprite, 1), {
    cast: false,
    backlight: 1,
  });
  ShadowSystem(world);
  return compare(
    shoot(app),
    (px, py) =>
      [...shadows.colorAt(x + px / scale, Math.max(0, SIZE.height - py) / scale, z)]
        .map((light) => (AMBIENT + (1 - AMBIENT) * light) * GREY / 255),
  );
}

export async function sceneView(backend, specs, lens) {
  const { app, shadows, camera } = await stage(backend, specs, lens, SceneView, {});
  const wanted = renderImage(shadows, { ...SIZE, camera, samples: 2, ambient: AMBIENT });
  return compareImages(shoot(app), wanted);
}
