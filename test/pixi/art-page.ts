// Runs in the browser, for the tests of attached containers, `follow`, `refresh` and lit art.
import { removeEntity } from "bitecs";
import { ShadowSystem, turn } from "bitecs-shadows";
import { ShadowLayer } from "bitecs-shadows/pixi";
import {
  Container,
  Graphics,
  groupD8,
  Rectangle,
  RenderLayer,
  RenderTexture,
  Sprite,
  Text,
  Texture,
} from "pixi.js";
import { LitArt } from "../../src/pixi/sprites/lit-art.ts";
import { ball, lamp, sun } from "../support/world.ts";
import { appOn, cameraOf, pixelAt, shoot, worldOf } from "./harness.ts";

const PLAN = { topDownCamera: { origin: [80, 40] } };
/** From behind at 45°: a point's shadow lies as far along z as the point is high. */
const BEHIND = sun(0, -1, 1);

const rounded = (values) => Array.from(values, (value) => Math.round(value * 100) / 100 + 0);

function canvasOf(width, height) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  Object.assign(canvas.getContext("2d"), { fillStyle: "white" }).fillRect(0, 0, width, height);
  return canvas;
}
const block = (width, height) => Texture.from(canvasOf(width, height));
const standing = (texture, more = {}) => new Sprite({ texture, anchor: { x: 0.5, y: 1 }, ...more });
const bar = (x, y, width, height) => new Graphics().rect(x, y, width, height).fill(0xffffff);

async function setUp(backend, { light = BEHIND, lens = PLAN, isLit = false } = {}) {
  const app = await appOn(backend), camera = cameraOf(lens);
  const { world, shadows, entities } = worldOf([{ ShadowReceiver: {} }, light]);
  const layer = app.stage.addChild(
    isLit ? Object.assign(new Container(), { camera }) : new ShadowLayer({ shadows, camera }),
  );
  const art = isLit ? new LitArt(layer, shadows) : layer;
  if (isLit) layer.onRender = (renderer) => art.startRender(renderer);
  const run = () => ShadowSystem(world);
  /** The least and greatest x, then z, of the last run's shadows. */
  const lastSpan = () => {
    const { positions } = shadows.triangles(entities[1], entities[0]);
    const along = (axis) => positions.filter((_, i) => i % 2 === axis);
    const ends = [0, 1].flatMap((axis) => [Math.min(...along(axis)), Math.max(...along(axis))]);
    return positions.length === 0 ? null : rounded(ends);
  };
  const span = () => run() && lastSpan();
  /** Runs a frame, and gives the pieces that a `LightLayer` would light. */
  const lit = () => run() && art.pieces.slice(0, art.collect(0, 0, 160, 120));
  const hero = shadows.spawn({});
  return { app, world, shadows, camera, layer, art, hero, run, span, lastSpan, lit };
}

/** A body of 10 by 30 with a head of 6 by 6, an arm of 20 by 4 in a holder, and a bar over it. */
function figure() {
  const body = standing(block(10, 30)), head = standing(block(6, 6), { y: -30 });
  const arm = new Container({ y: -20, children: [new Sprite(block(20, 4))] });
  const health = bar(-30, -60, 60, 4);
  return { body, head, arm, health, all: new Container({ children: [body, head, arm, health] }) };
}

export async function container(backend) {
  const { app, layer, hero, span, shadows } = await setUp(backend);
  const { all, head, arm, health } = figure();
  app.stage.addChild(all).position.set(33, 44);
  app.render();
  layer.attach(hero, all, { except: [health] });
  const changes = {
    whole() {},
    armTurned: () => arm.rotation = -Math.PI / 2,
    armGone: () => arm.removeFromParent(),
    headHidden: () => head.visible = false,
    hatOn: () => all.addChildAt(standing(block(16, 2), { y: -40 }), 0),
    pivoted: () => all.pivot.set(8, 10),
    flipped: () => all.scale.set(-2, 1),
    hidden: () => all.visible = false,
    withBar() {
      Object.assign(all, { visible: true, scale: 1, pivot: 0 });
      layer.attach(hero, all);
    },
    masked: () => all.mask = health,
  };
  span();
  const dark = [[15, 18], [15, 10], [-10, 18]].map(([x, z]) => shadows.isInShadow(x, 0, z));
  const spans = Object.entries(changes).map(([name, change]) => {
    change();
    return [name, span()];
  });
  return { dark, ...Object.fromEntries(spans) };
}

