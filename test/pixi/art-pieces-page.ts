// Runs in the browser, for the tests of the sheets that art gives a layer to light.
import { removeEntity } from "bitecs";
import { Container, Rectangle, RenderLayer } from "pixi.js";
import { block, rounded, setUp, standing } from "./art-setup.ts";

export async function shown(backend) {
  const { app, art, hero, span, lit, world } = await setUp(backend, { isLit: true });
  const sprite = standing(block(10, 30), { x: 80, y: 40 }), holder = new Container();
  const outer = app.stage.addChild(new Container({ children: [holder] }));
  art.attach(hero, sprite);
  const changes = {
    orphan() {},
    added: () => holder.addChild(sprite),
    ancestorHidden: () => outer.visible = false,
    notRenderable: () => Object.assign(outer, { visible: true, renderable: false }),
    faint: () => outer.alpha = sprite.alpha = 0.7,
    clear: () => outer.alpha = 0,
    offScreen: () => Object.assign(outer, { alpha: 1, x: 90 }),
    entityRemoved() {
      outer.x = 0;
      removeEntity(world, hero);
    },
  };
  return Object.fromEntries(
    Object.entries(changes).map(([name, change]) => {
      change();
      return [name, { casts: span() !== null, isLit: lit().length > 0 }];
    }),
  );
}

function toLayerOf({ branch: { toLayer: m }, footX, footY }) {
  const { x, y } = m.apply({ x: footX, y: footY });
  return [m.a, m.b, m.c, m.d, x, y];
}

export async function placement(backend) {
  const { app, art, layer, shadows, collect, lit } = await setUp(backend, { isLit: true });
  const actors = app.stage.addChild(new Container({ x: 10, scale: 2 }));
  const sprite = actors.addChild(standing(block(10, 30), { x: 20, y: 40, scale: { x: -1, y: 1 } }));
  layer.y = 5;
  const crate = shadows.spawn({ Transform: { x: 3, z: 7 }, Box: { depth: 8 } });
  art.attach(crate, sprite, { cast: false, pixelsPerUnit: 5, glow: 1 });
  lit();
  // A game may move its art after the run.
  sprite.x++;
  const [sheet] = collect(), { x, y, z, glow, backlight } = sheet, toWorld = [];
  const toLayer = toLayerOf(sheet);
  art.writeToWorld(toWorld, sheet);
  for (const i of [0, 2]) toWorld[6 + i] += art.frontOf(sheet) * sheet.plane.normal[i];
  const maps = [sheet.figure.facets.slice(0, 8), toLayer, [x, y, z], toWorld].map(rounded);
  return { maps, glow, backlight };
}

/** Where a sheet lies while Pixi renders the layer alone. */
export async function renderedAlone(backend) {
  const { app, art, layer, hero, collect, lit } = await setUp(backend, { isLit: true });
  const world = app.stage.addChild(new Container({ x: 30, scale: 2 }));
  world.addChild(layer).x = 4;
  art.attach(hero, world.addChild(standing(block(10, 30), { x: 20, y: 40 })));
  app.render();
  lit();
  let toLayer;
  layer.onRender = () => toLayer = toLayerOf(collect()[0]);
  app.renderer.generateTexture({ target: layer, frame: new Rectangle(7, 7, 9, 9) });
  return rounded(toLayer);
}

export async function order(backend) {
  const { app, art, shadows, lit } = await setUp(backend, { isLit: true }), names = new Map();
  const [back, front] = [0, 1].map(() => app.stage.addChild(new Container()));
  const [a, b, c] = [[back, "a"], [back, "b"], [front, "c"]].reverse().map(([parent, name]) => {
    const sprite = parent.addChildAt(standing(block(4, 4), { x: 9, y: 9 }), 0);
    const entity = shadows.spawn({});
    names.set(entity, name);
    art.attach(entity, sprite);
    return sprite;
  }).reverse();
  return [
    () => {},
    () => a.zIndex = 1,
    () => app.stage.swapChildren(back, front),
    () => front.addChild(b),
    () => app.stage.addChild(new RenderLayer()).attach(c),
  ].map((change) => {
    change();
    app.render();
    return lit().map(({ entity }) => names.get(entity)).join("");
  });
}

export async function refusals(backend) {
  const { app, art, hero, span } = await setUp(backend, { isLit: true });
  const sprite = app.stage.addChild(standing(block(10, 30))), broken = standing(block(2, 2));
  broken.texture.destroy(true);
  art.attach(hero, sprite);
  const messageOf = (attempt) => {
    try {
      attempt();
    } catch (error) {
      return error.message;
    }
  };
  const errors = [
    () => art.attach(hero, sprite, { tint: true }),
    () => art.attach(hero, sprite, { backlight: 2 }),
    () => art.attach(hero, sprite, { glow: -1 }),
    () => art.attach(hero, sprite, { follow: "yes" }),
    () => art.attach(hero, sprite, { except: sprite }),
    () => art.attach(hero, sprite, { except: [3] }),
    () => art.attach(hero, app.stage),
    () => art.attach(hero, new Container({ children: [broken] })),
    () => art.refresh(999),
    () => art.setNormals(sprite, block(10, 30)),
    () => art.setNormals(sprite.texture, block(30, 10)),
  ].map(messageOf);
  const kept = span();
  art.destroy();
  return { errors: [...errors, messageOf(() => art.attach(hero, sprite))], kept };
}
