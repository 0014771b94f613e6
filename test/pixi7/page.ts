import { removeEntity } from "bitecs";
import { isometricCamera, ShadowSystem } from "bitecs-shadows";
import { ShadowLayer } from "bitecs-shadows/pixi7";
import { AlphaFilter, Graphics, RenderTexture, Sprite, Texture } from "pixi7";
import {
  check,
  compare,
  createGame,
  formula,
  HEIGHT,
  onGround,
  readCanvas,
  WIDTH,
} from "./game.ts";

/** Gives `play` a game of its own for each call. */
const inGame = (play) => async (scene, ...args) => {
  const game = createGame(scene);
  try {
    return await play(game, ...args);
  } finally {
    game.app.destroy();
  }
};

export const draw = inGame((game, { x, y, scaleX, scaleY, rotation, skew } = {}) => {
  game.parent.setTransform(x, y, scaleX, scaleY, rotation, skew);
  return check(game);
});

export const pixelAt = inGame((game, x, y) => {
  game.frame();
  return [...readCanvas(game).data.subarray(4 * (y * WIDTH + x)).slice(0, 4)];
});

export const drawAndCount = inGame((game) => {
  const result = check(game), [floor, light] = game.ids;
  return { ...result, vertices: game.shadows.triangles(light, floor).positions.length / 2 };
});

/** The picture after each of a run of changes. */
export const change = inGame((game) => {
  const { app, layer, shadows, world, ids } = game;
  const changes = {
    none() {},
    move: () => ids.forEach((id, i) => shadows.components.Transform.x[id] += i / 5),
    remove: () => removeEntity(world, ids.pop()),
    camera: () => layer.camera = isometricCamera({ scale: 8, origin: [70, 50] }),
    ambient: () => layer.ambient = [0.1, 0.2, 0.6],
    grow: () => app.renderer.resize(201, 133),
    shrink: () => app.renderer.resize(90, 70),
  };
  return Object.entries(changes).map(([name, apply]) => (apply(), { name, ...check(game) }));
});

export const drawTransparent = inGame((game) => {
  game.ground.visible = false;
  game.frame();
  const factorsAt = formula(game);
  return compare(readCanvas(game), (x, y) => [0, 0, 0, 255 * (1 - factorsAt(x, y)[0])]);
});

export const drawFaded = inGame((game, alpha) => {
  game.parent.alpha = alpha;
  game.frame();
  const factorsAt = formula(game), faded = (factor) => 1 - alpha * (1 - factor);
  return compare(readCanvas(game), (x, y) => onGround(factorsAt(x, y).map(faded)));
});

/** Pixi masks by the scissor for a rectangle, by the stencil for other shapes, else by a filter. */
export const drawMasked = inGame((game, kind) => {
  const [x, y, width, height] = [30, 20, 90, 60];
  const corners = [x, y, x + width, y, x + width, y + height, x, y + height];
  const mask = {
    scissor: () => new Graphics().beginFill().drawRect(x, y, width, height),
    stencil: () => new Graphics().beginFill().drawPolygon(corners),
    sprite: () => Object.assign(new Sprite(Texture.WHITE), { x, y, width, height }),
  }[kind]();
  game.parent.addChildAt(game.ground, 0);
  game.parent.mask = game.app.stage.addChild(mask);
  game.frame();
  const factorsAt = formula(game);
  return compare(readCanvas(game), (px, py) => {
    const inside = px > x && px < x + width && py > y && py < y + height;
    return inside ? onGround(factorsAt(px, py)) : [0, 0, 0, 255];
  });
});

export const drawFiltered = inGame((game, target) => {
  (target === "stage" ? game.app.stage : game.layer).filters = [new AlphaFilter()];
  return check(game);
});

/** A filter starts from a clear texture, so the shadows come out of it as translucent black. */
export const drawInFilteredParent = inGame((game) => {
  game.parent.filters = [new AlphaFilter()];
  const first = check(game), second = check(game);
  game.app.renderer.resize(201, 133);
  return { pictures: [first, second, check(game)], width: game.parent.width };
});

export const drawToTexture = inGame((game, resolution) => {
  const { renderer, stage } = game.app;
  const renderTexture = RenderTexture.create({ width: WIDTH, height: HEIGHT, resolution });
  ShadowSystem(game.world);
  renderer.render(stage, { renderTexture });
  const data = renderer.extract.pixels(renderTexture), factorsAt = formula(game);
  const picture = { data, width: WIDTH * resolution, height: HEIGHT * resolution };
  return compare(picture, (x, y) => onGround(factorsAt(x, y)), resolution);
});

export const drawUnderSprite = inGame((game) => {
  game.app.stage.addChild(Object.assign(new Sprite(Texture.WHITE), { width: 80, height: 999 }));
  game.frame();
  const factorsAt = formula(game);
  return compare(
    readCanvas(game),
    (x, y) => x < 80 ? [255, 255, 255, 255] : onGround(factorsAt(x, y)),
  );
});

export const bounds = inGame((game) => {
  game.frame();
  const { x, y, width, height } = game.layer.getBounds();
  return [x, y, width, height];
});

export const loseContext = inGame(async (game) => {
  const { gl, view } = game.app.renderer, control = gl.getExtension("WEBGL_lose_context");
  const next = (name) => new Promise((resolve) => view.addEventListener(name, resolve));
  game.frame();
  // Pixi asks for the context back by itself.
  control.loseContext();
  await next("webglcontextrestored");
  return check(game);
});

export const dispose = inGame((game) => {
  game.frame();
  game.shadows.dispose();
  game.app.render();
  return compare(readCanvas(game), () => onGround([1, 1, 1]));
});

/** Counts the WebGL objects that a second layer makes, the first having compiled the programs. */
export const countObjects = inGame(({ app, parent, layer: first, shadows, frame }) => {
  frame();
  first.destroy();
  const { gl } = app.renderer, alive = new Set();
  let made = 0;
  for (const kind of "Buffer Texture Framebuffer Renderbuffer VertexArray Program".split(" ")) {
    const create = gl[`create${kind}`].bind(gl), remove = gl[`delete${kind}`].bind(gl);
    gl[`create${kind}`] = () => {
      const object = create();
      return made++, alive.add(object), object;
    };
    gl[`delete${kind}`] = (object) => (alive.delete(object), remove(object));
  }
  const layer = parent.addChild(new ShadowLayer({ shadows, camera: first.camera }));
  frame();
  const atFirst = made;
  for (let i = 0; i < 5; i++) frame();
  const later = made - atFirst;
  layer.destroy();
  frame();
  return { atFirst, later, left: alive.size };
});

export const construct = inGame(({ shadows, layer: { camera } }, options) => {
  new ShadowLayer({ shadows, camera, ...options });
});
