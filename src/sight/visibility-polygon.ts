import { LARGEST, MIN_SEGMENTS, ROUNDING } from "../constants.ts";
import { BOX } from "../geometry/box-tree.ts";
import { grow } from "../grow.ts";
import { IdList } from "../id-list.ts";
import type { Settings } from "../options.ts";
import type { Mounts } from "../scene/mounts.ts";
import type { Scene } from "../scene/scene.ts";
import { ALL_ROUND, type Source } from "../scene/source.ts";
import { CrossSection } from "./cross-section.ts";
import { Edge, Horizon } from "./horizon.ts";
import { Plan } from "./plan.ts";
import { Ring } from "./ring.ts";

/** A world length that no float32 tells from 0. */
const AT_THE_SOURCE = 2 ** -200;
/** Casters are sorted into so many bands by their distance. Each is half as wide as the next. */
const BANDS = 33;

/** Works out what the horizontal rays from an eye or a lamp reach. */
export class VisibilityPolygon {
  private readonly scene: Scene;
  private readonly mounts: Mounts;
  private readonly settings: Settings;
  private readonly horizon = new Horizon();
  private readonly plan = new Plan(this.horizon);
  private readonly section = new CrossSection(this.plan);
  private readonly ring = new Ring();
  private readonly edge = new Edge();
  /** The angle from +x at which the field starts, and the angle that it spans. */
  private fieldStart = 0;
  private field = 0;
  private readonly reach = new Float64Array(BOX);
  private readonly near = new IdList();
  /** Each band is a chain of places in `near`, which ends with -1. */
  private readonly firsts = new Int32Array(BANDS);
  private nexts: Int32Array = new Int32Array(0);

  constructor(scene: Scene, mounts: Mounts, settings: Settings) {
    this.scene = scene;
    this.mounts = mounts;
    this.settings = settings;
  }

  /** World x, z pairs, valid until the next call. There are none without a source. */
  of(source: Source | undefined): Float32Array {
    const { horizon, section, ring } = this;
    if (!source || source.range === 0) return ring.empty();
    const { position, allowance, isWalledIn } = this.mounts.of(source);
    if (isWalledIn) return ring.empty();
    for (let i = 0; i < 3; i++) section.origin[i] = position[i];
    const lift = Math.abs(position[0] - source.position[0]) +
      Math.abs(position[2] - source.position[2]);
    this.plan.lift = lift > 0 ? lift + allowance : 0;
    section.range = Math.min(source.range < Infinity ? source.range : this.settings.reach, LARGEST);
    horizon.clear();
    this.findField(source);
    this.addArc(false, source);
    this.addCasters(source);
    this.addArc(true, source);
    return ring.trace(horizon, section.origin);
  }

  private findField({ isEye, cosAngle, axis }: Source): void {
    let half = isEye && cosAngle > ALL_ROUND ? Math.acos(cosAngle) : Math.PI;
    // An eye that faces straight up or down has every horizontal ray at a right angle to its axis.
    if (axis[0] === 0 && axis[2] === 0) half = half < Math.PI / 2 ? 0 : Math.PI;
    this.fieldStart = half < Math.PI ? Math.atan2(axis[2], axis[0]) - half : 0;
    this.field = 2 * half;
  }

  /** Adds the arc at the end of the range, or one round the source that shuts what is outside its field. */
  private addArc(isInField: boolean, source: Source): void {
    const { edge, horizon, fieldStart, field } = this;
    const radius = isInField ? this.section.range : AT_THE_SOURCE;
    const first = isInField ? fieldStart : fieldStart + field,
      turn = isInField ? field : 2 * Math.PI - field;
    // A quarter of the circle has a quarter of its edges, though float32 rounds that angle up.
    const steps = Math.ceil(
      (isInField ? this.settings.segments : MIN_SEGMENTS) * turn / (2 * Math.PI) * (1 - ROUNDING),
    );
    const cos = Math.cos(turn / steps), sin = Math.sin(turn / steps);
    edge.allowance = isInField ? 0 : source.allowance;
    for (
      let step = 0, x = radius * Math.cos(first), z = radius * Math.sin(first);
      step < steps;
      step++
    ) {
      const nextX = cos * x - sin * z, nextZ = sin * x + cos * z;
      edge.setEnds(x, z, nextX, nextZ);
      horizon.add(edge);
      x = nextX;
      z = nextZ;
    }
  }

  /** From near to far, so that most are hidden by the time that they come. */
  private addCasters(source: Source): void {
    const { scene, plan, section } = this, { origin } = section, { boxes } = scene.tree();
    const { ids } = this.sortByDistance(this.findCasters(source)), { firsts, nexts } = this;
    for (let band = 0; band < BANDS; band++) {
      for (let i = firsts[band]; i >= 0; i = nexts[i]) {
        const at = BOX * ids[i];
        plan.reset().setLine(
          boxes[at] - origin[0],
          boxes[at + 2] - origin[2],
          boxes[at + 3] - origin[0],
          boxes[at + 5] - origin[2],
        );
        if (!plan.hidesRectangle()) section.add(scene.casters, ids[i], source);
      }
    }
  }

  /** The opaque levels and boxes in range that reach the source's height and may hide it. */
  private findCasters(source: Source): IdList {
    const { scene, reach } = this, { casters } = scene, { origin, range } = this.section;
    for (let i = 0; i < 3; i++) {
      const half = i === 1 ? source.allowance : range;
      reach[i] = origin[i] - half;
      reach[i + 3] = origin[i] + half;
    }
    const near = scene.tree().collectInBox(reach, this.near), { ids, count } = near;
    near.count = 0;
    for (let i = 0; i < count; i++) {
      const id = ids[i], isSolid = casters.isStructure(id) && !casters.receiverOf(id);
      if (isSolid && !casters.isTranslucent(id) && scene.mayHide(id, source)) {
        ids[near.count++] = id;
      }
    }
    return near;
  }

  private sortByDistance(list: IdList): IdList {
    const { boxes } = this.scene.tree(), { origin, range } = this.section, { firsts } = this;
    const nexts = this.nexts = grow(this.nexts, list.count), x = origin[0], z = origin[2];
    firsts.fill(-1);
    for (let i = 0; i < list.count; i++) {
      const at = BOX * list.ids[i];
      // By the far side, so that a long wall comes after the short ones in front of it.
      const far = Math.max(x - boxes[at], boxes[at + 3] - x, z - boxes[at + 2], boxes[at + 5] - z);
      const band = 32 - Math.clz32(2 ** 31 * Math.min(1, far / range));
      nexts[i] = firsts[band];
      firsts[band] = i;
    }
    return list;
  }
}