export async function drawn(backend) {
  const { app, layer, hero, span } = await setUp(backend);
  const pen = app.stage.addChild(bar(-0.5, -2, 1, 2)), events = [];
  Object.assign(pen, { x: 20, y: 100, scale: 10, tint: 0xff0000 });
  pen.on("removed", () => events.push("removed"));
  layer.attach(hero, pen, { tint: false });
  const result = { beforeRender: span() };
  pen.alpha = 0.2;
  app.render();
  pen.alpha = 1;
  result.read = span();
  pen.clear().rect(-1, -3, 2, 3).fill(0xffffff);
  result.redrawn = span();
  layer.refresh(hero);
  result.refreshed = span();
  result.pixel = pixelAt(shoot(app), 12, 75);
  return { ...result, events, isRenderGroup: pen.isRenderGroup };
}

export async function text(backend) {
  const { app, layer, hero, span } = await setUp(backend);
  const style = { fontSize: 40, fill: "white" }, anchor = { x: 0.5, y: 1 };
  const word = app.stage.addChild(new Text({ text: "HI", style, anchor, x: 80, y: 60 }));
  layer.ambient = 1;
  layer.attach(hero, word);
  app.render();
  const { pixels, width } = shoot(app), xs = [], ys = [];
  for (let i = 0; 4 * i < pixels.length; i++) {
    if (pixels[4 * i + 3] < 128) continue;
    xs.push(i % width - 80);
    ys.push(60 - Math.floor(i / width));
  }
  const shown = [Math.min(...xs), Math.max(...xs) + 1, Math.min(...ys) - 1, Math.max(...ys)];
  return { shown, cast: span() };
}

export async function renderTexture(backend) {
  const { app, layer, hero, span } = await setUp(backend);
  const target = RenderTexture.create({ width: 10, height: 30 });
  const draw = (top) => app.renderer.render({ container: bar(0, top, 10, 30), target });
  draw(0);
  app.render();
  layer.attach(hero, standing(target));
  const spans = [span()];
  draw(20);
  spans.push(span());
  layer.refresh(hero);
  return [...spans, span()];
}

export async function resizedCanvas(backend) {
  const { layer, hero, span, shadows } = await setUp(backend), texture = block(10, 30);
  layer.attach(hero, standing(texture));
  const before = span(), canvas = Object.assign(texture.source.resource, { width: 20, height: 40 });
  canvas.getContext("2d").fillRect(0, 15, 10, 25);
  texture.source.update();
  return { before, after: span(), isRightDark: shadows.isInShadow(5, 0, 10) };
}

export async function insideOnRender(backend) {
  const { app, layer, hero, run, lastSpan } = await setUp(backend);
  const generated = (height) => app.renderer.generateTexture(bar(0, 0, 10, height));
  const sprite = app.stage.addChild(standing(generated(30), { x: 20, y: 100 })), spans = [];
  layer.attach(hero, sprite);
  app.stage.addChildAt(new Container({ onRender: run }), 0);
  for (const height of [0, 0, 12, 0]) {
    if (height) sprite.texture = generated(height);
    app.render();
    spans.push(lastSpan());
  }
  return { spans: [spans[1], spans[3]], pixel: pixelAt(shoot(app), 20, 95) };
}

