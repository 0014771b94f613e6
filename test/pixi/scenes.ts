import { ball, seeded } from "../support/world.ts";

const turned = { qx: 0.3, qy: 0.2, qz: 0.25 };

export const floor = { ShadowReceiver: {} };

export const everyShape = [
  ball(-3, 1.5, -2, 0.7),
  { Transform: { x: -1, y: 1, z: -2, ...turned, sx: 1.6 }, Sphere: {} },
  { Transform: { x: 1, y: 1, z: -2, ...turned }, Cylinder: {} },
  { Transform: { x: 3, y: 1, z: -2, qz: 0.2 }, Cylinder: { radius: 0.7, height: 0.6, hollow: 1 } },
  { Transform: { x: -3, y: 0.8 }, Cone: { height: 1.6 } },
  { Transform: { x: -1, y: 1.2, qx: 0.2 }, Disc: { radius: 0.7 } },
  { Transform: { x: 1, y: 0.6, qx: -0.4, sx: 1.5, sy: 1.5 }, Triangle: {} },
  { Transform: { x: 3, y: 0.2, ...turned }, Box: {} },
  { Transform: { x: -3, y: 1.2, z: 2, ...turned }, Capsule: { radius: 0.4 } },
  { Transform: { x: -1, y: 1, z: 2, qx: 0.2 }, Torus: { radius: 0.6, tube: 0.25 } },
  { Transform: { x: 0.5, y: 0.4, z: 2, sx: -1.2, qy: 0.9 }, TriangleMesh: { id: 1 } },
  { Transform: { x: 3, y: 0.9, z: 2, qx: -0.4 }, Cutout: { id: 1, width: 1.6, height: 1.6 } },
];

export const cameras = {
  "top-down": { topDownCamera: { scale: 14, origin: [76, 64] } },
  isometric: { isometricCamera: { scale: 12, origin: [80, 62] } },
  perspective: {
    perspectiveCamera: { eye: [3, 8, 9], target: [0, 0, 0], width: 160, height: 120 },
  },
};

/** A floor with a rug in its plane, a platform above it and a wall at its back. */
export const room = [
  { ShadowReceiver: { width: 9, depth: 7 }, Material: { r: 0.6, g: 0.7, b: 0.9 } },
  {
    Transform: { x: -2, z: 1 },
    ShadowReceiver: { width: 3, depth: 2 },
    Material: { r: 0.9, g: 0.3, b: 0.3 },
  },
  { Transform: { x: 2, y: 1.5, z: 1, qy: 0.2 }, ShadowReceiver: { width: 3, depth: 2.5 } },
  { Transform: { y: 1.5, z: -3.5, qx: 1 }, ShadowReceiver: { width: 9, depth: 3 } },
  ball(1, 3, 1, 0.8),
  ball(-2, 1.5, -1.5),
  { Transform: { x: -2, y: 0.5, z: 1 }, Box: {} },
];

/** Both, unless the run names one. Pages load this file too, and have no `process`. */
export const BACKENDS = (globalThis.process?.env.TEST_BACKEND || "webgl webgpu").split(" ");

/** A scene on a coarse grid, where lights often lie level with casters, on them or in their planes. */
export function awkwardScene(seed, radius = 0) {
  const random = seeded(seed),
    pick = (...choices) => choices[Math.floor(random(0, choices.length))];
  const place = () => ({
    x: pick(-2, -1, 0, 0, 1, 2),
    y: pick(0, 0.5, 1, 1, 2, 3),
    z: pick(-2, -1, 0, 0, 1, 2),
  });
  const turn = () =>
    pick({}, {}, { qx: 1 }, { qz: -1 }, { qy: 1 }, { qy: 0.4 }, { qx: 0.3, qz: 0.5 }, { sx: -2 });
  const shape = () => {
    const { Transform: _, ...components } = pick(...everyShape);
    if (components.Cutout) components.Cutout = { ...components.Cutout, faceLight: pick(0, 1) };
    return { Transform: { ...place(), ...turn() }, ...components };
  };
  const light = () => ({
    Transform: place(),
    Light: {
      type: pick(0, 0, 1, 2),
      dx: pick(-1, 0, 1),
      dz: pick(0, 1),
      range: pick(6, 100),
      intensity: 0.5,
      radius,
    },
  });
  const platform = {
    Transform: { ...place(), ...turn() },
    ShadowReceiver: { width: pick(2, 4), depth: 2 },
  };
  return [pick(floor, room[0]), platform, light(), light(), ...Array.from({ length: 5 }, shape)];
}
