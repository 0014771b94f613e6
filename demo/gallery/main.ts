import { Application } from "pixi.js";
import { SCENES } from "../scenes/index.ts";
import { listKeys, pressKey } from "./keys.ts";
import { Pace } from "./pace.ts";
import { Page } from "./page.ts";
import { Pointer } from "./pointer.ts";
import { showProbe } from "./probe.ts";
import { RayCast } from "./ray-cast.ts";
import { Settings } from "./settings.ts";

const element = (id: string): HTMLElement => document.getElementById(id)!;

const stage = element("stage");
const app = new Application();
const settings = new Settings();
const pointer = new Pointer();
const rayCast = new RayCast();
const pace = new Pace();
const links = [...SCENES].map(([name, { title }]) =>
  Object.assign(document.createElement("a"), { href: `#${name}`, textContent: title })
);
const flags = new URLSearchParams(location.search);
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
  requestAnimationFrame(frame);
  const casting = settings.method === "ray cast";
  if (!pace.busy) draw(casting);
  rayCast.canvas.hidden = !casting;
  if (casting) {
    rayCast.continue(page.show, page.camera);
    element("times").textContent = `ray cast ${Math.floor(100 * rayCast.progress)}%`;
  }
  showProbe(element("probe"), page.show.shadows, page.camera, pointer.position);
}

function draw(casting: boolean): void {
  const start = performance.now(), elapsed = start - lastFrame, { show } = page;
  // A ray-cast picture takes many frames, so the show waits for it unless it is stepped.
  const seconds = settings.takeTime(casting ? 0 : elapsed / 1000);
  lastFrame = start;
  if (!changed && seconds === 0) return;

  const resolution = Math.min(devicePixelRatio, 2);
  app.renderer.resize(stage.clientWidth || 1, stage.clientHeight || 1, resolution);
  page.draw(seconds);
  if (casting) rayCast.restart(stage.clientWidth, stage.clientHeight);
  changed = false;
  const { count } = show.shadows.frame;
  element("times").textContent = [
    `${count.toLocaleString("en-US")} shadow${count === 1 ? "" : "s"}`,
    `ShadowSystem ${show.systemTime.toFixed(2)} ms`,
    `JavaScript ${(performance.now() - start).toFixed(1)} ms`,
    `frame ${elapsed.toFixed(0)} ms`,
  ].join(" · ");
  pace.waitFor(app.renderer);
}

function start(): void {
  settings.paused = flags.has("paused");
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
  preference: flags.has("webgpu") ? "webgpu" : "webgl",
  autoDensity: true,
  autoStart: false,
  backgroundAlpha: 0,
}).then(start, (error: Error) => element("about").textContent = `No renderer: ${error.message}`);
