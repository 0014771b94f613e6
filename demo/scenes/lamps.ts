import { paint, type Scene } from "./scene.ts";

export const lamps: Scene = {
  title: "Coloured and soft",
  about: "The white lamp has a radius, so its shadows are sharp at contact and soften with " +
    "distance. Where one lamp is blocked, the others' colour shows.",
  eye: [0, 7.5, 12],
  target: [0, 1.5, 0],
  ambient: [0.12, 0.13, 0.2],
  light: { start: [-3, 4.7, 1.6], Light: { range: 18, intensity: 0.8, radius: 0.4 } },

  build({ spawn }) {
    const chalk = { ...paint(0xf2f2f2), ambient: 0.16 };
    spawn({ ShadowReceiver: {}, Material: chalk });
    spawn({ Transform: { x: 4.5, y: 3.5, z: 2.5 }, Light: { g: 0.3, b: 0.1, range: 11 } });
    spawn({ Transform: { x: 0.5, y: 4, z: -4.5 }, Light: { r: 0.1, g: 0.45, range: 11 } });
    spawn({
      Transform: { x: -1.3, y: 1.1, z: -0.4 },
      Cylinder: { radius: 0.4, height: 2.2 },
      Material: chalk,
    });
    spawn({ Transform: { x: 1.4, y: 0.8, z: 0.8 }, Sphere: { radius: 0.8 }, Material: chalk });
    return {};
  },
};
