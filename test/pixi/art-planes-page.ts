// Runs in the browser, for the tests of how a `LightLayer` lights flat, upright, live and fading art.
import { CompositeTilemap } from "@pixi/tilemap";
import { turn } from "bitecs-shadows";
import {
  AlphaFilter,
  Container,
  Graphics,
  MeshRope,
  Particle,
  ParticleContainer,
  Point,
  Sprite,
} from "pixi.js";
import { rigs } from "../../bench/browser/rig.ts";
import { ball, lamp, sun } from "../support/world.ts";
import { compare } from "./compare.ts";
import { counts } from "./gpu-spy.ts";
import { pixelAt } from "./harness.ts";
import { arch, colourAt, GREY, plain, setUp, textureOf } from "./light-art-setup.ts";

const MAGENTA = 0xff00ff;
const grey = (width, height, more = {}) =>
  new Sprite({ texture: plain("#808080", width, height), ...more });

/** A game in which `lay` attaches art in the plane of a new entity, and `read` takes many pixels at once. */
async function setUpPlanes(backend, specs, lens?, options?, size?) {
  const game = await setUp(backend, specs, lens, options, size);
  const lay = (art, Transform, settings = {}) => {
    const entity = game.shadows.spawn({ Transform });
    if (!art.parent) game.actors.addChild(art);
    game.layer.attach(entity, art, { orientation: "flat", ...settings });
    return entity;
  };
  const read = (...pixels) => {
    const picture = game.look();
    return pixels.map(([x, y]) => pixelAt(picture, x, y)[0] / GREY);
  };
  return { ...game, lay, read };
}

/** Each brightness that magenta art or grey ground has somewhere, and the art's area. */
function census({ pixels }) {
  const found = new Set();
  let area = 0;
  for (let at = 0; at < pixels.length; at += 4) {
    if (pixels[at + 3] < 255) continue;
    area += +(pixels[at + 1] === 0);
    found.add(`${pixels[at + 1] === 0 ? "art" : "ground"} ${(pixels[at] / 255 / GREY).toFixed(1)}`);
  }
  return { found: [...found].sort(), hasArt: area > 300 };
}

const PLANES = {
  flat: { normal: [0, 1, 0], Transform: { y: 12 } },
  upright: { normal: [1, 0, 0], Transform: { x: 50, ...turn(Math.PI / 2) } },
};

/** Art of 50 by 40 under a parent, by two lamps and a ball, against the queries at every pixel. */
export async function inPlane(backend, orientation, isDrawn) {
  const { normal, Transform } = PLANES[orientation], backlight = 0.3;
  const game = await setUpPlanes(backend, [
    lamp(100, 50, 45, { range: 170, b: 0.4 }),
    lamp(10, 5, 70, { range: 90, r: 0.3 }),
    ball(68, 28, 42, 6),
  ], { isometricCamera: { origin: [80, 10] } });
  const art = isDrawn ? new Graphics().rect(0, 0, 25, 20).fill(0x808080) : grey(25, 20);
  game.actors.addChild(new Container({ x: 60, y: 20, scale: 2, children: [art] }));
  const entity = game.lay(art, Transform, { orientation, backlight, cast: !isDrawn });
  const meet = (px, py, axis, place) => {
    const { origin, direction } = game.camera.ray(px, py),
      t = (place - origin[axis]) / direction[axis];
    return origin.map((start, i) => start + t * direction[i]);
  };
  return compare(game.look(), (px, py, centreX = px, centreY = py) => {
    const axis = normal.indexOf(1), point = meet(px, py, axis, Transform["xy"[axis]]);
    const isArt = centreX > 60 && centreX < 110 && centreY > 20 && centreY < 60 &&
      meet(centreX, centreY, axis, Transform["xy"[axis]])[1] > 0;
    if (!isArt) return colourAt(game, meet(px, py, 1, 0), undefined);
    const response = (way) =>
      backlight + (1 - backlight) * Math.min(1, Math.max(0, 1 + 2 * way[axis]));
    return colourAt(game, point, entity, response);
  });
}

