import { EntitySet } from "../components/entity-set.ts";
import { DOUBLE_EPSILON, SWOLLEN_BOUND } from "../constants.ts";
import { BOX } from "../geometry/box-tree.ts";
import { IdList } from "../id-list.ts";
import { BOUND, ENDLESS_PANEL, PANEL } from "../scene/casters.ts";
import type { Light } from "../scene/light.ts";
import type { Scene } from "../scene/scene.ts";
import type { Source } from "../scene/source.ts";
import { LightGrid, MOST_EVERYWHERE } from "./light-grid.ts";
import type { Probe } from "./probe.ts";

/** Building a light's grid costs what one walk of the tree does for this many casters. */
const CASTERS_PER_WALK = 8;
/** A lamp that is asked about this often has its casters counted, to see if a grid would pay. */
const OFTEN = 8;
/** A longer list than this is slower to go through than the tree. */
const LONGEST_LIST = 200;

/** What is known about one light. It holds until the light is touched. */
class Shortcuts {
  readonly light: Light;
  touchedAt = -1;
  /** Points asked since then, and the number at which a grid is thought about. */
  asked = 0;
  buildAt = Infinity;
  grid: LightGrid | undefined = undefined;
  hasGrid = false;
  /** All the bounded casters in its reach, if they are too few for a grid. */
  readonly few: IdList = new IdList();
  hasFew = false;
  /** Whether the light is in front of every endless receiver. */
  facesEndless = false;

  constructor(light: Light) {
    this.light = light;
  }
}

/**
 * Finds the transmittance of one ray. The scene's tree serves any source; a light that is asked
 * often gets a grid of its own, where its place allows. Both only choose whom to test, so the
 * answer is the same either way.
 */
export class HardShadow {
  private readonly scene: Scene;
  private readonly probe: Probe;
  /** By a light's index. */
  private readonly shortcuts: (Shortcuts | undefined)[] = [];
  /** The translucent entities on the ray, and a caster of each. */
  private readonly passed = new EntitySet();
  private readonly filters = new IdList();
  private readonly inReach = new IdList();
  private readonly reach = new Float64Array(BOX);

  constructor(scene: Scene, probe: Probe) {
    this.scene = scene;
    this.probe = probe;
  }

  /** Writes red, green and blue. The probe's ray is aimed at the light, from within its range. */
  measure(light: Light, out: Float64Array): void {
    out[0] = out[1] = out[2] = this.isHidden(light) ? 0 : 1;
    if (this.filters.count > 0) this.applyFilters(out);
  }

  /** The same for any ray of the probe, with no shortcuts. */
  measureRay(source: Source, out: Float64Array): void {
    const { endlessReceivers } = this.scene;
    let isHidden = false;
    for (let i = 0; i < endlessReceivers.length && !isHidden; i++) {
      isHidden = this.probe.isHiddenBy(endlessReceivers[i].panel, source);
    }
    out[0] = out[1] = out[2] = isHidden || this.walkTree(source) ? 0 : 1;
    if (this.filters.count > 0) this.applyFilters(out);
  }

  /** For a caster on the ray. One that is translucent is noted, once for its entity. */
  private isOpaque(id: number): boolean {
    const { casters } = this.scene, entity = casters.entities[id];
    if (!casters.isTranslucent(id)) return true;
    if (!this.passed.has(entity)) this.filters.push(id);
    this.passed.add(entity);
    return false;
  }

  /** Multiplies by what was noted, and forgets it. */
  private applyFilters(out: Float64Array): void {
    const { ids, count } = this.filters, { transmittances } = this.scene.casters;
    for (let i = 0; i < count; i++) {
      for (let c = 0; c < 3; c++) out[c] *= transmittances[3 * ids[i] + c];
    }
    this.filters.count = 0;
    this.passed.clear();
  }

