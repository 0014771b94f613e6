// Runs in the browser, for the tests of LightLayer's surfaces, and of levels in the other views.
import { createWorld } from "bitecs";
import { createShadowPlugin, renderImage, ShadowSystem } from "bitecs-shadows";
import { LightLayer, SceneView, ShadowLayer } from "bitecs-shadows/pixi";
import { Sprite, Texture } from "pixi.js";
import { compareImages } from "./compare.ts";
import { appOn, cameraOf, compare, HEIGHT, pixelAt, shoot, WIDTH } from "./harness.ts";
import { mounts } from "./mounts.ts";

/** The ground is this grey, so that light can double it. */
const GREY = 127;

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const clamp = (value) => Math.min(Math.max(value, 0), 1);

function hillsOf(side) {
  const positions = [], indices = [];
  for (let i = 0; i < (side + 1) ** 2; i++) {
    const column = i % (side + 1),
      x = 10 * column / side - 5,
      z = 8 * Math.floor(i / (side + 1)) / side - 4;
    positions.push(x, 0.6 + 0.5 * Math.sin(1.3 * x) * Math.cos(1.1 * z), z);
    if (column < side && i < side * (side + 1)) {
      indices.push(i, i + side + 1, i + 1, i + 1, i + side + 1, i + side + 2);
    }
  }
  return [positions, indices];
}

/** A spec's `parent` is the index of an earlier one. */
export function levelOf(specs) {
  const world = createWorld(),
    shadows = createShadowPlugin(world, { segments: 256 }),
    entities = [];
  shadows.addMask([255, 255, 255, 255, 0, 255, 255, 0, 255], 3, 3, 1);
  shadows.addMask([255], 1, 1, 2);
  for (const { cells, path, hills, parent, ...spec } of specs) {
    if (cells) {
      spec.Blocks = { ...spec.Blocks, id: shadows.addBlocks(cells, cells[0].length, cells.length) };
    }
    if (path) spec.Wall = { ...spec.Wall, id: shadows.addPath(path) };
    if (hills) spec.TriangleMesh = { id: shadows.addMesh(...hillsOf(hills)) };
    entities.push(shadows.spawn(spec, entities[parent]));
  }
  ShadowSystem(world);
  return { world, shadows, entities, specs };
}

/** The brightness at a pixel position, from `raycast`, `lightAt` and `canSee`. */
export function lightFormula({ shadows, entities, specs }, camera, options, isFlat = false) {
  const { ambient, maxBrightness = isFlat ? Infinity : 2, unseen = 0 } = options;
  const { shows = (_) => true, factorOf = (..._) => 1 } = options;
  const shown = specs.filter(shows).filter((spec) =>
    spec.ShadowReceiver || !isFlat && (spec.Scenery || spec.Blocks || spec.Wall)
  );
  const bare = levelOf(shown.map((spec) => ({ ...spec, parent: undefined })));
  const { Light, Transform } = shadows.components, eyes = entities.filter((_, i) => specs[i].Eye);
  const lights = entities.filter((_, i) => specs[i].Light), strengths = Light.intensity;
  // `lightAt` stops at 1, so it is asked in a world whose lights all have that intensity.
  const dimmed = levelOf(
    specs.map((spec) => spec.Light ? { ...spec, Light: { ...spec.Light, intensity: 1 } } : spec),
  ).shadows;
  return (px, py) => {
    const { origin, direction } = camera.ray(px, py), hit = bare.shadows.raycast(origin, direction);
    if (!hit) return [1, 1, 1];
    const point = origin.map((start, i) => start + hit.distance * direction[i]);
    const normal = [...hit.normal].map((n) => dot(hit.normal, direction) > 0 ? -n : n);
    const stands = !shown[bare.entities.indexOf(hit.entity)].ShadowReceiver;
    const sum = [0, 0, 0];
    for (const light of lights) {
      const spec = specs[entities.indexOf(light)], isSun = spec.Light.type === 2;
      const towards = ["x", "y", "z"].map((axis, i) =>
        isSun ? -Light[`d${axis}`][light] : Transform[axis][light] - point[i]
      );
      const length = Math.hypot(...towards),
        facing = dot(normal, towards) / length,
        rise = towards[1] / length;
      // From just in front of a sheet, the light behind it is hidden.
      let share = strengths[light] *
        dimmed.lightAt(...point.map((p, i) => p + (stands ? 1e-4 * normal[i] : 0)), { light });
      if (stands && isSun) share *= rise > 0 ? clamp(facing / Math.min(0.25, rise)) : 0;
      else if (stands && spec.Carried && Math.abs(normal[1]) < 1e-3) share *= clamp(4 * facing);
      share *= factorOf(px, py, normal, towards.map((part) => part / length));
      ["r", "g", "b"].forEach((channel, c) => sum[c] += share * Light[channel][light]);
    }
    const added = sum.map((share) => (1 - ambient) * (isFlat ? Math.min(1, share) : share));
    const scale = Math.min(1, (maxBrightness - ambient) / Math.max(...added));
    const isSeen = eyes.length === 0 ||
      eyes.some((eye) => shadows.canSee(eye, point.map((p, i) => p + 1e-4 * normal[i])));
    return added.map((value) => (ambient + scale * value) * (isSeen ? 1 : unseen));
  };
}

