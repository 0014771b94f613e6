import { ROUNDING } from "../constants.ts";
import type { BounceFloor } from "../scene/bounce-floor.ts";
import type { Scene } from "../scene/scene.ts";
import { Cache } from "./cache.ts";
import { Field } from "./field.ts";

/** Spreads. A lamp's range or a floor's `height` of more than this shows a slip in the units. */
const LONGEST_LIKELY_RANGE = 1000;
const GREATEST_LIKELY_HEIGHT = 100;
/** World lengths. A range as long as this is meant as endless, and says nothing of the units. */
const ENDLESS_RANGE = 10_000;

/** The fields of a scene's bounce floors. */
export class BounceFloors {
  private readonly scene: Scene;
  /** The next run hands these to the game. */
  private readonly warnings: string[];
  private cache = new Cache();
  private fields: Field[] = [];
  private listedAt = 0;
  /** The `spread` of each floor that there has been a warning about. */
  private readonly warned = new WeakMap<BounceFloor, number>();

  constructor(scene: Scene, warnings: string[]) {
    this.scene = scene;
    this.warnings = warnings;
  }

  /** In the order in which a point tries them: from the highest down. */
  list(): readonly Field[] {
    return this.listedAt >= this.scene.bounceChangedAt ? this.fields : this.relist();
  }

  /** Apart from `list`, where its closures would make garbage at every point. */
  private relist(): readonly Field[] {
    const { scene } = this;
    this.listedAt = scene.version;
    const old = new Map(this.fields.map((field) => [field.floor, field]));
    const isKept = (floor: BounceFloor): boolean => old.get(floor)?.changedAt === floor.changedAt;
    if (!scene.bounceFloors.some(isKept)) this.cache = new Cache();
    return this.fields = [...scene.bounceFloors].sort(compareFloors).map((floor) =>
      isKept(floor) ? old.get(floor)! : new Field(scene, floor, this.cache)
    );
  }

  /** Warns of a `spread` that is out of all proportion to the scene. */
  inspect(): void {
    const fields = this.list();
    if (fields.length === 0) return;
    let longest = 0;
    for (const { range } of this.scene.lights) {
      if (range < ENDLESS_RANGE) longest = Math.max(longest, range);
    }
    for (const field of fields) {
      const { floor } = field;
      if (floor.height > GREATEST_LIKELY_HEIGHT * floor.spread) {
        field.isTooFine = true;
        this.warnTooFine(floor, `a height of ${floor.height}`);
      } else if (longest > LONGEST_LIKELY_RANGE * floor.spread) {
        this.warnTooFine(floor, `a lamp with a range of ${longest}`);
      }
    }
  }

  /** Once for each floor and `spread`. `reason` completes "too fine for". */
  warnTooFine(floor: BounceFloor, reason: string): void {
    const { entity, spread } = floor;
    if (this.warned.get(floor) === spread) return;
    this.warned.set(floor, spread);
    this.warnings.push(
      `bitecs-shadows: entity ${entity}'s Bounce.spread of ${+spread.toPrecision(6)} is too fine ` +
        `for ${reason}, so its bounce is slow or left out. ` +
        "It is a length in the world: try the width of two tiles.",
    );
  }
}

function compareFloors(a: BounceFloor, b: BounceFloor): number {
  const isOnePlane = Math.abs(a.y - b.y) <= ROUNDING * Math.abs(a.y);
  return (isOnePlane ? 0 : b.y - a.y) || b.spread - a.spread || b.height - a.height ||
    b.colour[0] - a.colour[0] || b.colour[1] - a.colour[1] || b.colour[2] - a.colour[2];
}
