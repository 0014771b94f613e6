// Runs in the browser, for the tests of attached sprites.
import { during } from "./gpu-spy.ts";
import { addEntity, removeEntity } from "bitecs";
import { ShadowSystem } from "bitecs-shadows";
import { ShadowLayer } from "bitecs-shadows/pixi";
import {
  AnimatedSprite,
  Graphics,
  ImageSource,
  Rectangle,
  Sprite,
  Spritesheet,
  Texture,
} from "pixi.js";
import { ball, lamp, sun } from "../support/world.ts";
import { appOn, cameraOf, compare, pixelAt, receiverFormula, shoot, worldOf } from "./harness.ts";
import { floor } from "./scenes.ts";

const plan = { topDownCamera: { origin: [80, 40] } };
/** From behind at 45°: a point's shadow lies as far along z as the point is high. */
const behind = sun(0, -1, 1);

function canvasOf(width, height, draw) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = canvas.getContext("2d");
  context.fillStyle = "white";
  draw(context);
  return canvas;
}

/** A flag of 24 by 50: a pole 4 wide on the left, and a cloth 10 high at the top. */
function drawFlag(context) {
  context.fillRect(0, 0, 4, 50);
  context.fillRect(0, 0, 24, 10);
}
const flag = () => Texture.from(canvasOf(24, 50, drawFlag));
const block = (width, height) =>
  Texture.from(canvasOf(width, height, (c) => c.fillRect(0, 0, width, height)));
const standing = (texture) => new Sprite({ texture, anchor: { x: 0.5, y: 1 } });

async function setUp(backend, specs = [behind], lens = plan, options = {}) {
  const app = await appOn(backend),
    game = worldOf([floor, ...specs], options),
    camera = cameraOf(lens);
  const layer = app.stage.addChild(new ShadowLayer({ shadows: game.shadows, camera }));
  const [ground, light] = game.entities, hero = game.shadows.spawn({});
  /** Runs a frame, and gives the least and greatest x, then z, of its shadow. */
  const span = () => {
    ShadowSystem(game.world);
    const { positions } = game.shadows.triangles(light, ground);
    return positions.length === 0 ? null : [0, 1].flatMap((axis) => {
      const values = positions.filter((_, i) => i % 2 === axis);
      return [Math.min(...values), Math.max(...values)].map((value) =>
        Math.round(value * 100) / 100 + 0
      );
    });
  };
  const dark = (x, z) => game.shadows.isInShadow(x, 0, z);
  return { ...game, ...game.shadows.components, app, camera, layer, light, hero, span, dark };
}

const SOURCES = {
  async atlas(_app, { rotated = false, scale = 1 }) {
    const canvas = canvasOf(80 * scale, 80 * scale, (context) => {
      context.scale(scale, scale);
      context.fillRect(0, 0, 5, 80);
      // Packers turn a frame a quarter clockwise.
      context.transform(...(rotated ? [0, 1, -1, 0, 5 + 50, 7] : [1, 0, 0, 1, 5, 7]));
      drawFlag(context);
    });
    const box = (x, y, w, h) => ({ x: x * scale, y: y * scale, w: w * scale, h: h * scale });
    const frame = {
      frame: box(5, 7, 24, 50),
      rotated,
      trimmed: true,
      spriteSourceSize: box(20, 10, 24, 50),
      sourceSize: box(0, 0, 64, 64),
    };
    const texture = new Texture({
      source: new ImageSource({ resource: await createImageBitmap(canvas) }),
    });
    return (await new Spritesheet(texture, { frames: { flag: frame }, meta: { scale } }).parse())
      .flag;
  },
  generated(app, { scale = 1 }) {
    const target = new Graphics().rect(20, 10, 4, 50).rect(20, 10, 24, 10).fill(0xffffff);
    return app.renderer.generateTexture({
      target,
      frame: new Rectangle(0, 0, 64, 64),
      resolution: scale,
    });
  },
  bytes() {
    const canvas = canvasOf(64, 64, (context) => (context.translate(20, 10), drawFlag(context)));
    const resource = new Uint8Array(canvas.getContext("2d").getImageData(0, 0, 64, 64).data);
    return Texture.from({ resource, width: 64, height: 64 });
  },
};

