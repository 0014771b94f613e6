// Runs in the browser: simple art, and a game to attach it in.
import { ShadowSystem } from "bitecs-shadows";
import { ShadowLayer } from "bitecs-shadows/pixi";
import { Bounds, Container, Graphics, Sprite, Texture } from "pixi.js";
import { LitArt } from "../../src/pixi/sprites/lit-art.ts";
import { sun } from "../support/world.ts";
import { appOn, cameraOf, worldOf } from "./harness.ts";

const PLAN = { topDownCamera: { origin: [80, 40] } };
/** From behind at 45°: a point's shadow lies as far along z as the point is high. */
const BEHIND = sun(0, -1, 1);

export const rounded = (values) => Array.from(values, (value) => Math.round(value * 100) / 100 + 0);

function canvasOf(width, height) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  Object.assign(canvas.getContext("2d"), { fillStyle: "white" }).fillRect(0, 0, width, height);
  return canvas;
}
export const block = (width, height) => Texture.from(canvasOf(width, height));
export const standing = (texture, more = {}) =>
  new Sprite({ texture, anchor: { x: 0.5, y: 1 }, ...more });
export const bar = (x, y, width, height) => new Graphics().rect(x, y, width, height).fill(0xffffff);

export async function setUp(backend, { light = BEHIND, lens = PLAN, isLit = false } = {}) {
  const app = await appOn(backend), camera = cameraOf(lens);
  const warnings = [], onWarning = (text) => warnings.push(text);
  const { world, shadows, entities } = worldOf([{ ShadowReceiver: {} }, light], { onWarning });
  const layer = app.stage.addChild(
    isLit ? Object.assign(new Container(), { camera }) : new ShadowLayer({ shadows, camera }),
  );
  const art = isLit ? new LitArt(layer, shadows) : layer;
  if (isLit) layer.onRender = (renderer) => art.startRender(renderer);
  const run = () => ShadowSystem(world);
  /** The least and greatest x, then z, of the last run's shadows. */
  const lastSpan = () => {
    const { positions } = shadows.triangles(entities[1], entities[0]);
    const along = (axis) => positions.filter((_, i) => i % 2 === axis);
    const ends = [0, 1].flatMap((axis) => [Math.min(...along(axis)), Math.max(...along(axis))]);
    return positions.length === 0 ? null : rounded(ends);
  };
  const span = () => run() && lastSpan();
  const collect = () => [...art.collect(new Bounds(0, 0, 160, 120))];
  /** Runs a frame, and gives the sheets that a `LightLayer` would light. */
  const lit = () => run() && collect();
  const hero = shadows.spawn({});
  return {
    app,
    world,
    shadows,
    camera,
    layer,
    art,
    hero,
    run,
    span,
    lastSpan,
    collect,
    lit,
    warnings,
  };
}
