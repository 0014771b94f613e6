import { BOX } from "../geometry/box-tree.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";
import { type Cache, Entry } from "./cache.ts";
import { Area, keyOf, type Lattice } from "./lattice.ts";
import { type Plan, PLAN_BITS, PLAN_CELLS, PLAN_PROBES } from "./plan.ts";
import { Planner } from "./planner.ts";

class KeptPlan extends Entry {
  plan: Plan | undefined = undefined;
}

/** One floor's plans, made when they are asked for and kept until structure changes over them. */
export class Plans {
  private readonly scene: Scene;
  private readonly lattice: Lattice;
  private readonly cache: Cache;
  private readonly planner: Planner;
  private readonly kept = new Map<number, KeptPlan>();
  private readonly square = new Area();
  private readonly overlap = new Area();
  private readonly box = new Float64Array(BOX);

  constructor(scene: Scene, lattice: Lattice, bounds: Receiver | undefined, cache: Cache) {
    this.scene = scene;
    this.lattice = lattice;
    this.cache = cache;
    this.planner = new Planner(scene, lattice, bounds);
  }

  /** The plan whose first probe is `PLAN_CELLS` times (x, z). A plan never changes: it is replaced. */
  at(x: number, z: number): Plan {
    const { scene, cache, kept, planner } = this, { version, structureLog } = scene;
    const key = keyOf(x, z), entry = kept.get(key) ?? cache.add(new KeptPlan(), kept, key, version);
    const { usedAt } = entry;
    entry.usedAt = version;
    if (entry.plan && structureLog.changedAt <= usedAt) return entry.plan;
    const square = this.square.set(x * PLAN_CELLS, z * PLAN_CELLS, PLAN_PROBES, PLAN_PROBES);
    if (!entry.plan || structureLog.touches(this.lattice.writeBox(square, this.box), usedAt)) {
      entry.plan = planner.makePlan(square);
      cache.weigh(entry, entry.plan === planner.open ? 0 : entry.plan.byteLength);
    }
    return entry.plan;
  }

  /** Copies the samples and the links of an area's probes. */
  read(area: Area, samples: Uint16Array, links: Uint8Array): void {
    const { square, overlap } = this;
    for (let z = area.back >> PLAN_BITS; z * PLAN_CELLS < area.back + area.rows; z++) {
      for (let x = area.left >> PLAN_BITS; x * PLAN_CELLS < area.left + area.columns; x++) {
        const plan = this.at(x, z);
        overlap.setOverlap(
          area,
          square.set(x * PLAN_CELLS, z * PLAN_CELLS, PLAN_CELLS, PLAN_CELLS),
        );
        for (let row = overlap.back; row < overlap.back + overlap.rows; row++) {
          const from = (row - square.back) * PLAN_PROBES + overlap.left - square.left;
          for (let i = 0, to = area.indexOf(overlap.left, row); i < overlap.columns; i++) {
            samples[to + i] = plan.samples[from + i];
            links[to + i] = plan.links[from + i];
          }
        }
      }
    }
  }
}
