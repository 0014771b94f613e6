// The game's view: the map and the actors as by day, and one LightLayer over them all.
import { topDownCamera } from "bitecs-shadows";
import { LightLayer, ShadowOverlay } from "bitecs-shadows/pixi";
import { type Application, Container, Graphics, Rectangle } from "pixi.js";
import { startPixi } from "../start-pixi.ts";
import { Actors } from "./actors.ts";
import { eye, restart, state, thief, update } from "./game.ts";
import { element, onSwitch, showState } from "./hud.ts";
import { listen } from "./input.ts";
import { mix, shadows } from "./level.ts";
import { COLUMNS, ROWS, TILE } from "./map.ts";
import { drawMap } from "./tiles.ts";
import { drawWarnings } from "./warnings.ts";

const NIGHT = [0.2, 0.23, 0.4];
const DAY = [0.57, 0.59, 0.72];
/** The most of the art's pixels that are in view. */
const VIEW_AREA = 150_000;
/** The camera looks a little north of the thief's feet. */
const LEAD = 36;

async function start(): Promise<void> {
  const pad = element("pad");
  const app = await startPixi(pad, { canvas: element<HTMLCanvasElement>("castle") });
  if (!app) return;

  const camera = topDownCamera();
  const layer = new LightLayer({ shadows, camera, spill: 10, eyes: [eye] });
  const overlay = new ShadowOverlay({ shadows, camera, geometry: true });
  const floor = new Container();
  const standing = new Container({ sortableChildren: true });
  const warnings = new Graphics();
  // Else Pixi would build a shader of its own for them, once they have many corners.
  warnings.context.batchMode = "batch";
  const scene = app.stage.addChild(
    new Container({ children: [floor, standing, layer, warnings, overlay] }),
  );
  const [actors] = await Promise.all([Actors.load(layer, standing), drawMap(floor, standing)]);

  const steer = listen(pad);
  fit(app, pad);
  new ResizeObserver(() => fit(app, pad)).observe(pad);
  onSwitch("day", "KeyN", (isOn) => state.isDay = isOn);
  onSwitch("geometry", "KeyG", (isOn) => overlay.visible = isOn);

  // One frame fills the scene, so that every shader can be built before play begins.
  restart();
  update(0, steer(), () => actors.animate(0));
  await Promise.all([layer.compile(app.renderer), overlay.compile(app.renderer)]);

  app.ticker.add(({ deltaMS }) => {
    update(deltaMS / 1000, steer(), () => actors.animate(deltaMS / 1000));
    // The ambient light stands for the sky, so there is less of it under a roof.
    const sky = state.daylight * mix(0.35, 1, state.roof);
    const [r, g, b] = NIGHT.map((channel, i) => mix(channel, DAY[i], sky));
    layer.ambient = [r, g, b];
    layer.unseen = mix(0.4, mix(0.6, 0.8, state.daylight), state.roof);
    scene.x = scroll(thief.x, app.screen.width, COLUMNS * TILE);
    scene.y = scroll(thief.y - LEAD, app.screen.height, ROWS * TILE);
    drawWarnings(warnings, new Rectangle(-scene.x, -scene.y, app.screen.width, app.screen.height));
    showState();
  });
  app.start();
  pad.ariaBusy = "false";
}

/** The canvas has the art's own pixels, and the browser enlarges it by a whole number. */
function fit({ renderer, canvas }: Application, pad: HTMLElement): void {
  const width = pad.clientWidth * devicePixelRatio;
  const height = pad.clientHeight * devicePixelRatio;
  const zoom = Math.max(1, Math.ceil(Math.sqrt(width * height / VIEW_AREA)));
  renderer.resize(
    Math.min(Math.ceil(width / zoom), COLUMNS * TILE),
    Math.min(Math.ceil(height / zoom), ROWS * TILE),
  );
  canvas.style.width = `${canvas.width * zoom / devicePixelRatio}px`;
}

/** Centres the view on `focus`, as far as the map reaches. */
function scroll(focus: number, view: number, map: number): number {
  return -Math.max(0, Math.min(map - view, Math.round(focus) - (view >> 1)));
}

start();
