// Runs in the browser, for the tests of `Fade`, `surfaceNormals`, `cutaway` and the overlay's `geometry`.
import { counts, during } from "./gpu-spy.ts";
import { ShadowSystem } from "bitecs-shadows";
import * as views from "bitecs-shadows/pixi";
import { Tilemap } from "@pixi/tilemap";
import { CanvasSource, Container, Rectangle, Sprite, Texture } from "pixi.js";
import { ball, lamp, sun } from "../support/world.ts";
import { appOn, cameraOf, compare, destroyApp, newApp, pixelAt, shoot } from "./harness.ts";
import { blocks } from "./level-scenes.ts";
import { levelOf, lightFormula } from "./light-page.ts";
import { ground, mounts } from "./mounts.ts";
import { floor } from "./scenes.ts";

export { sample } from "./light-page.ts";

const GREY = 127 / 255;
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const unit = (v) => v.map((part) => part / Math.hypot(...v));
const alphaOf = (spec) => spec.Fade?.alpha ?? 1;
const block = (tint, x, y, width, height) =>
  new Sprite({ texture: Texture.WHITE, tint, x, y, width, height });

/** Two slopes, as bytes and as the local pixels that they cover. The rest is clear. */
const SLOPES = [[[218, 128, 218], [20, 10, 60, 100]], [[100, 30, 204], [80, 30, 70, 50]]];

function normalMap(kind) {
  const canvas = Object.assign(document.createElement("canvas"), { width: 160, height: 120 });
  for (const [bytes, area] of SLOPES) {
    Object.assign(canvas.getContext("2d"), { fillStyle: `rgb(${bytes})` }).fillRect(...area);
  }
  const source = new CanvasSource({ resource: canvas, scaleMode: "nearest" });
  const textures = SLOPES.map(([, area]) => new Texture({ source, frame: new Rectangle(...area) }));
  if (kind === "tiles") {
    const map = new Tilemap(source);
    SLOPES.forEach(([, [x, y]], i) => map.tile(textures[i], x, y));
    return map;
  }
  // It has a transform of its own, and a render group inside.
  const [first, second] = SLOPES.map(([, [x, y]], i) =>
    new Sprite({ texture: textures[i], x: x - 7, y })
  );
  return new Container({
    x: 7,
    children: [first, new Container({ isRenderGroup: true, children: [second] })],
  });
}

/** `max(0, 1 + (N - F)·L)`, with the map's axes laid on the surface. */
function bumpFormula(camera) {
  const [left, right] = [0, 160].map((x) => {
    const { origin, direction } = camera.ray(x, 60);
    return origin.map((start, i) => start - origin[1] / direction[1] * direction[i]);
  });
  const toRight = unit(right.map((part, i) => part - left[i]));
  return (px, py, f, l) => {
    const [bytes] =
      SLOPES.find(([, [x, y, w, h]]) => px >= x && px < x + w && py >= y && py < y + h) ?? [];
    if (!bytes) return 1;
    const [a, b, c] = unit(bytes.map((byte) => 2 * byte / 255 - 1));
    const x = unit(toRight.map((part, i) => part - dot(toRight, f) * f[i]));
    const y = [0, 1, 2].map((i) =>
      f[(i + 1) % 3] * x[(i + 2) % 3] - f[(i + 2) % 3] * x[(i + 1) % 3]
    );
    return Math.max(0, 1 + a * dot(x, l) + b * dot(y, l) + (c - 1) * dot(f, l));
  };
}

/** The nearest thing whose alpha is above 0, mixed by that with the nearest that is not fading. */
function fadeFormula(game, camera, options) {
  const isSurface = (spec) => spec.ShadowReceiver || spec.Scenery || spec.Blocks || spec.Wall;
  const [front, back] = [(spec) => alphaOf(spec) > 0, (spec) => alphaOf(spec) === 1]
    .map((shows) => lightFormula(game, camera, { ...options, shows }));
  const shown = levelOf(game.specs.filter((spec) => isSurface(spec) && alphaOf(spec) > 0));
  return (x, y) => {
    const { origin, direction } = camera.ray(x, y), hit = shown.shadows.raycast(origin, direction);
    const alpha = hit ? alphaOf(shown.specs[shown.entities.indexOf(hit.entity)]) : 1;
    const behind = alpha < 1 ? back(x, y) : [0, 0, 0];
    return front(x, y).map((value, c) => alpha * value + (1 - alpha) * behind[c]);
  };
}

