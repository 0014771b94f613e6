// Runs in the browser, for the tests of the shadows of meshes, Spine, and flat and upright art.
import { turn } from "bitecs-shadows";
import {
  Container,
  MeshPlane,
  MeshRope,
  MeshSimple,
  ParticleContainer,
  Point,
  Rectangle,
  RenderTexture,
  Sprite,
  Texture,
} from "pixi.js";
import { rigs } from "../../bench/browser/rig.ts";
import { lamp, seeded, sun } from "../support/world.ts";
import { bar, block, rounded, setUp, standing } from "./art-setup.ts";
import { cameraOf, HEIGHT, shoot, WIDTH } from "./harness.ts";
import { textureOf } from "./light-art-setup.ts";

const FOOT = { x: 80, y: 110 };

/** A ring, in a frame of an atlas that is otherwise full. */
function ring() {
  const { source } = textureOf(64, 64, (pen) => {
    pen.fillRect(0, 0, 64, 64);
    pen.clearRect(8, 16, 40, 24);
    Object.assign(pen, { lineWidth: 6 }).ellipse(28, 28, 16, 8, 0, 0, 7);
    pen.stroke();
  });
  return new Texture({ source, frame: new Rectangle(8, 16, 40, 24) });
}

function stripes() {
  return textureOf(16, 12, (pen) => pen.fillRect(0, 0, 9, 12));
}

/** Each gives art that stands on (0, 0), and a function that poses it. */
const POSERS = {
  rope(texture = ring(), textureScale = 0) {
    const points = Array.from({ length: 9 }, (_, i) => new Point(14 * i - 56, -50));
    const pose = (random) => points.forEach((point) => point.y = random(-56, -44));
    return { art: new MeshRope({ texture, points, textureScale }), pose };
  },
  "repeating rope": () => POSERS.rope(stripes(), 1),
  plane() {
    const art = new MeshPlane({
      texture: ring(),
      verticesX: 4,
      verticesY: 3,
      pivot: { x: 20, y: 40 },
    });
    const buffer = art.geometry.getBuffer("aPosition"), rest = buffer.data.slice();
    const pose = (random) => {
      rest.forEach((value, i) => buffer.data[i] = value + random(-5, 5));
      buffer.update();
      art.scale.set(random(-2.5, -1), 2);
    };
    return { art, pose };
  },
  strip() {
    const vertices = new Float32Array(8), uvs = Float32Array.of(0, 0, 1, 0, 0, 1, 1, 1);
    const indices = Uint32Array.of(0, 1, 2, 3), topology = "triangle-strip";
    const pose = (random) =>
      vertices.set([-50, -90, 50, -90, -50, -20, 50, -20].map((value) => value + random(-15, 15)));
    return { art: new MeshSimple({ texture: ring(), vertices, uvs, indices, topology }), pose };
  },
  rig() {
    const art = rigs()();
    return { art, pose: (random) => art.update(random(0.1, 0.4)) };
  },
  "rig with a sword"() {
    const { art, pose } = POSERS.rig(), sword = new Sprite({ texture: block(30, 5), x: 18 });
    art.addSlotObject("hand2", new Container({ children: [sword] }));
    return { art, pose };
  },
  "clipped rig"() {
    const { art, pose } = POSERS.rig();
    art.skeleton.setAttachment("water", "surface");
    return { art, pose };
  },
};

/**
 * Holds the shadow under a sun at 45° against what Pixi draws, in seeded poses. `wrong` counts the
 * pixels whose shadow agrees with none within 2 of them, and `reads` the reads from the GPU.
 */
