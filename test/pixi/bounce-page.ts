// Runs in the browser: bounced light in each view, beside what the queries say.
import { removeComponent } from "bitecs";
import * as lib from "bitecs-shadows";
import { LightLayer, SceneView, ShadowLayer } from "bitecs-shadows/pixi";
import { Sprite, Texture } from "pixi.js";
import { compareImages } from "./compare.ts";
import { appOn, compare, HEIGHT, pixelAt, shoot, WIDTH, worldOf } from "./harness.ts";

const AMBIENT = 0.1;
/** The white that the layers light is dimmed to this, to leave room for a brightness above 1. */
const PAPER = 0.6;
const BOUNCE = { r: 0.9, g: 0.7, b: 0.5, spread: 16, height: 4 };

/** A roofed hut with a door, a shut room of slanted walls, a low step and a platform. */
function village(origin = 0) {
  const game = worldOf([]), { shadows } = game;
  const at = (x, y, z, more = {}) => ({ Transform: { x: origin + x, y, z: origin + z, ...more } });
  const floor = shadows.spawn({ ShadowReceiver: {}, Bounce: BOUNCE });
  const cells = [..."11111", ..."10001", ..."10001", ..."11011"].map(Number);
  const hut = shadows.addBlocks(cells, 5, 4), Scenery = {};
  shadows.spawn({ ...at(10, 0, 30), Blocks: { id: hut, width: 12, depth: 12, height: 14 } });
  shadows.spawn({ ...at(28, 16, 42), Box: { width: 36, height: 4, depth: 24 }, Scenery });
  const ring = shadows.addPath([-15, -15, 15, -15, 15, 15, -15, 15, -15, -15]);
  shadows.spawn({ ...at(120, 0, 45, lib.turn(0.5)), Wall: { id: ring, height: 9 } });
  shadows.spawn({ ...at(90, 1, 100), Box: { width: 13, height: 2, depth: 7 }, Scenery });
  shadows.spawn({ ...at(135, 9, 105, lib.turn(0.3)), ShadowReceiver: { width: 21, depth: 13 } });
  const lamp = shadows.spawn({ ...at(45, 7, 92), Light: { range: 60, b: 0.6 } });
  shadows.spawn({ ...at(97, 6, 72), Light: { range: 60, r: 0.3, intensity: 0.8 } });
  lib.ShadowSystem(game.world);
  return { ...game, floor, lamp, at };
}

async function layerOver(backend, Layer, { shadows }, camera) {
  const app = await appOn(backend), tint = [PAPER, PAPER, PAPER];
  app.stage.addChild(new Sprite({ texture: Texture.WHITE, width: WIDTH, height: HEIGHT, tint }));
  return { app, layer: app.stage.addChild(new Layer({ shadows, camera, ambient: AMBIENT })) };
}

const shownAs = (light) => PAPER * (AMBIENT + (1 - AMBIENT) * light);

/** A layer's formula at the point that a pixel shows, by `raycast` and `colorAt`. */
function formula({ shadows }, camera, seen = shadows, most = Infinity) {
  return (px, py) => {
    const { origin, direction } = camera.ray(px, py), hit = seen.raycast(origin, direction);
    // A hair off the surface, on the camera's side of a thin wall.
    const point = origin.map((start, i) =>
      start + hit.distance * direction[i] + 0.02 * hit.normal[i]
    );
    return [...shadows.colorAt(...point)].map((light) => shownAs(Math.min(most, light)));
  };
}

/** The layer's match with the queries at first, after each kind of change, and without the bounce. */
export async function lightLayer(backend, kind) {
  const game = village(kind === "far" ? 4000 : 0), { world, shadows } = game;
  const camera = kind === "isometric"
    ? lib.isometricCamera({ scale: 0.8, origin: [70, 0] })
    : lib.topDownCamera({ origin: kind === "far" ? [-4000, -4000] : [0, 0] });
  const { app } = await layerOver(backend, LightLayer, game, camera);
  const { Transform, Light, Bounce } = shadows.components;
  const edits = kind !== "changing" ? [() => {}] : [
    () => {},
    () => Transform.x[game.lamp] -= 9,
    () => (Light.intensity[game.lamp] = 0.6, Bounce.g[game.floor] = 0.2),
    () => shadows.setBlock(1, 2, 3, 1),
    () => shadows.spawn({ ...game.at(135, 9, 105), Bounce: BOUNCE }),
    () => removeComponent(world, game.floor, Bounce),
  ];
  return edits.map((edit) => {
    edit();
    lib.ShadowSystem(world);
    return compare(shoot(app), formula(game, camera));
  });
}

