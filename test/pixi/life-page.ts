// Runs in the browser, for the tests of what the views hold and let go.
import { counts, during, sizes } from "./gpu-spy.ts";
import { ShadowSystem } from "bitecs-shadows";
import * as views from "bitecs-shadows/pixi";
import { RenderTexture } from "pixi.js";
import { ball, lamp, sun } from "../support/world.ts";
import { appOn, cameraOf, destroyApp, newApp, shoot, worldOf } from "./harness.ts";
import { cameras, everyShape, floor } from "./scenes.ts";

const camera = cameraOf(cameras.isometric);
const scenery = everyShape.map((spec) => ({ ...spec, Scenery: {} }));
const scene = [lamp(-3, 9, 2), lamp(3, 9, 2, { radius: 0.2, range: 11 }), floor, ...scenery];
const inked = ({ pixels }) => pixels.filter((value, i) => i % 4 === 3 && value > 0).length;

export async function drawsFor(backend, kind, copies) {
  const many = Array.from({ length: copies }, (_, i) =>
    scenery.map((spec) => ({
      ...spec,
      Transform: { ...spec.Transform, x: spec.Transform.x + i / 10 },
    }))).flat();
  const app = await appOn(backend, { width: 48, height: 48 }),
    { shadows } = worldOf([lamp(-3, 9, 2), floor, ...many]);
  app.stage.addChild(new views[kind]({ shadows, camera })).scale.set(0.3);
  return during("draws", () => app.render());
}

/** What is made in steady frames, and what outlives `destroy`, over what an empty stage needs. */
export async function lifeOf(backend, kind) {
  const app = await appOn(backend, { width: 48, height: 48 }),
    { world, shadows, entities } = worldOf(scene);
  const frames = (count) => () => {
    for (let i = 0; i < count; i++) {
      shadows.components.Transform.x[entities[0]] = Math.cos(i);
      ShadowSystem(world);
      app.render();
    }
  };
  frames(2)();
  const before = new Set(counts.alive),
    added = () => [...counts.alive].filter((object) => !before.has(object)).length;
  const view = app.stage.addChild(new views[kind]({ shadows, camera }));
  view.scale.set(0.3);
  frames(4)();
  const held = added(), madeWhenSteady = during("made", frames(4));
  view.destroy();
  frames(1)();
  return { held, madeWhenSteady, left: added() };
}

/** What a frame draws and uploads, with many casters and lamps far off screen or without them. */
export async function workFor(kind, farOff) {
  const far = Array.from({ length: farOff }, (_, i) => {
    const x = 100 + i % 60, z = Math.floor(i / 60);
    return i % 10 ? { ...ball(x, 1, z, 0.4), Scenery: {} } : lamp(x, 3, z, { range: 5 });
  });
  const app = await appOn("webgl");
  const { world, shadows, entities } = worldOf([sun(0.3, -1, 0.2), floor, scenery[0], ...far]);
  app.stage.addChild(new views[kind]({ shadows, camera }));
  app.render();
  return ["draws", "uploaded"].map((count) => {
    shadows.components.Light.dx[entities[0]] += 0.1;
    ShadowSystem(world);
    return during(count, () => app.render());
  });
}

/** The bytes that a view holds for each further pixel, and those that one large picture leaves. */
export async function memoryOf(backend, kind) {
  // So strong a light takes LightLayer's widest images.
  const { shadows } = worldOf([floor, sun(0.3, -1, 0.2, { intensity: 9 }), scenery[0]]);
  const app = await appOn(backend), view = new views[kind]({ shadows, camera });
  const small = RenderTexture.create({ width: 64, height: 64 });
  const large = RenderTexture.create({ width: 256, height: 256 });
  for (const target of [small, large]) app.renderer.render({ container: app.stage, target });
  const before = new Set(counts.alive);
  app.stage.addChild(view);
  const heldAfter = (frames, target) => {
    for (let i = 0; i < frames; i++) app.renderer.render({ container: app.stage, target });
    return [...counts.alive].filter((object) => !before.has(object) && sizes.has(object))
      .reduce((sum: number, object: object) => sum + sizes.get(object).bytes, 0);
  };
  const held = [heldAfter(1, small), heldAfter(1, large), heldAfter(10, small)];
  return { perPixel: (held[1] - held[0]) / (256 ** 2 - 64 ** 2), kept: held[2] - held[0] };
}