/** Holds a `LightLayer` against the formulas. `normals` is the kind of its normal map, if it has one. */
export async function judge(
  backend,
  specs,
  lens,
  { normals, mount = "plain", resolution = 1, ...more } = {},
) {
  const app = await appOn(backend, { resolution }), game = levelOf(specs), camera = cameraOf(lens);
  const options = { ambient: 0.2, maxBrightness: 1 };
  const surfaceNormals = normals ? normalMap(normals) : null;
  const layer = new views.LightLayer({ shadows: game.shadows, camera, surfaceNormals, ...options });
  const formula = fadeFormula(game, camera, {
    ...options,
    ...normals && { factorOf: bumpFormula(camera) },
  });
  const { shows = () => true } = mounts[mount](app, layer, more) ?? {};
  const result = compare(shoot(app), (across, down) => {
    const x = across / resolution, y = down / resolution, local = layer.toLocal({ x, y });
    return shows(x, y) ? formula(local.x, local.y) : [1, 1, 1];
  });
  layer.destroy();
  return result;
}

/** A roof over a dark room, with a lamp outside. One hero stands under it, and one in front of it. */
function house(app, options = {}) {
  const roof = {
    ...blocks([[1]], { x: 40, y: 30, z: 50 }, { width: 80, depth: 60, height: 4 }),
    Fade: {},
  };
  const game = levelOf([floor, sun(0, -1, 0, { intensity: 0.8 }), roof]),
    { shadows, world, entities } = game;
  const camera = cameraOf({ topDownCamera: {} }),
    layer = new views.LightLayer({ shadows, camera, ambient: 0.2, ...options });
  app.stage.addChild(ground(0x7f7f7f));
  for (const [x, y, height] of [[60, 70, 20], [100, 115, 60]]) {
    const hero = app.stage.addChild(block(0x7f7f7f, x, y, 10, height));
    hero.anchor.set(0.5, 1);
    layer.attach(shadows.spawn({}), hero, { follow: true, cast: false, glow: x === 60 ? 0.4 : 1 });
  }
  app.stage.addChild(layer);
  const fadeTo = (alpha) => {
    shadows.components.Fade.alpha[entities[2]] = alpha;
    ShadowSystem(world);
  };
  return { layer, fadeTo };
}

/** At each alpha: the brightness of the floor and the two heroes by the roof. */
export async function fadeAway(backend, alphas) {
  const app = await appOn(backend), { fadeTo } = house(app);
  return alphas.map((alpha) => {
    fadeTo(alpha);
    const picture = shoot(app);
    return [80, 60, 100].map((x) => pixelAt(picture, x, 62)[0] / GREY);
  });
}

/** With a half faded roof and a normal map: what a lost context changes, and what `destroy` leaves. */
export async function lifeOfHouse() {
  const app = await newApp("webgl"), surfaceNormals = normalMap("sprites");
  app.renderer.render({ container: surfaceNormals });
  const { layer, fadeTo } = house(app, { surfaceNormals });
  const isTarget = (object) =>
    object instanceof WebGLFramebuffer || object instanceof WebGLRenderbuffer;
  const earlier = new Set(counts.alive);
  const held = () =>
    [...counts.alive].filter((object) =>
      isTarget(object) && !earlier.has(object) &&
      app.renderer.gl[object instanceof WebGLFramebuffer ? "isFramebuffer" : "isRenderbuffer"](
        object,
      )
    ).length;
  fadeTo(0.5);
  const before = shoot(app), loser = app.renderer.gl.getExtension("WEBGL_lose_context");
  const event = (name) =>
    new Promise((resolve) =>
      app.canvas.addEventListener(name, () => setTimeout(resolve), { once: true })
    );
  await Promise.all([event("webglcontextlost"), loser.loseContext()]);
  app.render();
  await Promise.all([event("webglcontextrestored"), loser.restoreContext()]);
  const changed = shoot(app).pixels.filter((value, i) => value !== before.pixels[i]).length;
  const holds = held() > 0;
  layer.destroy();
  const result = { changed, holds, left: held(), isMapDestroyed: surfaceNormals.destroyed };
  destroyApp(app);
  return result;
}

