import type { Asset } from "../assets/assets.ts";
import { POSE } from "../geometry/pose.ts";
import { grow } from "../grow.ts";
import type { Shape } from "../shapes/shape.ts";

/** Doubles in a bounding sphere: x, y, z and the radius. */
export const BOUND = 4;
/** Doubles in a hinge: a point and a unit axis. */
export const HINGE = 6;

/**
 * Everything that casts in this frame, in world space, by slot. Balls come first: round spheres,
 * which their bounds describe in full. Then come the posed shapes, ending with a panel for each
 * receiver. The arrays that balls do not need are indexed by `slot - ballCount`.
 */
export class Casters {
  count = 0;
  ballCount = 0;
  /** The slot of the first receiver's panel. The others follow in the receivers' order. */
  firstPanel = 0;
  /** Slots from here on are endless receivers, which no bounds can hold. */
  boundedCount = 0;
  entities: Uint32Array = new Uint32Array(0);
  bounds: Float64Array = new Float64Array(0);

  readonly shapes: Shape[] = [];
  readonly assets: (Asset | undefined)[] = [];
  poses: Float64Array = new Float64Array(0);
  details: Float64Array = new Float64Array(0);
  /** Only as long as the last hinged shape needs. */
  hinges: Float64Array = new Float64Array(0);

  reserveBalls(more: number): void {
    this.entities = grow(this.entities, this.count + more);
    this.bounds = grow(this.bounds, BOUND * (this.count + more));
  }

  reservePosed(more: number): void {
    const posed = this.count - this.ballCount + more;
    this.reserveBalls(more);
    this.poses = grow(this.poses, POSE * posed);
    this.details = grow(this.details, posed);
    while (this.assets.length < posed) this.assets.push(undefined);
  }

  /** Takes out all shapes of some entities, and keeps the order of the rest. */
  drop(unwanted: { has(entity: number): boolean }): void {
    const { count, ballCount, entities, shapes, assets } = this;
    this.count = this.ballCount = 0;
    for (let slot = 0; slot < count; slot++) {
      if (unwanted.has(entities[slot])) continue;
      const kept = this.count++, from = slot - ballCount, to = kept - this.ballCount;
      if (slot < ballCount) this.ballCount++;
      if (kept === slot) continue;
      entities[kept] = entities[slot];
      move(this.bounds, BOUND, slot, kept);
      if (slot < ballCount || from === to) continue;
      shapes[to] = shapes[from];
      assets[to] = assets[from];
      move(this.poses, POSE, from, to);
      move(this.details, 1, from, to);
      if (shapes[to].hinged) move(this.hinges, HINGE, from, to);
    }
  }
}

function move(array: Float64Array, stride: number, from: number, to: number): void {
  for (let i = 0; i < stride; i++) array[stride * to + i] = array[stride * from + i];
}
