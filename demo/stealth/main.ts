// The game's view: ground, then the shadow layer, then the sprites.
import { query } from "bitecs";
import { topDownCamera } from "bitecs-shadows";
import { ShadowLayer } from "bitecs-shadows/pixi";
import { AnimatedSprite, Application, Container, Sprite } from "pixi.js";
import { drawCast, drawYard } from "./art.ts";
import {
  BLOCKS,
  Look,
  Position,
  restart,
  shadows,
  state,
  thief,
  update,
  world,
  YARD,
} from "./game.ts";
import { listen } from "./input.ts";

const MESSAGES = { playing: "", won: "You slipped through the gate.", lost: "You were seen." };
const element = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;

async function start(): Promise<void> {
  const app = new Application(), width = YARD.width, height = YARD.wall + YARD.depth;
  const resolution = Math.min(
    2,
    devicePixelRatio * Math.min(innerWidth / width, innerHeight / height),
  );
  await app.init({ canvas: element<HTMLCanvasElement>("yard"), width, height, resolution });

  const camera = topDownCamera({ origin: [0, YARD.wall] });
  const layer = new ShadowLayer({ shadows, camera, ambient: [0.17, 0.19, 0.3] });
  const actors = new Container({ sortableChildren: true });
  app.stage.addChild(new Sprite(drawYard()), layer, actors);

  const cast = drawCast(), sprites = new Map<number, AnimatedSprite>();
  for (const entity of query(world, [Look])) {
    const kind = Look.kind[entity], sprite = actors.addChild(new AnimatedSprite(cast[kind], false));
    sprites.set(entity, sprite);
    if (kind === "hedge" || kind === "crate") {
      // Its Box casts the shadow, so the sprite only takes the light.
      sprite.anchor.set(0.5, 1 - BLOCKS[kind].depth / 2 / sprite.height);
      layer.attach(entity, sprite, { cast: false });
    } else {
      sprite.anchor.set(0.5, 1);
      layer.attach(entity, sprite, { faceLight: kind !== "guard" });
    }
  }

  const steer = listen(element("pad"));
  element("again").addEventListener("click", restart);
  restart();
  app.ticker.add(({ deltaMS }) => {
    const heading = steer();
    for (const [entity, sprite] of sprites) {
      const still = entity === thief && heading.x === 0 && heading.y === 0;
      if (state.outcome === "playing") {
        sprite.currentFrame = still ? 0 : Math.floor(8 * state.time) % sprite.totalFrames;
      }
      if (entity === thief && heading.x !== 0) sprite.scale.x = Math.sign(heading.x);
    }
    update(deltaMS / 1000, heading);
    for (const [entity, sprite] of sprites) {
      [sprite.x, sprite.y] = camera.project(Position.x[entity], 0, Position.y[entity]);
      sprite.zIndex = sprite.y;
    }
    showState();
  });
}

function showState(): void {
  element<HTMLMeterElement>("light").value = state.light;
  element<HTMLMeterElement>("alarm").value = state.alarm;
  const ending = element<HTMLDialogElement>("ending"), over = state.outcome !== "playing";
  if (over === ending.open) return;
  element("outcome").textContent = MESSAGES[state.outcome];
  if (over) ending.show();
  else ending.close();
}

start();
