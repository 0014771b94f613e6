// Runs in the browser. Each side draws the same moving spheres, or their shadows, on its own canvas.
import { perspectiveCamera, topDownCamera } from "bitecs-shadows";
import { SceneView, ShadowLayer } from "bitecs-shadows/pixi";
import { Application, Graphics, type WebGLRenderer } from "pixi.js";
import * as THREE from "three";
import { Game } from "../game.ts";
import { HIGH_ABOVE, riseIn, scatter, SPHERES } from "../scenes.ts";

export const WIDTH = 640, HEIGHT = 480;
const SCALE = 4.5;
const EYE = [0, 60, 80] as const;
const parts = scatter(2000, SPHERES);

export interface Side {
  gl: WebGL2RenderingContext;
  draw(frame: number): void;
}

async function createApp(): Promise<[Application, WebGL2RenderingContext]> {
  const app = new Application();
  await app.init({
    width: WIDTH,
    height: HEIGHT,
    preference: "webgl",
    backgroundAlpha: 0,
    autoStart: false,
  });
  return [app, (app.renderer as WebGLRenderer).gl];
}

async function ours(viewOf: (game: Game) => SceneView | ShadowLayer): Promise<Side> {
  const [app, gl] = await createApp(), game = new Game(parts);
  app.stage.addChild(viewOf(game));
  return {
    gl,
    draw(frame) {
      game.moveCasters(frame);
      game.step(frame);
      app.render();
    },
  };
}

export const SIDES: Record<string, () => Side | Promise<Side>> = {
  ShadowLayer: () =>
    ours(({ shadows }) => {
      const camera = topDownCamera({ scale: SCALE, origin: [WIDTH / 2, HEIGHT / 2] });
      return new ShadowLayer({ shadows, camera, ambient: 0 });
    }),

  SceneView: () =>
    ours(({ shadows }) => {
      const camera = perspectiveCamera({
        eye: EYE,
        target: [0, 0, 0],
        width: WIDTH,
        height: HEIGHT,
      });
      return new SceneView({ shadows, camera, ambient: 0 });
    }),

  /** The ellipses come from the closed form, which costs it next to nothing. */
  async Graphics() {
    const [app, gl] = await createApp(), graphics = app.stage.addChild(new Graphics());
    return {
      gl,
      draw(frame) {
        const [lx, ly, lz] = HIGH_ABOVE(frame), rise = riseIn(frame);
        graphics.clear();
        for (const { radius, at } of parts) {
          const dx = at[0] - lx,
            dz = at[2] - lz,
            side = Math.hypot(dx, dz),
            below = ly - at[1] - rise;
          const excess = below * below - radius * radius, out = ly * below / excess;
          const cos = dx / side, sin = dz / side;
          // Pixi picks an ellipse's number of edges by its size, so that is given in pixels.
          graphics
            .setTransform(
              cos,
              sin,
              -sin,
              cos,
              WIDTH / 2 + SCALE * (lx + out * dx),
              HEIGHT / 2 + SCALE * (lz + out * dz),
            )
            .ellipse(
              0,
              0,
              SCALE * ly * radius * Math.sqrt(side * side + excess) / excess,
              SCALE * ly * radius / Math.sqrt(excess),
            )
            .fill(0);
        }
        app.render();
      },
    };
  },

  /** One instanced mesh, and a spot light with a shadow map of 2,048², which is its cheapest way. */
  three() {
    const renderer = new THREE.WebGLRenderer({ antialias: true }), scene = new THREE.Scene();
    renderer.setSize(WIDTH, HEIGHT);
    renderer.shadowMap.enabled = true;
    const camera = new THREE.PerspectiveCamera(45, WIDTH / HEIGHT, 1, 1000);
    camera.position.set(...EYE);
    camera.lookAt(0, 0, 0);
    const material = new THREE.MeshPhongMaterial(), matrix = new THREE.Matrix4();
    const balls = new THREE.InstancedMesh(
      new THREE.SphereGeometry(1, 20, 20),
      material,
      parts.length,
    );
    const floor = new THREE.Mesh(
      new THREE.PlaneGeometry(600, 600).rotateX(-Math.PI / 2),
      material.clone(),
    );
    const light = new THREE.SpotLight(0xffffff, 3, 0, 0.8, 0, 0);
    light.shadow.mapSize.set(2048, 2048);
    light.castShadow =
      balls.castShadow =
      balls.receiveShadow =
      floor.receiveShadow =
        true;
    scene.add(balls, floor, light);
    return {
      gl: renderer.getContext() as WebGL2RenderingContext,
      draw(frame) {
        parts.forEach(({ radius, at: [x, y, z] }, i) =>
          balls.setMatrixAt(
            i,
            matrix.makeScale(radius, radius, radius).setPosition(x, y + riseIn(frame), z),
          )
        );
        balls.instanceMatrix.needsUpdate = true;
        light.position.set(...HIGH_ABOVE(frame));
        renderer.render(scene, camera);
      },
    };
  },
};
