// Runs in the browser, for the tests of ShadowLayer.
import * as views from "bitecs-shadows/pixi";
import { momentsOf } from "./compare.ts";
import { appOn, cameraOf, compare, pixelAt, receiverFormula, shoot, worldOf } from "./harness.ts";
import { ground, mounts } from "./mounts.ts";

const { ShadowLayer } = views;

/** Holds the layer's picture against the receiver formula. */
export async function judge(backend, specs, lens, options = {}) {
  const {
    ambient = 0.3,
    resolution = 1,
    mount = "plain",
    method = "composite",
    segments,
    ...more
  } = options;
  const app = await appOn(backend, { resolution }),
    game = worldOf(specs, { method, segments }),
    camera = cameraOf(lens);
  const layer = new ShadowLayer({ shadows: game.shadows, camera, ambient });
  const { shows = () => true } = mounts[mount](app, layer, more) ?? {};
  const picture = shoot(app), formula = receiverFormula(game, camera, ambient);
  const result = compare(picture, (x, y) => {
    const local = layer.toLocal({ x: x / resolution, y: y / resolution });
    return shows(x / resolution, y / resolution) ? formula(local.x, local.y) : [1, 1, 1];
  });
  layer.destroy();
  return result;
}

/** The pixels at some places, over a ground of `tint` or over nothing. */
export async function sample(
  backend,
  specs,
  lens,
  places,
  { tint, alpha = 1, method = "composite", ambient = 0.4 } = {},
) {
  const app = await appOn(backend), { shadows } = worldOf(specs, { method });
  if (tint !== undefined) app.stage.addChild(ground(tint));
  app.stage.addChild(new ShadowLayer({ shadows, camera: cameraOf(lens), ambient })).alpha = alpha;
  const picture = shoot(app);
  return places.map(([x, y]) => pixelAt(picture, x, y));
}

/** The area and centroid of what a view leaves dark on a white ground, in the page's pixels. */
export async function darkness(backend, kind, specs, lens, resolution) {
  const app = await appOn(backend, { resolution }), { shadows } = worldOf(specs);
  app.stage.addChild(ground(), new views[kind]({ shadows, camera: cameraOf(lens), ambient: 0 }));
  const { area, x, y } = momentsOf(shoot(app), (red) => 1 - red);
  return { area: area / resolution ** 2, x: x / resolution, y: y / resolution };
}

export async function boundsOf(backend, specs, lens) {
  const app = await appOn(backend);
  const layer = app.stage.addChild(
    new ShadowLayer({ shadows: worldOf(specs).shadows, camera: cameraOf(lens) }),
  );
  app.render();
  const { minX, minY, maxX, maxY } = layer.getBounds();
  return [minX, minY, maxX, maxY];
}