/** With a sun under drifting clouds, and a floor that has edges. */
export async function shadowLayer(backend) {
  const game = worldOf([{ ShadowReceiver: {} }]), { world, shadows } = game;
  const bare = worldOf(game.specs).shadows, camera = lib.topDownCamera();
  const edges = {
    Transform: { x: 80, z: 60, ...lib.turn(0.2) },
    ShadowReceiver: { width: 130, depth: 90 },
  };
  shadows.spawn({ ...edges, Bounce: BOUNCE });
  shadows.spawn({ Transform: { x: 70, y: 10, z: 50 }, Box: { width: 50, height: 20, depth: 9 } });
  const id = shadows.addImage([255, 255, 255, 255, 255, 99, 99, 255], 2, 1);
  const Light = { type: lib.LightType.Directional, dx: 0.5, dz: 1, intensity: 0.5 };
  const sun = shadows.spawn({ Light, Cookie: { id, width: 200 } });
  const { app } = await layerOver(backend, ShadowLayer, game, camera);
  return [0, 37].map((x) => {
    shadows.components.Transform.x[sun] = x;
    lib.ShadowSystem(world);
    return compare(shoot(app), formula(game, camera, bare, 1));
  });
}

export async function sceneView(backend) {
  const { world, shadows, at } = village(), app = await appOn(backend);
  shadows.spawn({ ...at(62, 6, 95), Sphere: { radius: 6 }, Material: { diffuse: 0.6, g: 0.4 } });
  lib.ShadowSystem(world);
  const size = { width: WIDTH, height: HEIGHT };
  const camera = lib.perspectiveCamera({ eye: [110, 90, 190], target: [75, 0, 65], ...size });
  app.stage.addChild(new SceneView({ shadows, camera, ambient: AMBIENT }));
  const wanted = lib.renderImage(shadows, { camera, ambient: AMBIENT, samples: 2, ...size });
  return compareImages(shoot(app), wanted);
}

/** The red that art shows where only bounce reaches it, and the red of that bounce by `colorAt`. */
export async function art(backend) {
  const game = worldOf([
    { ShadowReceiver: {}, Bounce: BOUNCE },
    // It lights the floor, and nothing that is higher.
    {
      Transform: { x: 80, y: 0.5, z: 60 },
      Light: { type: lib.LightType.Spot, angle: Math.PI / 2 },
    },
  ]);
  const { world, shadows } = game;
  const { app, layer } = await layerOver(backend, LightLayer, game, lib.topDownCamera());
  const kinds = [["billboard", 0], ["upright", 0], ["flat", 3], ["flat", 5]];
  kinds.forEach(([orientation, y], i) => {
    const x = 20 + 40 * i, tint = [PAPER, PAPER, PAPER], anchor = { x: 0.5, y: 1 };
    const sprite = new Sprite({
      texture: Texture.WHITE,
      width: 16,
      height: 30,
      x,
      y: 80,
      anchor,
      tint,
    });
    app.stage.addChildAt(sprite, 1);
    layer.attach(shadows.spawn({ Transform: { x, y, z: 80 } }), sprite, {
      orientation,
      cast: false,
    });
  });
  lib.ShadowSystem(world);
  const picture = shoot(app);
  return kinds.map((_, i) =>
    (pixelAt(picture, 20 + 40 * i, 60)[0] / PAPER - AMBIENT) / (1 - AMBIENT)
  );
}

/** The red of an evenly lit floor, in the middle of the view and near its top, and any warnings. */
export async function vastFloor(backend, isPerspective) {
  const warnings = [], size = { width: WIDTH, height: HEIGHT };
  const game = worldOf([
    { ShadowReceiver: {}, Bounce: { spread: isPerspective ? 2 : 0.1 } },
    { Light: { type: lib.LightType.Directional, intensity: 0.5 } },
  ], { onWarning: (text) => warnings.push(text) });
  const camera = isPerspective
    ? lib.perspectiveCamera({ eye: [0, 30, 0], target: [0, 0, 70], ...size })
    : lib.topDownCamera();
  const { app } = await layerOver(backend, ShadowLayer, game, camera), picture = shoot(app);
  lib.ShadowSystem(game.world);
  const lightAt = (y) => (pixelAt(picture, 80, y)[0] / PAPER - AMBIENT) / (1 - AMBIENT);
  return { lights: [lightAt(60), lightAt(3)], warnings };
}
