import { createWorld, getComponent, hasComponent } from "bitecs";
import * as core from "bitecs-shadows";
import { ShadowLayer } from "bitecs-shadows/pixi7";
import { Application, Container, Sprite, Texture } from "pixi7";

export const WIDTH = 160, HEIGHT = 120;
const GROUND = [240, 200, 160];

/** A stock Pixi 7 game: a ground that fills the screen, and over it the layer in a parent. */
export function createGame({ entities, camera: [kind, view], ambient, plugin, options, path }) {
  const world = createWorld();
  const shadows = core.createShadowPlugin(world, { segments: 128, ...plugin });
  if (path) shadows.addPath(path, 1);
  const ids = entities.map((spec) => shadows.spawn(spec));
  const app = new Application({ width: WIDTH, height: HEIGHT, autoStart: false, ...options });
  const ground = Object.assign(new Sprite(Texture.WHITE), { width: 999, height: 999 });
  ground.tint = GROUND.map((byte) => byte / 255);
  const parent = new Container();
  const layer = new ShadowLayer({ shadows, camera: core[kind](view), ambient });
  app.stage.addChild(ground, parent);
  parent.addChild(layer);
  const frame = () => (core.ShadowSystem(world), app.render());
  return { world, shadows, ids, app, ground, parent, layer, frame };
}

/** The canvas's premultiplied bytes, top row first. */
export function readCanvas({ app: { renderer: { gl } } }) {
  const { drawingBufferWidth: width, drawingBufferHeight: height } = gl;
  const data = new Uint8Array(4 * width * height);
  for (let y = 0; y < height; y++) {
    const row = data.subarray(4 * width * y);
    gl.readPixels(0, height - 1 - y, width, 1, gl.RGBA, gl.UNSIGNED_BYTE, row);
  }
  return { data, width, height };
}

/** The receiver formula at a point of the screen, from the queries alone: a factor a channel. */
export function formula({ world, shadows, ids, layer }) {
  const { Light, ShadowReceiver } = shadows.components;
  const ambient = typeof layer.ambient === "number" ? Array(3).fill(layer.ambient) : layer.ambient;
  const lights = ids.filter((id) => hasComponent(world, id, Light));
  // The layer sees through casters, so what lies under a pixel is asked of the receivers alone.
  const bare = createWorld(), receivers = core.createShadowPlugin(bare);
  for (const id of ids.filter((id) => hasComponent(world, id, ShadowReceiver))) {
    receivers.spawn({
      Transform: getComponent(world, id, shadows.components.Transform),
      ShadowReceiver: getComponent(world, id, ShadowReceiver),
    });
  }
  core.ShadowSystem(bare);
  return (x, y) => {
    const local = layer.worldTransform.applyInverse({ x, y });
    const { origin, direction } = layer.camera.ray(local.x, local.y);
    const hit = receivers.raycast(origin, direction);
    if (!hit) return [1, 1, 1];
    const point = origin.map((start, i) => start + hit.distance * direction[i]), sum = [0, 0, 0];
    for (const light of lights) {
      const share = shadows.lightAt(...point, { light });
      ["r", "g", "b"].forEach((channel, i) => sum[i] += share * Light[channel][light]);
    }
    return sum.map((light, i) => ambient[i] + (1 - ambient[i]) * Math.min(1, light));
  };
}

export const onGround = (factors) => [...factors.map((factor, i) => factor * GROUND[i]), 255];

/**
 * Lists the first pixels that are more than 2 of 255 from `expected(x, y)` at their centre, and at
 * points up to a quarter of a pixel from it, since polygons stand for curves and vertices snap to a grid.
 * `shades` counts the expected colours, to show that the picture is not blank.
 */
export function compare({ data, width, height }, expected, resolution = 1) {
  const near = [-0.25, -0.125, 0, 0.125, 0.25].flatMap((dx, _, all) => all.map((dy) => [dx, dy]));
  const shades = new Set();
  const wrong = [];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const pixel = data.subarray(4 * (y * width + x)).subarray(0, 4);
      const at = (dx, dy) => expected((x + 0.5 + dx) / resolution, (y + 0.5 + dy) / resolution);
      const fits = (colour) => colour.every((byte, i) => Math.abs(byte - pixel[i]) <= 2);
      const centre = at(0, 0);
      shades.add(centre.map(Math.round).join());
      if (!fits(centre) && !near.some(([dx, dy]) => fits(at(dx, dy)))) {
        wrong.push(`${x},${y}: ${pixel}, not ${centre.map(Math.round)}`);
      }
    }
  }
  return { wrong: wrong.slice(0, 10), shades: shades.size };
}

/** Draws a frame, and compares the canvas with the ground times the formula. */
export function check(game) {
  game.frame();
  const factorsAt = formula(game), { resolution } = game.app.renderer;
  return compare(readCanvas(game), (x, y) => onGround(factorsAt(x, y)), resolution);
}
