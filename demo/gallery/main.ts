import { Application } from "pixi.js";
import { SCENES } from "../scenes/index.ts";
import { listKeys, pressKey } from "./keys.ts";
import { Page } from "./page.ts";
import { Pointer } from "./pointer.ts";
import { showProbe } from "./probe.ts";
import { RayCast } from "./ray-cast.ts";
import { Settings } from "./settings.ts";

const element = (id: string): HTMLElement => document.getElementById(id)!;

const stage = element("stage"), app = new Application();
const settings = new Settings(), pointer = new Pointer(), rayCast = new RayCast();
const links = [...SCENES].map(([name, { title }]) =>
  Object.assign(document.createElement("a"), { href: `#${name}`, textContent: title })
);
let page: Page;
/** Whether the picture is out of date even if no time passes. */
let changed = true;
let lastFrame = performance.now();

function openScene(): void {
  const name = SCENES.has(location.hash.slice(1)) ? location.hash.slice(1) : "shapes";
  const scene = SCENES.get(name)!;
  page?.close();
  page = new Page(scene, app, settings, stage);
  page.panel.onChange(() => changed = true);
  element("about").textContent = scene.about;
  listKeys(element("keys"), page.keys);
  for (const link of links) link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
  changed = true;
}

function frame(): void {
  const start = performance.now(), elapsed = start - lastFrame, { show } = page;
  const casting = settings.method === "ray cast";
  // A ray-cast picture takes many frames, so the show waits for it unless it is stepped.
  const seconds = settings.takeTime(casting ? 0 : elapsed / 1000);
  lastFrame = start;
  rayCast.canvas.hidden = !casting;
  if (changed || seconds > 0) {
    const { clientWidth: width, clientHeight: height } = stage;
    if (width !== app.screen.width || height !== app.screen.height) {
      app.renderer.resize(width || 1, height || 1);
    }
    page.draw(seconds);
    if (casting) rayCast.restart(app.screen.width, app.screen.height);
    element("times").textContent =
      `${show.shadows.frame.count.toLocaleString("en-US")} shadows · ` +
      `ShadowSystem ${show.systemTime.toFixed(2)} ms · JavaScript ${
        (performance.now() - start).toFixed(1)
      } ms · ` +
      `frame ${elapsed.toFixed(0)} ms`;
    changed = false;
  }
  if (casting) {
    rayCast.continue(show, page.camera);
    element("times").textContent = `ray cast ${Math.floor(100 * rayCast.progress)}%`;
  }
  showProbe(element("probe"), show.shadows, page.camera, pointer.position);
  requestAnimationFrame(frame);
}

function start(): void {
  stage.prepend(rayCast.canvas, app.canvas);
  element("scenes").prepend(...links);
  openScene();
  addEventListener("hashchange", openScene);
  addEventListener("keydown", (event) => {
    pressKey(event, page.keys);
    changed = true;
  });
  for (
    const type of [
      "pointerdown",
      "pointermove",
      "pointerup",
      "pointercancel",
      "pointerleave",
    ] as const
  ) {
    app.canvas.addEventListener(type, (event) => {
      pointer.handle(event, page.show, page.camera);
      changed ||= event.buttons !== 0;
    });
  }
  new ResizeObserver(() => changed = true).observe(stage);
  requestAnimationFrame(frame);
}

app.init({
  preference: new URLSearchParams(location.search).has("webgpu") ? "webgpu" : "webgl",
  resolution: Math.min(devicePixelRatio, 2),
  autoDensity: true,
  autoStart: false,
  backgroundAlpha: 0,
}).then(start, (error: Error) => element("about").textContent = `No renderer: ${error.message}`);
