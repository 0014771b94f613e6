// Runs in the browser, for the tests of art under a `LightLayer`.
import { addComponent, removeEntity, set } from "bitecs";
import { Container, Graphics, Rectangle, Sprite, Texture } from "pixi.js";
import { lamp, sun } from "../support/world.ts";
import { HEIGHT, pixelAt, WIDTH } from "./harness.ts";
import { arch, GREY, plain, setUp, textureOf } from "./light-art-setup.ts";

export * from "./seeded-art.ts";

/** The brightness up a figure that stands 8 behind a wall of 20, under a sun at 45°. */
export async function climbingShadow(backend) {
  const { stand, brightnessAt } = await setUp(backend, [
    sun(0, -1, -1),
    { Transform: { x: 80, y: 10, z: 69 }, Box: { width: 60, height: 20, depth: 2 } },
  ]);
  stand(new Sprite(plain("#808080")), 80, 60);
  return [1, 11, 13, 23].map((height) => brightnessAt(80, 60 - height));
}

/** The most that any pixel changes when art is attached behind a wall that hides it. */
export async function ghost(backend) {
  const { shadows, stand, look } = await setUp(backend, [lamp(80, 20, 110, { range: 200 })]);
  const Blocks = { id: shadows.addBlocks([1], 1, 1), width: 80, depth: 10, height: 40 };
  shadows.spawn({ Transform: { x: 40, z: 60 }, Blocks });
  const before = look().pixels;
  stand(new Sprite(arch()), 80, 55, { cast: false, glow: 1 });
  return look().pixels.reduce((most, byte, i) => Math.max(most, Math.abs(byte - before[i])), 0);
}

/** Up a figure behind a low wall, one on that wall, and one in front of it. All glow. */
export async function roundAWall(backend, lift) {
  const { shadows, stand, brightnessAt } = await setUp(backend, [], { topDownCamera: { lift } });
  const Blocks = { id: shadows.addBlocks([1], 1, 1), width: 160, depth: 10, height: 10 };
  shadows.spawn({ Transform: { z: 60 }, Blocks });
  stand(new Sprite(plain("#808080")), 30, 55, { glow: 1 });
  const raised = stand(new Sprite(plain("#808080")), 80, 65 - 10 * lift, { glow: 1 });
  shadows.components.Transform.y[raised] = 10;
  stand(new Sprite(plain("#808080")), 130, 70, { glow: 1 });
  return [[30, 53], [30, 45], [80, 63 - 10 * lift], [130, 68], [130, 55]]
    .map(([x, y]) => brightnessAt(x, y));
}

/** A figure under a sun from the front, as one thing after another stands before it. */
export async function kin(backend) {
  const { world, shadows, layer, actors, brightnessAt } = await setUp(backend, [sun(0, -0.1, -1)]);
  const cart = shadows.spawn({ Transform: { x: 80, z: 60 } }), rider = shadows.spawn({}, cart);
  const sprite = actors.addChild(new Sprite({ texture: plain("#808080"), x: 80, y: 60 }));
  sprite.anchor.set(0.5, 1);
  layer.attach(rider, sprite);
  const ahead = { Transform: { y: 12, z: 40 } }, Box = { width: 20, height: 24, depth: 2 };
  const Wall = { id: shadows.addPath([-20, 40, 20, 40]), height: 18 };
  const whileThere = (spec, parent) => {
    const entity = shadows.spawn(spec, parent), brightness = brightnessAt(80, 50);
    removeEntity(world, entity);
    return brightness;
  };
  const whileOnCart = (name, fields) => {
    addComponent(world, cart, set(shadows.components[name], fields));
    return brightnessAt(80, 50);
  };
  return {
    ownBox: whileThere({ ...ahead, Box }, rider),
    ownBall: whileThere({ ...ahead, Sphere: { radius: 9 } }, rider),
    siblingsBox: whileThere({ ...ahead, Box }, cart),
    siblingsBall: whileThere({ ...ahead, Sphere: { radius: 9 } }, cart),
    parentsBall: whileOnCart("Sphere", { radius: 30 }),
    parentsWall: whileOnCart("Wall", Wall),
  };
}

/** Figures that an eye sees and does not see, without and with a glow. */
export async function inFog(backend) {
  const { entities, layer, stand, brightnessAt } = await setUp(backend, [
    { Transform: { x: 80, y: 10, z: 110 }, Eye: {} },
    { Transform: { x: 120, y: 30, z: 65 }, Box: { width: 80, height: 60, depth: 2 } },
  ]);
  Object.assign(layer, { eyes: [entities[1]], unseen: 0.5 });
  const places = [30, 60, 100, 130];
  places.forEach((x, i) => stand(new Sprite(plain("#808080")), x, 60, { glow: i % 2 }));
  return places.map((x) => brightnessAt(x, 50));
}

/** Glowing grey art whose alpha rises in steps, on dark ground. */
export async function smoothOutline(backend) {
  const { stand, brightnessAt } = await setUp(backend, []), alphas = [0, 0.25, 0.5, 0.75, 1];
  const texture = textureOf(
    20,
    8,
    (pen) =>
      alphas.forEach((globalAlpha, i) =>
        Object.assign(pen, { globalAlpha }).fillRect(4 * i, 0, 4, 8)
      ),
  );
  stand(new Sprite(texture), 80, 60, { glow: 1 });
  return alphas.map((_, i) => brightnessAt(72 + 4 * i, 56));
}

