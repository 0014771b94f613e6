// Runs in the browser: seeded scenes of lit art, held against the queries at every pixel.
import { addComponent, set } from "bitecs";
import { LightType } from "bitecs-shadows";
import { Sprite } from "pixi.js";
import { lamp, seeded } from "../support/world.ts";
import { compare, HEIGHT, WIDTH } from "./harness.ts";
import { AMBIENT, arch, colourAt, GREY, isArch, plain, setUp } from "./light-art-setup.ts";

const CAMERAS = {
  "top-down": { lens: { topDownCamera: {} }, right: [1, 0, 0] },
  "straight down": { lens: { topDownCamera: { lift: 0 } }, right: [1, 0, 0] },
  isometric: {
    lens: { isometricCamera: { origin: [80, -10] } },
    right: [Math.SQRT1_2, 0, -Math.SQRT1_2],
  },
  perspective: {
    lens: {
      perspectiveCamera: { eye: [80, 150, 200], target: [80, 0, 60], width: WIDTH, height: HEIGHT },
    },
    right: [1, 0, 0],
  },
};

const SPOT = {
  ...lamp(80, 40, 140, { type: LightType.Spot, dy: -0.4, dz: -1, angle: 0.5, intensity: 0.5 }),
  SoftCone: {},
};

/** Seeded arches among unseen boxes, under two lamps, held against the queries at every pixel. */
export async function crowd(
  backend,
  cameraName,
  seed,
  { radius = 0, faceLight = false, scroll = 0, spot = false } = {},
) {
  const random = seeded(seed), { lens, right } = CAMERAS[cameraName];
  const boxes = [0, 1, 2].map(() => ({
    Transform: { x: random(30, 130), y: 6, z: random(30, 100) },
    Box: { width: 14, height: 12, depth: 5 },
  }));
  const game = await setUp(backend, [
    lamp(random(30, 70), 30, random(90, 130), { range: 190, b: 0.4, radius }),
    lamp(random(90, 130), 45, random(-10, 30), { range: 150, r: 0.3, radius }),
    ...boxes,
    ...spot ? [SPOT] : [],
  ], lens);
  const texture = arch();
  const figures = Array.from({ length: 7 }, (_, i) => {
    const x = Math.round(random(15, 145)), y = 35 + 11 * i, backlight = random();
    const entity = game.stand(new Sprite(texture), x, y, { backlight, faceLight });
    return { x, y, backlight, entity };
  });
  return compareArches(game, figures, right, faceLight, scroll);
}

/** 280 arches and a box, under one light. */
export async function throng(backend, light, faceLight) {
  const random = seeded(9), size = { width: 320, height: 240 };
  const box = { Transform: { x: 150, y: 15, z: 100 }, Box: { width: 50, height: 30, depth: 5 } };
  const ball = { Transform: { x: 60, y: 30, z: 150 }, Sphere: { radius: 9 } };
  const game = await setUp(backend, [light, box, ball], undefined, {}, size), texture = arch();
  const figures = Array.from({ length: 280 }, (_, i) => {
    const x = Math.round(random(0, 320)), y = 15 + Math.floor(0.8 * i);
    return {
      x,
      y,
      backlight: 1,
      entity: game.stand(new Sprite(texture), x, y, { backlight: 1, faceLight }),
    };
  });
  return compareArches(game, figures, [1, 0, 0], faceLight);
}

/** Whether an arch that faces a lamp lies between it and a point, and stands no further off than `own`. */
function isShadedByArch(feet, own, point, at) {
  const dx = point[0] - at.x,
    dz = point[2] - at.z,
    limit = (own.x - at.x) ** 2 + (own.z - at.z) ** 2;
  return feet.some((foot) => {
    const x = foot.x - at.x, z = foot.z - at.z, squared = x * x + z * z;
    const t = squared / (x * dx + z * dz);
    if (foot === own || squared > limit || !(t > 0 && t < 1)) return false;
    return isArch(
      8 + t * (x * dz - z * dx) / Math.sqrt(squared),
      24 - at.y - t * (point[1] - at.y),
    );
  });
}

