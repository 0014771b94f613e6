// Runs in the browser, for the tests of what real devices and long games ask of the views.
import { counts, during } from "./gpu-spy.ts";
import { ShadowSystem } from "bitecs-shadows";
import * as views from "bitecs-shadows/pixi";
import { Sprite, Texture } from "pixi.js";
import { ball, lamp, seeded, sun } from "../support/world.ts";
import { appOn, cameraOf, destroyApp, newApp, pixelAt, shoot, worldOf } from "./harness.ts";
import { blocks } from "./level-scenes.ts";
import { levelOf } from "./light-page.ts";
import { ground } from "./mounts.ts";
import { cameras, floor } from "./scenes.ts";

export { judge, sample } from "./light-page.ts";

const camera = cameraOf(cameras["top-down"]);
const changedBytes = (a, b) => a.pixels.filter((value, i) => value !== b.pixels[i]).length;

async function mount(backend, kind, shadows, options = {}) {
  const app = await appOn(backend), view = new views[kind]({ shadows, camera, ...options });
  app.stage.addChild(ground(0x7f7f7f), view);
  return { app, view };
}

/** For tests that only count. On WebGL a software GPU would spend seconds on each program's first draw. */
function renderWithoutDraws(app) {
  const { gl = {} } = app.renderer;
  gl.drawArrays = gl.drawArraysInstanced = () => {};
  try {
    app.render();
  } finally {
    delete gl.drawArrays;
    delete gl.drawArraysInstanced;
  }
}

export async function renderAlone(backend, kind) {
  const app = await newApp(backend), { shadows } = worldOf([floor]);
  app.stage.addChild(new views[kind]({ shadows, camera }));
  app.render();
}

/** A view is hidden for as long as Pixi keeps what is not used, and then shown with its lamp moved. */
export async function afterRest(backend, kind) {
  const specs = [floor, lamp(-3, 4, 2), { ...ball(0, 1, 0), Scenery: {} }];
  const { world, shadows, entities } = worldOf(specs), { x } = shadows.components.Transform;
  // Pixi 8.15 to 8.19 lose their own resting buffers too, which would spoil a shared application.
  const app = await newApp(backend),
    view = new views[kind]({ shadows, camera }),
    { gc } = app.renderer;
  app.stage.addChild(ground(0x7f7f7f), view);
  const shootWithLampAt = (place) => {
    x[entities[1]] = place;
    ShadowSystem(world);
    return shoot(app);
  };
  const right = shootWithLampAt(3), left = shootWithLampAt(-3);
  view.visible = false;
  // Pixi has this collector from 8.15.
  if (gc) {
    await new Promise((resolve) => setTimeout(resolve, 100));
    const start = performance.now();
    app.render();
    // Only what that frame has used is recent enough.
    gc.maxUnusedTime = performance.now() - start + 50;
    gc.run();
  }
  view.visible = true;
  const changed = changedBytes(shootWithLampAt(3), right);
  destroyApp(app);
  return { moved: changedBytes(left, right), changed };
}

/** The programs that a view builds: in `compile`, and in the frames after each of some changes. */
export async function programsOf(backend, kind) {
  const far = 200, cells = [[1, 1, 1], [1, 0, 0]];
  const { world, shadows, entities } = levelOf([
    { ShadowReceiver: { width: 9, depth: 7 } },
    lamp(-3, 4, 2, { range: 9 }),
    { Transform: { x: far }, ShadowReceiver: { width: 9, depth: 7 } },
    lamp(far - 2, 4, 2, { range: 9, type: 1, radius: 0.3 }),
    lamp(far + 2, 4, 2, { range: 9 }),
    { ...ball(far, 1, 1), Scenery: {} },
    { Transform: { x: far + 2, y: 1 }, Cutout: { id: 1 } },
    { ...blocks(cells, { x: far - 3, z: -3 }), Fade: {} },
  ]);
  // The shared renderer may have built any program already.
  const app = await newApp(backend), view = new views[kind]({ shadows, camera });
  app.stage.addChild(ground(0x7f7f7f));
  app.render();
  app.stage.addChild(view);
  const before = counts.programs;
  await view.compile(app.renderer);
  const steps = {
    first: () => {},
    flash: () => shadows.components.Light.intensity[entities[1]] = 500,
    travel: () => view.x = -14 * far,
    fade: () => shadows.components.Fade.alpha[entities.at(-1)] = 0.5,
    shapes: () =>
      ["Cone", "Cylinder", "Disc", "Torus"].forEach((shape, i) =>
        shadows.spawn({ Transform: { x: far + i, y: 1 }, [shape]: {}, Scenery: {} })
      ),
  };
  const result = { ahead: counts.programs - before };
  for (const [name, step] of Object.entries(steps)) {
    step();
    ShadowSystem(world);
    result[name] = during("programs", () => renderWithoutDraws(app));
  }
  destroyApp(app);
  return result;
}

/** The numbers that a frame uploads, with one screen of a large map in view, by the sun's degrees. */
export async function uploadsAt(elevations, radius) {
  const random = seeded(3), side = 256;
  const cells = Array.from(
    { length: side },
    () => Array.from({ length: side }, () => +(random() < 0.15)),
  );
  const level = blocks(cells, { x: -side / 2, z: -side / 2 }, { height: 1.5 });
  const { world, shadows, entities } = levelOf([floor, sun(0, -1, 0, { radius }), level]);
  const { app } = await mount("webgl", "LightLayer", shadows),
    { dx, dy, dz } = shadows.components.Light;
  return elevations.map((degrees) => {
    const angle = degrees * Math.PI / 180;
    return [0.6, 0.61].map((bearing) => {
      dx[entities[1]] = Math.cos(angle) * Math.cos(bearing);
      dy[entities[1]] = -Math.sin(angle);
      dz[entities[1]] = -Math.cos(angle) * Math.sin(bearing);
      ShadowSystem(world);
      return during("uploaded", () => renderWithoutDraws(app));
    })[1];
  });
}

/** The bytes of a row of white ground under a `LightLayer`. */
export async function bytesOfRow(backend, specs, y) {
  const app = await appOn(backend), { shadows } = worldOf(specs);
  const plan = cameraOf({ topDownCamera: { lift: 0 } });
  app.stage.addChild(
    new Sprite({ texture: Texture.WHITE, width: 160, height: 120 }),
    new views.LightLayer({ shadows, camera: plan, ambient: 0 }),
  );
  const picture = shoot(app);
  return Array.from({ length: 160 }, (_, x) => 255 * pixelAt(picture, x, y)[0]);
}

/** The pixels that differ by more than 3 of 255 between the pictures of two scenes. */
export async function differences(backend, scenes, lens, options) {
  const pictures = [];
  for (const specs of scenes) {
    const settings = { ...options, camera: cameraOf(lens) };
    pictures.push(
      shoot((await mount(backend, "LightLayer", levelOf(specs).shadows, settings)).app),
    );
  }
  const [{ pixels, width }, other] = pictures, places = new Set();
  pixels.forEach((value, at) => {
    if (Math.abs(value - other.pixels[at]) > 3) {
      places.add(`${(at >> 2) % width},${Math.floor((at >> 2) / width)}`);
    }
  });
  return { places: [...places], shades: new Set(pixels).size };
}
