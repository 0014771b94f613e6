import { setComponent } from "bitecs";
import { AMBER, BLUE, CORAL, DUSK, paint, SAND, type Scene, turn } from "./scene.ts";

export const robot: Scene = {
  title: "Composite robot",
  about: "Parts under a parent, three levels deep. Their shadows overlap without getting darker.",
  eye: [0, 7.5, 14],
  target: [0, 2.6, 0],
  ambient: DUSK,
  light: { start: [-3, 6.5, 1.8], Light: { range: 26, intensity: 1.12 } },

  build({ spawn, components: { Transform } }, world) {
    const steel = paint(0xc9d3e0);
    spawn({ ShadowReceiver: {}, Material: paint(SAND) });
    const root = spawn({});
    const body = spawn(
      {
        Transform: { y: 2.05 },
        Box: { width: 1.3, height: 1.3, depth: 0.8 },
        Material: paint(BLUE),
      },
      root,
    );
    const head = spawn({ Transform: { y: 1.15 }, Sphere: { radius: 0.52 }, Material: steel }, body);
    spawn(
      { Transform: { y: 0.65 }, Cone: { radius: 0.36, height: 0.6 }, Material: paint(CORAL) },
      head,
    );
    const limbs = [-1, 1].flatMap((side) => {
      spawn({
        Transform: { x: 0.2 * side, y: 0.08, z: 0.44 },
        Sphere: { radius: 0.09 },
        Material: paint(0x20242e),
      }, head);
      const shoulder = spawn({ Transform: { x: 0.85 * side, y: 0.45 } }, body);
      spawn(
        { Transform: { y: -0.45 }, Capsule: { radius: 0.18, height: 0.9 }, Material: steel },
        shoulder,
      );
      spawn(
        { Transform: { y: -1.15 }, Sphere: { radius: 0.25 }, Material: paint(AMBER) },
        shoulder,
      );
      const hip = spawn({ Transform: { x: 0.36 * side, y: -0.6 } }, body);
      spawn(
        { Transform: { y: -0.6 }, Cylinder: { radius: 0.2, height: 1.2 }, Material: steel },
        hip,
      );
      spawn({
        Transform: { y: -1.3, z: 0.1 },
        Box: { width: 0.5, height: 0.25, depth: 0.7 },
        Material: paint(AMBER),
      }, hip);
      return [{ joint: shoulder, swing: side }, { joint: hip, swing: -0.6 * side }];
    });
    return {
      move(time) {
        const angle = 0.4 * time - 0.9;
        setComponent(world, root, Transform, {
          x: -1.6 * Math.cos(angle),
          z: 1.6 * Math.sin(angle),
          ...turn("y", angle),
        });
        for (const { joint, swing } of limbs) {
          setComponent(world, joint, Transform, turn("x", 0.7 * swing * Math.cos(3 * time)));
        }
      },
    };
  },
};