export async function posed(backend, kind) {
  const { app, layer, hero, shadows, run } = await setUp(backend), random = seeded(4);
  const { art, pose } = POSERS[kind](), result = { wrong: 0, dark: 0, reads: 0 };
  layer.visible = false;
  app.stage.addChild(art).position.copyFrom(FOOT);
  layer.attach(hero, art, { tint: false });
  const { extract } = app.renderer;
  extract.pixels = () => result.reads++;
  for (let round = 0; round < 3; round++) {
    pose(random);
    run();
    const { pixels } = shoot(app), isOpaque = (x, y) => pixels[4 * (y * WIDTH + x) + 3] >= 128;
    for (let y = 2; y < Math.min(FOOT.y, HEIGHT - 2); y++) {
      for (let x = 2; x < WIDTH - 2; x++) {
        const isDark = shadows.isInShadow(x + 0.5 - FOOT.x, 0, FOOT.y - y - 0.5);
        let agrees = false;
        for (let i = 0; i < 25 && !agrees; i++) {
          const dx = i % 5 - 2, dy = Math.floor(i / 5) - 2;
          const gap = Math.hypot(Math.max(Math.abs(dx) - 0.5, 0), Math.max(Math.abs(dy) - 0.5, 0));
          agrees = gap <= 2 && isOpaque(x + dx, y + dy) === isDark;
        }
        result.wrong += +!agrees;
        result.dark += +isDark;
      }
    }
  }
  delete extract.pixels;
  return result;
}

/** A mesh whose texture is only on the GPU, as it is moved and then refreshed. */
export async function meshOnTheGpu(backend) {
  const { app, layer, hero, span } = await setUp(backend);
  const texture = RenderTexture.create({ width: 10, height: 30 });
  app.renderer.render({ container: bar(0, 0, 10, 30), target: texture });
  const mesh = app.stage.addChild(new MeshPlane({ texture, verticesX: 2, verticesY: 2 }));
  mesh.pivot.set(5, 30);
  app.render();
  layer.attach(hero, mesh);
  const spans = [span()];
  mesh.geometry.positions = Float32Array.of(0, 10, 10, 10, 0, 30, 10, 30);
  spans.push(span());
  layer.refresh(hero);
  return [...spans, span()];
}

/** The shadow of a mesh whose bitmap was closed after its upload. */
export async function meshOfClosedBitmap(backend) {
  const { app, layer, hero, span } = await setUp(backend);
  const resource = await createImageBitmap(block(10, 30).source.resource);
  const mesh = app.stage.addChild(new MeshPlane({ texture: Texture.from(resource) }));
  mesh.pivot.set(5, 30);
  app.render();
  resource.close();
  layer.attach(hero, mesh);
  return span();
}

/** The shadow of flat art of 10 by 30 under a sun at 45°, as it and its entity move. */
export async function flat(backend) {
  const { app, layer, hero, span, shadows } = await setUp(backend),
    { Transform } = shadows.components;
  const parent = app.stage.addChild(new Container());
  const sprite = parent.addChild(new Sprite({ texture: block(10, 30), x: 100, y: 50 }));
  Transform.y[hero] = 8;
  layer.attach(hero, sprite, { orientation: "flat" });
  return [
    () => {},
    () => Transform.x[hero] = 50,
    () => Transform.y[hero] = 3,
    () => parent.updateTransform({ x: -100, scaleX: 2 }),
    () => layer.camera = cameraOf({ topDownCamera: { lift: 0, scale: 2 } }),
  ].map((change) => (change(), span()));
}

/** An isometric door in the plane x = 10, from z = 0 to 20 and 30 high, under a sun along x. */
export async function upright(backend) {
  const { app, layer, shadows, span, warnings } = await setUp(backend, {
    light: sun(1, -1, 0),
    lens: { isometricCamera: {} },
  });
  const { source } = textureOf(
    20,
    40,
    (pen) => pen.fill(new Path2D("M 20 0 v 30 l -20 10 v -30 z")),
  );
  const door = shadows.spawn({ Transform: { x: 10, y: 7, z: 99, ...turn(Math.PI / 2) } });
  const sprite = app.stage.addChild(
    new Sprite({ texture: new Texture({ source }), x: -10, y: -25 }),
  );
  layer.attach(door, sprite, { orientation: "upright" });
  const turnTo = (angle) =>
    Object.entries(turn(angle)).forEach(([key, q]) => shadows.components.Transform[key][door] = q);
  const spans = [Math.PI / 2, -Math.PI / 2, Math.PI / 4, Math.PI / 2, Math.PI / 4]
    .map((angle) => (turnTo(angle), span()));
  return { spans, warnings };
}

