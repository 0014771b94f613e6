// Runs in the browser: the places where a game may put a layer.
import { Viewport } from "pixi-viewport";
import { AlphaFilter, Container, Graphics, RenderTexture, Sprite, Texture } from "pixi.js";
import { HEIGHT, WIDTH } from "./harness.ts";

export const ground = (tint = 0xffffff) =>
  new Sprite({ texture: Texture.WHITE, x: -1000, y: -1000, width: 3000, height: 3000, tint });

/** Ways to put a layer on the stage, over a white ground. */
export const mounts = {
  plain: (app, layer) => app.stage.addChild(ground(), layer),
  resized(app, layer) {
    const { resolution } = app.renderer;
    app.renderer.resize(50, 40, 1);
    app.stage.addChild(ground(), layer);
    app.render();
    app.renderer.resize(330, 130, resolution);
  },
  viewport(app, layer, { zoom, turn, centre }) {
    const viewport = new Viewport({
      screenWidth: WIDTH,
      screenHeight: HEIGHT,
      events: app.renderer.events,
    });
    app.stage.addChild(ground(), viewport);
    viewport.addChild(layer);
    viewport.setZoom(zoom).rotation = turn;
    const middle = viewport.toGlobal({ x: centre[0], y: centre[1] });
    viewport.position.set(WIDTH / 2 - middle.x, HEIGHT / 2 - middle.y);
  },
  mirroredGroup(app, layer) {
    const group = new Container({
      isRenderGroup: true,
      x: 150,
      y: 5,
      scale: { x: -1, y: 0.9 },
      children: [layer],
    });
    app.stage.addChild(ground(), group);
  },
  filtered(app, layer) {
    const filters = [new AlphaFilter({ resolution: "inherit" })];
    app.stage.addChild(new Container({ x: 9, y: -7, filters, children: [ground(), layer] }));
  },
  filteredAlone(app, layer) {
    layer.filters = [new AlphaFilter({ resolution: "inherit" })];
    app.stage.addChild(ground(), layer);
  },
  cached(app, layer) {
    const card = new Sprite({ texture: Texture.WHITE, x: -20, y: -10, width: 200, height: 140 });
    app.stage.addChild(new Container({ children: [card, layer] })).cacheAsTexture(true);
  },
  masked(app, layer) {
    const mask = new Graphics().poly([0, 0, 200, 0, 0, 200]).fill(0xffffff);
    app.stage.addChild(ground(), mask, new Container({ mask, children: [layer] }));
    return { shows: (x, y) => x + y < 200 };
  },
  texture(app, layer) {
    const { resolution } = app.renderer;
    const target = RenderTexture.create({
      width: WIDTH,
      height: HEIGHT,
      resolution,
      antialias: true,
    });
    app.renderer.render({ container: new Container({ children: [ground(), layer] }), target });
    app.stage.addChild(new Sprite(target));
  },
};
