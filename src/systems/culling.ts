import { Projection } from "../geometry/projection.ts";
import { grow } from "../grow.ts";
import { BOUND } from "../scene/casters.ts";
import type { Light } from "../scene/light.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";

/** Keeping the tree fit costs about as much as this many passes over all casters. */
const WORTH_A_TREE = 8;
/** Fewer casters than this are looked through faster than the tree is asked. */
const FEW_CASTERS = 256;

/** Slots of casters. */
export class Slots {
  list: Uint32Array = new Uint32Array(0);
  count = 0;

  reset(capacity: number): this {
    this.list = grow(this.list, capacity);
    this.count = 0;
    return this;
  }
}

/** Narrows down who may cast, so that cost follows the shadows and not casters × lights × receivers. */
export class Culling {
  private readonly scene: Scene;
  private readonly everyone = new Slots();
  private readonly inReach = new Slots();
  private readonly overReceiver = new Slots();
  private readonly planes = new Float64Array(4 * 6);
  private readonly projection = new Projection();
  private everyoneFilled = 0;

  constructor(scene: Scene) {
    this.scene = scene;
  }

  /** The casters and receivers within the light's range and cone. */
  reachedBy(light: Light): Slots {
    const { scene, planes, inReach } = this, { count, boundedCount } = scene.casters;
    if (light.range === Infinity && light.cosAngle < -1) return this.all();
    let found = this.all();
    if (light.range < Infinity && scene.lightCount > WORTH_A_TREE && count > FEW_CASTERS) {
      for (let i = 0; i < planes.length; i++) planes[i] = 0;
      for (let side = 0; side < 6; side++) {
        const axis = side >> 1, sign = side & 1 ? -1 : 1;
        planes[4 * side + axis] = sign;
        planes[4 * side + 3] = light.range - sign * light.position[axis];
      }
      found = this.collect(6, inReach);
    } else inReach.reset(count);
    inReach.count = this.keepReached(light, found.list, found.count - (count - boundedCount));
    return this.addEndless(inReach);
  }

  /** Those of `reached` that may lie between the light and a receiver. */
  between(light: Light, receiver: Receiver, reached: Slots): Slots {
    const { planes, projection } = this;
    // A lone floor is hit by most shadows, and the projection culls the rest anyway.
    if (receiver.area === Infinity || this.scene.receiverCount === 1) return reached;
    receiver.project(light, projection);
    for (let at = 0; at < 16; at += 4) {
      projection.findEdgePlane(planes, at, receiver, at / 4);
      const scale = 1 / Math.sqrt(planes[at] ** 2 + planes[at + 1] ** 2 + planes[at + 2] ** 2);
      for (let i = at; i < at + 4; i++) planes[i] *= scale;
    }
    const { count, boundedCount } = this.scene.casters, out = this.overReceiver;
    const byTree = reached === this.everyone && count > FEW_CASTERS &&
      this.scene.receiverCount > WORTH_A_TREE;
    const found = byTree ? this.collect(4, out) : reached;
    if (!byTree) out.reset(found.count);
    out.count = this.keepInPyramid(found.list, found.count - (count - boundedCount));
    return this.addEndless(out);
  }

  /** Whether a list holds every slot, in order. */
  isEveryone(slots: Slots): boolean {
    return slots === this.everyone;
  }

  private all(): Slots {
    const { everyone } = this, { count } = this.scene.casters;
    everyone.reset(count).count = count;
    while (this.everyoneFilled < count) everyone.list[this.everyoneFilled] = this.everyoneFilled++;
    return everyone;
  }

  private collect(planeCount: number, out: Slots): Slots {
    out.reset(this.scene.casters.count);
    out.count = this.scene.tree().collect(this.planes, planeCount, out.list);
    return this.addEndless(out);
  }

  /** Every list ends with the endless receivers, which nothing can rule out. */
  private addEndless(slots: Slots): Slots {
    const { count, boundedCount } = this.scene.casters;
    for (let slot = boundedCount; slot < count; slot++) slots.list[slots.count++] = slot;
    return slots;
  }

  private keepReached(light: Light, slots: Uint32Array, count: number): number {
    const { bounds } = this.scene.casters, { position, axis, range, cosAngle } = light;
    const kept = this.inReach.list, sinAngle = Math.sqrt(1 - cosAngle * cosAngle);
    let keptCount = 0;
    for (let i = 0; i < count; i++) {
      const slot = slots[i], at = BOUND * slot, radius = bounds[at + 3];
      const x = bounds[at] - position[0], y = bounds[at + 1] - position[1];
      const z = bounds[at + 2] - position[2], squared = x * x + y * y + z * z;
      if (squared >= (range + radius) * (range + radius)) continue;
      if (cosAngle >= -1 && squared > radius * radius) {
        // The distance from the cone's side, or from its apex where that is nearest.
        const along = x * axis[0] + y * axis[1] + z * axis[2];
        const across = Math.sqrt(Math.max(0, squared - along * along));
        const outside = across * cosAngle - along * sinAngle;
        if (outside > radius || (outside > 0 && along * cosAngle + across * sinAngle < 0)) continue;
      }
      kept[keptCount++] = slot;
    }
    return keptCount;
  }

  private keepInPyramid(slots: Uint32Array, count: number): number {
    const { bounds } = this.scene.casters, { planes } = this, kept = this.overReceiver.list;
    const a0 = planes[0], b0 = planes[1], c0 = planes[2], d0 = planes[3];
    const a1 = planes[4], b1 = planes[5], c1 = planes[6], d1 = planes[7];
    const a2 = planes[8], b2 = planes[9], c2 = planes[10], d2 = planes[11];
    const a3 = planes[12], b3 = planes[13], c3 = planes[14], d3 = planes[15];
    let keptCount = 0;
    for (let i = 0; i < count; i++) {
      const slot = slots[i], at = BOUND * slot, least = -bounds[at + 3];
      const x = bounds[at], y = bounds[at + 1], z = bounds[at + 2];
      kept[keptCount] = slot;
      keptCount += +(a0 * x + b0 * y + c0 * z + d0 > least) &
        +(a1 * x + b1 * y + c1 * z + d1 > least) &
        +(a2 * x + b2 * y + c2 * z + d2 > least) & +(a3 * x + b3 * y + c3 * z + d3 > least);
    }
    return keptCount;
  }
}