/** How far, in pixels, the camera puts a followed entity from where its art is drawn. */
export async function follow(backend, lens) {
  const { app, layer, shadows, camera, run } = await setUp(backend, { lens });
  const scrolled = app.stage.addChild(new Container({ x: 9, y: -4, scale: 1.5 }));
  scrolled.addChild(layer).position.set(3, 5);
  const actors = scrolled.addChild(new Container({ x: 10, y: 20, rotation: 0.2, scale: 0.8 }));
  const cart = actors.addChild(new Container({ x: 70, y: 60, pivot: { x: 4, y: 9 }, scale: 2 }));
  const rider = actors.addChild(standing(block(4, 4), { x: 90, y: 70, pivot: { x: 1, y: 2 } }));
  const deck = shadows.spawn({ Transform: { y: 0.5, sx: 2, sz: 0.5, ...turn(0.7) } });
  const seat = shadows.spawn(ball(0, 1, 0, 0.01), deck);
  layer.attach(seat, rider, { follow: true, cast: false });
  layer.attach(deck, cart, { follow: true });
  return [0, 7].flatMap((step) => {
    cart.x += step;
    actors.y += step;
    run();
    const { x, y, z } = shadows.components.Transform;
    const drawn = [layer.toLocal(cart.pivot, cart), layer.toLocal({ x: 0, y: 0 }, rider)];
    const [along, across] = [2 * x[seat], 0.5 * z[seat]],
      [cos, sin] = [Math.cos(0.7), Math.sin(0.7)];
    const points = [
      [x[deck], y[deck], z[deck]],
      [x[deck] + cos * along - sin * across, 1.5, z[deck] + sin * along + cos * across],
    ];
    return points.map((point, i) => {
      const [px, py] = camera.project(...point);
      return Math.hypot(px - drawn[i].x, py - drawn[i].y);
    });
  });
}

export async function wallTints(backend) {
  const { app, layer, shadows, run } = await setUp(backend, { light: lamp(0, 16, 30) });
  const sprites = [0, 32, 64].map((x) => {
    const sprite = new Sprite({ texture: block(32, 32), anchor: 0.5 });
    const Box = { width: 32, height: 32, depth: 32 };
    layer.attach(shadows.spawn({ Transform: { x, y: 16 }, Box }), sprite, { cast: false });
    return sprite;
  });
  run();
  app.render();
  return sprites.map((sprite) => sprite.getGlobalTint());
}

/** Art of 10 by 10 in the bottom right of a frame of 100 by 100, with a ball over its middle. */
export async function trimmedTint(backend) {
  const { app, layer, hero, shadows, run } = await setUp(backend, { light: sun(0, -1, 0) });
  const [orig, trim] = [new Rectangle(0, 0, 100, 100), new Rectangle(90, 90, 10, 10)];
  const sprite = standing(new Texture({ source: block(10, 10).source, orig, trim }));
  layer.attach(hero, sprite);
  shadows.spawn(ball(45, 20, 0, 2));
  run();
  app.render();
  return sprite.getGlobalTint();
}

export async function containerTints(backend) {
  const { app, layer, hero, run } = await setUp(backend, { light: sun(0, 1, 0) });
  const { all, body, arm, health } = figure();
  const tints = () => {
    run();
    app.render();
    return [body, arm.children[0], health].map((part) => part.getGlobalTint());
  };
  layer.attach(hero, all);
  const whole = tints();
  layer.attach(hero, all, { except: [health] });
  const excepted = tints();
  body.removeFromParent();
  const bodyGone = tints();
  layer.detach(hero);
  return { whole, excepted, bodyGone, detached: tints() };
}

export async function shown(backend) {
  const { app, art, hero, span, lit, world } = await setUp(backend, { isLit: true });
  const sprite = standing(block(10, 30), { x: 80, y: 40 }), holder = new Container();
  const outer = app.stage.addChild(new Container({ children: [holder] }));
  art.attach(hero, sprite);
  const changes = {
    orphan() {},
    added: () => holder.addChild(sprite),
    ancestorHidden: () => outer.visible = false,
    notRenderable: () => Object.assign(outer, { visible: true, renderable: false }),
    faint: () => outer.alpha = sprite.alpha = 0.7,
    halfFaint: () => outer.alpha = 1,
    offScreen: () => outer.x = 90,
    entityRemoved() {
      outer.x = 0;
      removeEntity(world, hero);
    },
  };
  return Object.fromEntries(
    Object.entries(changes).map(([name, change]) => {
      change();
      return [name, { casts: span() !== null, isLit: lit().length > 0 }];
    }),
  );
}

