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

  /** Bounds the next slot's pose, and says whether it has a volume. */
  measureNext(): boolean {
    const { poses, bounds, count, ballCount } = this, at = POSE * (count - ballCount);
    const ax = poses[at], ay = poses[at + 1], az = poses[at + 2];
    const bx = poses[at + 3], by = poses[at + 4], bz = poses[at + 5];
    const cx = poses[at + 6], cy = poses[at + 7], cz = poses[at + 8];
    // No corner ±a ±b ±c of the cube is further out than this.
    const shear = Math.abs(ax * bx + ay * by + az * bz) + Math.abs(ax * cx + ay * cy + az * cz) +
      Math.abs(bx * cx + by * cy + bz * cz);
    const squares = ax * ax + ay * ay + az * az + bx * bx + by * by + bz * bz + cx * cx + cy * cy +
      cz * cz;
    bounds[BOUND * count] = poses[at + 9];
    bounds[BOUND * count + 1] = poses[at + 10];
    bounds[BOUND * count + 2] = poses[at + 11];
    bounds[BOUND * count + 3] = Math.sqrt(squares + 2 * shear);
    return ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx) !== 0;
  }

  /** The next slot turns about the y axis of this pose. */
  hingeNext(pose: Float64Array, at: number): void {
    const hinge = HINGE * (this.count - this.ballCount);
    const hinges = this.hinges = grow(this.hinges, hinge + HINGE);
    const length = Math.sqrt(pose[at + 3] ** 2 + pose[at + 4] ** 2 + pose[at + 5] ** 2);
    for (let i = 0; i < 3; i++) {
      hinges[hinge + i] = pose[at + 9 + i];
      hinges[hinge + 3 + i] = pose[at + 3 + i] / length;
    }
  }

  /** Moves the next slot's bounds onto its hinge, and widens them by as much. */
  boundEveryTurnOfNext(): void {
    const { bounds, hinges, count, ballCount } = this;
    const at = BOUND * count, hinge = HINGE * (count - ballCount);
    let along = 0, squared = 0;
    for (let i = 0; i < 3; i++) {
      along += (bounds[at + i] - hinges[hinge + i]) * hinges[hinge + 3 + i];
    }
    for (let i = 0; i < 3; i++) {
      const onHinge = hinges[hinge + i] + along * hinges[hinge + 3 + i];
      squared += (bounds[at + i] - onHinge) ** 2;
      bounds[at + i] = onHinge;
    }
    bounds[at + 3] += Math.sqrt(squared);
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
