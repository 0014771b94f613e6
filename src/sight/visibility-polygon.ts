import { BOX } from "../geometry/box-tree.ts";
import { grow } from "../grow.ts";
import { IdList } from "../id-list.ts";
import type { Settings } from "../options.ts";
import type { Mounts } from "../scene/mounts.ts";
import type { Scene } from "../scene/scene.ts";
import type { Source } from "../scene/source.ts";
import { Arcs } from "./arcs.ts";
import { CrossSection } from "./cross-section.ts";
import { Horizon } from "./horizon.ts";
import { Plan } from "./plan.ts";
import { Ring } from "./ring.ts";

/** Casters are sorted into so many bands by their distance. Each is half as wide as the next. */
const BANDS = 33;

/** Works out what the horizontal rays from an eye or a lamp reach. */
export class VisibilityPolygon {
  private readonly scene: Scene;
  private readonly mounts: Mounts;
  private readonly horizon = new Horizon();
  private readonly plan = new Plan(this.horizon);
  private readonly section: CrossSection;
  private readonly arcs: Arcs;
  private readonly ring = new Ring();
  private readonly reach = new Float64Array(BOX);
  private readonly near = new IdList();
  /** Each band is a chain of places in `near`, which ends with -1. */
  private readonly firsts = new Int32Array(BANDS);
  private nexts: Int32Array = new Int32Array(0);

  constructor(scene: Scene, mounts: Mounts, { reach, segments }: Settings) {
    this.scene = scene;
    this.mounts = mounts;
    this.section = new CrossSection(this.plan, reach);
    this.arcs = new Arcs(this.horizon, segments);
  }

  /** World x, z pairs, valid until the next call. There are none without a source. */
  of(source: Source | undefined): Float32Array {
    const { horizon, section, arcs, ring } = this;
    if (!source || source.range === 0) return ring.empty();
    const mount = this.mounts.of(source);
    if (mount.isWalledIn) return ring.empty();
    section.start(source, mount);
    horizon.clear();
    arcs.shut(source, mount);
    this.addCasters(source);
    // Last, since walls hide most of it by then.
    arcs.close(source, section);
    return ring.trace(horizon, section.origin);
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
        if (!plan.hidesRectangle()) section.add(scene.casters, ids[i]);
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
