// Runs in the browser. 2,000 moving spheres under a moving lamp, or their shadows alone.
import { perspectiveCamera, type ShadowPlugin, topDownCamera } from "bitecs-shadows";
import { SceneView, ShadowLayer } from "bitecs-shadows/pixi";
import { type Container, Graphics } from "pixi.js";
import * as THREE from "three";
import { Game } from "../game.ts";
import { HIGH_ABOVE, riseIn, scatter, SPHERES } from "../scenes.ts";
import { createApp, pixiSide, type Side } from "./side.ts";

const WIDTH = 640;
const HEIGHT = 480;
const CANVAS = { width: WIDTH, height: HEIGHT, background: 0, backgroundAlpha: 0 };
const SCALE = 4.5;
const EYE = [0, 60, 80] as const;
const parts = scatter(2000, SPHERES);

async function spheresIn(viewOf: (shadows: ShadowPlugin) => Container): Promise<Side> {
  const app = await createApp(CANVAS);
  const game = new Game(parts);
  app.stage.addChild(viewOf(game.shadows));
  return pixiSide(app, (frame) => {
    game.moveCasters(frame);
    game.step(frame);
  });
}

export function spheresInShadowLayer(): Promise<Side> {
  const camera = topDownCamera({ scale: SCALE, origin: [WIDTH / 2, HEIGHT / 2] });
  return spheresIn((shadows) => new ShadowLayer({ shadows, camera, ambient: 0 }));
}

export function spheresInSceneView(): Promise<Side> {
  const camera = perspectiveCamera({ eye: EYE, target: [0, 0, 0], width: WIDTH, height: HEIGHT });
  return spheresIn((shadows) => new SceneView({ shadows, camera, ambient: 0 }));
}

/** The ellipses come from the closed form, which costs it next to nothing. */
export async function spheresInGraphics(): Promise<Side> {
  const app = await createApp(CANVAS);
  const graphics = app.stage.addChild(new Graphics());
  return pixiSide(app, (frame) => {
    const [lx, ly, lz] = HIGH_ABOVE(frame), rise = riseIn(frame);
    graphics.clear();
    for (const { radius, at } of parts) {
      const dx = at[0] - lx, dz = at[2] - lz, side = Math.hypot(dx, dz);
      const below = ly - at[1] - rise;
      const excess = below * below - radius * radius, out = ly * below / excess;
      const cos = dx / side, sin = dz / side;
      const x = WIDTH / 2 + SCALE * (lx + out * dx), y = HEIGHT / 2 + SCALE * (lz + out * dz);
      // Pixi picks an ellipse's number of edges by its size, so that is given in pixels.
      const long = SCALE * ly * radius * Math.sqrt(side * side + excess) / excess;
      const short = SCALE * ly * radius / Math.sqrt(excess);
      graphics.setTransform(cos, sin, -sin, cos, x, y).ellipse(0, 0, long, short).fill(0);
    }
  });
}

/** One instanced mesh, and a spot light with a shadow map of 2,048², which is its cheapest way. */
export function spheresInThree(): Side {
  const renderer = new THREE.WebGLRenderer({ antialias: true });
  renderer.setSize(WIDTH, HEIGHT);
  renderer.shadowMap.enabled = true;
  const camera = new THREE.PerspectiveCamera(45, WIDTH / HEIGHT, 1, 1000);
  camera.position.set(...EYE);
  camera.lookAt(0, 0, 0);
  const material = new THREE.MeshPhongMaterial();
  // A ball is a few pixels wide, so more triangles would not show.
  const ball = new THREE.SphereGeometry(1, 10, 6);
  const balls = new THREE.InstancedMesh(ball, material, parts.length);
  balls.castShadow = true;
  balls.receiveShadow = true;
  const plane = new THREE.PlaneGeometry(600, 600).rotateX(-Math.PI / 2);
  const floor = new THREE.Mesh(plane, material.clone());
  floor.receiveShadow = true;
  const light = new THREE.SpotLight(0xffffff, 3, 0, 0.8, 0, 0);
  light.shadow.mapSize.set(2048, 2048);
  light.castShadow = true;
  const scene = new THREE.Scene().add(balls, floor, light);
  const matrix = new THREE.Matrix4();
  return {
    gl: renderer.getContext() as WebGL2RenderingContext,
    draw(frame) {
      parts.forEach(({ radius, at: [x, y, z] }, i) => {
        matrix.makeScale(radius, radius, radius).setPosition(x, y + riseIn(frame), z);
        balls.setMatrixAt(i, matrix);
      });
      balls.instanceMatrix.needsUpdate = true;
      light.position.set(...HIGH_ABOVE(frame));
      renderer.render(scene, camera);
    },
  };
}
