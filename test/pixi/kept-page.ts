// Runs in the browser, for the tests of what the views keep from one frame to the next.
import { counts } from "./gpu-spy.ts";
import { removeEntity } from "bitecs";
import { ShadowSystem, topDownCamera } from "bitecs-shadows";
import * as views from "bitecs-shadows/pixi";
import { Container, Sprite, Texture } from "pixi.js";
import { seeded } from "../../bench/scenes.ts";
import { ball, lamp } from "../support/world.ts";
import { appOn, pixelAt, shoot } from "./harness.ts";
import { blocks } from "./level-scenes.ts";
import { levelOf } from "./light-page.ts";
import { floor } from "./scenes.ts";

const SIZE = { width: 80, height: 60 };
const cameraAt = (x, y) => topDownCamera({ scale: 8, origin: [x, y] });
const ground = () => new Sprite({ texture: Texture.WHITE, ...SIZE, tint: 0x7f7f7f });

const CELLS = [[1, 1, 0, 1, 1, 1, 0, 1], [0, 0, 0, 0, 0, 0, 0, 0], [0, 2, 0, 0, 0, 1, 0, 0]];
const SPECS = [
  floor,
  blocks(CELLS, { x: -4.03, z: -2.51 }, { height: 0.9 }),
  { Transform: { x: 2.3, y: 0.61, z: 1.9 }, ShadowReceiver: { width: 1.5, depth: 1 } },
  { Transform: { x: -1.1, y: 0.4, z: 1.3 }, Box: { height: 0.8 }, Scenery: {} },
  { Transform: { x: 0.9, y: 0.5, z: 0.8 }, Cutout: { id: 1 } },
  lamp(-2.2, 1.4, 2.1, { range: 5 }),
  lamp(2.6, 0.7, -0.9, { range: 4, r: 0.2 }),
  lamp(7.5, 2, 1, { range: 3.5, g: 0.3 }),
];

/** After each random edit: how many bytes differ by more than rounding from those of a new view. */
export async function edits(backend, kind, radius, seed) {
  const app = await appOn(backend, SIZE), random = seeded(seed);
  const specs = SPECS.map((spec, i) =>
    i === 5 ? { ...spec, Light: { ...spec.Light, radius } } : spec
  );
  const { world, shadows, entities } = levelOf(specs),
    { Transform, Light, Blocks } = shadows.components;
  const options = {
    shadows,
    camera: cameraAt(40, 32),
    ambient: 0.2,
    ...kind === "LightLayer" && { spill: 0.4 },
  };
  const kept = new views[kind](options), scrolled = new Container({ children: [kept] });
  const pick = (first, last) => entities[Math.floor(random(first, last + 1))];
  let extra = 0, pane = 0;
  app.stage.addChild(ground(), scrolled);
  const steps = {
    rest: () => {},
    scroll: () => scrolled.position.set(random(-20, 20), random(-20, 20)),
    pan: () => kept.camera = options.camera = cameraAt(random(10, 70), random(20, 40)),
    walk: () => Transform.x[pick(2, 4)] += random(-1, 1),
    sway: () => Transform.z[pick(5, 7)] += random(-0.3, 0.3),
    flicker: () => Light.intensity[pick(5, 7)] = Math.max(0, random(-0.5, 1.5)),
    dig: () =>
      shadows.setBlock(Blocks.id[entities[1]], Math.floor(random(0, 8)), 0, random(0, 1) < 0.5),
    dusk: () => kept.ambient = options.ambient = random(0, 0.5),
    visit() {
      if (extra) removeEntity(world, extra);
      extra = extra ? 0 : shadows.spawn(ball(0.3, 0.5, 2));
    },
    glaze: () =>
      pane = shadows.spawn({
        Transform: { x: -1, z: 2.4 },
        Cutout: { id: 2 },
        Translucent: { g: 0.2 },
      }),
    slide: () => Transform.x[pane] += random(-1, 1),
  };
  const names = Object.keys(steps), wrong = [];
  for (let i = 0; i < 2 * names.length; i++) {
    const name = names[i < names.length ? i : Math.floor(random(0, names.length))];
    steps[name]();
    ShadowSystem(world);
    const { pixels } = shoot(app), fresh = scrolled.addChild(new views[kind](options));
    kept.visible = false;
    const count = shoot(app).pixels.filter((value, at) => Math.abs(value - pixels[at]) > 3).length;
    wrong.push([name, count]);
    fresh.destroy();
    kept.visible = true;
  }
  return wrong;
}

/** How many bytes differ from a new layer's, where shadows now fall on the floor that a wall hid. */
export async function razed(backend) {
  const app = await appOn(backend, SIZE), camera = cameraAt(40, 32);
  const bar = { Transform: { y: 1.5, qy: 0.2 }, Box: { width: 6, height: 0.1, depth: 0.5 } };
  const { world, shadows, entities } = levelOf([floor, SPECS[1], bar, lamp(0, 4, 2)]);
  const kept = new views.LightLayer({ shadows, camera });
  app.stage.addChild(ground(), kept);
  app.render();
  removeEntity(world, entities[1]);
  ShadowSystem(world);
  const { pixels } = shoot(app);
  kept.destroy();
  app.stage.addChild(new views.LightLayer({ shadows, camera }));
  return shoot(app).pixels.filter((value, at) => value !== pixels[at]).length;
}

/** The draws of a first frame, and of one in which nothing has changed. */
export async function resting(kind) {
  const app = await appOn("webgl", SIZE), { world, shadows } = levelOf(SPECS);
  const frame = () => {
    const before = counts.draws;
    ShadowSystem(world);
    app.render();
    return counts.draws - before;
  };
  app.stage.addChild(new views[kind]({ shadows, camera: cameraAt(40, 32) }));
  return [frame(), frame()];
}

/** The brightness at the middle: with an eye there, without, and once another eye has taken its id. */
export async function recycledEye(backend) {
  const app = await appOn(backend, SIZE), { world, shadows } = levelOf([floor, lamp(0, 1, 0)]);
  const eye = shadows.spawn({ Transform: { y: 1 }, Eye: {} });
  const layer = new views.LightLayer({ shadows, camera: cameraAt(40, 30), eyes: [eye] });
  const look = () => (ShadowSystem(world), Math.round(2 * pixelAt(shoot(app), 40, 30)[0]));
  app.stage.addChild(ground(), layer);
  const seen = [look()];
  removeEntity(world, eye);
  const other = shadows.spawn({ Transform: { y: 1 }, Eye: {} });
  seen.push(look());
  layer.eyes = [other];
  return { isRecycled: other === eye, seen: [...seen, look()] };
}

/** What the console is told by two frames of a layer over these. */
export async function hints(specs) {
  const app = await appOn("webgl", SIZE),
    { shadows } = levelOf(specs),
    { warn } = console,
    told = [];
  app.stage.addChild(new views.ShadowLayer({ shadows, camera: cameraAt(0, 0) }));
  console.warn = (text) => told.push(text);
  app.render();
  app.render();
  console.warn = warn;
  return told;
}
