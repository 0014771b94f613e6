import utah from "teapot";
import { setComponent } from "bitecs";
import { AMBER, DUSK, paint, SAND, type Scene, TEAL, turn } from "./scene.ts";

export const teapot: Scene = {
  title: "Torus and teapot",
  about: "Shapes with no characteristic points go through the projection matrix. They shade " +
    "themselves too, and when they sink, only the part above the floor casts.",
  eye: [0, 7.5, 12],
  target: [0, 2, 0],
  ambient: DUSK,
  light: { start: [-1.6, 5.4, 1.8], Light: { range: 22, intensity: 1.12 } },

  build(shadows, world) {
    const { spawn, components: { Transform } } = shadows;
    spawn({ ShadowReceiver: {}, Material: paint(SAND) });
    const ring = spawn({
      Transform: { x: -2.4 },
      Torus: { radius: 1.1, tube: 0.38 },
      Material: paint(AMBER),
    });
    const pot = spawn({
      Transform: { x: 2, sx: 0.14, sy: 0.14, sz: 0.14 },
      TriangleMesh: { id: shadows.addMesh(utah.positions, utah.cells) },
      Material: paint(TEAL),
    });
    const rotation = { value: 35, min: 0, max: 360, step: 1 };
    const height = { value: 1.6, min: -0.5, max: 4, step: 0.05 };
    return {
      sliders: { rotation, height },
      move() {
        const angle = rotation.value * Math.PI / 180;
        setComponent(world, ring, Transform, { y: height.value, ...turn("x", angle) });
        setComponent(world, pot, Transform, { y: height.value, ...turn("y", -angle) });
      },
    };
  },
};
