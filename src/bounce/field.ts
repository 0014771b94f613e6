import { BOX } from "../geometry/box-tree.ts";
import type { BounceFloor } from "../scene/bounce-floor.ts";
import type { Light } from "../scene/light.ts";
import type { Scene } from "../scene/scene.ts";
import { type Cache, Entry } from "./cache.ts";
import { Area, keyOf, Lattice, STEPS_PER_SPREAD } from "./lattice.ts";
import { Patch } from "./patch.ts";
import { type Plan, PLAN_BITS, PLAN_CELLS, PLAN_PROBES } from "./plan.ts";
import { Plans } from "./plans.ts";
import { findReach, Solver, TAIL } from "./solver.ts";

/** Numbers for a probe in a `Sum`: red, green and blue, and their mean without the lights' colours. */
export const PROBE = 4;

/** Probes. A lamp whose bounce is no wider has one patch. Any other light has one for each block. */
const WIDEST_LAMP = 96;
/** A block is 2 by 2 plans. */
const BLOCK_BITS = PLAN_BITS + 1;
/** Steps. A block is solved with so much round it. From further off, under 0.4% would arrive. */
const BORDER = 5 * STEPS_PER_SPREAD;
/** The key of a lamp's only patch. */
const WHOLE = -1;

/** All lights' bounce at an area's probes. */
export class Sum extends Entry {
  readonly area: Area = new Area();
  values: Float64Array = new Float64Array(0);
  /** The scene's version in which `values` were written, or 0 after a change of `area`. */
  summedAt = 0;
  /** What they are the sum of. */
  readonly patches: Patch[] = [];
  /** A view has these. One patch over all of its area is less work than the blocks under it. */
  widePatches: WeakMap<Light, Patch> | undefined = undefined;
}

/** The sum over one plan. */
export class Tile extends Sum {
  plan: Plan;

  constructor(plan: Plan) {
    super();
    this.plan = plan;
  }
}

/** The bounced light of one floor. Its parts are worked out when asked for, and kept. */
export class Field {
  readonly floor: BounceFloor;
  /** The floor's `changedAt`, when this was made for it. */
  readonly changedAt: number;
  readonly lattice: Lattice;
  readonly plans: Plans;
  /** Set once its `spread` is known to be a slip, so that little more time is spent on it. */
  isTooFine = false;
  private readonly scene: Scene;
  private readonly cache: Cache;
  private readonly solver: Solver;
  private readonly tiles = new Map<number, Tile>();
  private readonly patches = new WeakMap<Light, Map<number, Patch>>();
  private readonly area = new Area();
  private readonly overlap = new Area();
  private readonly box = new Float64Array(BOX);

  constructor(scene: Scene, floor: BounceFloor, cache: Cache) {
    this.scene = scene;
    this.floor = floor;
    this.changedAt = floor.changedAt;
    this.cache = cache;
    this.lattice = new Lattice(floor);
    this.plans = new Plans(scene, this.lattice, floor.receiver, cache);
    this.solver = new Solver(scene, this.lattice, this.plans);
  }

  /** The tile over `plans.at(x, z)`, if there is one already. It may be out of date. */
  keptTileAt(x: number, z: number): Tile | undefined {
    return this.tiles.get(keyOf(x, z));
  }

  /** That tile, as of the last run. */
  tileAt(x: number, z: number): Tile {
    const { cache, tiles } = this, plan = this.plans.at(x, z), key = keyOf(x, z);
    const tile = tiles.get(key) ?? cache.add(new Tile(plan), tiles, key, this.scene.version);
    tile.plan = plan;
    tile.area.set(x * PLAN_CELLS, z * PLAN_CELLS, PLAN_PROBES, PLAN_PROBES);
    if (this.update(tile)) cache.weigh(tile, tile.values.byteLength);
    return tile;
  }

