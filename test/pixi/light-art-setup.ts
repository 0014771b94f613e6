// Runs in the browser: grey art on grey ground under a `LightLayer`.
import { ShadowSystem } from "bitecs-shadows";
import { LightLayer } from "bitecs-shadows/pixi";
import { Container, Sprite, Texture } from "pixi.js";
import { appOn, cameraOf, pixelAt, shoot, worldOf } from "./harness.ts";

/** Ground and art are this grey, so that a brightness of 2 still shows. */
export const GREY = 0x80 / 255;
export const AMBIENT = 0.2;
const FLOOR = { ShadowReceiver: {} };

export function textureOf(width, height, paint) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  paint(Object.assign(canvas.getContext("2d"), { fillStyle: "#808080" }));
  const texture = Texture.from(canvas);
  texture.source.scaleMode = "nearest";
  return texture;
}

/** An arch of 16 by 24, with an opening of 6 by 10 at its foot. */
export const isArch = (x, y) =>
  x >= 0 && x < 16 && y >= 0 && y < 24 && !(x >= 5 && x < 11 && y >= 14);
export const arch = () =>
  textureOf(16, 24, (pen) => {
    pen.fillRect(0, 0, 16, 24);
    pen.clearRect(5, 14, 6, 10);
  });
export const plain = (colour, width = 16, height = 24) =>
  textureOf(
    width,
    height,
    (pen) => Object.assign(pen, { fillStyle: colour }).fillRect(0, 0, 99, 99),
  );

/** Takes a back end's name, or an application. */
export async function setUp(backend, specs, lens = { topDownCamera: {} }, options = {}, size = {}) {
  const app = typeof backend === "string" ? await appOn(backend, size) : backend;
  const { width, height } = app.screen, game = worldOf([FLOOR, ...specs]), camera = cameraOf(lens);
  const { shadows, world } = game;
  app.stage.addChild(
    new Sprite({ texture: Texture.WHITE, width, height, tint: 0x808080 }),
  );
  const actors = app.stage.addChild(new Container({ sortableChildren: true }));
  const layer = app.stage.addChild(
    new LightLayer({ shadows, camera, ambient: AMBIENT, ...options }),
  );
  /** Stands art with its foot on a pixel. */
  const stand = (art, x, y, settings = {}) => {
    const entity = shadows.spawn({});
    if (art instanceof Sprite) art.anchor.set(0.5, 1);
    Object.assign(actors.addChild(art), { x, y, zIndex: y });
    layer.attach(entity, art, { follow: true, ...settings });
    return entity;
  };
  const look = () => {
    ShadowSystem(world);
    return shoot(app);
  };
  const brightnessAt = (x, y) => pixelAt(look(), x, y)[0] / GREY;
  return { ...game, app, camera, actors, layer, stand, look, brightnessAt };
}

/** The layer's formula from `lightAt`. `factorOf` takes the unit vector towards a light, and its place. */
export function colourAt(
  { shadows, entities, specs },
  point,
  ignore,
  factorOf = (_, _at) => 1,
  groups?,
) {
  const { Light } = shadows.components, sum = [0, 0, 0];
  specs.forEach(({ Light: isLight, Transform: at }, i) => {
    if (!isLight) return;
    const light = entities[i];
    const way = at
      ? [at.x - point[0], at.y - point[1], at.z - point[2]]
      : [-Light.dx[light], -Light.dy[light], -Light.dz[light]];
    const share = shadows.lightAt(...point, { light, ignore, groups }) *
      factorOf(way.map((part) => part / Math.hypot(...way)), at);
    [Light.r, Light.g, Light.b].forEach((channel, c) => sum[c] += share * channel[light]);
  });
  return sum.map((light) => GREY * (AMBIENT + (1 - AMBIENT) * light));
}