export async function inPerspective(backend) {
  const { layer, hero, span, shadows, warnings } = await setUp(backend),
    sprite = standing(block(9, 9));
  const refusalOf = (options) => {
    try {
      layer.attach(hero, sprite, options);
    } catch (error) {
      return error.message;
    }
  };
  shadows.components.Transform.y[hero] = 5;
  layer.attach(hero, sprite, { orientation: "flat" });
  const errors = [{ orientation: "level" }, { orientation: "upright", faceLight: true }].map(
    refusalOf,
  );
  const casts = [span() !== null], before = layer.camera;
  layer.camera = cameraOf({
    perspectiveCamera: { eye: [0, 9, 9], target: [0, 0, 0], width: 9, height: 9 },
  });
  errors.push(refusalOf({ orientation: "flat" }));
  casts.push(span() !== null, span() !== null);
  layer.camera = before;
  return { errors, casts: [...casts, span() !== null], warnings };
}

/** The warnings for art whose numbers make no sense, and whether it casts while and after they do. */
export async function badNumbers(backend) {
  const { layer, hero, span, warnings } = await setUp(backend);
  const arm = standing(block(4, 4), { label: "arm" }), art = new Container({ children: [arm] });
  layer.attach(hero, art);
  const casts = [[art.scale, "x", NaN], [arm, "rotation", NaN], [arm.scale, "y", 1e30]]
    .flatMap(([owner, field, value]) => {
      const good = owner[field];
      owner[field] = value;
      const bad = [span(), span()];
      owner[field] = good;
      return [...bad, span()].map(Boolean);
    });
  return { casts, warnings };
}

export async function hints(backend) {
  const { layer, hero, span, shadows } = await setUp(backend), { warn } = console, given = [];
  const sprite = standing(block(10, 30));
  console.warn = (text) => given.push(text);
  for (let i = 0; i < 2; i++) {
    layer.attach(shadows.spawn({}), new Container({ children: [new ParticleContainer()] }));
    layer.attach(hero, sprite);
    layer.detach(sprite);
  }
  const kept = span();
  console.warn = warn;
  return { given, kept };
}

/** How often pixels are read while a frame is cropped ever so slightly more, and its last shadow. */
export async function cropped(backend) {
  const { layer, hero, span } = await setUp(backend), { source } = block(10, 30);
  const texture = new Texture({ source, frame: new Rectangle(0, 0, 10, 30), dynamic: true });
  const { prototype } = CanvasRenderingContext2D, { getImageData } = prototype;
  let reads = 0;
  layer.attach(hero, standing(texture));
  prototype.getImageData = function (...args) {
    return reads++, getImageData.apply(this, args);
  };
  for (let step = 1; step <= 200; step++) {
    texture.frame.height = 30 - step / 64;
    texture.update();
    span();
  }
  prototype.getImageData = getImageData;
  return { reads, span: rounded(span()) };
}

/** The tints on a `ShadowLayer` of art that the rules spare, and of art that they do not. */
export async function sparedTints(backend) {
  const { app, layer, shadows, run } = await setUp(backend, { light: lamp(0, 10, 0) });
  const attach = (sprite, Transform, options = {}) => {
    layer.attach(shadows.spawn({ Transform }), sprite, options);
    return sprite;
  };
  // Each reaches to the right of its foot: through the sheet of one that is further off, or into a wall.
  const leaning = (Transform) =>
    attach(standing(block(20, 20), { anchor: { x: 0, y: 1 } }), Transform);
  const nearer = leaning({ x: 50, z: 5 });
  attach(standing(block(30, 20)), { x: 55, z: 5 }, { faceLight: true });
  const further = leaning({ x: 80, z: 8 }), overhanging = leaning({ x: -5, z: 50 });
  const Blocks = { id: shadows.addBlocks([1], 1, 1), width: 20, depth: 20, height: 20 };
  shadows.spawn({ Transform: { x: 2, z: 40 }, Blocks });
  attach(standing(block(30, 30)), { z: -20 });
  // Its middle is at (0, 30, -40), behind that last one.
  const canopy = new Sprite({ texture: block(9, 9), anchor: 0.5, x: 80, y: -30 });
  attach(canopy, { y: 30 }, { orientation: "flat" });
  run();
  app.render();
  return [nearer, further, overhanging, canopy].map((sprite) => sprite.getGlobalTint());
}
