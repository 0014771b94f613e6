// Runs in the browser: real Pixi applications, their pixels, and what those ought to be.
import { createWorld } from "bitecs";
import * as lib from "bitecs-shadows";
import { Application } from "pixi.js";

import { auditShaders } from "./shader-audit.ts";

export { compare } from "./compare.ts";

export const WIDTH = 160, HEIGHT = 120;

auditShaders();

const apps = new Map();

export async function newApp(backend, options = {}) {
  const app = new Application();
  await app.init({
    preference: backend,
    autoStart: false,
    backgroundAlpha: 0,
    width: WIDTH,
    height: HEIGHT,
    ...options,
  });
  if (app.renderer.name !== backend) throw new Error(`wanted ${backend}, got ${app.renderer.name}`);
  return app;
}

/** `destroy(true)` would also empty Pixi's global pools, under the application that tests share. */
export function destroyApp(app) {
  app.destroy(false, { children: true });
}

/** An empty, transparent application. It is kept, so that shaders are compiled once. */
export async function appOn(backend, { width = WIDTH, height = HEIGHT, resolution = 1 } = {}) {
  if (!apps.has(backend)) apps.set(backend, await newApp(backend));
  const app = apps.get(backend);
  for (const child of app.stage.removeChildren()) child.destroy({ children: true });
  app.renderer.resize(width, height, resolution);
  return app;
}

/** While `work` runs, `appOn` gives this application. */
export async function withApp(backend, app, work) {
  const usual = apps.get(backend);
  apps.set(backend, app);
  try {
    return await work();
  } finally {
    if (usual) apps.set(backend, usual);
    else apps.delete(backend);
  }
}

/** Renders, and reads the canvas as the page would show it. */
export function shoot(app) {
  app.render();
  const { width, height } = app.canvas;
  const context = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  context.drawImage(app.canvas, 0, 0);
  return { width, height, pixels: context.getImageData(0, 0, width, height).data };
}

export function pixelAt({ pixels, width }, x, y) {
  const at = 4 * (Math.floor(y) * width + Math.floor(x));
  return [...pixels.subarray(at, at + 4)].map((value) => value / 255);
}

/** A camera from plain data: `{ topDownCamera: options }`. */
export function cameraOf(spec) {
  const [[kind, options]] = Object.entries(spec);
  return lib[kind](options);
}

const RING = Array.from({ length: 144 }, (_, i) => {
  const distance = Math.hypot(i % 12 - 5.5, Math.floor(i / 12) - 5.5);
  return distance > 3 && distance < 6 && i % 12 < 10 ? 255 : 0;
});
const WEDGE = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]],
  WEDGE_FACES = [0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3];

/** A world after one frame. Mask 1 is an open ring, and mesh 1 a tetrahedron. */
export function worldOf(specs, options = {}) {
  const world = createWorld(), shadows = lib.createShadowPlugin(world, options);
  shadows.addMask(RING, 12, 12, 1);
  shadows.addMesh(WEDGE, WEDGE_FACES, 1);
  const entities = specs.map((spec) => shadows.spawn(spec));
  lib.ShadowSystem(world);
  return { world, shadows, entities, specs };
}

/** The receiver formula for the camera's pixel position, from `raycast` and `lightAt`. */
export function receiverFormula({ shadows, entities, specs }, camera, ambient) {
  const bare = worldOf(specs.filter((spec) => spec.ShadowReceiver)).shadows;
  const lights = entities.filter((_, i) => specs[i].Light), { r, g, b } = shadows.components.Light;
  const floor = typeof ambient === "number" ? [ambient, ambient, ambient] : ambient;
  return (px, py) => {
    const { origin, direction } = camera.ray(px, py), hit = bare.raycast(origin, direction);
    if (!hit) return [1, 1, 1];
    const point = origin.map((start, i) => start + hit.distance * direction[i]);
    const shares = lights.map((light) => shadows.lightAt(...point, { light }));
    return [r, g, b].map((channel, c) => {
      const sum = lights.reduce((total, light, i) => total + shares[i] * channel[light], 0);
      return floor[c] + (1 - floor[c]) * Math.min(1, sum);
    });
  };
}
