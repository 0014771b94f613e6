// Runs in the browser, and draws the manual's pictures with the library's own views.
import { type Camera, renderImage } from "bitecs-shadows";
import { SceneView, ShadowOverlay } from "bitecs-shadows/pixi";
import { Application, Container, Graphics, Sprite, Texture } from "pixi.js";
import { SCENES } from "../demo/scenes/index.ts";
import { CORAL, DUSK, paint, SAND, type Scene, TEAL } from "../demo/scenes/scene.ts";
import { SHADOW_DIFFUSE, Show } from "../demo/scenes/show.ts";

/** A low light, under which the methods differ most. */
const pair: Scene = {
  title: "",
  about: "",
  eye: [1.2, 9.5, 9.5],
  target: [1.2, 0.9, 0],
  ambient: DUSK,
  light: { start: [-4, 4.6, 0] },
  build({ spawn }) {
    spawn({ ShadowReceiver: {}, Material: paint(SAND) });
    spawn({
      Transform: { x: -0.2, y: 1.5, z: 1.5 },
      Sphere: { radius: 0.8 },
      Material: paint(CORAL),
    });
    spawn({
      Transform: { y: 1.1, z: -1.5 },
      Cone: { radius: 0.8, height: 1.8 },
      Material: paint(TEAL),
    });
    return {};
  },
};

/** The edges of the triangles of a show's only light and floor. */
function wireframe({ shadows }: Show, camera: Camera): Graphics {
  const { positions, indices } = shadows.triangles(
    shadows.frame.light[0],
    shadows.frame.receiver[0],
  );
  const pixelOf = (i: number): number[] =>
    camera.project(positions[2 * i], 0, positions[2 * i + 1]).slice(0, 2);
  const lines = new Graphics();
  for (let at = 0; at < indices.length; at += 3) {
    lines.poly([...indices.subarray(at, at + 3)].flatMap(pixelOf));
  }
  return lines.stroke({ color: 0xcfe0ff, alpha: 0.5, width: 0.4, join: "bevel" });
}

/** The rim of the first shadow's ellipse. */
function rim({ shadows }: Show, camera: Camera): Graphics {
  const { caster, light, receiver } = shadows.frame;
  const [{ x, z, major, minor, angle }] =
    shadows.shadowOf(caster[0], light[0], receiver[0])!.ellipses;
  const corners = Array.from({ length: 128 }, (_, i) => {
    const a = major * Math.cos(i * Math.PI / 64), b = minor * Math.sin(i * Math.PI / 64);
    const cos = Math.cos(angle), sin = Math.sin(angle);
    return camera.project(x + a * cos - b * sin, 0, z + a * sin + b * cos).slice(0, 2);
  });
  return new Graphics().poly(corners.flat()).stroke({ color: CORAL, width: 1.5 });
}

/** What each figure lays over the scene. It may change the show first. */
const FIGURES: Record<
  string,
  (show: Show, camera: Camera, width: number, height: number) => Container
> = {
  shapes: ({ shadows }, camera) => new ShadowOverlay({ shadows, camera }),
  glass: () => new Container(),
  composite: ({ shadows }, camera) => new ShadowOverlay({ shadows, camera }),
  classic(show, camera) {
    const truth = rim(show, camera);
    show.shadows.method = "classic";
    return truth;
  },
  matrix(show, camera) {
    show.shadows.method = "matrix";
    show.advance(0);
    return wireframe(show, camera);
  },
  "ray-cast"(show, camera, width, height) {
    show.lightRadius = 0.3;
    show.advance(0);
    const options = {
      camera,
      width,
      height,
      ambient: DUSK,
      shadowDiffuse: SHADOW_DIFFUSE,
      samples: 2,
    };
    return new Sprite(
      Texture.from({
        resource: new Uint8Array(renderImage(show.shadows, options)),
        width,
        height,
        format: "rgba8unorm",
      }),
    );
  },
};

/** Replaces the page by a figure. */
export async function draw(name: string, width: number, height: number): Promise<void> {
  const app = new Application(), show = new Show(SCENES.get(name) ?? pair);
  await app.init({
    width,
    height,
    resolution: 2,
    autoDensity: true,
    antialias: true,
    autoStart: false,
  });
  const camera = show.camera(width, height), top = FIGURES[name](show, camera, width, height);
  const [x, y] = camera.project(...show.lightPosition);
  show.advance(0);
  app.stage.addChild(
    new SceneView({
      shadows: show.shadows,
      camera,
      ambient: show.scene.ambient,
      shadowDiffuse: SHADOW_DIFFUSE,
    }),
    top,
    new Graphics().circle(x, y, 8).fill(0xfffdf2).stroke({ color: 0xf7b538, width: 2 }),
  );
  app.render();
  document.body.replaceChildren(app.canvas);
}
