// Runs in the browser, for the tests of the views under a game's settings and a GPU's limits.
import { counts, during, sizes } from "./gpu-spy.ts";
import { ShadowSystem } from "bitecs-shadows";
import * as views from "bitecs-shadows/pixi";
import { Culler, Sprite, Texture, TextureSource, TextureStyle } from "pixi.js";
import { ball, lamp, sun } from "../support/world.ts";
import { appOn, cameraOf, destroyApp, newApp, pixelAt, shoot, worldOf } from "./harness.ts";
import { cameras, floor } from "./scenes.ts";

const plan = cameraOf({ topDownCamera: { scale: 10, lift: 0, origin: [80, 60] } });

/** A sprite is drawn first and last, as a game's would be. */
function pictureOf(app, kind, shadows) {
  const ground = new Sprite({ texture: Texture.WHITE, width: 160, height: 120, tint: 0x7f7f7f });
  const view = new views[kind]({ shadows, camera: cameraOf(cameras.isometric), ambient: 0 });
  app.stage.addChild(ground, view, new Sprite({ texture: Texture.WHITE, width: 8, height: 8 }));
  app.render();
  return shoot(app).pixels;
}

function difference(plain, other) {
  return {
    dark: plain.filter((value) => value < 20).length,
    worst: plain.reduce((most, value, i) => Math.max(most, Math.abs(value - other[i])), 0),
  };
}

/** An application whose GPU has no extension for floats. */
async function appWithoutFloats() {
  const { prototype } = WebGL2RenderingContext, { getExtension } = prototype;
  const lacking = function (name) {
    return /float/.test(name) ? null : getExtension.call(this, name);
  };
  prototype.getExtension = lacking;
  const app = await newApp("webgl").finally(() => prototype.getExtension = getExtension);
  app.renderer.gl.getExtension = lacking;
  return app;
}

/** How far the picture changes with other defaults for textures, on WebGL also with no floats. */
export async function withOtherDefaults(backend, kind) {
  const box = { Transform: { x: -2, y: 1 }, Box: {}, Scenery: {} };
  const lights = [sun(1, -1, 0, { intensity: 0.5 }), lamp(2, 2, 2, { intensity: 6, range: 3 })];
  const { shadows } = worldOf([floor, ...lights, box, { ...ball(1, 2, -2), Scenery: {} }]);
  const plain = pictureOf(await appOn(backend), kind, shadows);
  const app = backend === "webgl" ? await appWithoutFloats() : await appOn(backend);
  const { defaultOptions: source } = TextureSource, { defaultOptions: style } = TextureStyle;
  const changes = { autoGenerateMipmaps: true, mipLevelCount: 3, antialias: true, resolution: 2 };
  TextureSource.defaultOptions = { ...source, ...changes };
  TextureStyle.defaultOptions = { addressMode: "repeat", scaleMode: "linear", maxAnisotropy: 4 };
  try {
    return difference(plain, pictureOf(app, kind, shadows));
  } finally {
    TextureSource.defaultOptions = source;
    TextureStyle.defaultOptions = style;
    if (backend === "webgl") destroyApp(app);
  }
}

/** Cutouts whose masks take 128 rows of a texture each, and are clear in a band down the middle. */
function withLargeMasks(count) {
  const { world, shadows } = worldOf([floor, sun(0, -1, 1)]), side = 4096;
  const alphas = new Uint8Array(side * side).fill(255);
  for (let row = 0; row < side; row++) alphas.fill(0, row * side + 1000, row * side + 3000);
  for (let x = 0; x < count; x++) {
    const id = shadows.addMask(alphas, side, side);
    shadows.spawn({ Transform: { x, y: 2 }, Cutout: { id, width: 4, height: 4 } });
  }
  ShadowSystem(world);
  return shadows;
}

/** On a GPU whose textures have room for one such mask, but not for the table's usual reserve. */
export async function withSmallTextures(rows) {
  const shadows = withLargeMasks(1),
    plain = pictureOf(await appOn("webgl"), "ShadowLayer", shadows);
  const app = await newApp("webgl"), { gl } = app.renderer, { getParameter } = gl;
  gl.getParameter = (name) => name === gl.MAX_TEXTURE_SIZE ? rows : getParameter.call(gl, name);
  const before = new Set(counts.alive);
  const result = difference(plain, pictureOf(app, "ShadowLayer", shadows));
  const heights = [...counts.alive].filter((object) => !before.has(object))
    .map((object: object) => sizes.get(object)?.height ?? 0);
  try {
    pictureOf(app, "ShadowLayer", withLargeMasks(2));
  } catch (error) {
    return { ...result, tallest: Math.max(...heights), refusal: `${error}` };
  } finally {
    destroyApp(app);
  }
}

/** The shadow's alpha in the first frame, and after the camera has left and jumped back. */
export async function culled(backend, receiver) {
  const app = await appOn(backend), { shadows } = worldOf([receiver, sun(0, -1, 0), ball(0, 2, 0)]);
  const layer = app.stage.addChild(new views.ShadowLayer({ shadows, camera: plan, ambient: 0 }));
  layer.cullable = true;
  return [0, -5000, 0].map((x) => {
    layer.x = x;
    Culler.shared.cull(app.stage, app.screen);
    return pixelAt(shoot(app), 80, 60)[3];
  });
}

/** With a lamp of no range and a receiver that is seen edge-on. */
export async function degenerate(backend, kind) {
  const app = await appOn(backend);
  const white = { ...floor, Material: { r: 1, g: 1, b: 1 } };
  const wall = { Transform: { x: -4, y: 1, qz: 1 }, ShadowReceiver: { width: 2, depth: 2 } };
  const lights = [sun(0, -1, 0, { intensity: 0.4 }), lamp(3, 0, 0, { range: 0, radius: 0.5 })];
  const { shadows } = worldOf([white, wall, ...lights, { ...ball(0, 2, -4), Scenery: {} }]);
  const ground = new Sprite({ texture: Texture.WHITE, width: 160, height: 120 });
  app.stage.addChild(ground, new views[kind]({ shadows, camera: plan, ambient: 0 }));
  const notFinite = during("notFinite", () => app.render()), picture = shoot(app);
  return { notFinite, row: Array.from({ length: 160 }, (_, x) => pixelAt(picture, x, 60)[0]) };
}