  /** Brings a sum up to the last run. False if it is as it was. */
  update(sum: Sum): boolean {
    const { scene, area } = this, { patches, summedAt } = sum;
    sum.usedAt = scene.version;
    const box = this.lattice.writeBox(area.setAround(sum.area, TAIL), this.box);
    const { ids, count } = scene.lightIndex.inBox(box);
    let isStale = scene.bounceChangedAt > summedAt, patchCount = 0;
    for (let i = 0; i < count; i++) {
      const light = scene.lights[ids[i]];
      const patch = light.intensity > 0 ? this.patchFor(sum, light) : undefined;
      if (!patch) continue;
      isStale ||= patch !== patches[patchCount] || patch.changedAt > summedAt;
      patches[patchCount++] = patch;
    }
    if (!isStale && patchCount === patches.length) return false;
    patches.length = patchCount;
    const length = PROBE * sum.area.count;
    if (sum.values.length !== length) sum.values = new Float64Array(length);
    else sum.values.fill(0);
    for (const patch of patches) this.add(sum, patch);
    sum.summedAt = scene.version;
    return true;
  }

  /** The light's patch that holds all of its bounce in the sum's area, if there is any. */
  private patchFor(sum: Sum, light: Light): Patch | undefined {
    const area = findReach(light, this.lattice, TAIL, this.area);
    if (!this.overlap.setOverlap(area, sum.area)) return undefined;
    if (area.columns <= WIDEST_LAMP) return this.refresh(this.keptPatch(light, WHOLE), light, area);
    const { widePatches } = sum;
    if (widePatches) {
      if (!widePatches.has(light)) widePatches.set(light, new Patch());
      return this.refresh(widePatches.get(light)!, light, area.setAround(this.overlap, BORDER));
    }
    const x = sum.area.left >> BLOCK_BITS, z = sum.area.back >> BLOCK_BITS, side = 1 << BLOCK_BITS;
    area.set(x * side, z * side, side + 1, side + 1).setAround(area, BORDER);
    return this.refresh(this.keptPatch(light, keyOf(x, z)), light, area);
  }

  private keptPatch(light: Light, key: number): Patch {
    let patches = this.patches.get(light);
    if (!patches) this.patches.set(light, patches = new Map());
    return patches.get(key) ?? this.cache.add(new Patch(), patches, key, this.scene.version);
  }

  private refresh(patch: Patch, light: Light, area: Area): Patch {
    const { version, structureLog } = this.scene, hasMoved = !patch.area.equals(area);
    if (patch.usedAt === version && !hasMoved) return patch;
    const recasts = hasMoved || patch.isDisturbed(light, structureLog);
    const isPainted = recasts || light.paintedAt > patch.usedAt;
    patch.usedAt = version;
    if (!isPainted) return patch;
    if (patch.notePaint(light)) patch.changedAt = version;
    if (!patch.emission.follow(light, this.lattice) && !recasts) return patch;
    patch.area.setAround(area, 0);
    this.solver.solve(patch, light, recasts);
    patch.changedAt = version;
    this.cache.weigh(patch, patch.byteLength);
    return patch;
  }

  private add({ area, values: out }: Sum, patch: Patch): void {
    const { overlap } = this, { values, channels, paint } = patch;
    if (!overlap.setOverlap(area, patch.area)) return;
    const { left, back, columns, rows } = overlap;
    for (let channel = 0; channel < channels; channel++) {
      const red = this.partOf(patch, channel, 0), green = this.partOf(patch, channel, 1);
      const blue = this.partOf(patch, channel, 2), mean = (red + green + blue) / 3;
      const r = red * paint[0], g = green * paint[1], b = blue * paint[2];
      for (let row = back; row < back + rows; row++) {
        let from = channel * patch.area.count + patch.area.indexOf(left, row);
        let to = PROBE * area.indexOf(left, row);
        for (const end = from + columns; from < end; from++, to += PROBE) {
          const value = values[from];
          if (value === 0) continue;
          out[to] += r * value;
          out[to + 1] += g * value;
          out[to + 2] += b * value;
          out[to + 3] += mean * value;
        }
      }
    }
  }

  /** How much of a patch's channel comes back in the channel `shown`, the light's colour aside. */
  private partOf({ channels, paint }: Patch, channel: number, shown: number): number {
    return channels === 1 || channel === shown ? paint[3] * this.floor.colour[shown] : 0;
  }
}
