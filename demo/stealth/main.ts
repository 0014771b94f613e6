// The game's view: the map and the actors as by day, and one LightLayer over them all.
import { topDownCamera } from "bitecs-shadows";
import { LightLayer } from "bitecs-shadows/pixi";
import { type Application, Container, Graphics, Rectangle } from "pixi.js";
import { startPixi } from "../start-pixi.ts";
import { Actors } from "./actors.ts";
import { eye, restart, state, thief, update } from "./game.ts";
import { element, showState } from "./hud.ts";
import { listen } from "./input.ts";
import { mix, shadows } from "./level.ts";
import { COLUMNS, ROWS, TILE } from "./map.ts";
import { drawMap } from "./tiles.ts";
import { drawWarnings } from "./warnings.ts";

const NIGHT = [0.2, 0.23, 0.4];
const DAY = [0.56, 0.6, 0.74];
/** The most of the art's pixels that are in view. */
const VIEW_AREA = 150_000;
/** The camera looks a little north of the thief's feet. */
const LEAD = 36;

async function start(): Promise<void> {
  const pad = element("pad");
  const app = await startPixi(pad, { canvas: element<HTMLCanvasElement>("castle") });
  if (!app) return;

  const layer = new LightLayer({ shadows, camera: topDownCamera(), spill: 10, eyes: [eye] });
  const floor = new Container();
  const standing = new Container({ sortableChildren: true });
  const warnings = new Graphics();
  const scene = app.stage.addChild(new Container({ children: [floor, standing, layer, warnings] }));
  const [actors] = await Promise.all([Actors.load(layer, standing), drawMap(floor, standing)]);

  const steer = listen(pad);
  fit(app, pad);
  new ResizeObserver(() => fit(app, pad)).observe(pad);
  restart();
  app.ticker.add(({ deltaMS }) => {
    update(deltaMS / 1000, steer(), () => actors.animate(deltaMS / 1000));
    const [r, g, b] = NIGHT.map((channel, i) => mix(channel, DAY[i], state.daylight));
    layer.ambient = [r, g, b];
    layer.unseen = mix(0.45, 0.6, state.daylight);
    scene.x = scroll(thief.x, app.screen.width, COLUMNS * TILE);
    scene.y = scroll(thief.y - LEAD, app.screen.height, ROWS * TILE);
    drawWarnings(warnings, new Rectangle(-scene.x, -scene.y, app.screen.width, app.screen.height));
    showState();
  });
  app.start();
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