/** The flag at (20, 10) in a frame of 64 by 64, from some kind of texture. */
export async function framed(backend, source, options) {
  const game = await setUp(backend), { app, layer, hero, span, dark, camera } = game;
  app.render();
  layer.attach(hero, standing(await SOURCES[source](app, options)));
  const spans = span();
  const picture = () => {
    const ground = new Sprite({ texture: Texture.WHITE, width: 160, height: 120 });
    app.stage.addChildAt(ground, 0);
    return compare(shoot(app), receiverFormula(game, camera, 0.5));
  };
  return {
    spans,
    pole: dark(-10, 10),
    besidePole: dark(10, 10),
    cloth: dark(10, 50),
    picture: picture(),
  };
}

export async function poses(backend) {
  const { layer, hero, light, span, dark, Transform, Light } = await setUp(backend),
    sprite = standing(flag());
  const sides =
    () => (span(),
      { left: dark(-10, 20 * Light.dz[light]), right: dark(10, 20 * Light.dz[light]) });
  layer.attach(hero, sprite);
  const result = { standing: span(), fromBehind: sides() };
  Transform.y[hero] = 30;
  result.jumping = span();
  Transform.y[hero] = 0;
  sprite.visible = false;
  result.hidden = span();
  sprite.visible = true;
  Light.dz[light] = -1;
  result.fromTheFront = sides();
  sprite.scale.x = -1;
  result.flipped = sides();
  sprite.scale.set(2, 0.5);
  result.scaled = span();
  layer.attach(hero, sprite, { pixelsPerUnit: 5 });
  result.inUnits = span();
  sprite.scale.set(1);
  Light.dx[light] = 1, Light.dz[light] = 0.001;
  layer.attach(hero, sprite);
  result.fromTheSide = span();
  Light.dz[light] = 0;
  layer.attach(hero, sprite, { faceLight: true });
  result.facing = span();
  return result;
}

export async function underIsometric(backend) {
  const { layer, hero, span } = await setUp(backend, [sun(1, -1, 1)], {
    isometricCamera: { scale: 10 },
  });
  layer.attach(hero, standing(block(20, 30)));
  return span();
}

export async function animate(backend, count) {
  const { app, layer, shadows, span } = await setUp(backend),
    frames = [block(10, 10), block(10, 30)];
  const sprites = Array.from({ length: count }, (_, i) => {
    // Each has textures of its own for the same two frames.
    const sprite = new AnimatedSprite(frames.map(({ source }) => new Texture({ source })), false);
    sprite.anchor.set(0.5, 1);
    return [shadows.spawn({ Transform: { x: -i / 100 } }), sprite];
  });
  const original = CanvasRenderingContext2D.prototype.getImageData;
  let reads = 0;
  CanvasRenderingContext2D.prototype.getImageData = function (...args) {
    return reads++, original.apply(this, args);
  };
  for (const [entity, sprite] of sprites) layer.attach(entity, sprite);
  const lengths = [0, 1, 0, 1].map((frame) => {
    for (const [, sprite] of sprites) sprite.gotoAndStop(frame);
    return span()[3];
  });
  CanvasRenderingContext2D.prototype.getImageData = original;
  return { lengths, reads, draws: during("draws", () => app.render()) };
}

export async function redrawn(backend) {
  const { layer, hero, span } = await setUp(backend), texture = block(10, 30);
  layer.attach(hero, standing(texture));
  const before = span();
  texture.source.resource.getContext("2d").clearRect(0, 0, 10, 20);
  texture.source.update();
  return [before, span()];
}

/** How many more listeners a texture has after a layer has used it and gone. */
export async function listenersLeft(backend) {
  const { layer, hero, span } = await setUp(backend),
    sprite = standing(flag()),
    { source } = sprite.texture;
  const count = () => source.listenerCount("update") + source.listenerCount("destroy"),
    before = count();
  layer.attach(hero, sprite);
  span();
  layer.destroy();
  return count() - before;
}