/** `figures` run from back to front, and stand on whole pixels. */
function compareArches(game, figures, right, faceLight, scroll = 0) {
  const { ShadowGroups } = game.shadows.components;
  for (const { entity } of figures) {
    addComponent(game.world, entity, set(ShadowGroups, { bits: 2 }));
  }
  game.app.stage.position.set(-scroll);
  const picture = game.look(), { Transform } = game.shadows.components;
  game.app.stage.position.set(0);
  const feet = figures.map(({ entity }) => ({ x: Transform.x[entity], z: Transform.z[entity] }));
  const front = [-right[2], 0, right[0]], shown = new Map();
  for (const figure of figures) {
    for (let i = 0; i < 16 * 24; i++) {
      const x = i % 16, y = i >> 4;
      if (isArch(x, y)) shown.set(1000 * (figure.y - 24 + y) + figure.x - 8 + x, figure);
    }
  }
  // A pixel shows what its centre does, so none may take the light of what lies beside it.
  return compare(picture, (screenX, screenY, centreX = screenX, centreY = screenY) => {
    const px = screenX + scroll, py = screenY + scroll;
    const figure = shown.get(1000 * Math.floor(centreY + scroll) + Math.floor(centreX + scroll));
    if (!figure) {
      const { origin, direction } = game.camera.ray(px, py), t = -origin[1] / direction[1];
      return colourAt(game, [origin[0] + t * direction[0], 0, origin[2] + t * direction[2]]);
    }
    const { x, y, backlight, entity } = figure, across = px - x, ahead = Math.max(0, py - y);
    const point = [
      Transform.x[entity] + across * right[0] + ahead * front[0],
      Math.max(0, y - py),
      Transform.z[entity] + across * right[2] + ahead * front[2],
    ];
    const responseTo = (way, lampAt) => {
      const facing = front[0] * way[0] + front[2] * way[2];
      if (faceLight && isShadedByArch(feet, feet[figures.indexOf(figure)], point, lampAt)) return 0;
      return backlight + (1 - backlight) * Math.min(1, Math.max(0, 1 + 2 * facing));
    };
    // The queries know no foot, so the shadows of arches that turn are worked out here.
    return colourAt(game, point, entity, responseTo, faceLight ? 1 : undefined);
  });
}

/**
 * Seeded glowing figures among walls, a platform and a ball, in the dark. A figure is lit where the
 * pixel's ray meets nothing that is higher than its feet and further forward.
 */
export async function ghosts(backend, cameraName, seed) {
  const random = seeded(seed), { lens, right } = CAMERAS[cameraName];
  const { shadows, camera, stand, look } = await setUp(backend, [
    { Transform: { x: 50, y: 14, z: 95 }, ShadowReceiver: { width: 40, depth: 24 } },
    { Transform: { x: 115, y: 12, z: 90 }, Sphere: { radius: 14 }, Scenery: {} },
  ], lens);
  const cells = Array.from({ length: 40 }, () => random() < 0.4 ? random(0.5, 1) : 0);
  const Blocks = { id: shadows.addBlocks(cells, 10, 4), width: 16, depth: 16, height: 24 };
  shadows.spawn({ Transform: { z: 10 }, Blocks });
  const texture = plain("#808080"), { Transform } = shadows.components;
  const figures = Array.from({ length: 16 }, (_, i) => {
    const x = Math.round(random(10, 150)), y = 26 + 5 * i;
    return { x, y, entity: stand(new Sprite(texture), x, y, { glow: 1, cast: false }) };
  });
  const picture = look(), forwardOf = (x, z) => right[0] * z - right[2] * x;
  let hidden = 0;
  const result = compare(picture, (px, py) => {
    const figure = figures.findLast(({ x, y }) => Math.abs(px - x) < 8 && py < y && py > y - 24);
    if (!figure) return Array(3).fill(GREY * AMBIENT);
    const { origin, direction } = camera.ray(px, py), { entity } = figure;
    const { distance } = shadows.raycast(origin, direction);
    const [x, y, z] = origin.map((start, i) => start + distance * direction[i]);
    const isHidden = y > 0.01 &&
      forwardOf(x, z) > forwardOf(Transform.x[entity], Transform.z[entity]);
    hidden += +(isHidden && px % 1 === 0.5);
    return Array(3).fill(isHidden ? GREY * AMBIENT : GREY);
  });
  return { ...result, hidden };
}
