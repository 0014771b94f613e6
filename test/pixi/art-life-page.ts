// Runs in the browser, for the tests of lit art under what a game does to its layer.
import { counts, during } from "./gpu-spy.ts";
import {
  AlphaFilter,
  BitmapText,
  Container,
  Graphics,
  MeshPlane,
  NineSliceSprite,
  Sprite,
  TilingSprite,
} from "pixi.js";
import { lamp } from "../support/world.ts";
import { destroyApp, newApp, pixelAt } from "./harness.ts";
import { arch, GREY, plain, setUp } from "./light-art-setup.ts";

const MAGENTA = 0xff00ff;

/** Glowing magenta art of each kind on dark grey ground, so a pixel's green tells which it shows. */
async function withGlowingArt(backend, options = {}, size = {}) {
  const game = await setUp(backend, [], undefined, options, size);
  const sprite = new Sprite({ texture: arch(), tint: MAGENTA });
  const pen = new Graphics({ tint: MAGENTA }).rect(-6, -20, 12, 20).fill(0x808080);
  game.stand(sprite, 60, 60, { glow: 1 });
  game.stand(pen, 100, 60, { glow: 1 });
  const scene = new Container({ children: [...game.app.stage.children] });
  game.app.stage.addChild(scene);
  game.look();
  return { ...game, scene, sprite, pen };
}

/** Each brightness that art or ground has somewhere. */
function brightnessesIn({ pixels }) {
  const found = new Set();
  for (let at = 0; at < pixels.length; at += 4) {
    if (pixels[at + 3] < 255) continue;
    found.add(`${pixels[at + 1] === 0 ? "art" : "ground"} ${(pixels[at] / 255 / GREY).toFixed(1)}`);
  }
  return [...found].sort();
}

const CHANGES = {
  "a fine screen": () => {},
  "a mirrored parent": ({ scene }) => scene.updateTransform({ x: 160, scaleX: -1 }),
  "a turned parent": ({ scene, pen }) => {
    pen.visible = false;
    scene.updateTransform({ x: 30, y: -20, rotation: 0.4, skewX: 0.1 });
  },
  "a render group": ({ scene, actors }) => {
    scene.isRenderGroup = actors.isRenderGroup = true;
    scene.x = 7;
    actors.y = 5;
  },
  "a filter": ({ scene }) => scene.filters = [new AlphaFilter()],
  "a mask": ({ scene, app }) =>
    scene.mask = app.stage.addChild(new Graphics().rect(55, 10, 48, 45).fill(0)),
  "cells of one pixel of the art": ({ scene, layer }) => {
    layer.pixelSize = 1;
    scene.updateTransform({ x: -151, y: -92, scaleX: 3, scaleY: 3 });
  },
};

export async function under(backend, change) {
  const game = await withGlowingArt(backend, {}, {
    resolution: change === "a fine screen" ? 2 : 1,
  });
  CHANGES[change](game);
  return brightnessesIn(game.look());
}

/** The brightness of a pixel of each, which all glow. */
export async function otherKinds(backend) {
  const { stand, look } = await setUp(backend, []), texture = plain("#808080", 16, 16);
  const style = { fontSize: 16, fill: 0x808080 };
  const kinds = [
    new TilingSprite({ texture, width: 20, height: 20 }),
    new NineSliceSprite({ texture, width: 24, height: 24, leftWidth: 2, rightWidth: 2 }),
    new MeshPlane({ texture }),
    new BitmapText({ text: "█", style }),
  ];
  kinds.forEach((art, i) => stand(art, 10 + 35 * i, 40, { glow: 1 }));
  look();
  const picture = look();
  return kinds.map((_, i) => pixelAt(picture, 14 + 35 * i, 49)[0] / GREY);
}

/** The brightnesses after a restore, when more art has been attached while the context was lost. */
export async function loseContext() {
  const app = await newApp("webgl"), { stand, look } = await withGlowingArt(app);
  const rug = new Graphics({ tint: MAGENTA }).rect(0, -9, 9, 9).fill(0x808080);
  stand(rug, 130, 90, { glow: 1, orientation: "flat", cast: false });
  look();
  const loser = app.renderer.gl.getExtension("WEBGL_lose_context");
  const event = (name) =>
    new Promise((resolve) =>
      app.canvas.addEventListener(name, () => setTimeout(resolve), { once: true })
    );
  await Promise.all([event("webglcontextlost"), loser.loseContext()]);
  stand(new Graphics({ tint: MAGENTA }).rect(0, -9, 9, 9).fill(0x808080), 20, 90, { glow: 1 });
  look();
  await Promise.all([event("webglcontextrestored"), loser.restoreContext()]);
  look();
  const picture = look();
  destroyApp(app);
  return { found: brightnessesIn(picture), late: pixelAt(picture, 24, 86) };
}

/** What the GPU makes while art walks, and what outlives the layer. */
export async function lifeOf(backend) {
  const { layer, actors, look, shadows } = await setUp(backend, [lamp(80, 30, 90)]);
  const sprite = actors.addChild(new Sprite({ texture: arch(), x: 50, y: 50, anchor: 1 }));
  const pen = actors.addChild(new Graphics({ x: 90, y: 50 }).rect(0, -9, 9, 9).fill(0));
  layer.visible = false;
  look();
  const before = new Set(counts.alive);
  layer.visible = true;
  for (const art of [sprite, pen]) layer.attach(shadows.spawn({}), art, { follow: true });
  const walk = () => {
    for (let i = 0; i < 3; i++) {
      sprite.x++;
      look();
    }
  };
  walk();
  const madeWhenSteady = during("made", walk);
  layer.destroy();
  const picture = look();
  const left = [...counts.alive].filter((object) => !before.has(object)).map(String);
  return { madeWhenSteady, left, art: pixelAt(picture, 52, 30)[0] / GREY };
}