export async function tints(backend) {
  const { app, world, layer, hero, light, shadows, Transform, Light } = await setUp(backend, [
    lamp(0, 300, -100),
  ]);
  const sprite = app.stage.addChild(standing(block(20, 30)));
  sprite.position.set(80, 40);
  const look = () => (ShadowSystem(world), pixelAt(shoot(app), 80, 15).slice(0, 3));
  layer.attach(hero, sprite);
  const result = { litFromBehind: look() };
  // Its shadow lies on the ground at z = -25, behind the head on screen.
  const cloud = shadows.spawn(ball(0, 30, -32.5, 10));
  result.overShadow = look();
  result.groundThere = shadows.isInShadow(0, 0, -25);
  Transform.z[cloud] = -5;
  result.shaded = look();
  sprite.tint = 0xff8000;
  result.tintedAndShaded = [look(), look()];
  const saved = sprite.tint;
  sprite.tint = "red";
  result.flashing = look();
  sprite.tint = saved;
  result.tintedAndShaded.push(look());
  layer.visible = false;
  result.layerOff = [look()];
  layer.visible = true;
  look();
  layer.removeFromParent();
  result.layerOff.push(look());
  app.stage.addChildAt(layer, 0);
  removeEntity(world, cloud);
  result.tinted = look();
  Light.r[light] = 0;
  result.coloured = look();
  layer.detach(hero);
  result.detached = look();
  layer.attach(hero, sprite, { tint: false });
  result.untinted = look();
  layer.attach(hero, sprite, { cast: false });
  result.onlyTinted = look();
  result.shadowsThen = shadows.frame.count;
  return result;
}

export async function cleanUp(backend, how) {
  const { app, world, shadows, layer, hero, span } = await setUp(backend, [
    sun(0, -1, 1, { intensity: 0.2 }),
  ]);
  const sprite = standing(flag());
  layer.attach(hero, sprite);
  const before = span();
  app.render();
  const tintBefore = sprite.getGlobalTint();
  ({
    detach: () => layer.detach(hero),
    removeEntity: () => removeEntity(world, hero),
    recycle: () => (removeEntity(world, hero), shadows.spawn({})),
    destroySprite: () => sprite.destroy(),
    destroyLayer: () => layer.destroy(),
  })[how]();
  app.render();
  const after = span();
  app.render();
  return { before, tintBefore, after, tintAfter: sprite.destroyed || sprite.getGlobalTint() };
}

export async function refusals(backend) {
  const warnings = [];
  const { world, layer, hero, span } = await setUp(backend, [behind], plan, {
    onWarning: (text) => warnings.push(text),
  });
  const from = (resource) =>
    new Sprite(new Texture({ label: "hero", source: new ImageSource({ resource }) }));
  const bitmap = await createImageBitmap(canvasOf(4, 4, drawFlag)), closed = from(bitmap);
  bitmap.close();
  // The page's own site, under its other name, is another origin.
  const address = new URL("/picture.svg", location.href);
  address.hostname = address.hostname === "localhost" ? "127.0.0.1" : "localhost";
  const foreign = Object.assign(new Image(), { src: address.href });
  await foreign.decode();
  const tainted = from(await createImageBitmap(foreign)),
    gone = standing(flag()),
    stray = addEntity(world);
  gone.texture.destroy(true);
  removeEntity(world, stray);

  const sprite = standing(flag());
  layer.attach(hero, sprite);
  const errors = [
    () => layer.attach(hero, closed),
    () => layer.attach(hero, tainted),
    () => layer.attach(hero, gone),
    () => layer.attach(stray, sprite),
    () => layer.attach(hero, flag()),
    () => layer.attach(hero, sprite, { pixelsPerUnit: 0 }),
    () => layer.attach(hero, sprite, { facelight: true }),
  ].map((attempt) => {
    try {
      attempt();
    } catch (error) {
      return error.message;
    }
  });
  const kept = span();
  sprite.texture = closed.texture;
  return { errors, kept, later: [span(), span()], warnings };
}
