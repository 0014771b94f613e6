import type { Camera } from "bitecs-shadows";
import { SceneView, ShadowOverlay } from "bitecs-shadows/pixi";
import { type Application, Container, Graphics } from "pixi.js";
import type { Scene } from "../scenes/scene.ts";
import { SHADOW_DIFFUSE, Show } from "../scenes/show.ts";
import { type KeyGroup, keysOf } from "./keys.ts";
import { Panel } from "./panel.ts";
import type { Settings } from "./settings.ts";

/** One open scene: its show, its views and its controls. */
export class Page {
  readonly show: Show;
  readonly keys: KeyGroup[];
  readonly panel: Panel;
  camera: Camera;
  private readonly app: Application;
  private readonly settings: Settings;
  private readonly view: SceneView;
  private readonly overlay: ShadowOverlay;
  private readonly lightMark = new Graphics();
  private readonly root: Container;

  constructor(scene: Scene, app: Application, settings: Settings, dock: HTMLElement) {
    this.app = app;
    this.settings = settings;
    const show = this.show = new Show(scene), { shadows } = show;
    const camera = this.camera = show.camera(app.screen.width, app.screen.height);
    this.view = new SceneView({
      shadows,
      camera,
      ambient: scene.ambient,
      shadowDiffuse: SHADOW_DIFFUSE,
    });
    this.overlay = new ShadowOverlay({ shadows, camera });
    for (let radius = 30; radius > 8; radius -= 2) {
      this.lightMark.circle(0, 0, radius).fill({ color: 0xffe9a8, alpha: 0.07 });
    }
    this.lightMark.circle(0, 0, 9).fill(0xfffdf2).stroke({ color: 0xf7b538, width: 2 });
    this.root = app.stage.addChild(
      new Container({ children: [this.view, this.overlay, this.lightMark] }),
    );
    this.keys = keysOf(show, settings);
    this.panel = new Panel(dock, show, settings);
  }

  /** Moves the show on and draws it, all but the scene itself if that is ray cast. */
  draw(seconds: number): void {
    const { show, view, overlay, lightMark, app, settings: { method, points } } = this;
    show.shadows.method = method === "ray cast" ? "composite" : method;
    show.advance(seconds);
    this.panel.update();
    this.camera = view.camera = overlay.camera = show.camera(app.screen.width, app.screen.height);
    view.visible = method !== "ray cast";
    overlay.visible = points;
    const [x, y, depth] = this.camera.project(...show.lightPosition);
    lightMark.position.set(x, y);
    lightMark.visible = depth > 0;
    app.render();
  }

  close(): void {
    this.panel.gui.destroy();
    this.root.destroy({ children: true });
    this.show.shadows.dispose();
  }
}
