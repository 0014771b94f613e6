// Runs in the browser. Five solids under a circling lamp.
import { perspectiveCamera, type SpawnSpec } from "bitecs-shadows";
import { SceneView } from "bitecs-shadows/pixi";
import * as THREE from "three";
import { createApp, createLevel, HEIGHT, pixiSide, type Side, WIDTH } from "./side.ts";

const EYE = [0, 7, 12] as const;
const SOLIDS: [SpawnSpec, THREE.BufferGeometry][] = [
  [{ Sphere: { radius: 1 } }, new THREE.SphereGeometry(1, 48, 24)],
  [{ Cone: { radius: 1, height: 2 } }, new THREE.ConeGeometry(1, 2, 48)],
  [{ Cylinder: { radius: 0.8, height: 2 } }, new THREE.CylinderGeometry(0.8, 0.8, 2, 48)],
  [{ Box: { width: 1.5, height: 2, depth: 1.5 } }, new THREE.BoxGeometry(1.5, 2, 1.5)],
  [
    { Torus: { radius: 0.9, tube: 0.3 } },
    new THREE.TorusGeometry(0.9, 0.3, 24, 48).rotateX(Math.PI / 2),
  ],
];

function placeOf(i: number): { x: number; y: number; z: number } {
  return { x: 2.6 * i - 5.2, y: 1.2, z: i % 2 ? -2 : 1.5 };
}

function lampIn(frame: number): [number, number, number] {
  return [4 * Math.cos(frame / 9), 7, 4 * Math.sin(frame / 9)];
}

export async function solidsInSceneView(): Promise<Side> {
  const app = await createApp();
  const { shadows, step } = createLevel();
  const lamp = shadows.spawn({ Light: {} });
  SOLIDS.forEach(([spec], i) =>
    shadows.spawn({ ...spec, Transform: placeOf(i), Material: { specular: 0.5 } })
  );
  const camera = perspectiveCamera({ eye: EYE, target: [0, 0, 0], width: WIDTH, height: HEIGHT });
  app.stage.addChild(new SceneView({ shadows, camera }));
  return pixiSide(app, (frame) => {
    const { x, y, z } = shadows.components.Transform;
    [x[lamp], y[lamp], z[lamp]] = lampIn(frame);
    step();
  });
}

/** Phong solids under a spot light with the default shadow map, anti-aliased as ours are. */
export function solidsInThree(): Side {
  const renderer = new THREE.WebGLRenderer({ antialias: true });
  renderer.setSize(WIDTH, HEIGHT);
  renderer.shadowMap.enabled = true;
  const camera = new THREE.PerspectiveCamera(45, WIDTH / HEIGHT, 0.5, 200);
  camera.position.set(...EYE);
  camera.lookAt(0, 0, 0);
  const lamp = new THREE.SpotLight(0xffffff, 3, 0, 1.2, 0, 0);
  lamp.castShadow = true;
  const scene = new THREE.Scene().add(lamp);
  const add = (geometry: THREE.BufferGeometry, castShadow: boolean): THREE.Mesh => {
    const mesh = new THREE.Mesh(geometry, new THREE.MeshPhongMaterial());
    scene.add(Object.assign(mesh, { castShadow, receiveShadow: true }));
    return mesh;
  };
  add(new THREE.PlaneGeometry(300, 300).rotateX(-Math.PI / 2), false);
  SOLIDS.forEach(([, geometry], i) => add(geometry, true).position.copy(placeOf(i)));
  return {
    gl: renderer.getContext() as WebGL2RenderingContext,
    draw(frame) {
      lamp.position.set(...lampIn(frame));
      renderer.render(scene, camera);
    },
  };
}