/** A canopy of 60 by 60 at the height 30, over a hero with a lantern, and then under a bird and a sun. */
export async function canopy(backend) {
  const { shadows, stand, lay, read } = await setUpPlanes(backend, [lamp(80, 2, 100)], {
    topDownCamera: { lift: 0 },
  });
  stand(grey(16, 24), 80, 90, { glow: 2 });
  lay(grey(60, 60, { x: 50, y: 20, zIndex: 200 }), { y: 30 }, { cast: false, backlight: 1 });
  // The canopy on him, the canopy in line with him and the lantern, and him below its edge.
  const fromBeneath = read([80, 75], [80, 50], [80, 85]);
  shadows.components.Light.intensity.fill(0);
  shadows.spawn(sun(1, -1, 0));
  lay(grey(6, 6, { x: 40, y: 30, zIndex: 300 }), { y: 50 });
  return { fromBeneath, fromAbove: read([63, 33], [73, 33]) };
}

/** Glowing flat art at the heights 0, 10 and 20, on the floor and across a wall's top at 10. */
export async function againstSurfaces(backend) {
  const { shadows, lay, read } = await setUpPlanes(backend, [], { topDownCamera: { lift: 0 } });
  const Blocks = { id: shadows.addBlocks([1], 1, 1), width: 160, depth: 20, height: 10 };
  shadows.spawn({ Transform: { z: 60 }, Blocks });
  const heights = [-1, 0, 10, 20];
  heights.forEach((y, i) => lay(grey(20, 40, { x: 30 * i, y: 40 }), { y }, { glow: 1 }));
  return [50, 70].map((y) => read(...heights.map((_, i) => [30 * i + 10, y])));
}

/** Two billboards and a rug at one pixel, with glows of 0.4, 0.6 and 1, in several orders. */
export async function order(backend) {
  const { stand, lay, read } = await setUpPlanes(backend, []);
  const [back, front, rug] = [grey(16, 24), grey(16, 24), grey(40, 40, { x: 60, y: 30 })];
  stand(back, 80, 60, { glow: 0.4 });
  stand(front, 80, 62, { glow: 0.6 });
  lay(rug, { y: 1 }, { glow: 1 });
  return [[rug, back, front], [rug, front, back], [back, front, rug], [back, rug, front], [
    front,
    rug,
    back,
  ]]
    .map((arts) => {
      arts.forEach((art, i) => art.zIndex = i);
      return read([80, 50])[0];
    });
}

const UNREAD = {
  graphics: () =>
    new Graphics({ tint: MAGENTA }).rect(10, 10, 50, 30).rect(70, 50, 9, 9).fill(0x808080),
  tiles() {
    const texture = arch(), at = (i) => ({ x: 20 * (i % 300) - 3000, y: 30 * Math.floor(i / 300) });
    const children = Array.from({ length: 900 }, (_, i) => new Sprite({ texture, ...at(i) }));
    return new Container({ children, tint: MAGENTA });
  },
  particles() {
    const texture = arch();
    const particles = [10, 40, 70].map((x) => new Particle({ texture, x, y: 20, tint: MAGENTA }));
    const art = new ParticleContainer({ particles });
    art.update();
    return art;
  },
};

/** Glowing unread art on dark ground: at first, and after each thing that a game may do to it. */
export async function unread(backend, kind) {
  const { app, actors, layer, lay, look } = await setUpPlanes(backend, [], undefined, {}, {
    resolution: 2,
  });
  const scene = new Container({ children: [...app.stage.children] }), art = UNREAD[kind]();
  app.stage.addChild(scene);
  const entity = lay(art, { y: 30 }, { cast: false, glow: 1 });
  const pictures = [
    () => {},
    () => kind === "graphics" ? art.rect(100, 20, 9, 9).fill(0x808080) : art.y += 7,
    () => scene.updateTransform({ x: 160, scaleX: -1 }),
    () => actors.isRenderGroup = true,
    () => art.mask = actors.addChild(new Graphics().rect(0, 0, 50, 100).fill(0)),
    () => scene.mask = app.stage.addChild(new Graphics().rect(20, 15, 130, 80).fill(0)),
    () => scene.filters = [new AlphaFilter({ resolution: 2 })],
  ].map((change) => (change(), census(look())));
  layer.detach(entity);
  return { pictures, isRenderGroup: art.isRenderGroup };
}

