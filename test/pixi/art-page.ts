// Runs in the browser, for the tests of attached containers, `follow` and `refresh`.
import { addComponent, removeComponent, removeEntity } from "bitecs";
import { turn } from "bitecs-shadows";
import { Container, Rectangle, RenderTexture, Sprite, Text, Texture } from "pixi.js";
import { ball, lamp, seeded, sun } from "../support/world.ts";
import { bar, block, rounded, setUp, standing } from "./art-setup.ts";
import { cameraOf, pixelAt, shoot } from "./harness.ts";

export * from "./art-pieces-page.ts";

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

/** The x that a resting, followed entity is given after each of a run of changes. */
export async function resting(backend) {
  const { app, world, shadows, layer, hero, run } = await setUp(backend);
  const actors = app.stage.addChild(new Container()), { Transform } = shadows.components;
  const cart = shadows.spawn({ Transform: { x: 5 } });
  layer.attach(hero, actors.addChild(standing(block(4, 4), { x: 100 })), { follow: true });
  return [
    () => {},
    () => Transform.x[hero] = 7,
    () => actors.x = 10,
    () => layer.x = 1,
    () => layer.camera = cameraOf({ topDownCamera: {} }),
    () => addComponent(world, hero, shadows.ChildOf(cart)),
    () => Transform.x[cart] = 6,
    () => removeComponent(world, hero, shadows.ChildOf(cart)),
  ].map((change) => {
    run();
    change();
    run();
    return Transform.x[hero];
  });
}

/** After seeded changes, how many rounds' shadows differ from those of art attached afresh. */
export async function churn(backend) {
  const { app, layer, shadows, world, run } = await setUp(backend), random = seeded(3);
  const pick = (list) => list[Math.floor(random(0, list.length))];
  const textures = [block(4, 8), block(6, 3), block(2, 9)], attached = new Map();
  const part = () => standing(pick(textures), { x: random(-9, 9), y: random(-9, 0) });
  const changes = [
    (art) => art.addChildAt(part(), 0),
    (art) => pick(art.children)?.destroy(),
    (art) => art.children[0] && pick([...attached.values()]).addChild(art.children[0]),
    (art) => Object.assign(pick(art.children) ?? {}, { texture: pick(textures) }),
    (art) => Object.assign(pick(art.children) ?? {}, { visible: random() < 0.5 }),
    (art) => art.visible = random() < 0.8,
    (art) => art.scale.x = random(-2, 2),
    (art) => art.x = random(0, 160),
    (_, entity) => attached.delete(entity) && removeEntity(world, entity),
    () => layer.camera = cameraOf({ [pick(["topDownCamera", "isometricCamera"])]: {} }),
  ];
  const corners = () => {
    run();
    return rounded(shadows.triangles(2, 1).positions).sort().join();
  };
  let differing = 0, cast = 0;
  for (let round = 0; round < 60; round++) {
    for (let step = 0; step < 8; step++) {
      while (attached.size < 6) {
        const entity = shadows.spawn({}), art = new Container({ children: [part(), part()] });
        attached.set(entity, app.stage.addChild(art));
        layer.attach(entity, art, { follow: true });
      }
      const [entity, art] = pick([...attached]);
      pick(changes)(art, entity);
      if (random() < 0.7) run();
    }
    const kept = corners();
    for (const [entity, art] of attached) layer.attach(entity, art, { follow: true });
    differing += Number(kept !== corners());
    cast += Number(kept.length > 0);
  }
  return { differing, cast };
}