/** The brightness of one pixel under a slanted sun, after each of some changes to the normal map. */
export async function changeNormals(backend) {
  const app = await appOn(backend),
    { shadows } = levelOf([floor, sun(-1, -1, 0, { intensity: 0.5 })]);
  const layer = new views.LightLayer({
    shadows,
    camera: cameraOf({ topDownCamera: {} }),
    ambient: 0,
  });
  const map = normalMap("sprites"), errors = [];
  app.stage.addChild(ground(0x7f7f7f), layer);
  const attempt = (name, value) => {
    try {
      layer[name] = value;
    } catch (error) {
      errors.push(`${error.name}: ${error.message}`);
    }
  };
  const steps = {
    none: () => {},
    set: () => layer.surfaceNormals = map,
    refused() {
      attempt("surfaceNormals", Texture.WHITE);
      attempt("surfaceNormals", app.stage.children[0]);
      attempt("surfaceNormals", undefined);
      attempt("cutaway", "yes");
    },
    cells: () => layer.pixelSize = 4,
    moved: () => map.children[0].x += 50,
    back: () => map.children[0].x -= 50,
    removed: () => layer.surfaceNormals = null,
    destroyed() {
      layer.surfaceNormals = map;
      map.destroy({ children: true });
      attempt("surfaceNormals", map);
    },
  };
  const seen = Object.entries(steps).map(([name, step]) => {
    step();
    return [name, pixelAt(shoot(app), 40, 60)[0] / GREY];
  });
  return { errors, seen: Object.fromEntries(seen) };
}

/** A pixel of a tile map that is drawn after a layer whose normal map has a transform of its own. */
export async function tileAfterNormals() {
  const app = await appOn("webgl"), { shadows } = levelOf([floor, sun(0, -1, 0)]);
  const camera = cameraOf({ topDownCamera: {} }), surfaceNormals = normalMap("sprites");
  app.stage.addChild(new views.LightLayer({ shadows, camera, surfaceNormals }), normalMap("tiles"));
  return pixelAt(shoot(app), 22, 60).map((value) => 255 * value);
}

/** The strongest mark within a pixel of each place, as RGBA bytes. `art` has the options of each sprite. */
export async function marksAt(backend, specs, lens, places, { geometry = true, art = [] } = {}) {
  const app = await appOn(backend), { shadows, world } = levelOf(specs), camera = cameraOf(lens);
  const layer = new views.LightLayer({ shadows, camera }),
    unseen = new Container({ children: [layer] });
  for (const { x, y, ...options } of art) {
    const sprite = unseen.addChild(block(0xffffff, x, y, 20, 30));
    sprite.anchor.set(0.5, 1);
    layer.attach(shadows.spawn({}), sprite, { follow: true, ...options });
  }
  ShadowSystem(world);
  app.stage.addChild(new views.ShadowOverlay({ shadows, camera })).geometry = geometry;
  const picture = shoot(app);
  unseen.destroy({ children: true });
  return places.map(([x, y]) =>
    [[0, 0], [-1, 0], [0, -1], [-1, -1]].map(([dx, dy]) => pixelAt(picture, x + dx, y + dy))
      .reduce((best, pixel) => pixel[3] > best[3] ? pixel : best)
  );
}

/** What the overlay uploads for one screen of a map with this many cells a side, and as many things off it. */
export async function overlayUploads(side) {
  const cells = Array.from(
    { length: side },
    (_, z) => Array.from({ length: side }, (_, x) => (x & z & 1)),
  );
  const far = Array.from(
    { length: side },
    (_, i) => [ball(900 + 20 * i, 5, 0, 4), lamp(900 + 20 * i, 9, 30, { range: 40 })],
  );
  const level = blocks(cells, {}, { width: 16, depth: 16, height: 8 });
  const app = await appOn("webgl"), { shadows } = levelOf([floor, level, ...far.flat()]);
  app.stage.addChild(
    new views.ShadowOverlay({ shadows, camera: cameraOf({ topDownCamera: {} }), geometry: true }),
  );
  return during("uploaded", () => app.render());
}

export function overlayRefusal() {
  try {
    new views.ShadowOverlay({
      shadows: levelOf([]).shadows,
      camera: cameraOf({ topDownCamera: {} }),
      geometry: "yes",
    });
  } catch (error) {
    return `${error}`;
  }
}
