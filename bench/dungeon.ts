// A whole level, most of which stands still.
import { createWorld, removeEntity, type World } from "bitecs";
import { createShadowPlugin, type ShadowPlugin, ShadowSystem } from "bitecs-shadows";
import { seeded } from "./scenes.ts";

const ROOMS = 16;
/** In tiles of 1 m, with walls on two sides. */
const ROOM = 30;
const BULLETS = 10;

/** 256 rooms of boxes with a torch in each, and 100 walkers with sensors, one with a lantern. */
export class Dungeon {
  readonly world: World = createWorld();
  readonly shadows: ShadowPlugin = createShadowPlugin(this.world);
  readonly boxes: number[] = [];
  readonly torches: number[] = [];
  private readonly walkers: { entity: number; x: number; z: number }[] = [];
  private readonly bullets: number[] = [];

  constructor() {
    const { shadows } = this, random = seeded(4), side = ROOMS * ROOM;
    shadows.spawn({ ShadowReceiver: {} });
    for (let z = 0; z < side; z++) {
      for (let x = 0; x < side; x++) {
        const column = x % ROOM, row = z % ROOM;
        if (column === 0 || row === 0) {
          this.boxes.push(shadows.spawn({ Transform: { x, y: 1.5, z }, Box: { height: 3 } }));
        } else if (column === 12 && row === 12) {
          this.torches.push(shadows.spawn({ Transform: { x, y: 2, z }, Light: { range: 20 } }));
        }
      }
    }
    for (let i = 0; i < 100; i++) {
      const x = random(0, side), z = random(0, side);
      const entity = shadows.spawn({ Transform: { x, y: 1, z }, Capsule: {}, LightSensor: {} });
      this.walkers.push({ entity, x, z });
    }
    shadows.spawn({ Transform: { x: 1, y: 0.5 }, Light: { range: 12 } }, this.walkers[0].entity);
  }

  /** The walkers walk, a bullet comes and one goes, and the game asks for a ray and the rows. */
  play(frame: number): number {
    const { shadows, walkers, bullets } = this, { Transform } = shadows.components;
    for (let i = 0; i < walkers.length; i++) {
      const { entity, x, z } = walkers[i];
      Transform.x[entity] = x + 3 * Math.cos(frame / 30 + i);
      Transform.z[entity] = z + 3 * Math.sin(frame / 30 + i);
    }
    const { x, z } = walkers[frame % walkers.length];
    bullets.push(shadows.spawn({ Transform: { x, y: 1, z }, Sphere: { radius: 0.1 } }));
    if (bullets.length > BULLETS) removeEntity(this.world, bullets.shift()!);
    ShadowSystem(this.world);
    shadows.raycast([x, 1, z], [Math.cos(frame), 0, Math.sin(frame)]);
    return shadows.frame.count;
  }

  /** The same while every box moves a little. */
  quake(frame: number): number {
    const { y } = this.shadows.components.Transform;
    for (const box of this.boxes) y[box] = 1.5 + frame % 1000 / 1e5;
    return this.play(frame);
  }

  /** Nothing moves, and every torch changes its colour and intensity. */
  flicker(frame: number): number {
    const { intensity, g } = this.shadows.components.Light;
    for (const torch of this.torches) {
      g[torch] = intensity[torch] = 0.8 + Math.sin(frame + torch) / 5;
    }
    return this.rest();
  }

  /** Every torch moves a little. */
  sway(frame: number): number {
    const { y } = this.shadows.components.Transform;
    for (const torch of this.torches) y[torch] = 2 + Math.sin(frame + torch) / 10;
    return this.rest();
  }

  rest(): number {
    ShadowSystem(this.world);
    return this.shadows.frame.count;
  }
}
