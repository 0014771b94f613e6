import { Grid } from "../assets/grid.ts";
import { BOX } from "../geometry/box-tree.ts";
import type { Ray } from "../geometry/ray.ts";
import { vector } from "../geometry/vector.ts";
import type { IdList } from "../id-list.ts";
import { HardShadow } from "../queries/hard-shadow.ts";
import { Probe } from "../queries/probe.ts";
import { NO_CASTER } from "../scene/casters.ts";
import type { Eye } from "../scene/eye.ts";
import type { Scene } from "../scene/scene.ts";
import { ALL_ROUND } from "../scene/source.ts";
import { BLOCKED, CLEAR, GridWalk, UNSURE } from "./grid-walk.ts";

/** An eye sees through what lets at least this much of one channel pass. */
const LEAST_TRANSMITTANCE = 0.5;
/** A prime, so that the chunks of a world seldom share one, however many lie in a row. */
const KEPT_WALKS = 251;

/**
 * Says whether an eye sees a point. The eye is a carried light to the probe, which stands at the
 * point and is aimed at it. All else here only spares the probe the clear-cut cases.
 */
export class Sightlines {
  readonly probe: Probe;
  private readonly scene: Scene;
  private readonly hard: HardShadow;
  private readonly transmittance = vector();
  /** By a caster's id, modulo their number. */
  private readonly walks = new Array<GridWalk | undefined>(KEPT_WALKS).fill(undefined);
  /** The opaque grid that was met last. Most lines end in a wall, and mostly in the same grid's. */
  private lastGrid: GridWalk | undefined = undefined;
  private meetsTranslucent = false;

  constructor(scene: Scene) {
    this.scene = scene;
    this.probe = new Probe(scene);
    this.hard = new HardShadow(scene, this.probe);
  }

  isInField({ range, cosAngle, axis, allowance }: Eye): boolean {
    const { dx, dy, dz } = this.probe.ray,
      horizontal = dx * dx + dz * dz,
      reach = range + allowance;
    if (!(horizontal + dy * dy <= reach * reach)) return false;
    return cosAngle === ALL_ROUND ||
      2 * allowance - dx * axis[0] - dz * axis[2] >= cosAngle * Math.sqrt(horizontal);
  }

  /** Whether the line is clear, with the casters that may lie on it taken from the scene's tree. */
  isClear(eye: Eye): boolean {
    const verdict = this.tryLastGrid(eye);
    return verdict !== BLOCKED &&
      this.isClearOf(undefined, verdict === CLEAR ? this.lastGridId : NO_CASTER, eye);
  }

  /** A first look, at the caster `lastGridId` alone. */
  tryLastGrid(eye: Eye): number {
    const { lastGrid: walk, probe } = this;
    if (!walk || walk.changedAt !== this.scene.casters.changedAt[walk.id]) return UNSURE;
    const verdict = walk.judge(probe.ray);
    return verdict === BLOCKED && !probe.heeds(walk.id, eye) ? CLEAR : verdict;
  }

  get lastGridId(): number {
    return this.lastGrid?.id ?? NO_CASTER;
  }

  /**
   * Whether the line is clear of the endless receivers and of all bounded casters, or else of those in
   * a list that has all that it may meet. It is known to miss the caster `missed`.
   */
  isClearOf(list: IdList | undefined, missed: number, eye: Eye): boolean {
    const { probe, scene, transmittance } = this, { endlessReceivers } = scene;
    for (let i = 0; i < endlessReceivers.length; i++) {
      if (probe.isHiddenBy(endlessReceivers[i].panel, eye)) return false;
    }
    if (!this.hasCastersBut(missed)) return true;
    this.meetsTranslucent = false;
    if (list ? this.isStoppedInList(list, missed, eye) : this.isStoppedInTree(missed, eye)) {
      return false;
    }
    if (!this.meetsTranslucent) return true;
    this.hard.measureRay(eye, transmittance);
    return Math.max(transmittance[0], transmittance[1], transmittance[2]) >= LEAST_TRANSMITTANCE;
  }

  /** Whether the scene has a bounded caster other than this one. */
  hasCastersBut(id: number): boolean {
    const { casters, endlessReceivers } = this.scene;
    return casters.count > endlessReceivers.length + +(id !== NO_CASTER);
  }

  private isStoppedInTree(missed: number, eye: Eye): boolean {
    const tree = this.scene.tree(), { ray } = this.probe;
    tree.startWalk();
    for (let id = tree.nextItem(ray); id >= 0; id = tree.nextItem(ray)) {
      if (id !== missed && this.isStoppedBy(id, tree.boxes, eye)) return true;
    }
    return false;
  }

  private isStoppedInList({ ids, count }: IdList, missed: number, eye: Eye): boolean {
    const { boxes } = this.scene.tree();
    for (let i = 0; i < count; i++) {
      if (ids[i] !== missed && this.isStoppedBy(ids[i], boxes, eye)) return true;
    }
    return false;
  }

  /** Whether an opaque caster lies on the line. A translucent one is only noted. */
  private isStoppedBy(id: number, boxes: Float64Array, eye: Eye): boolean {
    return mayMeet(this.probe.ray, boxes, BOX * id) && this.isStoppedByNear(id, eye);
  }

  private isStoppedByNear(id: number, eye: Eye): boolean {
    const { probe } = this, { casters } = this.scene;
    if (!probe.heeds(id, eye)) return false;
    const verdict = casters.assets[id] instanceof Grid ? this.walkOf(id).judge(probe.ray) : UNSURE;
    if (verdict === CLEAR || (verdict === UNSURE && !probe.isHiddenBy(id, eye))) return false;
    this.meetsTranslucent ||= casters.isTranslucent(id);
    return !casters.isTranslucent(id);
  }

  private walkOf(id: number): GridWalk {
    const { casters } = this.scene, walk = this.walks[id % KEPT_WALKS] ??= new GridWalk();
    if (walk.id !== id || walk.changedAt !== casters.changedAt[id]) {
      walk.load(this.probe.raysOf(id), id, casters.changedAt[id]);
    }
    if (!casters.isTranslucent(id)) this.lastGrid = walk;
    else if (this.lastGrid === walk) this.lastGrid = undefined;
    return walk;
  }
}

/** False if, seen from above, a ray that ends at t = 1 misses the box that starts `at`. */
function mayMeet({ ox, oz, dx, dz }: Ray, boxes: Float64Array, at: number): boolean {
  // All of these are doubled: the offset between the two middles, and the box's half-sizes.
  const x = boxes[at] + boxes[at + 3] - 2 * ox - dx,
    z = boxes[at + 2] + boxes[at + 5] - 2 * oz - dz;
  const width = boxes[at + 3] - boxes[at], depth = boxes[at + 5] - boxes[at + 2];
  return Math.abs(x * dz - z * dx) <= width * Math.abs(dz) + depth * Math.abs(dx) &&
    Math.abs(x) <= width + Math.abs(dx) && Math.abs(z) <= depth + Math.abs(dz);
}
