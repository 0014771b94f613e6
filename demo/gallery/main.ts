import type { Application } from "pixi.js";
import { SCENES } from "../scenes/index.ts";
import { startPixi } from "../start-pixi.ts";
import { listKeys, pressKey } from "./keys.ts";
import { Pace } from "./pace.ts";
import { Page } from "./page.ts";
import { Pointer } from "./pointer.ts";
import { showProbe } from "./probe.ts";
import { RayCast } from "./ray-cast.ts";
import { Settings } from "./settings.ts";

const element = (id: string): HTMLElement => document.getElementById(id)!;

const stage = element("stage");
const settings = new Settings();
const pointer = new Pointer();
const rayCast = new RayCast();
const pace = new Pace();
const links = [...SCENES].map(([name, { title }]) =>
  Object.assign(document.createElement("a"), { href: `#${name}`, textContent: title })
);
let page: Page;
/** Whether the picture is out of date even if no time passes. */
let changed = true;
let lastFrame = performance.now();

function openScene(app: Application): void {
  const name = SCENES.has(location.hash.slice(1)) ? location.hash.slice(1) : "shapes";
  const scene = SCENES.get(name)!;
  page?.close();
  page = new Page(scene, app, settings, element("panel"));
  page.panel.gui.onChange(() => changed = true);
  element("about").textContent = scene.about;
  listKeys(element("keys"), page.keys);
  for (const link of links) link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
  changed = true;
}

function frame(app: Application): void {
  requestAnimationFrame(() => frame(app));
  const casting = settings.method === "ray cast";
  if (!pace.busy) draw(app, casting);
  rayCast.canvas.hidden = !casting;
  if (casting && !changed) {
    rayCast.continue(page.show, page.camera, app.screen);
    element("times").textContent = `ray cast ${Math.floor(100 * rayCast.progress)}%`;
  }
  showProbe(element("probe"), page.show.shadows, page.camera, pointer.position);
}

function draw({ renderer }: Application, casting: boolean): void {
  const start = performance.now(), elapsed = start - lastFrame, { show } = page;
  // A ray-cast picture takes many frames, so the show waits for it unless it is stepped.
  const seconds = settings.takeTime(casting ? 0 : elapsed / 1000);
  lastFrame = start;
  if (!changed && seconds === 0) return;

  renderer.resize(stage.clientWidth || 1, stage.clientHeight || 1, Math.min(devicePixelRatio, 2));
  page.draw(seconds);
  changed = false;
  const { count } = show.shadows.frame;
  element("times").textContent = [
    `${count.toLocaleString("en-US")} shadow${count === 1 ? "" : "s"}`,
    `ShadowSystem ${show.systemTime.toFixed(2)} ms`,
    `JavaScript ${(performance.now() - start).toFixed(1)} ms`,
    `frame ${elapsed.toFixed(0)} ms`,
  ].join(" · ");
  pace.waitFor(renderer);
}

function start(app: Application): void {
  settings.paused = new URLSearchParams(location.search).has("paused");
  stage.prepend(rayCast.canvas, app.canvas);
  element("scenes").prepend(...links);
  openScene(app);
  addEventListener("hashchange", () => openScene(app));
  // On the way down, since the panel stops keys from coming back up.
  addEventListener("keydown", (event) => changed = pressKey(event, page.keys) || changed, true);
  for (const type of ["down", "move", "up", "cancel", "leave"] as const) {
    app.canvas.addEventListener(`pointer${type}`, (event) => {
      pointer.handle(event, page.show, page.camera);
      changed ||= event.buttons !== 0;
    });
  }
  new ResizeObserver(() => changed = true).observe(stage);
  // A context that was lost comes back blank.
  app.renderer.runners.contextChange.add({ contextChange: () => changed = true });
  requestAnimationFrame(() => frame(app));
}

startPixi(stage, { autoDensity: true, backgroundAlpha: 0 }).then((app) => app && start(app));
