import { AMBER, BLUE, CORAL, DUSK, paint, SAND, type Scene, TEAL, turn } from "./scene.ts";

export const room: Scene = {
  title: "Room corner",
  about: "A receiver is any plane. Shadows bend up the walls, stop at the shelf's edge, and the " +
    "shelf shades what is under it.",
  eye: [9.5, 7.5, 11],
  target: [0, 1.3, 0],
  ambient: DUSK,
  light: { start: [2.2, 3.9, 2], Light: { range: 18, intensity: 1.1 } },

  build({ spawn }) {
    const quarter = Math.PI / 2;
    spawn({ ShadowReceiver: { width: 8, depth: 8 }, Material: paint(SAND) });
    spawn({
      Transform: { y: 2.25, z: -4, ...turn("x", quarter) },
      ShadowReceiver: { width: 8, depth: 4.5 },
      Material: paint(0xd9ecff),
    });
    spawn({
      Transform: { x: -4, y: 2.25, ...turn("z", -quarter) },
      ShadowReceiver: { width: 4.5, depth: 8 },
      Material: paint(0xffe0d6),
    });
    spawn({
      Transform: { x: -3.2, y: 2, z: 1.2 },
      ShadowReceiver: { width: 1.6, depth: 3 },
      Material: paint(0xe0a878),
    });
    spawn({ Transform: { x: -3, y: 2.5, z: 1.2 }, Cone: { radius: 0.4 }, Material: paint(TEAL) });
    spawn({
      Transform: { x: -1.6, y: 1.7, z: -1.4 },
      Sphere: { radius: 0.75 },
      Material: paint(CORAL),
    });
    spawn({
      Transform: { x: 1.4, y: 0.9, z: -2.3, ...turn("y", 0.5) },
      Box: { width: 1.2, height: 1.8, depth: 1.2 },
      Material: paint(BLUE),
    });
    spawn({
      Transform: { x: 0.2, y: 0.9, z: 1.6, ...turn("z", -0.6) },
      Cylinder: { radius: 0.6, height: 0.7, hollow: true },
      Material: paint(AMBER),
    });
    return {};
  },
};