/** A glowing tile map under a zoomed parent, and whether attaching it left its picture as it was. */
export async function tileMap() {
  const { actors, lay, look } = await setUpPlanes("webgl", []);
  const texture = textureOf(
    16,
    16,
    (pen) => Object.assign(pen, { fillStyle: "#800080" }).fillRect(0, 0, 16, 9),
  );
  const art = actors.addChild(new CompositeTilemap().tile(texture, 4, 4).tile(texture, 30, 20));
  const outline = () =>
    look().pixels.filter((_, i) => i % 4 === 1).map((green) => +(green === 0)).join("");
  actors.updateTransform({ x: 9, scaleX: 2, scaleY: 2 });
  const before = outline();
  lay(art, { y: 30 }, { cast: false, glow: 1 });
  const isAsItWas = outline() === before;
  // It tells Pixi of no new tile, but adding a child has its buffers made again.
  art.tile(texture, 50, 40);
  actors.addChild(new Container());
  return { isAsItWas, ...census(look()) };
}

/** Unread art that fades, and then moves while its batch is not built again. */
export async function unreadFading(backend) {
  const { actors, lay, read } = await setUpPlanes(backend, []);
  const art = new Graphics({ alpha: 0.5 }).rect(10, 10, 20, 20).fill(0x808080);
  const inner = new Container({ isRenderGroup: true, x: 20, children: [UNREAD.graphics()] });
  lay(art, {}, { cast: false, glow: 1 });
  lay(new Container({ x: 9, y: 50, children: [inner] }), {}, { cast: false, glow: 1 });
  const faded = read([20, 20], [40, 70], [88, 70]);
  actors.alpha = 0.8;
  art.x = 50;
  return [...faded, ...read([20, 20], [70, 20])];
}

/** A glowing `Graphics` and its shadow in the first frame after `compile`. */
export async function compiled(backend) {
  const { app, layer, stand, read } = await setUpPlanes(backend, [sun(0, -1, 1)]);
  stand(new Graphics().rect(-5, -20, 10, 20).fill(0x808080), 80, 60, { glow: 1, backlight: 0 });
  await layer.compile(app.renderer);
  return read([80, 50], [80, 70]);
}

/** What outlives a layer that has drawn unread art. */
export async function unreadLife(backend) {
  const { actors, layer, lay, look } = await setUpPlanes(backend, []);
  const art = actors.addChild(UNREAD.graphics());
  layer.visible = false;
  look();
  const before = new Set(counts.alive);
  layer.visible = true;
  lay(art, {}, { cast: false });
  look();
  layer.destroy();
  look();
  return [...counts.alive].filter((object) => !before.has(object)).map(String);
}

/** A glowing rope or rig on dark ground, in one pose after another. */
export async function live(backend, kind) {
  const { stand, look } = await setUpPlanes(backend, []);
  const points = [-40, -15, 15, 40].map((x) => new Point(x, -30));
  const rig = kind === "rig" ? rigs("#808080")() : undefined;
  const art = rig ?? new MeshRope({ texture: plain("#808080", 16, 12), points });
  art.tint = MAGENTA;
  stand(art, 80, 110, { glow: 1 });
  return [0.1, 0.3].map((time) => {
    rig?.update(time);
    points[1].y -= 50 * time;
    // The smooth outline of the rig's parts is a mix of art and ground.
    const { pixels } = look(), isMixed = (at) => pixels[at + 1] > 0 && pixels[at + 1] < pixels[at];
    for (let at = 0; at < pixels.length; at += 4) if (isMixed(at)) pixels[at + 3] = 0;
    return census({ pixels });
  });
}