  /** Whether something opaque is on the ray. */
  private isHidden(light: Light): boolean {
    const { probe, shortcuts } = this, { endlessReceivers } = this.scene;
    let known = light.index < shortcuts.length ? shortcuts[light.index] : undefined;
    if (known?.light !== light || known.touchedAt !== light.touchedAt) known = this.renew(light);
    for (let i = 0; i < endlessReceivers.length; i++) {
      if (known.facesEndless && endlessReceivers[i].heightAt(probe.ray) >= 0) continue;
      if (probe.isHiddenBy(endlessReceivers[i].panel, light)) return true;
    }
    if (++known.asked >= known.buildAt) this.considerGrid(known);
    if (known.hasFew) return this.anyHides(known.few.ids, 0, known.few.count, light);
    if (!known.hasGrid) return this.walkTree(light);
    const grid = known.grid!, { starts, casters, stride } = grid, upper = grid.cornerOf(probe.ray);
    const first = starts[upper], end = starts[upper + 2];
    const lowerFirst = starts[upper + stride], lowerEnd = starts[upper + stride + 2];
    if (end - first + lowerEnd - lowerFirst > LONGEST_LIST) return this.walkTree(light);
    return (first < end && this.anyHides(casters, first, end, light)) ||
      (lowerFirst < lowerEnd && this.anyHides(casters, lowerFirst, lowerEnd, light)) ||
      (grid.everywhereCount > 0 && this.anyHides(grid.everywhere, 0, grid.everywhereCount, light));
  }

  /** A tuned loop: it passes over casters whose bounds the ray's line misses, with no call. */
  private anyHides(ids: Uint32Array, first: number, end: number, light: Light): boolean {
    const { probe } = this, { bounds, traits } = this.scene.casters;
    const { ox, oy, oz, dx, dy, dz } = probe.ray, squared = dx * dx + dy * dy + dz * dz;
    for (let i = first; i < end; i++) {
      const id = ids[i], from = BOUND * id, radius = bounds[from + 3];
      const x = bounds[from] - ox, y = bounds[from + 1] - oy, z = bounds[from + 2] - oz;
      const along = x * dx + y * dy + z * dz;
      // Shortened a little, so that rounding never rules out a caster that the exact test would keep.
      const tangent = (x * x + y * y + z * z) * (1 - DOUBLE_EPSILON) -
        SWOLLEN_BOUND * radius * radius;
      if (tangent * squared > along * along && !(traits[id] & PANEL)) continue;
      if (probe.isHiddenBy(id, light) && this.isOpaque(id)) return true;
    }
    return false;
  }

  private walkTree(light: Source): boolean {
    const tree = this.scene.tree(), { probe } = this, { ray } = probe;
    tree.startWalk();
    for (let id = tree.nextItem(ray); id >= 0; id = tree.nextItem(ray)) {
      if (probe.isHiddenBy(id, light) && this.isOpaque(id)) return true;
    }
    return false;
  }

  private renew(light: Light): Shortcuts {
    const { shortcuts } = this, { casters, endlessReceivers } = this.scene;
    while (shortcuts.length <= light.index) shortcuts.push(undefined);
    let known = shortcuts[light.index];
    if (known?.light !== light) known = shortcuts[light.index] = new Shortcuts(light);
    const worthIt = light.range < Infinity ? OFTEN : Math.ceil(casters.count / CASTERS_PER_WALK);
    // A game asks much the same each frame, so the last one tells whether a grid will pay.
    known.buildAt = known.asked >= worthIt ? 0 : worthIt;
    known.touchedAt = light.touchedAt;
    known.hasGrid = known.hasFew = false;
    known.facesEndless = true;
    for (const receiver of endlessReceivers) known.facesEndless &&= receiver.faces(light);
    if (known.buildAt === 0) this.considerGrid(known);
    known.asked = 0;
    return known;
  }

  private considerGrid(known: Shortcuts): void {
    const list = this.castersInReach(known.light);
    const worthIt = Math.ceil(list.count / CASTERS_PER_WALK);
    known.buildAt = known.asked < worthIt ? worthIt : Infinity;
    if (known.asked < worthIt) return;
    known.hasFew = list.count <= MOST_EVERYWHERE;
    if (known.hasFew) {
      known.few.clear();
      for (let i = 0; i < list.count; i++) known.few.push(list.ids[i]);
      return;
    }
    known.grid ??= new LightGrid();
    known.hasGrid = known.grid.build(this.scene.casters, list, known.light);
  }

  private castersInReach(light: Light): IdList {
    const { scene, reach, inReach } = this;
    if (scene.lightIndex.writeBox(light.index, reach, 0)) {
      return scene.tree().collectInBox(reach, inReach);
    }
    const { ids, count } = scene.casters.listAll(), { traits } = scene.casters;
    const out = inReach.clear(count).ids;
    let kept = 0;
    for (let i = 0; i < count; i++) if (!(traits[ids[i]] & ENDLESS_PANEL)) out[kept++] = ids[i];
    inReach.count = kept;
    return inReach;
  }
}