/** The brightnesses that occur round glowing art at fractional places, on dark ground. */
export async function outline(backend, { roundPixels, zoom }) {
  const { app, stand, look } = await setUp(backend, []), found = new Set();
  const sprite = new Sprite({ texture: arch(), tint: 0xff00ff, roundPixels });
  stand(sprite, 20, 30, { glow: 1 });
  app.stage.scale.set(zoom);
  for (const shift of [0, 0.2, 0.4, 0.7]) {
    app.stage.position.set(-shift, -shift / 2);
    sprite.x += 0.15;
    const { pixels } = look();
    for (let y = 0; y < HEIGHT - 1; y++) {
      for (let x = 0; x < WIDTH - 1; x++) {
        const at = 4 * (y * WIDTH + x), isArt = pixels[at + 1] === 0;
        found.add(`${isArt ? "art" : "ground"} ${(pixels[at] / 255 / GREY).toFixed(1)}`);
      }
    }
  }
  app.stage.updateTransform({ x: 0, y: 0, scaleX: 1, scaleY: 1 });
  return [...found].sort();
}

/** Two figures on one spot, of which one glows: the brightness as their order and places change. */
export async function rivals(backend) {
  const { stand, brightnessAt } = await setUp(backend, []);
  const [flame, smoke] = [0, 1].map(() => new Sprite(plain("#808080")));
  stand(flame, 80, 60, { glow: 1 });
  stand(smoke, 80, 60);
  return [
    () => {},
    () => flame.zIndex++,
    () => smoke.y++,
    () => smoke.alpha = 0.4,
  ].map((change) => {
    change();
    return brightnessAt(80, 50);
  });
}

/** Art that hangs below its foot, where a ball's shadow lies on the ground in front of it. */
export async function belowTheFoot(backend) {
  const { stand, brightnessAt } = await setUp(backend, [
    sun(0, -1, 0),
    { Transform: { x: 80, y: 30, z: 69 }, Sphere: { radius: 2 } },
  ], { topDownCamera: { lift: 0.5 } });
  const sprite = new Sprite(plain("#808080"));
  stand(sprite, 80, 60, { cast: false });
  sprite.anchor.y = 0.5;
  return [63, 69].map((y) => brightnessAt(80, y));
}

/** Three boxes in a row, whose art casts nothing, with a lamp in front of the first. */
export async function rowOfBoxes(backend) {
  const { app, shadows, layer, brightnessAt } = await setUp(backend, [lamp(30, 16, 100)]);
  const places = [30, 62, 94];
  for (const x of places) {
    const Box = { width: 32, height: 32, depth: 32 };
    const art = new Sprite({
      texture: plain("#808080", 32, 32),
      anchor: { x: 0.5, y: 1 },
      x,
      y: 60,
    });
    app.stage.addChildAt(art, 1);
    layer.attach(shadows.spawn({ Transform: { x, y: 16, z: 60 }, Box }), art, { cast: false });
  }
  return places.map((x) => brightnessAt(x, 52));
}

/** A container of a sprite, a `Graphics` and a part that is left out, glowing on dark ground. */
export async function parts(backend) {
  const { stand, brightnessAt } = await setUp(backend, []);
  const bar = (x) => new Graphics().rect(x, -20, 10, 20).fill(0x808080), left = bar(40);
  const body = new Sprite({ texture: plain("#808080"), x: -8, y: -24 });
  stand(new Container({ children: [body, bar(20), left] }), 80, 60, { glow: 1, except: [left] });
  brightnessAt(0, 0);
  return [80, 95, 105, 125].map((x) => brightnessAt(x, 50));
}

/** The brightness under a sun from the right, with a map that leans to the right or is flat. */
export async function normals(backend) {
  const { layer, stand, brightnessAt } = await setUp(backend, [
    sun(-0.6, -0.48, -0.64, { intensity: 0.5 }),
  ]);
  const atlas = plain("#808080", 24, 24), sprite = new Sprite(atlas);
  const frame = new Rectangle(0, 0, 24, 24),
    turned = new Texture({ source: atlas.source, frame, rotate: 2 });
  stand(sprite, 80, 60);
  return [
    () => {},
    () => layer.setNormals(atlas, plain("#8080ff", 24, 24)),
    () => layer.setNormals(atlas, plain("#cc80e6", 24, 24)),
    () => sprite.scale.x = -1,
    () => Object.assign(sprite, { scale: 1, texture: turned }),
    () => layer.setNormals(atlas, null),
  ].map((change) => {
    change();
    return brightnessAt(80, 50);
  });
}

/** How many sprites from as many atlases are not lit as they should be. */
export async function manyAtlases(backend) {
  const { stand, look } = await setUp(backend, []);
  const spots = Array.from(
    { length: 40 },
    (_, i) => [10 + 15 * (i % 10), 20 + 25 * Math.floor(i / 10)],
  );
  for (const [x, y] of spots) stand(new Sprite(plain("#808080", 8, 8)), x, y, { glow: 1 });
  const picture = look();
  return spots.filter(([x, y]) => Math.abs(pixelAt(picture, x, y - 4)[0] - GREY) > 0.01).length;
}

/** Art whose texture, and then whose snapshot, is destroyed after it has been lit. */
export async function afterDestroying(backend) {
  const { layer, stand, brightnessAt } = await setUp(backend, []);
  const pen = new Graphics().rect(-5, -20, 10, 20).fill(0x808080);
  const drawn = stand(pen, 80, 60, { glow: 1 }), seen = [];
  brightnessAt(0, 0);
  seen.push(brightnessAt(80, 50));
  pen.clear().rect(10, -20, 10, 20).fill(0x808080);
  layer.refresh(drawn);
  seen.push(brightnessAt(80, 50), brightnessAt(95, 50));
  layer.detach(drawn);
  return [...seen, brightnessAt(95, 50)];
}