/** How much of the front one of two figures with `faceLight` is dark, and of the one behind. */
export async function closeTogether(backend, radius) {
  const { stand, read } = await setUpPlanes(backend, [lamp(20, 24, 110, { radius })]);
  const settings = { faceLight: true, backlight: 1 }, front = grey(20, 40);
  stand(grey(20, 40), 64, 78, settings);
  stand(front, 64, 80, settings);
  const darkIn = (top) =>
    read(...Array.from({ length: 20 }, (_, i) => [54 + i, top])).filter((value) => value < 0.98)
      .length;
  const inFront = darkIn(60);
  front.renderable = false;
  front.alpha = 0;
  return { inFront, isBehindShaded: darkIn(60) > 5 };
}

/** A hero of 16 by 40 at (75, 80), beside a level of 30 whose face is at x = 80. */
export async function overhang(backend, kind) {
  const { shadows, stand, read } = await setUpPlanes(backend, [lamp(30, 20, 100)]);
  const Blocks = { id: shadows.addBlocks([1, 1], 1, 2), width: 40, depth: 40, height: 30 };
  const Wall = { id: shadows.addPath([80, 0, 80, 80, 80, 81]), height: 30 };
  const level = () =>
    shadows.spawn(
      {
        blocks: { Transform: { x: 80, z: 0.5 }, Blocks },
        mirrored: { Transform: { x: 120, z: 0.5, sx: -1 }, Blocks },
        wall: { Wall },
      }[kind],
    );
  const hero = grey(16, 40);
  stand(hero, 15, 80, { backlight: 1 });
  // He walks up to it, or it is built beside him.
  if (kind === "blocks") level();
  else hero.x = 75;
  read();
  if (kind === "blocks") hero.x = 75;
  else level();
  return read([72, 70], [79, 70], [80, 70], [82, 70], [82, 55], [81, 45]);
}

/** Up a hero of 40, whose head is in two courses of a roof from 28 to 36 that has faded away. */
export async function underARoof(backend) {
  const { shadows, stand, read } = await setUpPlanes(backend, [lamp(70, 10, 100)]);
  const Blocks = { id: shadows.addBlocks([1], 1, 1), width: 160, depth: 120, height: 4 };
  for (const y of [28, 32]) shadows.spawn({ Transform: { y }, Blocks, Fade: { alpha: 0 } });
  stand(grey(16, 40), 75, 80);
  return read(...[10, 30, 34, 38].map((height) => [78, 80 - height]));
}

/** Art with a glow of 1 as it fades, over dark ground and over art with a glow of 0.6. */
export async function fading(backend) {
  const { stand, read } = await setUpPlanes(backend, []), ghost = grey(40, 24);
  stand(grey(16, 24), 90, 58, { glow: 0.6 });
  stand(ghost, 80, 60, { glow: 1 });
  return [0.55, 0.45, 0].map((alpha) => (ghost.alpha = alpha, read([65, 50], [90, 50])));
}

/** Glowing art between whole pixels, at a zoom of 4 with cells of one pixel. */
export async function betweenCells(backend, smooth) {
  const { app, stand, look } = await setUpPlanes(backend, [], undefined, { pixelSize: 1, smooth });
  const scene = new Container({ scale: 4, children: [...app.stage.children] });
  app.stage.addChild(scene);
  stand(new Sprite({ texture: arch(), tint: MAGENTA }), 20.3, 27.6, { glow: 1 });
  return census(look());
}

/** The brightness of art whose normal map leans right, or up, as it and its parent are changed. */
export async function normals(backend, orientation, colour) {
  const { actors, layer, lay, read } = await setUpPlanes(backend, [
    sun(-0.6, -0.48, -0.64, { intensity: 0.5 }),
  ]);
  const sprite = grey(24, 24, { anchor: 0.5, y: -20 });
  const parent = actors.addChild(new Container({ x: 80, y: 70, children: [sprite] }));
  layer.setNormals(sprite.texture, plain(colour, 24, 24));
  lay(sprite, { x: 80, y: 13, z: 70 }, { orientation });
  return [() => {}, () => parent.scale.x = -1, () => sprite.scale.x = -1]
    .map((change) => (change(), read([80, 45])[0]));
}
