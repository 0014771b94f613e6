// All that stands on the map. Each is attached to the layer, so it casts and takes the light.
import type { LightLayer } from "bitecs-shadows/pixi";
import { Container, Sprite, Spritesheet } from "pixi.js";
import atlas from "./assets/sprites.json" with { type: "json" };
import { north, south, west, windows } from "./chapel.ts";
import { countOf, eye, state, thief } from "./game.ts";
import { type Guard, guards } from "./guards.ts";
import { all, door, ease, place, shadows } from "./level.ts";
import { fires } from "./lights.ts";
import type { Thing } from "./map.ts";
import { loadImage } from "./tiles.ts";

const { Transform } = shadows.components;
/** Each kind of fire's animation, and how far above its light that stands. */
const FLAMES: Record<string, [string, number]> = {
  torch: ["flame", 5],
  brazier: ["fire", -4],
  candle: ["wick", -3],
};

export class Actors {
  private readonly layer: LightLayer;
  private readonly standing: Container;
  private readonly sheet: Spritesheet;
  private readonly animations: ((seconds: number) => void)[] = [];

  static async load(layer: LightLayer, standing: Container): Promise<Actors> {
    const sheet = new Spritesheet(await loadImage("sprites"), atlas);
    await sheet.parse();
    return new Actors(layer, standing, sheet);
  }

  private constructor(layer: LightLayer, standing: Container, sheet: Spritesheet) {
    this.layer = layer;
    this.standing = standing;
    this.sheet = sheet;
    for (const thing of all("prop")) {
      const sprite = this.stand(thing.name, thing.x, thing.y);
      const faceLight = !["fence", "pew", "altar"].includes(thing.name);
      layer.attach(place(thing), sprite, { faceLight, backlight: 0.7 });
    }
    for (const thing of all("loot")) this.addLoot(thing);
    for (const { thing, entity } of fires) this.addFire(thing, entity);
    for (const guard of guards) this.addGuard(guard);
    this.addThief();
    this.addChapel();
    // The door is a part of the walls, so it needs no attaching.
    const gate = this.stand("door", door.x, door.y);
    this.animations.push(() => this.show(gate, "door", 7 * state.door));
  }

  animate(seconds: number): void {
    for (const animation of this.animations) animation(seconds);
  }

  private show(sprite: Sprite, name: string, step = 0): Sprite {
    const frames = this.sheet.animations[name];
    sprite.texture = frames[Math.floor(step) % frames.length];
    sprite.anchor.copyFrom(sprite.texture.defaultAnchor!);
    return sprite;
  }

  private stand(name: string, x: number, z: number, height = 0): Sprite {
    return this.standing.addChild(this.show(new Sprite({ x, y: z - height, zIndex: z }), name));
  }

  /** Its stone is level geometry, which the layer lights as it does the walls. */
  private addChapel(): void {
    this.stand("chapel-inside", west, north);
    this.stand("chapel-sill", west, south);
    const outside = [this.stand("chapel-outside", west, south)];
    for (const Transform of windows) {
      const glass = this.stand("window", Transform.x, Transform.z, Transform.y);
      this.layer.attach(shadows.spawn({ Transform }), glass, { cast: false, glow: 1 });
      if (Transform.z === south) outside.push(glass);
    }
    this.animations.push(() => outside.forEach((sprite) => sprite.alpha = state.roof));
  }

  private addLoot(thing: Thing): void {
    const y = thing.name === "crown" ? 12 : 3;
    const sprite = this.stand(thing.name, thing.x, thing.y, y);
    this.layer.attach(place(thing, { Transform: { y } }), sprite, { glow: 1, faceLight: true });
    this.animations.push(() => {
      this.show(sprite, thing.name, 6 * state.time).visible = !state.taken.has(thing);
    });
  }

  private addFire(thing: Thing, light: number): void {
    const [x, y, z] = [Transform.x[light], Transform.y[light], Transform.z[light]];
    const isTorch = thing.type === "torch";
    // A torch's bracket is left to the light of its wall.
    const holder = this.stand(thing.type, x, z, isTorch ? y - 1 : 0);
    if (!isTorch) this.layer.attach(place(thing), holder, { cast: false, glow: 0.8 });
    const [name, rise] = FLAMES[thing.type];
    const flame = this.stand(name, x, z, y + rise);
    this.layer.attach(light, flame, { cast: false, glow: 1 });
    this.animations.push(() => this.show(flame, name, 10 * state.time + light));
  }

  private addThief(): void {
    const figure = this.standing.addChild(new Figure());
    const [sack, scarf, key] = ["sack", "scarf", "key"].map((name) =>
      this.show(new Sprite(), name)
    );
    figure.trunk.addChildAt(sack, 0).x = -5;
    figure.trunk.addChildAt(scarf, 0);
    figure.trunk.addChild(key).position.set(8, -5);
    this.layer.attach(thief.entity, figure, { faceLight: true, glow: 0.7, backlight: 0.7 });
    this.animations.push(() => {
      this.pose(figure, "thief", thief);
      if (thief.ducks) figure.trunk.y = 4;
      this.show(scarf, "scarf", (thief.isWalking ? 10 : 3) * state.time);
      sack.visible = countOf("coin") > 0;
      key.visible = countOf("key") > 0 && state.door === 0;
    });
  }

  private addGuard(guard: Guard): void {
    const figure = this.standing.addChild(new Figure());
    figure.trunk.addChildAt(this.show(new Sprite({ x: -6 }), "spear"), 0);
    figure.trunk.addChild(this.show(new Sprite({ x: 6, y: -4 }), "lantern"));
    const mark = figure.addChild(this.show(new Sprite({ y: -28 }), "alert"));
    this.layer.attach(guard.entity, figure, { faceLight: true, glow: 0.7 });
    this.animations.push((seconds) => {
      this.pose(figure, "guard", guard);
      mark.visible = guard.notices !== undefined;
      // Fog only darkens. To hide what is in it is the game's part.
      const shows = shadows.canSee(eye, [figure.x, 20, figure.y]);
      figure.alpha = ease(figure.alpha, shows, 5 * seconds);
    });
  }

  private pose(figure: Figure, name: string, { entity, facing, isWalking }: Walker): void {
    const [across, down] = [Math.cos(facing), Math.sin(facing)];
    const view = Math.abs(across) > 0.7 ? "side" : down > 0 ? "down" : "up";
    const step = isWalking ? Math.floor(8 * state.time) : 0;
    for (const part of ["legs", "body", "head"] as const) {
      this.show(figure[part], `${name}-${part}-${view}`, step);
    }
    figure.trunk.y = step % 2;
    figure.scale.x = view === "side" && across < 0 ? -1 : 1;
    figure.position.set(Math.round(Transform.x[entity]), Math.round(Transform.z[entity]));
    figure.zIndex = figure.y;
  }
}

type Walker = Pick<Guard, "entity" | "facing" | "isWalking">;

/** A character of several sprites, with its feet at its origin. It casts as a whole. */
class Figure extends Container {
  readonly legs = this.addChild(new Sprite());
  readonly trunk = this.addChild(new Container());
  readonly body = this.trunk.addChild(new Sprite());
  readonly head = this.trunk.addChild(new Sprite());
}
