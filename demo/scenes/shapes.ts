import { AMBER, BLUE, CORAL, DUSK, paint, PLUM, SAND, type Scene, TEAL, turn } from "./scene.ts";

export const shapes: Scene = {
  title: "Five shapes",
  about: "Each shadow comes from a few characteristic points. Pick the classic method to see " +
    "where the published formulas leave the true shadow of the sphere.",
  eye: [0, 8, 12.5],
  target: [0, 1.8, 0],
  ambient: DUSK,
  light: { start: [-1.5, 4.9, 1.2], Light: { range: 22, intensity: 1.12 } },

  build({ spawn }) {
    spawn({ ShadowReceiver: {}, Material: paint(SAND) });
    const circle = spawn({
      Transform: { x: -3.9, y: 1, z: 2.2 },
      Disc: { radius: 0.95 },
      Material: paint(PLUM),
    });
    const triangle = spawn({
      Transform: { x: -4.2, z: -1.5, ...turn("y", 0.5), sx: 2.1, sy: 2.2 },
      Triangle: {},
      Material: paint(AMBER),
    });
    const sphere = spawn({
      Transform: { x: -0.3, y: 1.2, z: 1.9 },
      Sphere: { radius: 0.9 },
      Material: paint(CORAL),
    });
    const cone = spawn({
      Transform: { x: 2, y: 1.15, z: -1.7 },
      Cone: { radius: 0.9, height: 2.3 },
      Material: paint(TEAL),
    });
    const cylinder = spawn({
      Transform: { x: 3.2, y: 0.8, z: 1.7 },
      Cylinder: { radius: 0.65, height: 1.6 },
      Material: paint(BLUE),
    });
    return {
      solos: [
        { key: "K", name: "circle", entity: circle },
        { key: "L", name: "triangle", entity: triangle },
        { key: "T", name: "sphere", entity: sphere },
        { key: "U", name: "cone", entity: cone },
        { key: "I", name: "cylinder", entity: cylinder },
      ],
    };
  },
};