/** With `isNew`, the view's first draw is the one in the lost context. */
export async function loseContext(kind, isNew) {
  // Each context compiles anew, and LightLayer has many shaders for each shape.
  const { shadows } = worldOf(kind === "LightLayer" ? scene.slice(0, 5) : scene);
  const app = await newApp("webgl");
  const first = isNew ? await appOn("webgl") : app;
  first.stage.addChild(new views[kind]({ shadows, camera }));
  if (isNew) app.stage.addChild(new views[kind]({ shadows, camera }));
  const before = shoot(first), loser = app.renderer.gl.getExtension("WEBGL_lose_context");
  const event = (name) =>
    new Promise((resolve) =>
      app.canvas.addEventListener(name, () => setTimeout(resolve), { once: true })
    );
  await Promise.all([event("webglcontextlost"), loser.loseContext()]);
  app.render();
  await Promise.all([event("webglcontextrestored"), loser.restoreContext()]);
  const after = shoot(app);
  destroyApp(app);
  return {
    inked: inked(before),
    changed: after.pixels.filter((value, i) => value !== before.pixels[i]).length,
  };
}

/** The pixels drawn after each of a series of changes. */
export async function follow(backend) {
  const app = await appOn(backend),
    { world, shadows, entities } = worldOf([floor, { Light: { type: 2 } }, ball(0, 2, 0)]);
  const plan = (scale) => cameraOf({ topDownCamera: { scale, origin: [80, 60] } });
  const layer = app.stage.addChild(
    new views.ShadowLayer({ shadows, camera: plan(10), ambient: 0 }),
  );
  const area = () =>
    shoot(app).pixels.reduce((sum, value, i) => sum + (i % 4 === 3 ? value / 255 : 0), 0);
  const steps = {
    first: () => {},
    written: () => shadows.components.Sphere.radius[entities[2]] = 2,
    run: () => ShadowSystem(world),
    camera: () => layer.camera = plan(5),
    ambient: () => layer.ambient = 0.8,
    flattened: () => layer.scale.x = 0,
    disposed() {
      layer.scale.x = 1;
      shadows.dispose();
    },
  };
  return Object.fromEntries(
    Object.entries(steps).map(([name, step]) => {
      step();
      return [name, area()];
    }),
  );
}

export async function refusals() {
  const { shadows } = worldOf([]), { ShadowLayer, SceneView } = views;
  const old = await newApp("webgl", { preferWebGLVersion: 1 });
  old.stage.addChild(new ShadowLayer({ shadows, camera }));
  return [
    () => new ShadowLayer(),
    () => new ShadowLayer({ camera }),
    () => new ShadowLayer({ shadows, camera: {} }),
    () => new ShadowLayer({ shadows, camera, ambiant: 1 }),
    () => new ShadowLayer({ shadows, camera, ambient: 128 }),
    () => new SceneView({ shadows, camera, shadowDiffuse: NaN }),
    () => new SceneView({ shadows, camera }).camera = null,
    () => old.render(),
  ].map((attempt) => {
    try {
      attempt();
    } catch (error) {
      return `${error.name}: ${error.message}`;
    }
  });
}

/** The colours that an overlay puts at some places. */
export async function overlay(backend, specs, lens, places) {
  const app = await appOn(backend);
  app.stage.addChild(
    new views.ShadowOverlay({ shadows: worldOf(specs).shadows, camera: cameraOf(lens) }),
  );
  const { pixels, width } = shoot(app);
  return places.map(([x, y]) => [...pixels.subarray(4 * (y * width + x), 4 * (y * width + x) + 4)]);
}