export async function placement(backend) {
  const { app, art, layer, shadows, lit } = await setUp(backend, { isLit: true });
  const actors = app.stage.addChild(new Container({ x: 10, scale: 2 }));
  const sprite = actors.addChild(standing(block(10, 30), { x: 20, y: 40, scale: { x: -1, y: 1 } }));
  layer.y = 5;
  const crate = shadows.spawn({ Transform: { x: 3, z: 7 }, Box: { depth: 8 } });
  art.attach(crate, sprite, { cast: false, pixelsPerUnit: 5, glow: 1 });
  lit();
  // A game may move its art after the run.
  sprite.x++;
  art.collect(0, 0, 160, 120);
  const [{ quad, sheet, owner: { position, origin, glow, backlight } }] = art.pieces;
  return { maps: [quad, sheet, position, origin].map(rounded), glow, backlight };
}

export async function order(backend) {
  const { app, art, shadows, lit } = await setUp(backend, { isLit: true }), names = new Map();
  const [back, front] = [0, 1].map(() => app.stage.addChild(new Container()));
  const [a, b, c] = [[back, "a"], [back, "b"], [front, "c"]].reverse().map(([parent, name]) => {
    const sprite = parent.addChildAt(standing(block(4, 4), { x: 9, y: 9 }), 0);
    const entity = shadows.spawn({});
    names.set(entity, name);
    art.attach(entity, sprite);
    return sprite;
  }).reverse();
  return [
    () => {},
    () => a.zIndex = 1,
    () => app.stage.swapChildren(back, front),
    () => front.addChild(b),
    () => app.stage.addChild(new RenderLayer()).attach(c),
  ].map((change) => {
    change();
    app.render();
    return lit().map(({ owner }) => names.get(owner.entity)).join("");
  });
}

/** Where a normal map's right and up point on the sheet. */
export async function normalAxes(backend) {
  const { app, art, hero, lit } = await setUp(backend, { isLit: true });
  const atlas = block(20, 20), normals = block(40, 40), frame = new Rectangle(0, 0, 10, 20);
  const sprite = app.stage.addChild(new Sprite({ texture: atlas, x: 50, y: 50 }));
  art.attach(hero, sprite);
  const unpaired = lit()[0].normals === undefined;
  art.setNormals(atlas, normals);
  const orig = new Rectangle(0, 0, 20, 10);
  const turned = new Texture({ source: atlas.source, frame, orig, rotate: groupD8.S });
  const axes = [
    { scale: { x: 3, y: 1 } },
    { scale: { x: -1, y: 1 } },
    { scale: 1, rotation: Math.PI / 2 },
    { rotation: 0, texture: turned },
  ].map((changes) => Object.assign(sprite, changes) && rounded(lit()[0].normalAxes));
  return { unpaired, isPaired: lit()[0].normals === normals.source, axes };
}

export async function refusals(backend) {
  const { app, art, hero, span } = await setUp(backend, { isLit: true });
  const sprite = app.stage.addChild(standing(block(10, 30))), broken = standing(block(2, 2));
  broken.texture.destroy(true);
  art.attach(hero, sprite);
  const messageOf = (attempt) => {
    try {
      attempt();
    } catch (error) {
      return error.message;
    }
  };
  const errors = [
    () => art.attach(hero, sprite, { tint: true }),
    () => art.attach(hero, sprite, { backlight: 2 }),
    () => art.attach(hero, sprite, { glow: -1 }),
    () => art.attach(hero, sprite, { follow: "yes" }),
    () => art.attach(hero, sprite, { except: sprite }),
    () => art.attach(hero, sprite, { except: [3] }),
    () => art.attach(hero, app.stage),
    () => art.attach(hero, new Container({ children: [broken] })),
    () => art.refresh(999),
    () => art.setNormals(sprite, block(10, 30)),
    () => art.setNormals(sprite.texture, block(30, 10)),
  ].map(messageOf);
  const kept = span();
  art.destroy();
  return { errors: [...errors, messageOf(() => art.attach(hero, sprite))], kept };
}