async function stage(backend, specs, lens, options, View = LightLayer) {
  const { scroll = [0, 0], zoom = 1, resolution = 1, ...settings } = options;
  const app = await appOn(backend, { resolution }), game = levelOf(specs), camera = cameraOf(lens);
  const eyes = game.entities.filter((_, i) => specs[i].Eye);
  const layer = new View({
    shadows: game.shadows,
    camera,
    ...settings,
    ...eyes.length > 0 && { eyes },
  });
  layer.position.set(...scroll);
  layer.scale.set(zoom);
  app.stage.addChild(
    new Sprite({ texture: Texture.WHITE, width: WIDTH, height: HEIGHT, tint: GREY * 0x10101 }),
    layer,
  );
  return { app, game, camera, layer };
}

/** Holds a layer's picture against the formula. `kind` may be `"ShadowLayer"`. */
export async function judge(backend, specs, lens, { kind, ...given } = {}) {
  const options = { ambient: 0.2, ...given }, { resolution = 1, pixelSize = 0 } = options;
  const { app, game, camera, layer } = await stage(
    backend,
    specs,
    lens,
    options,
    kind ? ShadowLayer : LightLayer,
  );
  const formula = lightFormula(game, camera, options, kind !== undefined);
  const atCell = (value) =>
    pixelSize > 0 ? pixelSize * (Math.floor(value / pixelSize) + 0.5) : value;
  // Neighbours ask about the same places, and a soft light's answer takes hundreds of rays.
  const known = new Map();
  const expected = (x, y) => {
    const local = layer.toLocal({ x: x / resolution, y: y / resolution }), key = `${x} ${y}`;
    if (!known.has(key)) known.set(key, formula(atCell(local.x), atCell(local.y)));
    return known.get(key).map((value) => value * GREY / 255);
  };
  const picture = shoot(app);
  return { ...compare(picture, expected), exact: shareWithin(picture, expected, 0.012) };
}

/** The same for a `LightLayer` that is put on the stage by one of the `mounts`. */
export async function judgeMounted(backend, specs, lens, mount, resolution) {
  const app = await appOn(backend, { resolution }), game = levelOf(specs), camera = cameraOf(lens);
  const options = { ambient: 0.2, maxBrightness: 1 }, formula = lightFormula(game, camera, options);
  const layer = new LightLayer({ shadows: game.shadows, camera, ...options });
  const { shows = () => true } = mounts[mount](app, layer) ?? {};
  const result = compare(shoot(app), (across, down) => {
    const x = across / resolution, y = down / resolution, local = layer.toLocal({ x, y });
    return shows(x, y) ? formula(local.x, local.y) : [1, 1, 1];
  });
  layer.destroy();
  return result;
}

function shareWithin(picture, expected, tolerance) {
  let close = 0;
  for (let y = 0.5; y < picture.height; y += 2) {
    for (let x = 0.5; x < picture.width; x += 2) {
      const pixel = pixelAt(picture, x, y);
      close += +expected(x, y).every((value, c) => Math.abs(value - pixel[c]) <= tolerance);
    }
  }
  return 4 * close / (picture.width * picture.height);
}

/** The brightness at some places. */
export async function sample(backend, specs, lens, places, { kind, alpha = 1, ...options } = {}) {
  const { app, layer } = await stage(
    backend,
    specs,
    lens,
    { ambient: 0, ...options },
    kind ? ShadowLayer : LightLayer,
  );
  layer.alpha = alpha;
  const picture = shoot(app);
  return places.map(([x, y]) =>
    pixelAt(picture, x, y).slice(0, 3).map((value) => value * 255 / GREY)
  );
}

/** Holds a `SceneView`'s picture against `renderImage`'s. */
export async function sceneAgreement(backend, specs, lens) {
  const { app, game, camera } = await stage(backend, specs, lens, {}, SceneView);
  const picture = shoot(app), background = [GREY / 255, GREY / 255, GREY / 255];
  const wanted = renderImage(game.shadows, {
    width: WIDTH,
    height: HEIGHT,
    camera,
    samples: 2,
    background,
  });
  return compareImages(picture, wanted);
}

export async function refusals(backend) {
  const specs = [{ ShadowReceiver: {} }, { Light: { type: 2, intensity: 0.5 } }];
  const { app, game: { shadows, entities }, camera, layer } = await stage(backend, specs, {
    topDownCamera: {},
  }, { ambient: 0 });
  const errors = [
    () => new LightLayer({ shadows, camera, maxBrightness: 3 }),
    () => new LightLayer({ shadows, camera, eye: [] }),
    () => layer.spill = -1,
    () => layer.unseen = 2,
    () => layer.eyes = 5,
    () => layer.eyes = [entities[0]],
    () => layer.eyes = [999],
    () => layer.pixelSize = NaN,
    () => layer.smooth = "yes",
    () => layer.ambient = "dark",
  ].map((attempt) => {
    try {
      attempt();
    } catch (error) {
      return `${error.name}: ${error.message}`;
    }
  });
  return { errors, after: pixelAt(shoot(app), 80, 60)[0] * 255 / GREY };
}
